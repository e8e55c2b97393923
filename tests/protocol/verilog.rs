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

#[cfg(unix)]
#[test]
fn an_edit_has_yosys_read_only_the_units_whose_text_it_changes() {
    use std::os::unix::fs::PermissionsExt;
    if !are_installed(&["yosys"]) {
        return;
    }
    let folder = tempfile::TempDir::new().unwrap();
    let (program, log) = (folder.path().join("yosys"), folder.path().join("log"));
    let record = format!("yosys \"$@\" && grep -o 'top .[a-z]*$' script.ys | tr -cd 'a-z \\n' >> '{}'", log.display());
    std::fs::write(&program, format!("#!/bin/sh\n{record}\n")).unwrap();
    std::fs::set_permissions(&program, std::fs::Permissions::from_mode(0o755)).unwrap();
    let text = |comment: &str, value: &str| {
        format!(
            "{comment}module one(output y); assign y = !y; endmodule\nmodule two(input a, output y); assign y = {value}; endmodule"
        )
    };
    let mut client = Client::start_with(&[], json!({"capabilities": {}, "initializationOptions": {"yosys": program}}));
    client.open("both.v", &text("", "a"));
    assert_eq!(client.squiggles("both.v"), ["0 non-constructive"]);
    client.replace("both.v", &text("// moved\n", "a"));
    assert_eq!(client.squiggles("both.v"), ["1 non-constructive"]);
    client.replace("both.v", &text("// moved\n", "a & !y"));
    assert_eq!(client.squiggles("both.v"), ["1 non-constructive", "2 non-constructive"]);
    assert_eq!(std::fs::read_to_string(log).unwrap(), "top one\ntop two\ntop two\n");
}

#[test]
fn the_editor_can_give_lists_and_parameters() {
    if !are_installed(&["yosys"]) {
        return;
    }
    let top = "module top #(parameter N = 0)(output y);\n  if (N == `SHUT) half u(y, y);\nendmodule";
    let files = [("files.f", "+define+SHUT=2 top.v half.v"), ("top.v", top), ("half.v", HALF)];
    let settings = json!({"files": ["files.f"], "parameters": {"N": 2}});
    let mut client = Client::start_with(&files, json!({"capabilities": {}, "initializationOptions": settings}));
    client.open("half.v", HALF);
    assert_eq!(client.squiggles("half.v"), ["1 non-constructive"]);
    client.write("files.f", "+define+SHUT=33 top.v half.v");
    client.tell("didSave", "files.f");
    client.expect_clear("half.v");
}
