//! Runs of a cone as SAT problems.

mod formula;
mod instant;
mod least;
mod problem;
mod solvers;
mod unrolling;

pub use formula::Bit;
pub use problem::Problem;
pub use solvers::{Batsat, Varisat};
pub use unrolling::{Start, Unrolling};
