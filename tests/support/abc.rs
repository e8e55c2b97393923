//! Berkeley's ABC, as a second opinion.

use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

use super::ensure;

const PROGRAM: &str = "berkeley-abc";

/// If it is not, says that `purpose` is skipped, or fails if `CAUSEWAY_REQUIRE_ABC` is set.
pub fn is_installed(purpose: &str) -> bool {
    let is_found = run("quit").is_ok();
    assert!(is_found || env::var_os("CAUSEWAY_REQUIRE_ABC").is_none(), "{PROGRAM} is needed for {purpose}");
    if !is_found {
        // The test harness would hide what `eprintln!` prints.
        writeln!(io::stderr(), "skipped, because {PROGRAM} is not installed: {purpose}").ok();
    }
    is_found
}

/// Inputs, outputs and registers are matched by name.
pub fn confirm_equivalent(left: &Path, right: &Path) -> Result<(), String> {
    // `cec` aborts on the don't-cares of several outputs, and without them the comparison is only stricter.
    let has_dont_cares = fs::read_to_string(left).is_ok_and(|text| text.contains("\n.exdc"));
    let clean = if has_dont_cares { "exdc_free; " } else { "" };
    let answer = run(&format!("read \"{}\"; {clean}cec \"{}\"", left.display(), right.display()))?;
    ensure(answer.contains("Networks are equivalent"), || format!("ABC says: {answer}"))
}

/// ABC refuses a netlist with a loop.
pub fn confirm_readable(netlist: &Path) -> Result<(), String> {
    let answer = run(&format!("read \"{}\"; print_stats", netlist.display()))?;
    ensure(answer.contains("i/o ="), || format!("ABC says: {answer}"))
}

/// Whether the output of an AIGER file can rise.
pub fn can_fail(problem: &Path) -> Result<bool, String> {
    let answer = run(&format!("read \"{}\"; pdr", problem.display()))?;
    let fails = answer.contains("was asserted in frame");
    ensure(fails != answer.contains("Property proved"), || format!("ABC says: {answer}"))?;
    Ok(fails)
}

fn run(script: &str) -> Result<String, String> {
    let output = Command::new(PROGRAM).args(["-s", "-q", script]).output().map_err(|error| error.to_string())?;
    Ok(String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
}
