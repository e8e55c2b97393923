//! Verilog in the workspace: finding modules and includes, choosing the units, and having Yosys elaborate them.

mod elaborate;
mod parsed;
mod symbols;
mod units;

pub(crate) use elaborate::Unit;
pub use elaborate::Yosys;
pub(crate) use parsed::Parsed;
pub(crate) use symbols::{symbol_at, symbols_named};
pub(crate) use units::Modules;
