//! What the SARIF report says. `.ci/sarif` validates it against the schema.

use std::fs;

use serde_json::{Value, json};
use tower_lsp_server::ls_types::Uri;

use crate::programs::{NEEDS_PROOF, RELAY, RING, SOUND, STUCK};
use crate::project::Project;

fn sarif(project: &Project, arguments: &str, status: i32) -> Value {
    let run = project.run(&format!("check --format sarif {arguments}"));
    assert_eq!(run.status, status, "{run:?}");
    serde_json::from_str::<Value>(&run.output).unwrap()["runs"][0].take()
}

#[test]
fn a_result_has_its_place_its_witness_and_its_rule() {
    let run = sarif(&Project::new(&[("a b/é#.strl", STUCK), ("bus.strl", NEEDS_PROOF)]), "", 1);
    let results = run["results"].as_array().unwrap();
    let place = json!({
        "artifactLocation": {"uri": "a%20b/%C3%A9%23.strl", "uriBaseId": "%SRCROOT%"},
        "region": {"startLine": 5, "startColumn": 9, "endLine": 5, "endColumn": 13},
    });
    assert_eq!(results[0]["locations"][0]["physicalLocation"], place);
    assert_eq!(results[0]["properties"]["witness"], json!([[], ["Push"]]));
    assert_eq!(Vec::from_iter(results.iter().map(|result| &result["level"])), ["error", "note"]);
    for result in results {
        let rule = &run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize];
        let address: Uri = rule["helpUri"].as_str().unwrap().parse().unwrap();
        let entry = fs::read_to_string(address.to_file_path().unwrap()).unwrap();
        assert_eq!(rule["id"], result["ruleId"]);
        assert!(entry.starts_with(&format!("# {}\n", rule["id"].as_str().unwrap())), "{entry}");
    }
}

#[test]
fn a_loop_is_a_flow_through_its_files() {
    let run = sarif(&Project::new(&[("ring.strl", RING), ("relay.strl", RELAY)]), "ring.strl", 1);
    let steps = run["results"][0]["codeFlows"][0]["threadFlows"][0]["locations"].as_array().unwrap();
    let mut files =
        Vec::from_iter(steps.iter().map(|step| &step["location"]["physicalLocation"]["artifactLocation"]["uri"]));
    files.sort_by_key(|file| file.as_str());
    assert_eq!(files, ["relay.strl", "relay.strl", "ring.strl", "ring.strl"]);
}

#[test]
fn a_file_elsewhere_has_a_whole_address() {
    let other = Project::new(&[("door.strl", STUCK)]);
    let output = Project::new(&[]).command("check --format sarif").arg(other.path("door.strl")).output().unwrap();
    let log: Value = serde_json::from_slice(&output.stdout).unwrap();
    let artifact = &log["runs"][0]["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"];
    assert!(artifact["uri"].as_str().unwrap().starts_with("file:///") && artifact["uriBaseId"].is_null(), "{artifact}");
}

#[test]
fn a_clean_run_differs_from_one_that_could_not_read() {
    let project = Project::new(&[("door.strl", SOUND)]);
    let clean = sarif(&project, "", 0);
    assert_eq!((&clean["results"], &clean["invocations"][0]["executionSuccessful"]), (&json!([]), &json!(true)));
    assert_eq!(clean["properties"]["units"][0]["verdict"], "acyclic");
    assert_eq!(sarif(&project, "missing.strl", 2)["invocations"][0]["executionSuccessful"], false);
}

#[cfg(target_os = "linux")]
#[test]
fn without_a_cache_folder_only_the_link_is_lost() {
    let project = Project::new(&[("door.strl", STUCK)]);
    let mut command = project.command("check --format sarif");
    let output = command.env("XDG_CACHE_HOME", project.path("door.strl")).output().unwrap();
    let log: Value = serde_json::from_slice(&output.stdout).unwrap();
    let rule = &log["runs"][0]["tool"]["driver"]["rules"][0];
    assert!(rule.get("helpUri").is_none() && rule["help"]["text"].is_string(), "{rule}");
}
