//! The real programs listed in `esterel/expected.tsv`.

use std::fs;
use std::path::PathBuf;

use crate::support::binary::{self, Report, Saved};
use crate::support::{assert_all, ensure, trace};
use crate::{corpus, read};

struct Row {
    file: PathBuf,
    main: Option<String>,
    verdict: String,
    trace: Option<PathBuf>,
    reason: String,
}

fn rows() -> Result<Vec<Row>, String> {
    let folder = corpus()?.join("esterel");
    let given = |field: &str| (field != "-").then(|| field.to_owned());
    let row = |line: &str| match line.split('\t').collect::<Vec<_>>()[..] {
        [file, main, verdict, trace, reason, ..] => Ok(Row {
            file: folder.join(file),
            main: given(main),
            verdict: verdict.to_owned(),
            trace: given(trace).map(|trace| folder.join(trace)),
            reason: reason.to_owned(),
        }),
        _ => Err(format!("too few columns: {line}")),
    };
    read(&folder.join("expected.tsv"))?.lines().skip(1).map(row).collect()
}

fn compare_verdict(row: &Row) -> Result<(), String> {
    let report = binary::check(&row.file, row.main.as_deref())?;
    ensure(!report.has_code("undecided"), || format!("something is undecided: {report:?}"))?;
    match row.verdict.as_str() {
        "invalid" => compare_error(&report, &row.reason),
        // A translation may do without a cycle that v5 has, but must not add one.
        "constructive" => report.with_verdict("accepted").map(drop),
        verdict => report.with_verdict(verdict).map(drop),
    }
}

/// The reason reads `line 20: syntax`.
fn compare_error(report: &Report, reason: &str) -> Result<(), String> {
    let is_placed = report.errors().any(|error| reason.starts_with(&format!("line {}:", error.line)));
    // A syntax error can leave no module to name.
    let is_invalid = report.units.is_empty() || report.units.iter().any(|unit| unit.verdict == "invalid");
    ensure(is_placed && is_invalid, || format!("expected invalid, {reason}: {report:?}"))
}

#[test]
#[ignore = "needs the corpus folder in CAUSEWAY_CORPUS"]
fn verdicts_and_error_lines_agree() {
    assert_all(rows().unwrap().iter().map(|row| (row.file.display(), compare_verdict(row))));
}

#[test]
#[ignore = "needs the corpus folder in CAUSEWAY_CORPUS"]
fn traces_are_reproduced() {
    assert_all(rows().unwrap().iter().filter_map(|row| {
        let expected = trace::parse(&read(row.trace.as_ref()?).unwrap());
        let result = binary::reproduce(&row.file, row.main.as_deref(), &expected);
        Some((row.file.display(), result))
    }));
}

/// The file as SCEst, beside the Esterel files whose modules it may run.
fn as_scest(row: &Row) -> Result<Saved, String> {
    let saved = Saved::named("program.scest", "")?;
    let copy = || -> std::io::Result<()> {
        for entry in fs::read_dir(row.file.with_file_name(""))? {
            let path = entry?.path();
            if path == row.file {
                fs::copy(&path, &saved.path)?;
            } else if path.extension().is_some_and(|extension| extension == "strl") {
                fs::copy(&path, saved.path.with_file_name(path.file_name().unwrap_or_default()))?;
            }
        }
        Ok(())
    };
    copy().map_err(|error| error.to_string())?;
    Ok(saved)
}

fn compare_as_scest(row: &Row) -> Result<(), String> {
    let (saved, main) = (as_scest(row)?, row.main.as_deref());
    let report = binary::check(&saved.path, main)?;
    // A write-conflict is only a warning in Esterel.
    let may_race = report.has_code("write-conflict") && binary::check(&row.file, main)?.has_code("write-conflict");
    report.with_verdict(if may_race { "non-constructive" } else { "accepted" })?;
    ensure(!report.has_code("non-constructive"), || format!("something blocks: {report:?}"))?;
    row.trace.as_ref().map_or(Ok(()), |path| binary::reproduce(&saved.path, main, &trace::parse(&read(path)?)))
}

#[test]
#[ignore = "needs the corpus folder in CAUSEWAY_CORPUS"]
fn correct_programs_mean_the_same_as_scest() {
    let rows = rows().unwrap();
    let correct = rows.iter().filter(|row| matches!(row.verdict.as_str(), "acyclic" | "constructive"));
    assert_all(correct.map(|row| (row.file.display(), compare_as_scest(row))));
}
