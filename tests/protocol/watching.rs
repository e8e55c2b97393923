//! Files that are read for the sake of others, such as includes.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;
use tower_lsp_server::ls_types::Uri;

use crate::client::Client;
use crate::programs::{RELAY, RING};
use crate::tools::are_installed;

const LOOPING: &str = "`define SOURCE y\n";
const SOUND: &str = "`define SOURCE a\n";
const FAILURE: [&str; 1] = ["2 non-constructive"];

fn top(include: &str) -> String {
    format!("`include \"{include}\"\nmodule top(input a, output y);\n  assign y = !`SOURCE;\nendmodule\n")
}

/// Returns the client and the patterns of the first registration.
fn start(files: &[(&str, &str)], takes_relative_patterns: bool, settings: Value) -> (Client, Vec<Value>) {
    let watching = json!({"dynamicRegistration": true, "relativePatternSupport": takes_relative_patterns});
    let capabilities = json!({"workspace": {"didChangeWatchedFiles": watching}});
    let mut client =
        Client::start_with(files, json!({"capabilities": capabilities, "initializationOptions": settings}));
    let patterns = next_patterns(&mut client);
    (client, patterns)
}

fn next_patterns(client: &mut Client) -> Vec<Value> {
    let registration = &client.answer("client/registerCapability", json!(null))["registrations"][0];
    assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");
    let watchers = registration["registerOptions"]["watchers"].as_array().unwrap();
    watchers.iter().map(|watcher| watcher["globPattern"].clone()).collect()
}

fn report_change(client: &mut Client, name: &str) {
    client.notify("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": client.uri(name), "type": 2}]}));
}

fn relative(client: &Client, folder: &str, pattern: &str) -> Value {
    json!({"baseUri": client.uri(folder), "pattern": pattern})
}

#[test]
fn the_usual_extensions_are_watched_from_the_start() {
    let (_, patterns) = start(&[], true, json!({}));
    let headers = ["**/*.[v-vV-V][h-hH-H]", "**/*.[s-sS-S][v-vV-V][h-hH-H]"];
    for pattern in ["**/*.[v-vV-V]", "**/*.[f-fF-F]", "**/causeway.toml"].into_iter().chain(headers) {
        assert!(patterns.contains(&json!(pattern)), "{pattern} in {patterns:?}");
    }
}

#[test]
fn an_include_outside_the_workspace_is_watched() {
    if !are_installed(&["yosys"]) {
        return;
    }
    for is_relative in [true, false] {
        let outside = TempDir::new().unwrap();
        let folder = dunce::canonicalize(outside.path()).unwrap();
        let include = folder.join("macros[1].inc");
        fs::write(&include, SOUND).unwrap();
        let (mut client, _) = start(&[], is_relative, json!({"include": [folder]}));
        client.open("top.v", &top("macros[1].inc"));
        let expected = match is_relative {
            true => json!({"baseUri": Uri::from_file_path(&folder), "pattern": "macros?1?.inc"}),
            false => json!(format!("{}/macros?1?.inc", folder.display()).replace('\\', "/")),
        };
        assert_eq!(next_patterns(&mut client), [expected]);
        client.expect_clear("top.v");

        fs::write(&include, LOOPING).unwrap();
        report_change(&mut client, Uri::from_file_path(&include).unwrap().as_str());
        assert_eq!(client.squiggles("top.v"), FAILURE);
    }
}

#[test]
fn a_change_before_the_watcher_is_in_place_is_noticed() {
    if !are_installed(&["yosys"]) {
        return;
    }
    let (mut client, _) = start(&[("macros", SOUND)], false, json!({}));
    client.open("top.v", &top("macros"));
    client.expect_clear("top.v");
    client.write("macros", format!("// Longer, since clocks are coarse.\n{LOOPING}"));
    assert_eq!(next_patterns(&mut client), ["**/macros"]);
    assert_eq!(client.squiggles("top.v"), FAILURE);
}

#[test]
fn each_file_is_registered_once_and_sources_in_the_workspace_not_at_all() {
    let files = [("cells/a.lib", ""), ("cells/b.lib", ""), ("relay.strl", RELAY)];
    let model = |library| format!(".search cells/{library}\n.model top\n.inputs i\n.outputs o\n.subckt cell i=i o=o\n");
    let (mut client, _) = start(&files, true, json!({}));
    client.open("ring.strl", RING);
    assert_eq!(client.squiggles("ring.strl"), ["4 non-constructive"]);
    client.open("one.blif", &model("a.lib"));
    assert_eq!(next_patterns(&mut client), [relative(&client, "cells", "a.lib")]);
    report_change(&mut client, "cells/a.lib");
    client.open("two.blif", &(".search cells/a.lib\n".to_owned() + &model("b.lib")));
    assert_eq!(next_patterns(&mut client), [relative(&client, "cells", "b.lib")]);
}

#[cfg(unix)]
#[test]
fn the_target_of_a_link_is_watched_too() {
    let outside = TempDir::new().unwrap();
    let folder = dunce::canonicalize(outside.path()).unwrap();
    fs::write(folder.join("target"), SOUND).unwrap();
    std::os::unix::fs::symlink("target", folder.join("link")).unwrap();
    let (mut client, _) = start(&[], true, json!({"include": [folder]}));
    client.open("top.v", &top("link"));
    let names = Vec::from_iter(next_patterns(&mut client).into_iter().map(|pattern| pattern["pattern"].clone()));
    assert_eq!(names, ["link", "target"]);
}

#[test]
fn an_unsaved_header_overrides_the_disk_whatever_its_language_id() {
    if !are_installed(&["yosys"]) {
        return;
    }
    for (name, language) in [("macros.vh", "plaintext"), ("macros.SVH", ""), ("macros.inc", "verilog")] {
        let mut client = Client::start(&[(name, SOUND)]);
        client.open("top.v", &top(name));
        client.expect_clear("top.v");
        client.open_as(name, language, SOUND);
        client.expect_clear(name);
        client.replace(name, LOOPING);
        assert_eq!(client.squiggles("top.v"), FAILURE, "{name}");
        client.tell("didClose", name);
        client.expect_clear("top.v");
    }
}
