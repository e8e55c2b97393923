//! The language server, through the real binary.
#![cfg(test)]

mod actions;
mod client;
mod completion;
mod editing;
mod explain;
mod lifecycle;
mod marked;
mod netlists;
mod outline;
#[path = "../programs.rs"]
mod programs;
mod references;
mod rename;
mod slow;
mod transport;
mod unused;
mod workspace;
