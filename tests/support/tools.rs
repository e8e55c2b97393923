//! The Verilog tools, which a machine may lack.

use std::io::Write;
use std::process::Command;
use std::{env, io, thread};

/// If one is not, says that the test is skipped, or fails if `CAUSEWAY_REQUIRE_VERILOG` is set.
pub fn are_installed(programs: &[&str]) -> bool {
    let Some(program) = programs.iter().find(|program| Command::new(program).arg("-V").output().is_err()) else {
        return true;
    };
    assert!(env::var_os("CAUSEWAY_REQUIRE_VERILOG").is_none(), "{program} is needed");
    // The test harness would hide what `eprintln!` prints.
    let test = thread::current().name().unwrap_or_default().to_owned();
    writeln!(io::stderr(), "skipped, because {program} is not installed: {test}").ok();
    false
}
