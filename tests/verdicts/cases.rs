//! Each file of `tests/cases/esterel` and `tests/cases/sequential` against its header.
//!
//! A header reads `% expect: VERDICT [in instant N][, CODE]`, and may list instants as `% trace: A => B | => C`.

use std::fs;
use std::path::Path;

use crate::support::trace::{self, Instant};
use crate::support::{assert_all, binary, ensure};

fn compare(path: &Path) -> Result<(), String> {
    let source = fs::read_to_string(path).map_err(|error| error.to_string())?;
    let field = |name: &str| {
        source.lines().find_map(|line| line.strip_prefix("% ").or(line.strip_prefix("// "))?.strip_prefix(name))
    };
    let mut expectations = field("expect: ").ok_or("no `expect:` header")?.split(", ");
    let verdict = expectations.next().unwrap_or_default();
    let report = binary::check(path, None)?;
    if let Some(instant) = verdict.strip_prefix("non-constructive in instant ") {
        let witness = report.failing_in(Some(instant.parse().map_err(|_| "the instant is no number")?))?;
        replay(path, witness)?;
        let cause = expectations.clone().find(|code| *code == "write-conflict").unwrap_or("non-constructive");
        ensure(report.errors().all(|error| error.code == cause), || format!("not only `{cause}` in {report:?}"))?;
    } else {
        report.with_verdict(verdict)?;
    }
    for code in expectations {
        ensure(report.has_code(code), || format!("no `{code}` in {report:?}"))?;
    }
    field("trace: ")
        .map_or(Ok(()), |instants| binary::reproduce(path, None, &trace::parse(&instants.replace('|', "\n"))))
}

/// A user who simulates the witness sees it fail in its last instant.
fn replay(path: &Path, witness: &[Vec<String>]) -> Result<(), String> {
    let found = binary::simulate(path, None, witness)?;
    let fails_last = found.len() == witness.len() && found.last().is_some_and(Instant::fails);
    ensure(fails_last, || format!("the witness {witness:?} runs as {found:?}"))
}

#[test]
fn every_case_gives_what_its_header_says() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases");
    let folders = ["esterel", "sequential"].map(|name| fs::read_dir(cases.join(name)).unwrap());
    let entries = folders.into_iter().flatten().map(Result::unwrap);
    assert_all(entries.map(|entry| (entry.file_name().display().to_string(), compare(&entry.path()))));
}
