//! Verilog: an outline of each file for names and places, a job for Yosys, and a circuit from what Yosys returns.

mod failure;
mod job;
mod json;
mod lower;
mod outline;

pub use failure::Failure;
pub use job::{Define, Job, RESULT_FILE, SCRIPT_FILE, Source, Sources};
pub use outline::{Module, Outline, Word};
