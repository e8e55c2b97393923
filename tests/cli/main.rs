//! The command line, through the real binary.
#![cfg(test)]

mod check;
mod claims;
mod docs;
mod examples;
mod explain;
#[path = "../support/families.rs"]
pub mod families;
mod files;
mod fix_command;
mod language;
mod limits;
mod lookup;
mod manners;
mod names;
#[path = "../programs.rs"]
mod programs;
mod project;
mod sarif;
#[path = "../saved.rs"]
pub mod saved;
mod settings;
mod simulate;
mod streaming;
#[cfg(unix)]
mod terminal;
#[path = "../support/tools.rs"]
mod tools;
mod versions;
mod waveform;
