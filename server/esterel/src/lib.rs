//! Esterel v5: tree → syntax → checked modules → kernel → circuit.

pub mod ast;
mod check;
pub mod checked;
mod compile;
mod data;
mod expand;
mod kernel;
mod lower;
pub mod rewrite;
mod syntax;

pub use compile::compile;

pub use check::{Checker, Library, modules_run_by};
pub use syntax::{keywords, language, parse};
