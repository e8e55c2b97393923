//! Symbols, folds and semantic tokens.

use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::marked::{INVERTER, LAMP, Marked, TOP, bytes, each};

const PLANT: &str = "module Plant:\noutput Level := 0 : integer;\nvar x : integer in\n  loop\n    emit Level(x); pause\n  end\nend\nend module\n";

#[test]
fn symbols_are_nested_if_the_client_can_show_that() {
    let nesting = json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}});
    let mut client = Client::start_with(&[], json!({"capabilities": nesting}));
    client.open("plant.strl", PLANT);
    let response =
        client.request("textDocument/documentSymbol", json!({"textDocument": {"uri": client.uri("plant.strl")}}));
    let module = &response["result"][0];
    assert_eq!((&module["name"], &module["range"]), (&json!("Plant"), &range((0, 0), (7, 10))));
    let details = each(&module["children"], |member| member["detail"].to_string());
    assert_eq!(details, ["output Level := 0 : integer", "variable x : integer"]);

    let flat = Marked::open(&[("top.blif", TOP), ("inverter.blif", INVERTER)]).ask("documentSymbol");
    let names = each(&flat, |symbol| format!("{} {}", symbol["name"], symbol["containerName"]));
    assert_eq!(names, ["top null", "x top", "m top", "z top"]);
}

#[test]
fn workspace_symbols_come_from_files_that_are_not_open() {
    let mut client = Client::start(&[("a/lamp.strl", LAMP), ("b/cell.blif", INVERTER)]);
    let mut search = |query: &str| {
        each(&client.request("workspace/symbol", json!({"query": query}))["result"], |found| found["name"].to_string())
    };
    assert_eq!(search("a"), ["a", "Lamp"]);
    assert_eq!(search("VERT"), ["inverter"]);
}

#[test]
fn statements_models_and_tables_fold() {
    let folds = |name: &str, text: &str| {
        each(&Marked::open(&[(name, text)]).ask("foldingRange"), |fold| {
            format!("{}-{}", fold["startLine"], fold["endLine"])
        })
    };
    assert_eq!(folds("plant.strl", PLANT), ["0-7", "2-6", "3-5"]);
    assert_eq!(folds("inverter.blif", INVERTER), ["0-5", "3-4"]);
}

/// Each as its text, its type and its modifiers.
fn tokens(name: &str, text: &str, method: &str, parameters: Value) -> Vec<String> {
    let mut marked = Marked::open(&[(name, text)]);
    let data: Vec<u32> = serde_json::from_value(marked.ask_with(method, parameters)["result"]["data"].take()).unwrap();
    let legend = &marked.client.server_capabilities["semanticTokensProvider"]["legend"];
    let (mut line, mut column) = (0, 0);
    let describe = |token: &[u32]| {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let modifiers = (0..4).filter(|bit| token[4] >> bit & 1 == 1).map(|bit| &legend["tokenModifiers"][bit]);
        let kinds = [&legend["tokenTypes"][token[3] as usize]].into_iter().chain(modifiers);
        let kinds: Vec<_> = kinds.map(|kind| kind.as_str().unwrap()).collect();
        format!("{} {}", &text[bytes(text, &range((line, column), (line, column + token[2])))], kinds.join("."))
    };
    data.chunks(5).map(describe).collect()
}

#[test]
fn tokens_say_what_each_name_is() {
    let program = "module M: output O; %{ a\n😀 }% signal S in emit O end\nend module";
    let second_line = tokens("m.strl", program, "semanticTokens/range", json!({"range": range((1, 0), (2, 0))}));
    let expected = "😀 }% comment, signal keyword, S event.declaration, in keyword, emit keyword, O parameter.modification, end keyword";
    assert_eq!(second_line.join(", "), expected);
    let netlist = tokens("m.bench", "INPUT(é) # in\r\n\r\nq = DFF(é)\n", "semanticTokens/full", json!({}));
    let expected = "INPUT keyword, é parameter.declaration, # in comment, q property.declaration.modification, DFF keyword, é parameter";
    assert_eq!(netlist.join(", "), expected);
}

#[test]
fn tokens_follow_the_words_of_scest_and_scl() {
    let all = |name: &str, text: &str| tokens(name, text, "semanticTokens/full", json!({}))[2..].join(", ");
    let expected = "int keyword, x variable.declaration, l enumMember.declaration, x variable.modification, 2 number, // end comment";
    assert_eq!(all("m.scl", "module M int x; l: x %= 2; // end"), expected);
    let expected = "output keyword, set parameter.declaration, unemit keyword, set parameter.modification";
    assert_eq!(all("m.scest", "module M: output set; unemit set."), expected);
}
