//! Netlists in the workspace: finding models across files, and choosing the units.

mod parsed;
mod plan;

pub(crate) use parsed::FILE_TYPES;
pub(crate) use plan::{GATES, linked};
