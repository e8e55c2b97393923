//! Resets, don't-cares, waivers, settings and unknown cells.

use std::fs;

use crate::support::assert_all;
use crate::support::binary::{self, Saved};

const RESET_START: &str = include_str!("../cases/netlists/reset-start.blif");
const DONT_CARE: &str = include_str!("../cases/netlists/dont-care.blif");
/// It hangs when `a` is 1.
const HOLD: &str = ".names a y y\n11 1\n";
const BOX: &str = ".model box\n.inputs i\n.outputs o\n.blackbox\n";

fn verdict(saved: &Saved) -> Result<String, String> {
    Ok(saved.check()?.units.iter().map(|unit| unit.verdict.as_str()).collect())
}

/// The exported BLIF must have the same verdict.
fn expect(cases: &[(String, &str)]) {
    let compare = |text: &str, expected: &str| {
        let saved = Saved::named("top.blif", text)?;
        let found = [verdict(&saved)?, verdict(&binary::export(&saved.path, &[], "flat.blif")?)?];
        crate::support::ensure(found == [expected; 2], || format!("expected {expected}, found {found:?}"))
    };
    assert_all(cases.iter().map(|(text, expected)| (text, compare(text, expected))));
}

#[test]
fn the_reset_is_guessed_or_declared() {
    let renamed = RESET_START.replace("reset ", "init ");
    expect(&[
        (RESET_START.replace("reset ", "rst_n "), "constructive"),
        (format!("# causeway: reset none\n{RESET_START}"), "non-constructive"),
        (format!("# causeway: reset init\n{renamed}"), "constructive"),
        (format!("# causeway: reset !init\n{renamed}"), "non-constructive"),
        (renamed, "non-constructive"),
    ]);
}

#[test]
fn a_pattern_is_excluded_only_if_no_output_cares() {
    expect(&[
        (DONT_CARE.replacen(".outputs q", ".outputs q nq", 1), "non-constructive"),
        (DONT_CARE.replace(".exdc", ".end\n.exdc"), "constructive"),
        (format!(".inputs a\n{HOLD}# causeway: assume not a\n"), "constructive"),
    ]);
}

#[test]
fn a_waiver_covers_its_own_loop_only() {
    let waived = [
        ".inputs a\n.names a y \\ # causeway: allow meant\n y\n11 1\n".to_owned(),
        format!(".inputs a\n# causeway: allow meant\n{HOLD}"),
        ".inputs a\n.names a y y # causeway: allow meant\n11 1\n".to_owned(),
        ".inputs a\n.names a y y\n11 1 # causeway: allow meant\n".to_owned(),
    ];
    for text in waived {
        let report = Saved::named("top.blif", &text).unwrap().check().unwrap();
        report.with_verdict("accepted").unwrap();
        assert!(!report.has_code("unused-waiver"));
        expect(&[(format!("{text}.names y z z\n11 1\n"), "non-constructive")]);
    }
}

#[test]
fn unknown_cells_are_never_taken_for_granted() {
    expect(&[
        (format!(".inputs a\n.subckt box i=a o=y\n{BOX}"), "acyclic"),
        (format!(".subckt box i=y o=y\n{BOX}"), "unknown"),
        (format!(".inputs b\n.subckt box i=b o=a\n{HOLD}{BOX}"), "unknown"),
        (format!(".inputs a\n.subckt box i=y o=z\n{HOLD}{BOX}"), "non-constructive"),
        (".inputs a\n.gate inv a=a O=x\n.gate inv a=x O=y\n".to_owned(), "acyclic"),
        (".gate inv a=y O=x\n.mlatch dff D=x Q=y NIL 0\n".to_owned(), "unknown"),
        (".subckt absent o=x i=y\n.conn x y\n".to_owned(), "unknown"),
    ]);
}

#[test]
fn search_finds_models_in_other_folders() {
    let saved = Saved::named("top.blif", ".search parts/wire.lib\n.model top\n.subckt wire i=y o=y\n").unwrap();
    let folder = saved.path.with_file_name("parts");
    fs::create_dir(&folder).unwrap();
    fs::write(folder.join("wire.lib"), ".search ../top.blif\n.model wire\n.inputs i\n.outputs o\n.conn i o\n").unwrap();
    assert_eq!(verdict(&saved).unwrap(), "non-constructive");
}

#[test]
fn settings_are_read_from_the_project() {
    let saved = Saved::named("top.blif", include_str!("../cases/netlists/equal-arms.blif")).unwrap();
    fs::write(saved.path.with_file_name("causeway.toml"), "gates = \"atomic\"\nobserve = \"outputs\"").unwrap();
    assert_eq!(verdict(&saved).unwrap(), "constructive");
    fs::write(&saved.path, format!(".inputs a\n.outputs a\n{HOLD}")).unwrap();
    assert_eq!(verdict(&saved).unwrap(), "constructive");
    binary::check_with(&saved.path, &["--observe", "all"]).unwrap().failing_in(Some(1)).unwrap();
}

#[test]
fn the_report_says_once_what_was_assumed() {
    let asserted = ".inputs rst\n.latch n q\n.names rst q n\n01 1\n# causeway: assert not q\n";
    let clocked = format!(".inputs a c\n.latch a p re c 0\n.latch a q fe c 0\n{HOLD}");
    for (text, premise) in [
        (RESET_START, "the circuit starts after"),
        (asserted, "the circuit starts after"),
        (&clocked, "all latches step"),
    ] {
        let report = binary::human_report(&Saved::named("top.blif", text).unwrap().path).unwrap();
        assert_eq!(report.matches(&format!("it is assumed that {premise}")).count(), 1, "{report}");
    }
}
