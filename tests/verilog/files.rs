//! Other files, settings, odd names and encodings, and a Yosys that is missing.

use std::fs;
use std::process::Command;

use crate::support::binary::{Saved, check_with};
use crate::support::tools::are_installed;

const RING: &str = "// caf\u{e9}\nmodule ring(input a, output x);\n  assign x = a & !x;\nendmodule";

fn beside(saved: &Saved, name: &str, text: impl AsRef<[u8]>) {
    let path = saved.path.with_file_name(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

#[test]
fn modules_packages_includes_and_defines_are_found_whatever_the_files_are_called() {
    if !are_installed(&["yosys"]) {
        return;
    }
    let top =
        "`include \"my gate.vh\"\nmodule top(input a, output x);\n half #(sizes::ONE) u(`GATE(a, x), x);\nendmodule";
    let saved = Saved::named("a b; !touch 'x'.SV", top).unwrap();
    beside(
        &saved,
        "-p half.v",
        "module half #(parameter W = 2)(input [W-1:0] i, output [W-1:0] o); assign o = ~i; endmodule",
    );
    beside(&saved, "sizes.sv", "package sizes; localparam ONE = 1; endpackage");
    beside(&saved, "in c/my gate.vh", "`ifdef OPEN\n`define GATE(p, q) p\n`else\n`define GATE(p, q) p & q\n`endif");
    let report = saved.check().unwrap();
    assert_eq!((&*report.units[0].verdict, report.diagnostics[0].line), ("unknown", 1), "{report:?}");

    beside(&saved, "causeway.toml", "include = [\"in c\"]");
    saved.check().unwrap().failing_in(Some(1)).unwrap();
    check_with(&saved.path, &["-D", "OPEN=1; !x \""]).unwrap().with_verdict("acyclic").unwrap();
    beside(&saved, "causeway.toml", "include = [\"in c\"]\ndefines = [\"OPEN\"]");
    saved.check().unwrap().with_verdict("acyclic").unwrap();
}

#[test]
fn files_as_people_save_them_give_the_same_place() {
    if !are_installed(&["yosys"]) {
        return;
    }
    let utf16 = format!("\u{feff}{RING}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1 = RING.chars().map(|letter| letter as u8).collect();
    let texts = [
        RING.replace('\n', "\r"),
        RING.replace('\n', "\r\n"),
        RING.replace("  ", "\t\u{c}"),
        format!("\u{feff}{RING}"),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16, latin1]) {
        let saved = Saved::named("ring.v", "").unwrap();
        beside(&saved, "ring.v", &bytes);
        let report = saved.check().unwrap();
        assert_eq!(
            report.errors().map(|error| (&*error.code, error.line)).collect::<Vec<_>>(),
            [("non-constructive", 3)]
        );
    }
    let plain = Saved::named("old.v", "module old(input logic, output bit); assign bit = logic; endmodule").unwrap();
    plain.check().unwrap().with_verdict("acyclic").unwrap();
    assert!(Saved::named("empty.v", "").unwrap().check().unwrap().diagnostics.is_empty());
}

#[test]
fn without_yosys_a_file_gets_one_message() {
    let saved = Saved::named("ring.v", &format!("{RING}\n{}", RING.replace("ring", "other"))).unwrap();
    let output =
        Command::new(env!("CARGO_BIN_EXE_causeway")).arg("check").arg(&saved.path).env("PATH", "").output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!((output.status.code(), text.matches("apt install yosys").count()), (Some(3), 1), "{text}");
}

#[test]
fn a_project_cannot_choose_the_program() {
    let saved = Saved::named("ring.v", RING).unwrap();
    beside(&saved, "causeway.toml", "yosys = \"./from-the-project\"");
    let report = saved.check().unwrap();
    assert!(report.has_code("invalid-settings") && !format!("{report:?}").contains("from-the-project"), "{report:?}");
    let report = check_with(&saved.path, &["--yosys", "./from-the-flag"]).unwrap();
    assert!(format!("{report:?}").contains("`./from-the-flag` cannot be started"), "{report:?}");
}

#[test]
fn a_file_that_includes_itself_is_refused() {
    let report = Saved::named("ring.v", &format!("`include \"ring.v\"\n{RING}")).unwrap().check().unwrap();
    assert!(report.has_code("limit-exceeded"), "{report:?}");
}

#[test]
fn a_testbench_is_a_unit_only_by_name_and_does_not_hide_the_design_under_test() {
    if are_installed(&["yosys"]) {
        let saved = Saved::named("ring.v", RING).unwrap();
        beside(&saved, "bench.v", "module bench; wire x; ring u(1, x); initial @(posedge x) $finish; endmodule");
        let report = check_with(saved.path.parent().unwrap(), &[]).unwrap();
        let verdicts: Vec<_> = report.units.iter().map(|unit| &unit.verdict).collect();
        assert_eq!(verdicts, ["non-constructive"]);
        let named = check_with(saved.path.parent().unwrap(), &["--main", "bench"]).unwrap();
        assert_eq!((&*named.units[0].name, &*named.units[0].verdict), ("bench", "non-constructive"));
    }
}

#[test]
fn an_escaped_name_keeps_its_letters() {
    if !are_installed(&["yosys"]) {
        return;
    }
    let text = "module m(input \\größe , output y);\nwire \\tür ;\nassign \\tür = \\größe & ~\\tür ;\nassign y = \\tür ;\nendmodule";
    let report = Saved::named("m.v", text).unwrap().check().unwrap();
    assert_eq!(report.diagnostics[0].message, "`tür` does not settle when `größe` = 1");
}
