//! Verilog, through the real binary and the real Yosys.
#![cfg(test)]

mod cases;
mod files;
mod icarus;
mod random;
mod semantics;
#[path = "../support/mod.rs"]
pub mod support;

use std::path::{Path, PathBuf};

fn in_checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

fn check(text: &str) -> support::binary::Report {
    support::binary::Saved::named("design.sv", text).unwrap().check().unwrap()
}
