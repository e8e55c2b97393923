//! One version of a text, with a syntax tree that is built on demand from the tree of an earlier version.

use std::ops::Range;
use std::sync::OnceLock;

use tree_sitter::{InputEdit, Language, Parser, Point, Tree};

use crate::{ColumnUnit, Position, Text};

#[derive(Debug, Default)]
pub struct Document {
    text: Text,
    contiguous: OnceLock<String>,
    /// The last tree that was built, moved by the edits since.
    earlier_tree: Option<Tree>,
    tree: OnceLock<Option<Tree>>,
    /// tree-sitter does not end a line there, so our positions would mislead it.
    has_had_bare_carriage_return: bool,
}

impl Document {
    pub fn new(text: String) -> Document {
        Document {
            text: Text::new(&text),
            has_had_bare_carriage_return: has_bare_carriage_return(&text),
            contiguous: OnceLock::from(text),
            ..Document::default()
        }
    }

    pub fn text(&self) -> &Text {
        &self.text
    }

    pub fn as_str(&self) -> &str {
        self.contiguous.get_or_init(|| self.text.contiguous())
    }

    /// The next version. This parses nothing and never waits for a parse.
    pub fn edited(&self, range: Range<Position>, unit: ColumnUnit, replacement: &str) -> Document {
        let start_byte = self.text.offset(range.start.min(range.end), unit);
        let old_end_byte = self.text.offset(range.start.max(range.end), unit);
        let new_end_byte = start_byte + replacement.len();
        let mut text = self.text.clone();
        text.replace(start_byte..old_end_byte, replacement);

        let has_had_bare_carriage_return = self.has_had_bare_carriage_return || has_bare_carriage_return(replacement);
        let latest_tree = self.tree.get().unwrap_or(&self.earlier_tree);
        let mut earlier_tree = latest_tree.clone().filter(|_| !has_had_bare_carriage_return);
        if let Some(tree) = &mut earlier_tree {
            tree.edit(&InputEdit {
                start_byte,
                old_end_byte,
                new_end_byte,
                start_position: point(&self.text, start_byte),
                old_end_position: point(&self.text, old_end_byte),
                new_end_position: point(&text, new_end_byte),
            });
        }
        Document { text, earlier_tree, has_had_bare_carriage_return, ..Document::default() }
    }

    /// `None` only if the grammar does not suit this version of tree-sitter.
    pub fn tree(&self, grammar: &Language) -> Option<&Tree> {
        let parse = || {
            let mut parser = Parser::new();
            parser.set_language(grammar).ok()?;
            let tree = parser.parse(self.as_str(), self.earlier_tree.as_ref())?;
            // Error recovery depends on what was reused, and the same text must always get the same messages.
            if self.earlier_tree.is_some() && tree.root_node().has_error() {
                return parser.parse(self.as_str(), None);
            }
            Some(tree)
        };
        self.tree.get_or_init(parse).as_ref()
    }
}

fn point(text: &Text, offset: usize) -> Point {
    let position = text.position(offset, ColumnUnit::Utf8);
    Point { row: position.line as usize, column: position.column as usize }
}

fn has_bare_carriage_return(text: &str) -> bool {
    text.split('\r').skip(1).any(|rest| !rest.starts_with('\n'))
}
