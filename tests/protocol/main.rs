//! The language server, through the real binary.
#![cfg(test)]

mod actions;
pub mod client;
mod completion;
mod editing;
mod explain;
#[path = "../support/families.rs"]
pub mod families;
mod files;
mod lifecycle;
mod malformed;
mod marked;
mod names;
mod netlists;
mod outline;
#[path = "../programs.rs"]
mod programs;
mod references;
mod rename;
#[path = "../saved.rs"]
mod saved;
mod sequential;
mod slow;
#[path = "../support/tools.rs"]
mod tools;
pub mod transport;
mod unused;
mod verilog;
mod watching;
mod workspace;
