//! Definitions, references and highlights.

use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::marked::{INVERTER, LAMP, Marked, ROOM, TOP, after, each};

fn in_room(words: &str) -> Marked {
    Marked::open(&[("room.strl", &after(ROOM, words)), ("lamp.strl", LAMP)])
}

fn in_top(words: &str) -> Marked {
    Marked::open(&[("top.blif", &after(TOP, words)), ("cells/inverter.blif", INVERTER)])
}

#[test]
fn a_definition_may_be_in_another_file() {
    assert_eq!(in_room("run La").places("definition"), ["lamp.strl:0 Lamp"]);
    assert_eq!(in_room("signal Switch").places("definition"), ["room.strl:1 Switch"]);
    assert_eq!(in_room("/ On").places("definition"), ["lamp.strl:1 On"]);
    assert_eq!(in_top(".subckt inv").places("definition"), ["cells/inverter.blif:0 inverter"]);
    assert_eq!(in_top("a=x y").places("definition"), ["cells/inverter.blif:3 y"]);
    assert_eq!(in_top(".names m").places("definition"), ["top.blif:3 m"]);
}

#[test]
fn a_definition_follows_an_edit_of_the_other_file() {
    let mut room = in_room("/ On");
    assert_eq!(room.ask("definition")["range"], range((1, 6), (1, 8)));
    room.client.open("lamp.strl", &format!("\n{LAMP}"));
    assert_eq!(room.ask("definition")["range"], range((2, 6), (2, 8)));
}

#[test]
fn references_follow_connections_and_keep_instances_apart() {
    let switch = [
        "room.strl:1 Switch",
        "room.strl:3 Switch",
        "room.strl:3 On",
        "room.strl:4 On",
        "lamp.strl:1 On",
        "lamp.strl:3 On",
    ];
    assert_eq!(in_room("input Sw").places("references"), switch);
    let mut lamp = Marked::open(&[("lamp.strl", &after(LAMP, "emit L")), ("room.strl", ROOM)]);
    assert_eq!(lamp.places("references"), ["lamp.strl:2 Lit", "lamp.strl:3 Lit", "room.strl:2 Lit"]);
    let uses = lamp.ask_with("references", json!({"context": {"includeDeclaration": false}}));
    assert_eq!(each(&uses["result"], |found| found["range"]["start"]["line"].to_string()), ["3"]);
    let x = ["top.blif:1 x", "top.blif:3 a", "top.blif:3 x", "cells/inverter.blif:1 a", "cells/inverter.blif:3 a"];
    assert_eq!(in_top(".inputs x").places("references"), x);
}

#[test]
fn highlights_tell_writes_from_reads() {
    let highlights = |name: &str, text: &str| {
        let kind = |found: &Value| ["", "text", "read", "write"][found["kind"].as_u64().unwrap() as usize];
        each(&Marked::open(&[(name, text)]).ask("documentHighlight"), |found| {
            format!("{} {}", found["range"]["start"]["line"], kind(found))
        })
    };
    let shadowed = "module M:\noutput S;\nemit ‸S;\nsignal S in emit S end;\nawait S\nend module";
    assert_eq!(highlights("m.strl", shadowed), ["1 text", "2 write", "4 read"]);
    assert_eq!(highlights("m.bench", "OUTPUT(q)\nq = DFF(d)\nd = NOT(q‸)\n"), ["0 text", "1 write", "2 read"]);
}

#[test]
fn columns_are_bytes_if_the_client_prefers() {
    let mut client = Client::start_with(&[], json!({"capabilities": {"general": {"positionEncodings": ["utf-8"]}}}));
    client.open("m.eqn", "é = a; y = é;\n");
    let place = json!({"textDocument": {"uri": client.uri("m.eqn")}, "position": {"line": 0, "character": 14}});
    assert_eq!(client.request("textDocument/definition", place)["result"]["range"], range((0, 0), (0, 2)));
}

#[test]
fn every_prefix_of_a_text_gets_answers() {
    let methods = "definition references documentHighlight prepareRename completion documentSymbol foldingRange semanticTokens/full";
    let bench = "INPUT(é)\r\n# causeway: assert \"é\"\r\ny = AND(é, vdd)\r\n";
    for (name, text) in
        [("room.strl", ROOM), ("top.blif", TOP), ("m.bench", bench), ("m.eqn", "NAME = m;\ny = !\"a b\";")]
    {
        let mut client = Client::start(&[("lamp.strl", LAMP), ("inverter.blif", INVERTER)]);
        client.open(name, "");
        for (end, _) in text.char_indices() {
            client.replace(name, &text[..end]);
            for method in methods.split(' ') {
                let parameters = json!({
                    "textDocument": {"uri": client.uri(name)},
                    "position": {"line": 99, "character": 99},
                    "context": {"includeDeclaration": true, "triggerKind": 1},
                });
                let response = client.request(&format!("textDocument/{method}"), parameters);
                assert_eq!(response["error"], Value::Null, "{method} on {:?}", &text[..end]);
            }
        }
    }
}

#[test]
fn a_document_that_is_not_open_has_no_answer() {
    let mut client = Client::start(&[]);
    let response = client.request("textDocument/foldingRange", json!({"textDocument": {"uri": client.uri("m.strl")}}));
    assert_eq!(response.get("result"), Some(&Value::Null));
}
