//! Esterel v5, SCEst and SCL: tree → syntax → checked modules → kernel → circuit.

mod ast;
mod check;
mod checked;
mod compile;
mod data;
mod expand;
mod fix;
mod kernel;
mod language;
mod lower;
mod navigate;
mod rewrite;
mod syntax;
mod units;
mod wording;

pub use language::Esterel;
