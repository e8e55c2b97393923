//! Verilog, through the real binary and the real Yosys, with each of its two readers.
#![cfg(test)]

mod cases;
mod choice_of_yosys;
mod faults;
mod files;
mod headers;
mod icarus;
mod names;
#[path = "../cli/project.rs"]
pub mod project;
mod projects;
mod random;
mod semantics;
#[path = "../support/mod.rs"]
pub mod support;

use std::path::{Path, PathBuf};

use support::binary::{Report, Saved, check_with};
use support::tools::{self, CURRENT_YOSYS, are_installed};
use support::{assert_all, ensure};

/// The first reads with slang. The second is taken to be too old for that, as Debian's is.
const READERS: [&str; 2] = [CURRENT_YOSYS, "yosys"];
const PORTS: &str = "module top(input clk, other, rst, a, b, input [1:0] s, output logic x, y);";
/// It fails when `p` and `q` are both 1.
const LINK: &str = "logic p, q; assign x = p ? y : a; assign y = q ? x : b;";

fn in_checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

fn check(text: &str, reader: &str) -> Report {
    check_with(&Saved::named("design.sv", text).unwrap().path, &["--yosys", reader]).unwrap()
}

/// Whether all that is undecided is so for want of slang.
fn needs_slang(report: &impl std::fmt::Debug) -> bool {
    format!("{report:?}").contains("Yosys")
}

/// Each row has a verdict and the body of a module. After `?`, an old Yosys may also say that it cannot read it.
fn expect(rows: &[(&str, &str)]) {
    if !are_installed(&READERS) {
        return;
    }
    assert_all(rows.iter().flat_map(|row| READERS.map(|reader| (row, reader))).map(|((verdict, body), reader)| {
        let report = check(&format!("{PORTS}\n{}\nendmodule\n", body.replace("LINK", LINK)), reader);
        let found: Vec<_> = report.units.iter().map(|unit| unit.verdict.as_str()).collect();
        let is_excused =
            verdict.ends_with('?') && reader != CURRENT_YOSYS && found == ["unknown"] && needs_slang(&report);
        let is_right = is_excused || found == [verdict.trim_end_matches('?')];
        (format!("{body} with {reader}"), ensure(is_right, || format!("expected {verdict}: {report:?}")))
    }));
}
