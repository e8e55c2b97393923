//! SCEst and SCL, through the real binary.

mod examples;
mod generator;
mod lookup;
mod random;
mod schedules;
#[path = "../support/mod.rs"]
pub mod support;
