//! The cases and the examples, and what other tools say of them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::in_checkout;
use crate::support::binary::{self, Saved};
use crate::support::tools::are_installed;
use crate::support::{assert_all, ensure};

pub fn cases() -> Vec<PathBuf> {
    fs::read_dir(in_checkout("tests/cases/verilog")).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn compare(path: &Path) -> Result<(), String> {
    let source = fs::read_to_string(path).unwrap();
    let mut expectations = source.lines().next().unwrap().trim_start_matches("// expect: ").split(", ");
    let (verdict, report) = (expectations.next().unwrap(), binary::check(path, None)?);
    if let Some(instant) = verdict.strip_prefix("non-constructive in instant ") {
        let witness = report.failing_in(instant.parse().ok())?;
        let run = binary::simulate(path, None, witness)?;
        ensure(run.len() == witness.len() && run.last().unwrap().fails(), || format!("the witness runs as {run:?}"))?;
    } else {
        report.with_verdict(verdict)?;
    }
    ensure(expectations.all(|code| report.has_code(code)), || format!("a code is missing in {report:?}"))
}

#[test]
fn every_case_gives_what_its_header_says() {
    if are_installed(&["yosys"]) {
        assert_all(cases().iter().map(|path| (path.display(), compare(path))));
    }
}

#[test]
fn messages_have_the_users_names_values_and_lines() {
    if !are_installed(&["yosys"]) {
        return;
    }
    let report = binary::check(&in_checkout("tests/cases/verilog/error-feedback.v"), None).unwrap();
    let error = report.errors().next().unwrap();
    assert_eq!((error.line, &*error.message), (5, "`error` does not settle when `start` = 1 and `address` = 12'hA5C"));
    let text = binary::human_report(&in_checkout("examples/verilog/ready-valid.v")).unwrap();
    assert!(text.contains("`u_sink.ready` waits for `u_sink.valid`") && !text.contains('$'), "{text}");
}

#[test]
fn the_arbiter_and_the_allocator_are_safe_until_their_token_falls_off() {
    if !are_installed(&["yosys"]) {
        return;
    }
    for (name, wrap) in [("ring-arbiter.v", "token[N-1]}"), ("wavefront-allocator.sv", "diagonal[N-1]}")] {
        let text = fs::read_to_string(in_checkout("examples/verilog").join(name)).unwrap();
        let check = |text: &str| Saved::named(name, text).unwrap().check().unwrap();
        check(&text).with_verdict("constructive").unwrap();
        check(&text.replace(wrap, "1'b0}")).failing_in(Some(9)).unwrap();
        check(&text.replace("endmodule", "// causeway: reset none\nendmodule")).failing_in(Some(1)).unwrap();
    }
}

#[test]
fn the_table_in_the_manual_is_what_the_tools_say() {
    if !are_installed(&["yosys", "verilator"]) {
        return;
    }
    let manual = fs::read_to_string(in_checkout("docs/verilog.md")).unwrap();
    for path in cases() {
        let name = path.file_name().unwrap().to_str().unwrap();
        let says = |program: &str, arguments: &[&str], words: &str| {
            let output = Command::new(program).args(arguments).current_dir(path.parent().unwrap()).output().unwrap();
            let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
            if text.contains(words) { "loop" } else { "no loop" }
        };
        let script = format!("read_verilog -sv {name}; hierarchy -auto-top; proc; flatten; check");
        let yosys = says("yosys", &["-p", &script], "found logic loop");
        let verilator = says("verilator", &["--lint-only", "-Wno-fatal", name], "UNOPTFLAT");
        let verdict = &binary::check(&path, None).unwrap().units[0].verdict;
        let row = format!("| `{name}` | `{verdict}` | {yosys} | {verilator} |");
        assert!(manual.contains(&row), "docs/verilog.md lacks {row}");
    }
}
