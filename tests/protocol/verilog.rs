//! Verilog in an editor.

use serde_json::json;

use crate::client::Client;
use crate::tools::are_installed;

const TOP: &str = "module top(input [1:0] a, output y);\n  half u(&a & y, y);\nendmodule\n";
const HALF: &str = "module half(input i, output o);\n  assign o = !i;\nendmodule\n";

#[test]
fn unsaved_text_is_checked_and_only_hovers_are_offered() {
    if !are_installed(&["yosys"]) {
        return;
    }
    let mut client = Client::start(&[("half.v", HALF)]);
    client.open_as("top.sv", "systemverilog", TOP);
    assert_eq!(client.squiggles("top.sv"), ["1 non-constructive"]);

    let place = json!({"textDocument": {"uri": client.uri("top.sv")}, "position": {"line": 1, "character": 10}});
    let hover = client.request("textDocument/hover", place.clone()).to_string();
    assert!(hover.contains("`a` = 2'b11") && !hover.contains("incarnation"), "{hover}");
    for method in ["completion", "documentSymbol", "foldingRange", "definition"] {
        let answer = client.request(&format!("textDocument/{method}"), place.clone()).to_string();
        assert!(!["label", "range", "Line"].iter().any(|field| answer.contains(field)), "{method}: {answer}");
    }

    client.open("half.v", &HALF.replace("!i", "0"));
    client.expect_clear("top.sv");
}

#[test]
fn an_edit_stops_a_yosys_that_would_never_finish() {
    if !are_installed(&["yosys"]) {
        return;
    }
    let endless =
        "module top(output y);\nfunction f(input i); while (1) f = i; endfunction\nlocalparam P = f(1);\nendmodule";
    let mut client = Client::start_with(&[], json!({"capabilities": {}, "initializationOptions": {"timeout": 3600}}));
    client.open("top.v", endless);
    let place = json!({"textDocument": {"uri": client.uri("top.v")}, "position": {"line": 0, "character": 18}});
    client.transport.send(json!({"id": "hover", "method": "textDocument/hover", "params": place}));
    std::thread::sleep(std::time::Duration::from_millis(300));
    client.replace("top.v", "module top(output y);\n  assign y = !y;\nendmodule");
    assert_eq!(client.squiggles("top.v"), ["1 non-constructive"]);
    assert_eq!(client.next(|message| message["id"] == "hover")["error"], json!(null));
}
