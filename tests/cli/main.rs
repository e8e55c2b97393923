//! The command line, through the real binary.
#![cfg(test)]

mod check;
mod claims;
mod explain;
mod files;
mod fix_command;
mod language;
mod lookup;
#[path = "../programs.rs"]
mod programs;
mod project;
#[path = "../saved.rs"]
pub mod saved;
mod settings;
mod simulate;
mod versions;
mod waveform;
