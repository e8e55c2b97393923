//! Esterel in the workspace: finding modules across files, and choosing the units.

mod library;
mod parsed;
mod units;

pub(crate) use library::run_leading_to;
pub(crate) use parsed::Parsed;
pub(crate) use units::{plan_files, plan_main, plan_users};
