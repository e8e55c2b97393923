//! Hovers, inlay hints, code lenses, pictures and the hints for dead code.

use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::programs::{NEEDS_PROOF, RELAY, RING, STUCK};

const LATCH: &str = "INPUT(set)\nINPUT(clear)\nOUTPUT(q)\nq = NAND(set, nq)\nnq = NAND(clear, q)\n";

fn opened(name: &str, text: &str) -> Client {
    let mut client = Client::start(&[("relay.strl", RELAY)]);
    client.open(name, text);
    client.diagnostics(name);
    client
}

fn ask(client: &mut Client, method: &str, name: &str, mut parameters: Value) -> Value {
    parameters["textDocument"] = json!({"uri": client.uri(name)});
    client.request(method, parameters)["result"].take()
}

fn hover(client: &mut Client, name: &str, line: u32, character: u32) -> String {
    let hover = ask(client, "textDocument/hover", name, json!({"position": {"line": line, "character": character}}));
    hover["contents"]["value"].as_str().unwrap_or_default().to_owned()
}

#[test]
fn a_hover_gives_the_value_the_chain_with_links_and_the_run() {
    let mut client = opened("door.strl", STUCK);
    let (text, uri) = (hover(&mut client, "door.strl", 4, 9), client.uri("door.strl"));
    assert!(text.starts_with("**`Open` is ⊥"), "{text}");
    assert!(text.contains(&format!("1. The test on [line 5]({uri}#L5) waits for `Open`.")), "{text}");
    assert!(text.replace(' ', "").contains("|2|1|⊥|"), "{text}");
    assert!(hover(&mut client, "door.strl", 4, 19).contains("1. `Open` may still be emitted"));
    assert!(hover(&mut client, "door.strl", 3, 7).contains("**`Push` is 1 (present)** then: the environment gives it"));
    assert_eq!(hover(&mut client, "door.strl", 5, 1), "");
    assert_eq!(hover(&mut client, "door.strl", 99, 99), "");
}

#[test]
fn a_hover_in_a_module_explains_the_loop_of_the_unit_that_runs_it() {
    let mut client = Client::start(&[("ring.strl", RING)]);
    client.open("relay.strl", RELAY);
    client.diagnostics("relay.strl");
    let text = hover(&mut client, "relay.strl", 3, 8);
    assert!(text.contains("is ⊥") && text.contains("[line 5 of ring\\.strl]"), "{text}");
}

#[test]
fn names_and_comments_stay_text() {
    let mut client = opened("a.blif", ".inputs a|b # *not* [a](link) <b>\n.outputs `q\n.names a|b `q `q\n11 1\n");
    let text = hover(&mut client, "a.blif", 0, 9);
    assert!(text.contains(r"\*not\* \[a\]\(link\) \<b\>") && text.contains(r"| `a\|b` |"), "{text}");
    assert!(hover(&mut client, "a.blif", 1, 10).starts_with("**`` `q `` is ⊥"));
}

#[test]
fn a_client_without_markdown_gets_plain_text() {
    let capabilities = json!({"capabilities": {"textDocument": {"hover": {"contentFormat": ["plaintext"]}}}});
    let mut client = Client::start_with(&[], capabilities);
    client.open("latch.bench", LATCH);
    client.diagnostics("latch.bench");
    let text = hover(&mut client, "latch.bench", 3, 0);
    assert!(text.starts_with("`q` is ⊥") && !text.contains("file:"), "{text}");
}

#[test]
fn inlay_hints_give_the_values_along_a_failing_loop() {
    for (name, text, expected) in [
        ("door.strl", STUCK, vec!["4:12=⊥", "4:27=⊥"]),
        ("latch.bench", LATCH, vec!["3:1=⊥", "3:12=1", "3:16=⊥", "4:2=⊥", "4:15=1", "4:18=⊥"]),
        ("bus.strl", NEEDS_PROOF, vec![]),
    ] {
        let hints =
            ask(&mut opened(name, text), "textDocument/inlayHint", name, json!({"range": range((0, 0), (99, 0))}));
        let describe = |hint: &Value| {
            format!("{}:{}{}", hint["position"]["line"], hint["position"]["character"], hint["label"].as_str().unwrap())
        };
        assert_eq!(hints.as_array().unwrap().iter().map(describe).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_lens_gives_each_units_verdict() {
    let text = format!("{STUCK}{NEEDS_PROOF}module Typo: emit X end module");
    let lenses = ask(&mut opened("all.strl", &text), "textDocument/codeLens", "all.strl", json!({}));
    let describe =
        |lens: &Value| format!("{} {}", lens["range"]["start"]["line"], lens["command"]["title"].as_str().unwrap());
    let mut found: Vec<_> = lenses.as_array().unwrap().iter().map(describe).collect();
    found.sort();
    assert_eq!(
        found,
        ["0 non-constructive: fails in instant 2", "14 invalid", "6 constructive: cyclic, but it always settles"]
    );
}

#[test]
fn the_picture_has_places_and_follows_the_instant() {
    let mut client = opened("door.strl", STUCK);
    let last = ask(&mut client, "causeway/picture", "door.strl", json!({}));
    assert_eq!((&last["nodes"][0]["value"], &last["timeline"]["instant"]), (&json!("⊥"), &json!(2)));
    assert_eq!(last["nodes"][0]["location"]["range"], range((4, 8), (4, 12)));
    assert_eq!(last["timeline"]["rows"][0], json!({"name": "Push", "isInput": true, "values": ["0", "1"]}));
    assert!(last["svg"].as_str().unwrap().contains("data-line=\"5\""));
    let first = ask(&mut client, "causeway/picture", "door.strl", json!({"instant": 1}));
    assert_eq!(first["nodes"][0]["value"], "0");
    assert_eq!(ask(&mut opened("relay.strl", RELAY), "causeway/picture", "relay.strl", json!({})), Value::Null);
}

#[test]
fn code_that_provably_never_runs_gets_a_hint() {
    let text = "module M:\ninput A, B;\noutput O;\nrelation A # B;\n\
        loop present [A and B] then\n[emit O; emit O]\nelse emit O end; pause end;\nemit O\nend module\n";
    let mut client = opened("m.strl", text);
    let hints = client.dead_code("m.strl");
    assert!(hints.iter().all(|hint| hint["code"] == "dead-code" && hint["severity"] == 4), "{hints:?}");
    assert_eq!(hints.iter().map(|hint| &hint["range"]["start"]["line"]).collect::<Vec<_>>(), [5, 7]);
}

#[test]
fn a_hover_on_an_access_gives_its_kind_its_waits_and_its_priority() {
    let text = "module Sum\noutput int x, y;\n{\nfork y = x;\npar x += 4;\npar x = 10;\njoin\n}\n";
    let mut client = opened("sum.scl", text);
    let place = |client: &Client, line: u32| format!("[line {line}]({}#L{line})", client.uri("sum.scl"));
    let (update, initialisation) = (place(&client, 5), place(&client, 6));
    let on_initialisation = format!("the concurrent initialisation on {initialisation}");
    for ((line, character), kind, waits, priority) in [
        ((5, 4), "An initialisation", "no concurrent access".to_owned(), 2),
        ((4, 4), "An update", on_initialisation.clone(), 1),
        ((3, 9), "A read", format!("{on_initialisation} and the concurrent update on {update}"), 0),
    ] {
        let expected =
            format!("**{kind} of `x`**: it waits for {waits}. Its priority in the static schedule is {priority};");
        let text = hover(&mut client, "sum.scl", line, character);
        assert!(text.starts_with(&expected), "{text}");
    }
}

#[test]
fn an_emission_of_a_single_valued_signal_is_an_initialisation() {
    let text = "module M:\noutput S : integer;\nemit S(1)\nend module\n";
    let text = hover(&mut opened("m.scest", text), "m.scest", 2, 5);
    assert!(text.contains("**An initialisation of `S`**"), "{text}");
}
