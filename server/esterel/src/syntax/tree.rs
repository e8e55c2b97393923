//! A tree-sitter tree copied into one array by a single walk, so that reading it again and again costs little.

use std::ops::Range;
use std::sync::LazyLock;

use rustc_hash::FxHashSet;

static LANGUAGE: LazyLock<tree_sitter::Language> = LazyLock::new(super::language);

static KINDS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    (0..LANGUAGE.node_kind_count() as u16).map(|id| LANGUAGE.node_kind_for_id(id).unwrap_or_default()).collect()
});

static FIELDS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    (0..=LANGUAGE.field_count() as u16).map(|id| LANGUAGE.field_name_for_id(id).unwrap_or_default()).collect()
});

static KEYWORDS: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
    let ids = (0..LANGUAGE.node_kind_count() as u16).filter(|id| LANGUAGE.node_kind_is_visible(*id));
    ids.filter(|id| !LANGUAGE.node_kind_is_named(*id)).map(kind_name).collect()
});

pub(super) const ERROR: &str = "ERROR";

/// The name in the grammar of a rule, or the text of a keyword or a sign.
pub(super) fn kind_name(id: u16) -> &'static str {
    KINDS.get(usize::from(id)).copied().unwrap_or(ERROR)
}

struct Entry {
    kind: u16,
    field: u16,
    start: u32,
    end: u32,
    /// The number of entries of this node and all below it, which follow it.
    size: u32,
    has_error: bool,
}

pub(super) struct FlatTree<'a> {
    text: &'a str,
    /// In source order, parents first, without the comments.
    entries: Vec<Entry>,
    pub comments: Vec<Range<usize>>,
    unclosed_comment: Option<usize>,
}

impl<'a> FlatTree<'a> {
    /// `tree` is the parse of the part of `text` that starts at `offset`.
    pub fn new(tree: &tree_sitter::Tree, text: &'a str, offset: usize) -> FlatTree<'a> {
        let mut flat = FlatTree { text, entries: Vec::new(), comments: Vec::new(), unclosed_comment: None };
        let mut ancestors = Vec::new();
        let mut cursor = tree.walk();
        loop {
            let node = cursor.node();
            let bytes = offset + node.start_byte()..offset + node.end_byte();
            match kind_name(node.kind_id()) {
                "line_comment" | "block_comment" => flat.comments.push(bytes),
                "unclosed_comment" => flat.unclosed_comment = Some(bytes.start),
                _ => flat.entries.push(Entry {
                    kind: node.kind_id(),
                    field: cursor.field_id().map_or(0, u16::from),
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

    /// Where a `%{` that has no `}%` starts.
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
        kind_name(self.entry().kind)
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
        self.children().find(|child| FIELDS.get(usize::from(child.entry().field)) == Some(&name))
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
        self.outermost(|node| node.entry().size == 1 && node.start() < node.end()).map(|node| Token {
            // Recovery may take a keyword for a name.
            kind: KEYWORDS.get(node.text()).copied().unwrap_or(node.kind()),
            text: node.text(),
            start: node.start(),
        })
    }
}
