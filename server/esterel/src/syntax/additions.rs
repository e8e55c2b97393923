//! What SCEst adds to Esterel is in the one grammar, and is an error in an Esterel file.

use causeway_source::{Diagnostic, FileId, Span};

use super::messages::syntax_error;
use super::tree::Node;

const ADDITIONS: [&str; 5] =
    ["unemit_statement", "set_statement", "goto_statement", "label_statement", "variable_declaration"];

/// The error for the first addition under `root`.
pub(super) fn first_addition(file: FileId, root: Node) -> Option<Diagnostic> {
    let node = root.outermost(|node| ADDITIONS.contains(&node.kind())).next()?;
    let word = if node.kind() == "variable_declaration" { node.field("type")? } else { node.children().next()? };
    let (place, text) = (Span::new(file, word.start()..word.end()), word.text());
    let error = match node.kind() {
        "label_statement" => syntax_error(place, format!("`{text}:` would be a label, but Esterel has none"))
            .with_help("an assignment is written with `:=`, and a declaration starts with a word such as `input`"),
        "variable_declaration" => {
            let ty = if text == "bool" { "boolean" } else { "integer" };
            syntax_error(place, "Esterel has no variables in an interface")
                .with_help(format!("a signal that carries a value is declared as `Name : {ty}`"))
        }
        _ => syntax_error(place, format!("Esterel has no `{text}`")),
    };
    Some(error.with_note("SCEst has this; its files end in `.scest`"))
}
