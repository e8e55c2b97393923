//! A reference interpreter for Esterel: Berry's must/can rules on terms, with no circuit.
//!
//! It reads one module with pure inputs. Outputs and local signals are pure, or integers that are combined by `+`.
//! It can also give a program the sequential reading.

mod derived;
mod expressions;
mod knowledge;
mod loops;
mod order;
mod reaction;
mod search;
mod statements;
mod term;
mod tokens;

pub use statements::parse;
pub use term::Program;
