//! Finds the settings, the files and the definitions that a file can see.

mod hierarchy;
mod search;
mod settings;

pub(crate) use hierarchy::main_definition;
pub use hierarchy::{Definition, Hierarchy, Index, definitions};
pub use search::{Files, Scope, without_dots};
