//! Which module a name means, and which modules are units.

use crate::programs::{DELAYED_RELAY, RELAY, RING, SOUND, STUCK};
use crate::project::Project;

const MISSPELT: &str = "module Other:\noutput Lamp;\nemit Lmap\nend module\n";

#[test]
fn the_nearest_module_wins() {
    let project = Project::new(&[("app/ring.strl", RING), ("library/relay.strl", RELAY)]);
    assert_eq!(project.check("app/ring.strl").units(), ["Ring non-constructive"], "the workspace");
    project.write("app/delayed.strl", DELAYED_RELAY.as_bytes());
    assert_eq!(project.check("app/ring.strl").units(), ["Ring acyclic"], "the same folder");
    assert_eq!(project.check("app/ring.strl library/relay.strl").units(), ["Ring non-constructive"], "a named file");
    assert_eq!(project.check(".").units(), ["Ring acyclic", "Relay acyclic"], "a folder names no file");
    project.write("app/ring.strl", format!("{RING}{DELAYED_RELAY}").as_bytes());
    assert_eq!(project.check("app/ring.strl library/relay.strl").units(), ["Ring acyclic", "Relay acyclic"]);
}

#[test]
fn two_candidates_at_one_level_are_both_named() {
    let project = Project::new(&[("ring.strl", RING), ("one.strl", RELAY), ("two.strl", RELAY)]);
    assert_eq!(project.check("ring.strl").diagnostics(), ["ring.strl:3 ambiguous-module"]);
    for arguments in ["check ring.strl", "check --main Relay"] {
        let run = project.run(arguments);
        assert!(run.status == 1 && run.output.contains("one.strl") && run.output.contains("two.strl"), "{run:?}");
    }
}

#[test]
fn a_file_given_twice_counts_once() {
    let project = Project::new(&[("ring.strl", RING), ("relay.strl", DELAYED_RELAY)]);
    assert_eq!(project.check("ring.strl relay.strl ./relay.strl .").units(), ["Ring acyclic"]);
}

#[test]
fn an_error_in_a_module_of_another_file_is_reported_there() {
    let library = format!("{}{MISSPELT}", RELAY.replace("emit B", "emit Unheard"));
    let report = Project::new(&[("ring.strl", RING), ("relay.strl", &library)]).check("ring.strl");
    assert_eq!(report.units(), ["Ring invalid"]);
    let in_library: Vec<_> = report.diagnostics().into_iter().filter(|found| found.starts_with("relay")).collect();
    assert_eq!(in_library, ["relay.strl:4 unknown-name"]);
}

#[test]
fn main_leaves_out_what_it_does_not_run() {
    let broken = "module Broken:\noutput A;\nemit ;; A\nend module\n";
    let project = Project::new(&[("all.strl", &format!("{SOUND}{MISSPELT}{broken}"))]);
    assert_eq!(project.check("all.strl").units(), ["Door acyclic", "Other invalid", "Broken invalid"]);
    let report = project.check("all.strl --main Door");
    assert_eq!((report.status, report.units(), report.diagnostics()), (0, vec!["Door acyclic".to_owned()], vec![]));
}

#[test]
fn an_invalid_module_does_not_silence_one_that_it_runs() {
    let caller = "module House:\ninput Push;\noutput Open;\nrun Door; emit Unheard\nend module\n";
    let report = Project::new(&[("house.strl", &format!("{STUCK}{caller}"))]).check("house.strl");
    assert_eq!(report.units(), ["House invalid"]);
    assert_eq!(report.diagnostics(), ["house.strl:5 non-constructive", "house.strl:10 unknown-name"]);
}

#[test]
fn modules_that_only_run_each_other_are_invalid() {
    let text = "module Leaf: nothing end module module A: run B end module module B: run A; run Leaf end module";
    let report = Project::new(&[("both.strl", text)]).check("both.strl");
    assert_eq!((report.status, report.units()), (1, vec!["A invalid".to_owned()]));
}

#[test]
fn a_syntax_error_outside_any_module_is_invalid() {
    let project = Project::new(&[("prose.strl", "this is prose\n"), ("door.strl", &format!("{SOUND}emit Open\n"))]);
    for (arguments, unit) in [
        ("prose.strl", "prose invalid"),
        ("prose.strl --main Door", "Door invalid"),
        ("door.strl", "Door invalid"),
        ("door.strl --main Door", "Door invalid"),
    ] {
        let report = project.check(arguments);
        assert_eq!((report.status, report.units()), (1, vec![unit.to_owned()]), "{arguments}");
    }
}

#[test]
fn a_waiver_is_unused_only_if_no_unit_needs_it() {
    let relay = RELAY.replace("emit B end", "emit B end % causeway: allow meant");
    let line = "module Line:\ninput A;\noutput B;\nrun Relay\nend module\n";
    let project = Project::new(&[("ring.strl", RING), ("line.strl", line), ("relay.strl", &relay)]);
    assert_eq!(project.check("line.strl").diagnostics(), ["relay.strl:4 unused-waiver"]);
    assert_eq!(project.check("line.strl ring.strl").diagnostics(), Vec::<String>::new());
}
