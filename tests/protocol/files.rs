//! Documents as editors send them, and files as people save them, in every language.

use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::programs::{RELAY, RING, SOUND, STUCK};
use crate::saved::{ENCODINGS, LAYOUTS, WEB_PAGE, samples};

fn errors(client: &mut Client, name: &str) -> Vec<(Value, Value)> {
    let errors = client.diagnostics(name).into_iter().filter(|found| found["severity"] == 1);
    errors.map(|found| (found["code"].clone(), found["range"]["start"].clone())).collect()
}

#[test]
fn no_layout_or_kind_of_uri_moves_a_squiggle() {
    let mut client = Client::start(&[]);
    for sample in samples() {
        let (line, character) = sample.place();
        let expected = [(json!("non-constructive"), json!({"line": line, "character": character}))];
        let name = format!("mes dessins/Café 100%.{}", sample.extension.to_uppercase());
        let laid_out = LAYOUTS.iter().map(|(_, lay_out)| lay_out(&sample.text()));
        for text in laid_out.chain([format!("\u{feff}{}", sample.text())]) {
            client.open(&name, &text);
            assert_eq!(errors(&mut client, &name), expected, "{text:?}");
            client.tell("didClose", &name);
            while client.publication(&name)["version"] == 1 {}
            client.forget_unread();
        }
        for start in ["file:///c%3A/My%20Files/caf%C3%A9.", "file:///C:/door.", "file:/door%2E", "git:/door."] {
            let uri = format!("{start}{}", sample.extension);
            client.open(&uri, &sample.text());
            assert_eq!(errors(&mut client, &uri), expected, "{uri}");
            client.tell("didClose", &uri);
        }
        let untitled = format!("untitled:{}", sample.id);
        client.open_as(&untitled, sample.id, &sample.text());
        assert_eq!(errors(&mut client, &untitled), expected, "{untitled}");
        client.replace(&untitled, WEB_PAGE);
        assert_eq!(client.squiggles(&untitled), ["0 unreadable-file"]);
        client.replace(&untitled, "");
        client.expect_clear(&untitled);
    }
}

#[test]
fn a_document_is_known_by_any_spelling_of_its_uri() {
    let (mut client, uri) = (Client::start(&[]), "file:///c:/My%20Files/caf%C3%A9.strl");
    client.open(r"file:///c:\My Files\café.strl", STUCK);
    assert_eq!(client.publication(uri)["diagnostics"][0]["code"], "non-constructive");
    let document = json!({"uri": "file:///C%3A/My%20Files/caf%c3%a9.strl", "version": 2});
    client.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": [{"text": SOUND}]}));
    assert_eq!(client.publication(uri), json!({"uri": uri, "version": 2, "diagnostics": []}));
}

#[test]
fn places_in_a_file_on_disk_are_right_in_any_encoding() {
    let mut client = Client::start(&[]);
    for (index, (encoding, encode)) in ENCODINGS.iter().enumerate() {
        let (ring, relay) = (format!("{index}/ring.strl"), format!("{index}/Relais à part.STRL"));
        client.write(&relay, encode(&format!("%{{é}}% {RELAY}").replace('\n', "\r")));
        client.open(&ring, RING);
        let place = json!({"textDocument": {"uri": client.uri(&ring)}, "position": {"line": 2, "character": 5}});
        let found = client.request("textDocument/definition", place)["result"].take();
        let expected = json!({"uri": client.uri(&relay), "range": range((0, 13), (0, 18))});
        assert_eq!(found.get(0).unwrap_or(&found), &expected, "{encoding}");
    }
}

#[test]
fn files_may_be_renamed_or_deleted_without_notice() {
    let mut client = Client::start(&[("parts/relay.strl", RELAY), ("top/ring.strl", RING)]);
    client.open("top/ring.strl", RING);
    assert_eq!(errors(&mut client, "top/ring.strl")[0].0, "non-constructive");
    client.delete("parts/relay.strl");
    client.delete("top/ring.strl");
    client.replace("top/ring.strl", RING);
    assert_eq!(errors(&mut client, "top/ring.strl")[0].0, "unknown-module");
    client.write("top/renamed.strl", RELAY);
    client.replace("top/ring.strl", RING);
    assert_eq!(errors(&mut client, "top/ring.strl")[0].0, "non-constructive");
}

#[test]
fn requests_are_answered_in_a_document_that_is_nested_too_deeply() {
    let (mut client, [open, close]) = (Client::start(&[]), ["[", "]"].map(|bracket| bracket.repeat(100_000)));
    client.open("deep.strl", &format!("module Deep:\n{open}halt{close}\nend module\n"));
    assert_eq!(client.squiggles("deep.strl"), ["1 limit-exceeded"]);
    let document = json!({"textDocument": {"uri": client.uri("deep.strl")}});
    assert_eq!(client.request("textDocument/foldingRange", document.clone())["result"][0]["startLine"], 0);
    assert_eq!(client.request("textDocument/documentSymbol", document)["result"][0]["name"], "Deep");
}
