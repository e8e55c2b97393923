//! The cases in `tests/cases/rtl`, each against the comments at its top.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::project::files_under;
use crate::support::tools::{CURRENT_YOSYS, are_installed};
use crate::support::{assert_all, ensure};
use crate::{READERS, needs_slang};

/// `read_verilog` cannot parse these, or would connect them wrongly.
const ONLY_FOR_SLANG: [&str; 3] = ["interface-positional.sv", "sv-package-a.sv", "sv-type-parameter-b.sv"];

fn header(path: &Path, key: &str) -> Option<String> {
    fs::read_to_string(path)
        .unwrap()
        .lines()
        .find_map(|line| Some(line.strip_prefix(&format!("// {key}: "))?.to_owned()))
}

fn compare(path: &Path, reader: &str) -> Result<(), String> {
    let name = path.file_name().unwrap().to_str().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_causeway"));
    command.args(["check", "--format", "json", "--yosys", reader]).current_dir(path.parent().unwrap());
    let output = command.args(header(path, "run").unwrap_or(name.into()).split(' ')).output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).map_err(|_| format!("{output:?}"))?;
    let [unit] = &report["units"].as_array().unwrap()[..] else { return Err(format!("expected one unit: {report}")) };
    let (verdict, expected) = (unit["verdict"].as_str().unwrap(), header(path, "expect").unwrap());
    if reader != CURRENT_YOSYS && ONLY_FOR_SLANG.contains(&name) && verdict == "unknown" {
        return ensure(needs_slang(&report) && report.to_string().contains("pip install"), || {
            format!("no cure in {report}")
        });
    }
    let is_right = expected.replace("accepted", "acyclic or constructive").split(" or ").any(|one| one == verdict);
    let says_it = header(path, "says").is_none_or(|words| report["diagnostics"].to_string().contains(&words));
    let is_quiet =
        expected != "acyclic" || output.status.success() && report["diagnostics"] == Value::Array(Vec::new());
    ensure(is_right && says_it && is_quiet, || format!("expected {expected}: {report}"))
}

#[test]
fn every_case_gives_what_its_header_says_with_both_readers() {
    if are_installed(&READERS) {
        let cases: Vec<PathBuf> =
            files_under("tests/cases/rtl").into_iter().filter(|path| header(path, "expect").is_some()).collect();
        let runs = cases.iter().flat_map(|path| READERS.map(|reader| (path, reader)));
        assert_all(runs.map(|(path, reader)| (format!("{} with {reader}", path.display()), compare(path, reader))));
    }
}
