//! Runs the real binary, and reads what it prints.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde::Deserialize;
use tempfile::TempDir;

use super::ensure;
use super::trace::{self, Instant};

/// Long enough that a busy machine does not turn a verdict into `unknown`.
const TIMEOUT_SECONDS: &str = "60";

#[derive(Debug, Deserialize)]
pub struct Report {
    pub units: Vec<Unit>,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Debug, Deserialize)]
pub struct Unit {
    pub name: String,
    pub verdict: String,
    pub witness: Option<Vec<Vec<String>>>,
    pub unsettled: Vec<String>,
}

#[derive(Debug, Deserialize)]
pub struct Diagnostic {
    pub line: usize,
    pub severity: String,
    pub code: String,
    pub message: String,
}

impl Report {
    fn only_unit(&self) -> Result<&Unit, String> {
        match &self.units[..] {
            [unit] => Ok(unit),
            _ => Err(format!("expected one unit: {self:?}")),
        }
    }

    pub fn has_code(&self, code: &str) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.code == code)
    }

    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == "error")
    }

    /// The one unit, if it has this verdict and the errors that go with it. `accepted` is `acyclic` or `constructive`.
    pub fn with_verdict(&self, verdict: &str) -> Result<&Unit, String> {
        let unit = self.only_unit()?;
        let is_accepted = ["acyclic", "constructive"].contains(&unit.verdict.as_str());
        let matches = unit.verdict == verdict || (verdict == "accepted" && is_accepted);
        ensure(matches, || format!("expected {verdict}, found {}: {self:?}", unit.verdict))?;
        let fails = verdict == "non-constructive";
        let is_consistent = self.errors().next().is_none() == is_accepted
            && self.errors().any(|error| ["non-constructive", "write-conflict"].contains(&error.code.as_str()))
                == fails
            && (fails || !self.has_code("non-constructive"))
            && unit.witness.is_some() == fails;
        ensure(is_consistent, || format!("the diagnostics or the witness do not fit the verdict: {self:?}"))?;
        Ok(unit)
    }

    /// Checks that the one unit first fails in this instant, or is accepted if there is none. Returns the witness.
    pub fn failing_in(&self, instant: Option<usize>) -> Result<&[Vec<String>], String> {
        let unit = self.with_verdict(if instant.is_some() { "non-constructive" } else { "accepted" })?;
        let witness = unit.witness.as_deref().unwrap_or_default();
        let length = instant.unwrap_or(0);
        ensure(witness.len() == length, || format!("expected a witness of {length} instants, found {witness:?}"))?;
        Ok(witness)
    }

    fn exit_status(&self) -> i32 {
        match self.errors().next() {
            Some(_) => 1,
            None if self.has_code("undecided") => 3,
            None => 0,
        }
    }
}

pub fn check(path: &Path, main: Option<&str>) -> Result<Report, String> {
    check_with(path, &Vec::from_iter(main.into_iter().flat_map(|main| ["--main", main])))
}

pub fn check_with(path: &Path, flags: &[&str]) -> Result<Report, String> {
    let output =
        run(command("check", path, None).args(flags).args(["--format", "json", "--timeout", TIMEOUT_SECONDS]))?;
    let report: Report =
        serde_json::from_slice(&output.stdout).map_err(|error| format!("no report ({error}), {}", ending(&output)))?;
    ensure(output.status.code() == Some(report.exit_status()), || format!("{} after {report:?}", ending(&output)))?;
    Ok(report)
}

/// Writes a file of this name, alone in a folder. Its extension gives the target.
pub fn export(path: &Path, flags: &[&str], name: &str) -> Result<Saved, String> {
    let (saved, target) = (Saved::named(name, "")?, if name.ends_with(".blif") { "blif" } else { "aiger" });
    let output = run(command("export", path, None).args(flags).args(["--to", target, "-o"]).arg(&saved.path))?;
    ensure(output.status.success(), || format!("no export, {}", ending(&output)))?;
    Ok(saved)
}

/// The text of the file without its cycles, or the reason why there is none.
pub fn without_cycles(path: &Path, flags: &[&str]) -> Result<String, String> {
    let output = run(command("fix", path, None).args(flags).args(["--kind", "acyclic", "--timeout", TIMEOUT_SECONDS]))?;
    ensure(output.status.success(), || ending(&output))?;
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

pub fn human_report(path: &Path) -> Result<String, String> {
    Ok(String::from_utf8_lossy(&run(&mut command("check", path, None))?.stdout).into_owned())
}

pub fn simulate(path: &Path, main: Option<&str>, inputs: &[Vec<String>]) -> Result<Vec<Instant>, String> {
    let lines: String = inputs.iter().map(|present| format!("{} =>\n", present.join(" "))).collect();
    let saved = Saved::named("inputs.trace", &lines)?;
    let output = run(command("simulate", path, main).arg("--inputs").arg(&saved.path))?;
    let found = trace::parse(&String::from_utf8_lossy(&output.stdout));
    let status = i32::from(found.last().is_some_and(Instant::fails));
    let stopped = || format!("simulate stopped after {} instants, {}", found.len(), ending(&output));
    ensure(output.status.code() == Some(status), stopped)?;
    Ok(found)
}

/// Checks that `simulate`, given the inputs of the trace, prints the trace.
pub fn reproduce(path: &Path, main: Option<&str>, expected: &[Instant]) -> Result<(), String> {
    trace::compare(expected, &simulate(path, main, &trace::inputs(expected))?)
}

fn command(name: &str, path: &Path, main: Option<&str>) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_causeway"));
    command.arg(name).arg(path).args(main.iter().flat_map(|main| ["--main", main]));
    command
}

fn run(command: &mut Command) -> Result<Output, String> {
    command.output().map_err(|error| format!("cannot run the binary: {error}"))
}

fn ending(output: &Output) -> String {
    format!("{} {}", output.status, String::from_utf8_lossy(&output.stderr)).trim().to_owned()
}

/// A file alone in a temporary folder.
pub struct Saved {
    pub path: PathBuf,
    _folder: TempDir,
}

impl Saved {
    pub fn new(source: &str) -> Result<Saved, String> {
        Saved::named("program.strl", source)
    }

    pub fn named(name: &str, text: &str) -> Result<Saved, String> {
        let folder = TempDir::new().map_err(|error| error.to_string())?;
        let path = folder.path().join(name);
        fs::write(&path, text).map_err(|error| error.to_string())?;
        Ok(Saved { path, _folder: folder })
    }

    pub fn check(&self) -> Result<Report, String> {
        check(&self.path, None)
    }

    /// The fixed text, or the reason why there is none.
    pub fn fix(&self, kind: &str) -> Result<Result<String, String>, String> {
        let output = run(command("fix", &self.path, None).args(["--kind", kind]))?;
        match output.status.code() {
            Some(0) => Ok(Ok(String::from_utf8_lossy(&output.stdout).into_owned())),
            Some(1) => Ok(Err(ending(&output))),
            _ => Err(format!("no fix, {}", ending(&output))),
        }
    }

    pub fn reproduce(&self, expected: &[Instant]) -> Result<(), String> {
        reproduce(&self.path, None, expected)
    }
}
