//! Programs in the workspace: finding modules across files, and choosing the units.

mod parsed;
mod plan;

pub(crate) use parsed::FILE_TYPES;
pub(crate) use plan::checked;
