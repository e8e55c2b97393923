//! Netlists in the workspace: finding models across files, and choosing the units.

mod parsed;
mod units;

pub(crate) use parsed::Parsed;
pub(crate) use units::Netlists;
