//! The language server, through the real binary.
#![cfg(test)]

mod client;
mod editing;
mod lifecycle;
#[path = "../programs.rs"]
mod programs;
mod slow;
mod transport;
mod workspace;
