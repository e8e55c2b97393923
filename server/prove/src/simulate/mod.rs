//! The methods that need no solver.

mod lanes;
mod replay;
mod sample;
mod tidy;

pub use lanes::{LANE_COUNT, Lanes, in_every_lane};
pub use replay::{fails, first_failure};
pub use sample::{FIRST_LOOK, RandomRuns, Sampled, biased_word, random_runs, sample_instant};
pub use tidy::tidy;
