//! What the `verdicts`, `sequential`, `netlists` and `corpus` tests share. None of it uses the product's crates.

pub mod abc;
pub mod binary;
pub mod circuits;
pub mod families;
pub mod guards;
pub mod interpreter;
pub mod rtl;
pub mod tools;
pub mod trace;

use std::fmt::Display;

/// Fails with every mismatch at once, so that one fault does not hide the next.
pub fn assert_all(results: impl IntoIterator<Item = (impl Display, Result<(), String>)>) {
    let mut total = 0;
    let describe = |(name, result): (_, Result<(), String>)| result.err().map(|mismatch| format!("{name}: {mismatch}"));
    let mismatches: Vec<_> = results.into_iter().inspect(|_| total += 1).filter_map(describe).collect();
    assert!(total > 0, "nothing was compared");
    assert!(mismatches.is_empty(), "{} mismatches in {total}:\n\n{}", mismatches.len(), mismatches.join("\n\n"));
}

pub fn ensure(holds: bool, mismatch: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(mismatch()) }
}
