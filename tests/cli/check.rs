//! Exit statuses, the two reports, and files as people save them.

use serde_json::json;

use crate::programs::{RELAY, RING, SOUND, STUCK};
use crate::project::Project;

#[test]
fn a_sound_program_gets_its_verdict_a_count_and_status_0() {
    let run = Project::new(&[("door.strl", SOUND)]).run("check");
    assert_eq!((run.status, run.output.as_str()), (0, "door.strl: `Door` is acyclic\n1 unit: 1 acyclic\n"));
}

#[test]
fn the_json_report_places_a_failure_and_gives_its_witness() {
    let report = Project::new(&[("door.strl", STUCK)]).check("door.strl");
    assert_eq!((report.status, &report.json["version"]), (1, &json!(1)));
    let unit = json!({"file": "door.strl", "name": "Door", "verdict": "non-constructive",
        "witness": [[], ["Push"]], "unsettled": ["Open"]});
    let diagnostic = json!({"file": "door.strl", "line": 5, "column": 9, "end_line": 5, "end_column": 13,
        "severity": "error", "code": "non-constructive"});
    for (list, expected) in [("units", unit), ("diagnostics", diagnostic)] {
        for (field, value) in expected.as_object().unwrap() {
            assert_eq!(&report.json[list][0][field], value, "{field} in {list}");
        }
    }
    assert_eq!(report.json["diagnostics"][0]["related"][0]["line"], 5);
}

#[test]
fn wrong_usage_and_unreadable_files_give_status_2() {
    let project = Project::new(&[("door.strl", SOUND), ("notes.txt", ""), ("page.strl", "<!DOCTYPE html><p>404")]);
    project.write("image.strl", b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR");
    for (arguments, reason) in [
        ("check missing.strl", "missing.strl"),
        ("check missing", "cannot read `missing`"),
        ("check notes.txt", "expected `.strl`, `.scest`, `.scl`, `.bench`"),
        ("check page.strl", "HTML"),
        ("check image.strl", "binary"),
        ("check door.strl --main Dor", "did you mean `Door`?"),
        ("check door.strl --timeout -1", "not negative"),
        ("check door.strl --format yaml", "yaml"),
    ] {
        let run = project.run(arguments);
        assert_eq!(run.status, 2, "{run:?}");
        assert!(run.output.contains(reason) || run.errors.contains(reason), "{run:?}");
    }
    assert_eq!(project.check("page.strl door.strl").units(), ["page invalid", "Door acyclic"]);
}

#[test]
fn the_steps_of_a_loop_are_printed_in_order_across_files() {
    let project = Project::new(&[("ring.strl", RING), ("relay.strl", RELAY)]);
    let diagnostic = &project.check("ring.strl").json["diagnostics"][0];
    let output = project.run("check ring.strl").output;
    let steps = diagnostic["related"].as_array().unwrap().iter().map(|step| &step["message"]);
    let mut rest = output.as_str();
    for label in [&diagnostic["label"]].into_iter().chain(steps) {
        rest = rest.split_once(label.as_str().unwrap()).unwrap_or_else(|| panic!("{label} in {output}")).1;
    }
    assert!(output.contains("ring.strl:5:") && output.contains("relay.strl:4:"), "{output}");
}
