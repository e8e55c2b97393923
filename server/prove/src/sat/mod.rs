//! Runs of a cone as SAT problems.

mod formula;
mod instant;
mod least;
mod logic;
mod problem;
mod solvers;
mod unrolling;

pub use formula::Bit;
pub use logic::LazyLogic;
pub use problem::Problem;
pub use solvers::{Batsat, Solver, Varisat};
pub use unrolling::{Start, Unrolling};
