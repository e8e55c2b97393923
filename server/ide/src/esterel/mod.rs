//! Esterel in the workspace: finding modules across files, and choosing the units.

mod parsed;
mod units;

pub(crate) use parsed::Parsed;
pub(crate) use units::Programs;
