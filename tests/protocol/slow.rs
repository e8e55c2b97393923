//! What the user sees while a proof takes long.

use serde_json::json;

use crate::client::{Client, range};
use crate::families::endless;
use crate::programs::{SOUND, STUCK};

fn patient_client() -> Client {
    Client::start_with(&[], json!({"capabilities": {}, "initializationOptions": {"timeout": 3600}}))
}

#[test]
fn an_unfinished_proof_is_no_all_clear_and_the_next_edit_stops_it() {
    let mut client = patient_client();
    client.open("counter.strl", &endless());
    let notice = &client.publication("counter.strl")["diagnostics"][0];
    assert!(notice["message"].as_str().unwrap().contains("still being checked"), "{notice}");
    client.replace("counter.strl", SOUND);
    client.expect_clear("counter.strl");
}

#[test]
fn errors_that_are_known_do_not_wait_for_it() {
    let mut client = patient_client();
    client.open("both.strl", &format!("{STUCK}{}", endless()));
    assert_eq!(client.squiggles("both.strl"), ["4 non-constructive"]);
    client.replace("both.strl", &format!("{}{}", SOUND.replace("emit Open", "emit Opne"), endless()));
    assert_eq!(client.squiggles("both.strl"), ["3 unknown-name"]);
}

#[test]
fn other_files_do_not_wait_for_it() {
    let mut client = patient_client();
    client.open("house.strl", "module House:\ninput Push;\noutput Open;\nrun Door\nend module\n");
    client.open("door.strl", SOUND);
    while !client.squiggles("house.strl").is_empty() {}
    client.replace("door.strl", &format!("{STUCK}{}", endless()));
    assert_eq!(client.squiggles("house.strl"), ["3 non-constructive"]);
}

#[test]
fn exit_does_not_wait_for_it() {
    let mut client = patient_client();
    client.open("counter.strl", &endless());
    client.publication("counter.strl");
    client.notify("exit", json!(null));
    assert_eq!(client.transport.exit_status(), Some(1));
}

#[test]
fn progress_and_status_are_reported_and_hovers_are_answered_meanwhile() {
    let capabilities = json!({"window": {"workDoneProgress": true}, "experimental": {"causewayStatus": true}});
    let mut client =
        Client::start_with(&[], json!({"capabilities": capabilities, "initializationOptions": {"timeout": 3600}}));
    client.open("counter.strl", &endless());
    let token = client.answer("window/workDoneProgress/create", json!(null))["token"].take();
    let is_step = |kind: &'static str| {
        let token = token.clone();
        move |message: &serde_json::Value| {
            message["params"]["token"] == token && message["params"]["value"]["kind"] == kind
        }
    };
    client.next(is_step("begin"));
    client.next(|message| message["method"] == "causeway/status" && message["params"]["busy"] == true);
    let place = json!({"textDocument": {"uri": client.uri("counter.strl")}, "position": {"line": 1, "character": 8}});
    let hover = client.request("textDocument/hover", place);
    assert!(hover["result"]["contents"]["value"].as_str().unwrap().contains("not determined yet"), "{hover}");

    client.replace("counter.strl", STUCK);
    client.next(is_step("end"));
    assert_eq!(client.verdict("counter.strl"), "non-constructive");
}

#[test]
fn a_code_action_that_waits_for_many_hard_proofs_holds_up_no_other_request() {
    let mut client = patient_client();
    let hard = "|| signal Late in await C60; present Late else emit Late end end\n".repeat(3);
    client.open("counter.strl", &endless().replace("|| await C60", &format!("{hard}|| await C60")));
    client.open("door.strl", SOUND);
    let whole = json!({"textDocument": {"uri": client.uri("counter.strl")}, "range": range((0, 0), (80, 0)), "context": {"diagnostics": []}});
    client.transport.send(json!({"id": "action", "method": "textDocument/codeAction", "params": whole}));
    for _ in 0..5 {
        std::thread::sleep(std::time::Duration::from_millis(200));
        let outline =
            client.request("textDocument/documentSymbol", json!({"textDocument": {"uri": client.uri("door.strl")}}));
        assert!(outline["result"].is_array(), "{outline}");
    }
    client.replace("counter.strl", STUCK);
    client.next(|message| message["id"] == "action");
}
