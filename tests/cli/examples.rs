//! Each design in `examples` has the verdict that its `expect:` comment gives.

use std::collections::BTreeSet;
use std::fs;

use causeway_languages::LANGUAGES;

use crate::project::{Project, files_under};
use crate::tools::are_installed;

#[test]
fn every_example_has_its_verdict_and_every_language_has_both_kinds() {
    let mut languages = LANGUAGES.file_types().0.clone();
    languages.retain(|&language| language.ids[0] != "verilog" || are_installed(&["yosys"]));
    let mut seen = BTreeSet::new();
    for path in files_under("examples") {
        let Some(language) = LANGUAGES.file_types().of_path(&path).filter(|language| languages.contains(language))
        else {
            continue;
        };
        let text = fs::read_to_string(&path).unwrap();
        let header = text.split_once("expect: ").unwrap_or_else(|| panic!("{path:?} has no `expect:`")).1;
        let mut expected = header.lines().next().unwrap().split(", ");
        let output = Project::new(&[]).command("check --format json").arg(&path).output().unwrap();
        let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        let [unit] = &report["units"].as_array().unwrap()[..] else { panic!("{path:?} is not one unit: {report:#}") };
        let instant = unit["witness"].as_array().map(|witness| format!(" in instant {}", witness.len()));
        let found = format!("{}{}", unit["verdict"].as_str().unwrap(), instant.unwrap_or_default());
        let verdict = expected.next().unwrap();
        assert!(found == verdict, "{path:?}: {report:#}");
        for code in expected {
            assert!(report["diagnostics"].as_array().unwrap().iter().any(|found| found["code"] == code), "{path:?}");
        }
        seen.insert((language.extensions[0], output.status.success()));
    }
    for extension in languages.iter().map(|language| language.extensions[0]) {
        assert!(seen.contains(&(extension, true)), "there is no sound .{extension} example");
        assert!(seen.contains(&(extension, false)), "there is no broken .{extension} example");
    }
}
