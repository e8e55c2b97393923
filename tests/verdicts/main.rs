//! The verdicts of the real binary: on small cases, on scalable families, and on random programs.

mod agreement;
mod cases;
mod families;
mod fixes;
mod generator;
mod plain;
mod random;
mod reference;
mod shape;
#[path = "../support/mod.rs"]
pub mod support;
