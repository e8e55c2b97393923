//! Clients that send nonsense, change their mind, or die.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::programs::{SOUND, STUCK};
use crate::transport::framed;

const PARSE_ERROR: i32 = -32700;
const INVALID_REQUEST: i32 = -32600;

#[test]
fn a_malformed_message_is_refused_and_the_next_is_served() {
    let mut client = Client::start(&[]);
    client.open("door.strl", SOUND);
    for (bytes, code, id) in [
        (framed(b"{\"jsonrpc\": \"2.0\", \"id\": 1, "), PARSE_ERROR, Value::Null),
        (framed(b""), PARSE_ERROR, Value::Null),
        (framed(b"\xFF\xFE\\"), PARSE_ERROR, Value::Null),
        (framed("[".repeat(200_000).as_bytes()), PARSE_ERROR, Value::Null),
        (framed(b"[]"), INVALID_REQUEST, Value::Null),
        (framed(b"{}"), INVALID_REQUEST, Value::Null),
        (framed(br#"{"jsonrpc": "2.0", "id": "x", "method": 7}"#), INVALID_REQUEST, json!("x")),
        (framed(br#"{"id": 900, "method": "shutdown"}"#), INVALID_REQUEST, json!(900)),
        (b"Content-Length: many\r\n\r\n{}".into(), PARSE_ERROR, Value::Null),
        (b"Content-Length: 99999999999999\r\n\r\n{}".into(), PARSE_ERROR, Value::Null),
        (b"Content-Length: 3\r\n\r\n{\"too\": \"short\"}".into(), PARSE_ERROR, Value::Null),
        (b"hello\n\n".into(), PARSE_ERROR, Value::Null),
    ] {
        client.transport.send_bytes(&bytes);
        let refusal = client.next(|message| message["error"].is_object());
        assert_eq!((&refusal["error"]["code"], &refusal["id"]), (&json!(code), &id), "{}", bytes.escape_ascii());
        client.replace("door.strl", STUCK);
        assert_eq!(client.squiggles("door.strl"), ["4 non-constructive"]);
    }
    assert_eq!(client.request("textDocument/hover", json!({"position": "here"}))["error"]["code"], -32602);
    client.transport.send(json!({"id": 12345, "result": "to a question never asked"}));
    assert_eq!(client.request("shutdown", json!({})).get("result"), Some(&Value::Null));
}

#[test]
fn broken_characters_do_not_lose_an_edit() {
    let mut client = Client::start(&[]);
    client.open("door.strl", STUCK);
    for (round, broken) in [&br"\ud83d"[..], br"\ude00", b"\xE9"].into_iter().enumerate() {
        let change = json!({"range": range((4, 0), (4, 0)), "text": "%{@}%"});
        let document = json!({"uri": client.uri("door.strl"), "version": round + 2});
        let parameters = json!({"textDocument": document, "contentChanges": [change]});
        let body = json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": parameters}).to_string();
        let (before, after) = body.rsplit_once('@').unwrap();
        client.transport.send_bytes(&framed(&[before.as_bytes(), broken, after.as_bytes()].concat()));
        let is_wanted = |message: &Value| {
            message["params"]["version"] == round + 2 && message["params"]["diagnostics"][0]["severity"] == 1
        };
        assert_eq!(client.next(is_wanted)["params"]["diagnostics"][0]["range"]["start"]["character"], 13 + 5 * round);
    }
}

#[test]
fn each_request_is_answered_wherever_it_points_and_even_if_cancelled() {
    let methods = "hover definition references documentHighlight prepareRename rename completion documentSymbol \
        foldingRange semanticTokens/full semanticTokens/range inlayHint codeAction codeLens";
    let mut client = Client::start(&[]);
    client.open("door.strl", STUCK);
    let mut id = 1000;
    for name in ["door.strl", "never-opened.strl"] {
        for place in [range((4, 9), (0, 0)), range((4, 900), (900, 4)), range((u32::MAX, u32::MAX), (0, u32::MAX))] {
            for (method, is_cancelled) in methods.split(' ').flat_map(|method| [(method, false), (method, true)]) {
                id += 1;
                let parameters = json!({
                    "textDocument": {"uri": client.uri(name)}, "position": place["start"], "range": place,
                    "newName": "Shut", "context": {"includeDeclaration": true, "diagnostics": [], "triggerKind": 1},
                });
                client
                    .transport
                    .send(json!({"id": id, "method": format!("textDocument/{method}"), "params": parameters}));
                client.notify("$/cancelRequest", json!({"id": if is_cancelled { id } else { -id }}));
                let answer = client.next(|message| message["id"] == id);
                let was_cancelled = is_cancelled && answer["error"]["code"] == -32800;
                assert!(answer.get("result").is_some() || was_cancelled, "{method} at {place}: {answer}");
            }
        }
    }
    assert_eq!(client.squiggles("door.strl"), ["4 non-constructive"]);
}

#[test]
fn input_that_ends_inside_a_message_ends_the_server() {
    let mut client = Client::start(&[]);
    client.open("door.strl", STUCK);
    client.transport.send_bytes(b"Content-Length: 500\r\n\r\n{\"jsonrpc\"");
    client.transport.close_input();
    assert_eq!(client.transport.exit_status(), Some(1));
}

#[cfg(target_os = "linux")]
#[test]
fn the_death_of_the_client_ends_the_server_while_its_input_is_open() {
    let mut editor = crate::transport::Transport::start();
    let mut client = Client::start_with(&[], json!({"capabilities": {}, "processId": editor.process_id()}));
    client.open("door.strl", STUCK);
    assert_eq!(client.squiggles("door.strl"), ["4 non-constructive"]);
    editor.close_input();
    editor.exit_status();
    assert_eq!(client.transport.exit_status(), Some(1));
}

#[test]
fn a_client_that_no_longer_listens_ends_the_server() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_causeway"));
    let mut server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    server.stdout = None;
    let mut input = server.stdin.take().unwrap();
    input
        .write_all(&framed(br#"{"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}"#))
        .unwrap();
    assert_eq!(server.wait().unwrap().code(), Some(1));
}
