//! The methods that need no solver.

mod lanes;
mod replay;
mod sample;
mod tidy;

pub use replay::{fails, first_failure};
pub use sample::{FIRST_LOOK, RandomRuns, Sampled, random_runs, sample_instant};
pub use tidy::tidy;
