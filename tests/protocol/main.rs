//! The language server, through the real binary.
#![cfg(test)]

mod client;
mod editing;
mod lifecycle;
mod netlists;
#[path = "../programs.rs"]
mod programs;
mod slow;
mod transport;
mod workspace;
