//! Starting, ending, settings, and messages that make no sense.

use serde_json::{Value, json};

use crate::client::Client;
use crate::programs::{NEEDS_PROOF, STUCK};

#[test]
fn exit_ends_the_process_while_its_input_is_open() {
    let mut client = Client::start(&[]);
    client.open("door.strl", STUCK);
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    client.notify("exit", Value::Null);
    assert_eq!(client.transport.exit_status(), Some(0));
}

#[test]
fn ending_without_shutdown_gives_status_1() {
    let mut client = Client::start(&[]);
    client.notify("exit", Value::Null);
    assert_eq!(client.transport.exit_status(), Some(1));
    let mut client = Client::start(&[]);
    client.transport.close_input();
    assert_eq!(client.transport.exit_status(), Some(1));
}

#[test]
fn the_server_outlives_senseless_messages() {
    let mut client = Client::start(&[]);
    client.edit("never-opened.strl", (0, 0), (1, 1), "x");
    client.tell("didClose", "never-opened.strl");
    assert_eq!(client.request("causeway/unheardOf", json!({}))["error"]["code"], -32601);
    client.open("door.strl", STUCK);
    client.edit("door.strl", (u32::MAX, 7), (900, u32::MAX), "% the end");
    assert_eq!(client.squiggles("door.strl"), ["4 non-constructive"]);
    client.replace("door.strl", "<html><body>404</body></html>");
    assert_eq!(client.squiggles("door.strl"), ["0 unreadable-file"]);
}

#[test]
fn editor_settings_apply_at_once() {
    let initialization =
        json!({"capabilities": {"workspace": {"configuration": true}}, "initializationOptions": {"timeout": 0}});
    let mut client = Client::start_with(&[], initialization);
    client.open("bus.strl", NEEDS_PROOF);
    assert_eq!(client.diagnostics("bus.strl")[0]["code"], "undecided");
    client.answer("workspace/configuration", json!([{"timeout": 600}]));
    assert_eq!(client.diagnostics("bus.strl")[0]["code"], "cyclic-constructive");
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"causeway": {"timeout": "soon"}}}));
    let complaint = client.next(|message| message["method"] == "window/showMessage");
    assert!(complaint["params"]["message"].as_str().unwrap().contains("`timeout`"));
}
