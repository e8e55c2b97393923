//! Netlists and exports, through the real binary.
#![cfg(test)]

mod acyclic;
mod acyclic_random;
mod forms;
mod generator;
mod guards;
mod known;
mod messages;
mod oracle;
mod random;
mod semantics;
#[path = "../support/mod.rs"]
pub mod support;
