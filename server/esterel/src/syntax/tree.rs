//! A tree-sitter tree copied into one array by a single walk, so that reading it again and again costs little.

use std::ops::Range;

use super::vocabulary::Vocabulary;
use crate::ast::Flavour;

pub(super) const ERROR: &str = "ERROR";

#[derive(Clone, Copy)]
struct Entry {
    kind: u16,
    /// The grammars have fewer than 256.
    field: u8,
    start: u32,
    end: u32,
    /// The number of entries of this node and all below it, which follow it.
    size: u32,
    has_error: bool,
}

pub(super) struct FlatTree<'a> {
    text: &'a str,
    vocabulary: &'static Vocabulary,
    /// In source order, parents first, without the comments.
    entries: Vec<Entry>,
    pub comments: Vec<Range<usize>>,
    unclosed_comment: Option<usize>,
}

impl<'a> FlatTree<'a> {
    /// `tree` is the parse of the part of `text` that starts at `offset`.
    pub fn new(flavour: Flavour, tree: &tree_sitter::Tree, text: &'a str, offset: usize) -> FlatTree<'a> {
        let vocabulary = Vocabulary::of(flavour);
        let mut flat = FlatTree { text, vocabulary, entries: Vec::new(), comments: Vec::new(), unclosed_comment: None };
        let mut ancestors = Vec::new();
        let mut cursor = tree.walk();
        loop {
            let node = cursor.node();
            let bytes = offset + node.start_byte()..offset + node.end_byte();
            match vocabulary.kind(node.kind_id()) {
                "line_comment" | "block_comment" => flat.comments.push(bytes),
                "unclosed_comment" => flat.unclosed_comment = Some(bytes.start),
                _ => flat.entries.push(Entry {
                    kind: node.kind_id(),
                    field: cursor.field_id().map_or(0, |field| field.get() as u8),
                    start: bytes.start as u32,
                    end: bytes.end as u32,
                    size: 1,
                    has_error: node.has_error(),
                }),
            }
            if cursor.goto_first_child() {
                ancestors.push(flat.entries.len() - 1);
                continue;
            }
            while !cursor.goto_next_sibling() {
                let Some(parent) = ancestors.pop() else { return flat };
                cursor.goto_parent();
                flat.entries[parent].size = (flat.entries.len() - parent) as u32;
            }
        }
    }

    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }

    /// Where a comment that is never closed starts.
    pub fn unclosed_comment(&self) -> Option<usize> {
        self.unclosed_comment
    }
}

#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    tree: &'a FlatTree<'a>,
    index: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: &'static str,
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    pub fn end(self) -> usize {
        self.start + self.text.len()
    }
}

impl<'a> Node<'a> {
    fn entry(self) -> &'a Entry {
        &self.tree.entries[self.index]
    }

    fn after(self) -> usize {
        self.index + self.entry().size as usize
    }

    pub fn kind(self) -> &'static str {
        self.tree.vocabulary.kind(self.entry().kind)
    }

    pub fn start(self) -> usize {
        self.entry().start as usize
    }

    pub fn end(self) -> usize {
        self.entry().end as usize
    }

    pub fn text(self) -> &'a str {
        self.tree.text.get(self.start()..self.end()).unwrap_or_default()
    }

    pub fn is_sound_module(self) -> bool {
        self.kind() == "module_definition" && !self.entry().has_error
    }

    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        let at = move |index| (index < self.after()).then_some(Node { index, ..self });
        std::iter::successors(at(self.index + 1), move |child| at(child.after()))
    }

    pub fn children_of_kind(self, kind: &'static str) -> impl Iterator<Item = Node<'a>> {
        self.children().filter(move |child| child.kind() == kind)
    }

    pub fn starts_with(self, keyword: &str) -> bool {
        self.children().next().is_some_and(|first| first.kind() == keyword)
    }

    pub fn field(self, name: &str) -> Option<Node<'a>> {
        let mut named = self.children().filter(|child| child.entry().field != 0);
        named.find(|child| self.tree.vocabulary.field(child.entry().field.into()) == name)
    }

    pub fn field_kind(self, name: &str) -> &'static str {
        self.field(name).map_or(ERROR, Node::kind)
    }

    /// The nodes below this one that are `wanted`, but not those inside them.
    pub fn outermost(self, wanted: impl Fn(Node) -> bool) -> impl Iterator<Item = Node<'a>> {
        let mut next = self.index + 1;
        std::iter::from_fn(move || {
            let found = (next..self.after()).map(|index| Node { index, ..self }).find(|node| wanted(*node))?;
            next = found.after();
            Some(found)
        })
    }

    /// What is written, without what recovery made up.
    pub fn tokens(self) -> impl Iterator<Item = Token<'a>> {
        self.outermost(|node| node.is_token()).map(Node::token)
    }

    pub fn token_starts(self) -> impl Iterator<Item = usize> {
        self.outermost(|node| node.is_token()).map(Node::start)
    }

    /// The first token after this node.
    pub fn next_token(self) -> Option<Token<'a>> {
        let mut later = (self.after()..self.tree.entries.len()).map(|index| Node { index, ..self });
        later.find(|node| node.is_token()).map(Node::token)
    }

    fn is_token(self) -> bool {
        self.entry().size == 1 && self.start() < self.end()
    }

    fn token(self) -> Token<'a> {
        // Recovery may take a keyword for a name.
        let kind = self.tree.vocabulary.reserved.get(self.text()).copied().unwrap_or(self.kind());
        Token { kind, text: self.text(), start: self.start() }
    }
}
