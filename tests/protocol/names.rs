//! Users' names stay text in an editor, and each code leads to its entry in the manual.

use std::fs;

use pulldown_cmark::{Event, Options, Parser, Tag};
use serde_json::json;
use tower_lsp_server::ls_types::Uri;

use crate::client::Client;
use crate::programs::{AWKWARD_NAMES, STUCK, is_inert, loop_named};

/// Checks that a renderer finds no markup but the server's own, and returns the words that it shows.
fn rendered_hover(client: &mut Client, file: &str, line: u32, character: u32) -> Vec<String> {
    let place = json!({"textDocument": {"uri": client.uri(file)}, "position": {"line": line, "character": character}});
    let hover = client.request("textDocument/hover", place);
    let text = hover["result"]["contents"]["value"].as_str().unwrap();
    assert!(is_inert(text), "{text:?}");
    let words = |event| match event {
        Event::Text(words) | Event::Code(words) => Some(words.to_string()),
        Event::Start(Tag::Link { dest_url, .. }) if dest_url.starts_with("file:") => None,
        Event::Start(Tag::Paragraph | Tag::Strong | Tag::List(_) | Tag::Item) => None,
        Event::Start(Tag::Table(_) | Tag::TableHead | Tag::TableRow | Tag::TableCell) => None,
        Event::End(_) | Event::Rule => None,
        other => panic!("{other:?} in {text}"),
    };
    Parser::new_ext(text, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH).filter_map(words).collect()
}

#[test]
fn in_diagnostics_and_hovers() {
    let mut client = Client::start(&[]);
    for (number, (name, shown)) in AWKWARD_NAMES.iter().enumerate() {
        let file = format!("{number}/*[a](b)*.blif");
        client.open(&file, &loop_named(name));
        let diagnostic = &client.diagnostics(&file)[0];
        let steps = diagnostic["relatedInformation"].as_array().unwrap();
        let messages: String = steps.iter().chain([diagnostic]).map(|part| part["message"].as_str().unwrap()).collect();
        assert!(is_inert(&messages) && messages.contains(shown), "{messages:?}");
        for (line, character) in [(1, 8), (2, 9), (10, 9)] {
            let words = rendered_hover(&mut client, &file, line, character).concat();
            assert!(words.contains(&format!("cycle{shown}i")), "the table lacks {shown}: {words}");
        }
    }
}

#[test]
fn also_the_strings_of_a_program() {
    let condition = r#"?Word = "`*[a](b)*<b>`""#;
    let mut client = Client::start(&[]);
    let body = format!("signal S in if {condition} then\npresent S else emit S end\nend end");
    client.open("a.strl", &format!("module A:\nsensor Word : string;\n{body}\nend module\n"));
    client.diagnostics("a.strl");
    assert!(rendered_hover(&mut client, "a.strl", 3, 8).contains(&condition.to_owned()));
}

#[test]
fn a_code_links_to_its_entry() {
    let mut client = Client::start(&[]);
    client.open("door.strl", STUCK);
    let address: Uri = client.diagnostics("door.strl")[0]["codeDescription"]["href"].as_str().unwrap().parse().unwrap();
    let entry = fs::read_to_string(address.to_file_path().unwrap()).unwrap();
    assert!(entry.starts_with("# non-constructive\n\nError. In some run"), "{entry}");
}
