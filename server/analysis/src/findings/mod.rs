//! Asks the prover about a design, and carries its answers back to the source.

mod advice;
mod cells;
mod checks;
mod circumstances;
mod decide;
mod describe;
mod examination;
mod examine;
mod goal_result;
mod judged;
mod knots;
mod levels;
mod loops;
mod overrun;
mod phrases;
mod progress;
mod races;
mod run;
mod steps;
mod waivers;

pub(crate) use decide::Proofs;
pub use examination::Examination;
pub(crate) use examine::examine;
pub use examine::judged_circuit;
pub use goal_result::GoalResult;
pub use judged::JudgedDesign;
pub(crate) use knots::knots;
pub(crate) use phrases::{established, name_ranges};
pub(crate) use progress::{Interim, Progress};
pub(crate) use run::Run;
