//! Which module a `run` means when the languages are mixed.

use std::fs;

use crate::support::binary::Saved;
use crate::support::{ensure, trace};

const MAIN: &str = "module Main: output FromEsterel, FromScest; run Part end module";
const ESTEREL: (&str, &str) = ("part.strl", "module Part: output FromEsterel; emit FromEsterel end module");
const SCEST: (&str, &str) = ("part.scest", "module Part: output FromScest; emit FromScest end module");
const SCL: (&str, &str) = ("part.scl", "module Part pause;");

fn beside(name: &str, others: &[(&str, &str)]) -> Result<Saved, String> {
    let main = Saved::named(name, MAIN)?;
    for (name, text) in others {
        fs::write(main.path.with_file_name(name), text).map_err(|error| error.to_string())?;
    }
    Ok(main)
}

#[test]
fn the_language_of_the_caller_wins() -> Result<(), String> {
    beside("main.strl", &[ESTEREL, SCEST, SCL])?.reproduce(&trace::parse("=> FromEsterel"))?;
    beside("main.scest", &[ESTEREL, SCEST, SCL])?.reproduce(&trace::parse("=> FromScest"))?;
    beside("main.scest", &[ESTEREL, SCL])?.reproduce(&trace::parse("=> FromEsterel"))
}

#[test]
fn esterel_cannot_run_scest_and_nothing_runs_scl() -> Result<(), String> {
    for (name, other, code) in [("main.strl", SCEST, "interface-mismatch"), ("main.scest", SCL, "unknown-module")] {
        let report = beside(name, &[other])?.check()?;
        report.with_verdict("invalid")?;
        ensure(report.has_code(code), || format!("no `{code}` in {report:?}"))?;
    }
    Ok(())
}
