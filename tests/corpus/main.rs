//! Compares the binary, and the reference interpreter, with the results of INRIA's Esterel v5.
//!
//! The corpus is other people's work and is not in this repository. Name its folder to run these tests:
//! `CAUSEWAY_CORPUS=/absolute/path cargo test --test corpus -- --ignored`.

mod generated;
mod netlists;
mod real;
mod rtl;
#[path = "../support/mod.rs"]
pub mod support;

use std::path::{Path, PathBuf};
use std::{env, fs};

fn corpus() -> Result<PathBuf, String> {
    env::var_os("CAUSEWAY_CORPUS").map(PathBuf::from).ok_or_else(|| "set CAUSEWAY_CORPUS to the corpus folder".into())
}

fn read(path: &Path) -> Result<String, String> {
    fs::read_to_string(path).map_err(|error| format!("cannot read {}: {error}", path.display()))
}
