//! Programs that span files, some open and some on the disk.

use serde_json::json;

use crate::client::Client;
use crate::programs::{DELAYED_RELAY, RELAY, RING, SOUND, STUCK};

#[test]
fn a_buffer_overrides_the_disk_and_rechecks_the_files_that_run_it() {
    let mut client = Client::start(&[("relay.strl", DELAYED_RELAY)]);
    client.open("ring.strl", RING);
    client.expect_clear("ring.strl");

    client.open("relay.strl", RELAY);
    assert_eq!(client.squiggles("ring.strl"), ["4 non-constructive"]);
    assert_eq!(client.squiggles("relay.strl"), ["3 non-constructive"]);

    client.edit("relay.strl", (3, 8), (3, 9), "pre(A)");
    client.expect_clear("ring.strl");
    client.expect_clear("relay.strl");

    client.replace("relay.strl", RELAY);
    assert_eq!(client.squiggles("ring.strl"), ["4 non-constructive"]);
    client.tell("didClose", "relay.strl");
    client.expect_clear("ring.strl");
}

#[test]
fn a_loop_shows_in_a_module_whose_caller_is_not_open() {
    let mut client = Client::start(&[("app/ring.strl", RING), ("library/relay.strl", RELAY)]);
    client.open("library/relay.strl", RELAY);
    let diagnostic = &client.diagnostics("library/relay.strl")[0];
    assert_eq!(diagnostic["code"], "non-constructive");
    let steps = diagnostic["relatedInformation"].as_array().unwrap();
    assert!(steps.iter().any(|step| step["location"]["uri"] == client.uri("app/ring.strl")));
}

#[test]
fn a_fault_inside_another_file_shows_on_the_run() {
    let mut client = Client::start(&[("door.strl", STUCK)]);
    client.open("house.strl", "module House:\ninput Push;\noutput Open;\nrun Door\nend module\n");
    assert_eq!(client.squiggles("house.strl"), ["3 non-constructive"]);
    client.open("door.strl", &SOUND.replace("emit Open", "emit Opne"));
    assert_eq!(client.squiggles("door.strl"), ["3 unknown-name"]);
    let [on_run] = &client.diagnostics("house.strl")[..] else { panic!("one diagnostic is expected") };
    assert_eq!((&on_run["range"]["start"]["line"], &on_run["severity"]), (&json!(3), &json!(1)));
}

#[test]
fn watched_files_are_read_again() {
    let capabilities = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let mut client = Client::start_with(&[], json!({"capabilities": capabilities}));
    let registered = client.answer("client/registerCapability", json!(null));
    assert_eq!(registered["registrations"][0]["method"], "workspace/didChangeWatchedFiles");
    client.open("ring.strl", RING);
    assert_eq!(client.squiggles("ring.strl"), ["2 unknown-module"]);

    let name = "library/relay.strl";
    for (kind, text, expected) in
        [(1, Some(RELAY), &["4 non-constructive"][..]), (2, Some(DELAYED_RELAY), &[]), (3, None, &["2 unknown-module"])]
    {
        match text {
            Some(text) => client.write(name, text),
            None => client.delete(name),
        }
        client.notify("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": client.uri(name), "type": kind}]}));
        assert_eq!(client.squiggles("ring.strl"), expected);
    }
}

#[test]
fn saving_notices_changes_that_nobody_announced() {
    let mut client = Client::start(&[("relay.strl", DELAYED_RELAY)]);
    client.open("ring.strl", RING);
    client.expect_clear("ring.strl");
    client.write("relay.strl", RELAY);
    client.tell("didSave", "ring.strl");
    assert_eq!(client.squiggles("ring.strl"), ["4 non-constructive"]);
}

#[test]
fn bad_settings_show_in_the_files_that_they_govern() {
    let mut client = Client::start(&[("causeway.toml", "\ntimeout = soon\n")]);
    client.open("door.strl", SOUND);
    let diagnostic = &client.diagnostics("door.strl")[0];
    let place = &diagnostic["relatedInformation"][0]["location"];
    assert_eq!(diagnostic["code"], "invalid-settings");
    assert_eq!((&place["uri"], &place["range"]["start"]["line"]), (&json!(client.uri("causeway.toml")), &json!(1)));
}

#[test]
fn a_waiver_that_only_a_caller_needs_is_not_unused() {
    let relay = RELAY.replace("emit B end", "emit B end % causeway: allow meant");
    let mut client = Client::start(&[("ring.strl", RING)]);
    client.open("relay.strl", &relay);
    client.expect_clear("relay.strl");
    client.delete("ring.strl");
    client.tell("didSave", "relay.strl");
    assert_eq!(client.squiggles("relay.strl"), ["3 unused-waiver"]);
}
