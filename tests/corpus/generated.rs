//! The random pure programs of `generated.jsonl`.

use std::cell::Cell;

use serde::Deserialize;

use crate::support::binary::Saved;
use crate::support::trace::{self, Instant};
use crate::support::{assert_all, ensure, interpreter};
use crate::{corpus, read};

#[derive(Deserialize)]
struct Row {
    source: String,
    verdict: String,
    fails_in: Option<usize>,
    sequential_fails_in: Option<usize>,
    sequential_trace: Vec<String>,
}

impl Row {
    fn whole_trace(&self) -> Vec<Instant> {
        trace::parse(&self.sequential_trace.join("\n"))
    }

    /// Checks that a fixed text has this verdict and the sequential trace.
    fn is_kept_by(&self, fixed: &str, verdict: &str) -> Result<(), String> {
        let saved = Saved::new(fixed)?;
        saved.check()?.with_verdict(verdict)?;
        saved.reproduce(&self.whole_trace())
    }

    /// The sequential reading agrees with Berry's until Berry's can fail.
    fn trace(&self) -> Vec<Instant> {
        let mut instants = self.whole_trace();
        instants.truncate(self.fails_in.map_or(usize::MAX, |instant| instant - 1));
        instants
    }
}

fn for_each_row(compare: impl Fn(&Row) -> Result<(), String>) -> Result<(), String> {
    let text = read(&corpus()?.join("generated.jsonl"))?;
    let mut results = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        let row: Row = serde_json::from_str(line).map_err(|error| format!("line {number}: {error}"))?;
        ensure(row.fails_in.is_some() == (row.verdict == "non-constructive"), || format!("line {number} is unclear"))?;
        results
            .push((format!("line {number}"), compare(&row).map_err(|mismatch| format!("{mismatch}\n{}", row.source))));
    }
    assert_all(results);
    Ok(())
}

#[test]
#[ignore = "needs the corpus folder in CAUSEWAY_CORPUS"]
fn the_reference_interpreter_agrees() -> Result<(), String> {
    for_each_row(|row| {
        let program = interpreter::parse(&row.source)?;
        ensure(!program.has_instantaneous_loop(), || "found an instantaneous loop".into())?;
        let found = program.first_failure();
        ensure(found == row.fails_in, || format!("expected a failure in {:?}, found {found:?}", row.fails_in))?;
        let expected = row.trace();
        trace::compare(&expected, &program.simulate(&trace::inputs(&expected)))
    })
}

#[test]
#[ignore = "needs the corpus folder in CAUSEWAY_CORPUS"]
fn verdicts_and_witnesses_agree() -> Result<(), String> {
    for_each_row(|row| {
        let report = Saved::new(&row.source)?.check()?;
        ensure(!report.has_code("undecided"), || format!("something is undecided: {report:?}"))?;
        let witness = report.failing_in(row.fails_in)?;
        let fails = interpreter::parse(&row.source)?.can_fail_at_end_of(witness);
        ensure(fails == row.fails_in.is_some(), || format!("the witness {witness:?} does not fail"))
    })
}

#[test]
#[ignore = "needs the corpus folder in CAUSEWAY_CORPUS"]
fn traces_are_reproduced() -> Result<(), String> {
    for_each_row(|row| Saved::new(&row.source)?.reproduce(&row.trace()))
}

#[test]
#[ignore = "needs the corpus folder in CAUSEWAY_CORPUS"]
fn the_reference_interpreter_agrees_on_the_sequential_reading() -> Result<(), String> {
    for_each_row(|row| {
        let program = interpreter::parse(&row.source)?.read_sequentially();
        let (expected, found) = (row.sequential_fails_in, program.first_failure());
        ensure(found == expected, || format!("expected a failure in {expected:?}, found {found:?}"))?;
        let expected = row.whole_trace();
        trace::compare(&expected, &program.simulate(&trace::inputs(&expected)))
    })
}

#[test]
#[ignore = "needs the corpus folder in CAUSEWAY_CORPUS"]
fn versions_cure_what_the_sequential_reading_accepts() -> Result<(), String> {
    for_each_row(|row| match (Saved::new(&row.source)?.fix("versions")?, row.fails_in, row.sequential_fails_in) {
        (fixed, None, _) => ensure(fixed.as_ref() == Ok(&row.source), || format!("it became {fixed:?}")),
        (fixed, _, Some(_)) => ensure(fixed.is_err(), || format!("it became {fixed:?}")),
        (fixed, _, None) => row.is_kept_by(&fixed?, "accepted"),
    })
}

#[test]
#[ignore = "needs the corpus folder in CAUSEWAY_CORPUS"]
fn safe_cycles_are_removed_nine_times_in_ten() -> Result<(), String> {
    let (removed, kept) = (Cell::new(0), Cell::new(0));
    for_each_row(|row| {
        let saved = Saved::new(&row.source)?;
        if saved.check()?.with_verdict("constructive").is_err() {
            return Ok(());
        }
        let fixed = saved.fix("acyclic")?;
        if fixed.is_ok() { &removed } else { &kept }.update(|count| count + 1);
        fixed.map_or(Ok(()), |fixed| row.is_kept_by(&fixed, "acyclic"))
    })?;
    ensure(removed.get() > 9 * kept.get(), || format!("{} removed, {} kept", removed.get(), kept.get()))
}

#[test]
#[ignore = "needs the corpus folder in CAUSEWAY_CORPUS"]
fn as_scest_they_have_the_sequential_verdicts_and_traces() -> Result<(), String> {
    for_each_row(|row| {
        let saved = Saved::named("program.scest", &row.source)?;
        let report = saved.check()?;
        let witness = report.failing_in(row.sequential_fails_in)?;
        let fails = interpreter::parse(&row.source)?.read_sequentially().can_fail_at_end_of(witness);
        ensure(fails == row.sequential_fails_in.is_some(), || format!("the witness {witness:?} does not fail"))?;
        saved.reproduce(&row.whole_trace())
    })
}
