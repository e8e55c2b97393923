//! Verilog in the workspace: the project that a file is in, the modules that its units need, and their way to Yosys.

mod elaborate;
mod headers;
mod lookup;
mod parsed;
mod project;
mod symbols;
mod units;

pub use elaborate::Yosys;
pub(crate) use elaborate::{Elaborations, Unit};
pub(crate) use parsed::Parsed;
pub(crate) use project::Projects;
pub(crate) use symbols::{symbol_at, symbols_named};
pub(crate) use units::Modules;
