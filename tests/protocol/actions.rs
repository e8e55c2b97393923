//! Code actions.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::marked::{bytes, each};
use crate::programs::{RELAY, RING, STUCK};

fn ask(client: &mut Client, name: &str, range: &Value, only: Value) -> Value {
    let context = json!({"diagnostics": [], "only": only});
    let parameters = json!({"textDocument": {"uri": client.uri(name)}, "range": range, "context": context});
    client.request("textDocument/codeAction", parameters)["result"].take()
}

fn loops(client: &mut Client, name: &str, code: &str) -> Vec<Value> {
    client.diagnostics(name).into_iter().filter(|found| found["code"] == code).collect()
}

fn applied(client: &Client, name: &str, text: &str, action: &Value) -> String {
    let mut result = text.to_owned();
    for edit in action["edit"]["changes"][client.uri(name)].as_array().unwrap().iter().rev() {
        result.replace_range(bytes(text, &edit["range"]), edit["newText"].as_str().unwrap());
    }
    result
}

fn field(actions: &Value, name: &str) -> Vec<String> {
    each(actions, |action| action[name].as_str().unwrap().to_owned())
}

#[test]
fn every_case_gets_its_fix_and_every_action_cures_it() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases/esterel");
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let mut shown = String::new();
    for path in paths.iter().filter(|path| path.extension().is_some_and(|extension| extension == "strl")) {
        let (name, text) = (path.file_name().unwrap().to_str().unwrap(), fs::read_to_string(path).unwrap());
        let header = text.lines().find_map(|line| line.strip_prefix("% fix: "));
        if header.is_none() && !text.contains("% expect: non-constructive") {
            continue;
        }
        let code = if header == Some("acyclic") { "cyclic-constructive" } else { "non-constructive" };
        let mut client = Client::start(&[]);
        client.open(name, &text);
        let diagnostic = loops(&mut client, name, code).remove(0);
        let actions = ask(&mut client, name, &diagnostic["range"], Value::Null);
        let titles = field(&actions, "title");
        if let Some(word) = header.and_then(|kind| kind.split('-').next()) {
            assert!(titles.iter().any(|title| title.contains(word)), "{name}: {titles:?}");
        }
        assert_eq!(actions[0]["diagnostics"][0], diagnostic, "{name}");
        if code == "non-constructive" {
            assert_eq!(actions[0]["isPreferred"], true, "{name}");
            assert!(titles.last().unwrap().contains("waiver"), "{name}: {titles:?}");
        }
        for action in actions.as_array().unwrap() {
            client.replace(name, &applied(&client, name, &text, action));
            let left = client.diagnostics(name);
            assert!(left.iter().all(|found| found["code"] != code && found["severity"] != 1), "{name}: {action}");
        }
        if code == "non-constructive" {
            let after = applied(&client, name, &text, &actions[0]);
            let change = similar::TextDiff::from_lines(&text, &after).unified_diff().to_string();
            shown += &format!("{name}\n  {}\n{change}\n", titles.join("\n  "));
        }
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn only_the_kinds_asked_for_come_and_none_away_from_loops() {
    let mut client = Client::start(&[]);
    client.open("door.strl", STUCK);
    let (on_loop, away) = (range((4, 9), (4, 9)), range((0, 0), (0, 0)));
    assert_eq!(ask(&mut client, "door.strl", &away, Value::Null), json!([]));
    assert_eq!(ask(&mut client, "door.strl", &on_loop, json!(["refactor", "quick"])), json!([]));
    assert_eq!(field(&ask(&mut client, "door.strl", &on_loop, json!(["quickfix"])), "kind"), ["quickfix"; 3]);
    assert_eq!(field(&ask(&mut client, "door.strl", &away, json!(["source"])), "kind"), ["source.fixAll"]);
}

#[test]
fn the_whole_file_is_cured_at_once() {
    let (mut client, text) = (Client::start(&[]), format!("{STUCK}{}", STUCK.replacen("module ", "module Other", 1)));
    client.open("two.strl", &text);
    assert_eq!(loops(&mut client, "two.strl", "non-constructive").len(), 2);
    let actions = ask(&mut client, "two.strl", &range((0, 0), (0, 0)), json!(["source.fixAll"]));
    client.replace("two.strl", &applied(&client, "two.strl", &text, &actions[0]));
    assert!(client.diagnostics("two.strl").iter().all(|found| found["severity"] != 1));
}

#[test]
fn a_module_offers_fixes_for_the_loop_of_its_caller_with_versions_of_documents() {
    let capabilities = json!({"capabilities": {"workspace": {"workspaceEdit": {"documentChanges": true}}}});
    let mut client = Client::start_with(&[("ring.strl", RING), ("relay.strl", RELAY)], capabilities);
    client.open("relay.strl", RELAY);
    let version = client.publication("relay.strl")["version"].take();
    let actions = ask(&mut client, "relay.strl", &range((3, 8), (3, 8)), Value::Null);
    let delay = actions.as_array().unwrap().iter().find(|action| action["title"].to_string().contains("delay"));
    let document = &delay.unwrap()["edit"]["documentChanges"][0]["textDocument"];
    assert_eq!(*document, json!({"uri": client.uri("relay.strl"), "version": version}));
}

#[test]
fn a_netlist_gets_a_waiver() {
    let bench = "INPUT(a)\r\nOUTPUT(q)\r\nq = NAND(a, q)\r\n";
    let blif = ".model m\n.inputs a\n.outputs q\n.names a \\\n  q q\n11 0\n.end\n";
    for (name, text) in [("a.bench", bench), ("a.blif", blif)] {
        let mut client = Client::start(&[]);
        client.open(name, text);
        let diagnostic = loops(&mut client, name, "non-constructive").remove(0);
        let actions = ask(&mut client, name, &diagnostic["range"], Value::Null);
        assert_eq!(field(&actions, "title"), ["Allow this loop with a waiver comment"]);
        client.replace(name, &applied(&client, name, text, &actions[0]));
        assert_eq!(client.diagnostics(name), [] as [Value; 0]);
    }
}

#[test]
fn scest_is_turned_into_plain_esterel_from_an_unemit() {
    let text = "module M:\ninput I;\noutput O;\nemit O;\npresent I then unemit O end\nend module\n";
    let mut client = Client::start(&[]);
    client.open("m.scest", text);
    client.diagnostics("m.scest");
    let line = |line: u32| json!({"start": {"line": line, "character": 0}, "end": {"line": line, "character": 1}});
    assert_eq!(ask(&mut client, "m.scest", &line(1), Value::Null), json!([]));
    let actions = ask(&mut client, "m.scest", &line(4), Value::Null);
    assert_eq!(field(&actions, "kind"), ["refactor.rewrite"]);
    let plain = applied(&client, "m.scest", text, &actions[0]);
    client.open("plain.strl", &plain.replace("module M", "module Plain"));
    assert!(client.diagnostics("plain.strl").iter().all(|found| found["severity"] != 1), "{plain}");
}
