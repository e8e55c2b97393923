//! The leaves of a file's tree. Macros often spoil the tree's shape, but seldom its leaves.

use causeway_source::{FileId, Span, without_bare_carriage_returns};
use tree_sitter::Parser;

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    pub span: Span,
    pub is_name: bool,
}

pub(super) struct Leaves<'a> {
    pub code: Vec<Token<'a>>,
    pub comments: Vec<Token<'a>>,
    pub has_errors: bool,
}

pub(super) fn leaves(file: FileId, text: &str) -> Option<Leaves<'_>> {
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_systemverilog::LANGUAGE.into()).ok()?;
    let tree = parser.parse(without_bare_carriage_returns(text), None)?;
    let mut found = Leaves { code: Vec::new(), comments: Vec::new(), has_errors: tree.root_node().has_error() };
    let mut cursor = tree.walk();
    loop {
        let node = cursor.node();
        let is_whole = node.kind().ends_with("comment") || node.kind() == "escaped_identifier";
        if !is_whole && cursor.goto_first_child() {
            continue;
        }
        let written = text.get(node.byte_range()).unwrap_or_default().trim_end();
        let span = Span::new(file, node.start_byte()..node.start_byte() + written.len());
        if node.kind().ends_with("comment") {
            found.comments.push(Token { text: written, span, is_name: false });
        } else if !written.is_empty() {
            let is_name = matches!(node.kind(), "simple_identifier" | "escaped_identifier");
            found.code.push(Token { text: written.strip_prefix('\\').unwrap_or(written), span, is_name });
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return Some(found);
            }
        }
    }
}
