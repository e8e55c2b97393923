//! Verilog in the workspace: the project that a file is in, the modules that its units need, and their way to Yosys.

mod elaborate;
mod headers;
mod lookup;
mod parsed;
mod setup;
mod symbols;
mod units;

pub(crate) use parsed::FILE_TYPES;
pub(crate) use setup::{files_for, listed_files};
pub(crate) use symbols::Nets;
pub(crate) use units::{Modules, has_testbench};
