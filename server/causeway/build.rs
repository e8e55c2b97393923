//! Finds the page of diagnostics that the binary carries.
//!
//! `diagnostics.md` is a link into `docs`, so that `cargo package` copies the page. Where git makes no links, as on
//! Windows, the file holds the link's target instead.

use std::{fs, io};

const LINK: &str = "diagnostics.md";

fn main() -> io::Result<()> {
    let text = fs::read_to_string(LINK)?;
    println!("cargo::rustc-env=DIAGNOSTICS_PAGE={}", if text.starts_with("../") { text.trim() } else { LINK });
    println!("cargo::rerun-if-changed={LINK}");
    Ok(())
}
