//! Flattens a syntax tree into tokens. Each node comes after its children, so expressions are in postfix order.

use tree_sitter::{Language, Node, Parser};

use crate::Format;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Keyword,
    Table,
    Not,
    And,
    Or,
    Xor,
    Xnor,
    /// Only one that may hold a directive.
    Comment,
    /// Ends a statement, and spans all of it.
    Statement(Form),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Ports,
    Gate,
    Command,
    Row,
    /// It spans the fault, and has no tokens.
    Malformed,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
}

pub struct Scanner {
    parser: Parser,
    /// By the number of a node's kind.
    kinds: Vec<Option<Kind>>,
}

impl Scanner {
    pub fn new(format: Format) -> Option<Scanner> {
        let language: Language = format.grammar();
        let mut parser = Parser::new();
        parser.set_language(&language).ok()?;
        let kind = |id: u16| kind_named(language.node_kind_for_id(id).filter(|_| language.node_kind_is_named(id))?);
        Some(Scanner { parser, kinds: (0..language.node_kind_count() as u16).map(kind).collect() })
    }

    pub fn scan(&mut self, text: &str) -> Option<Vec<Token>> {
        let tree = self.parser.parse(text, None)?;
        let token =
            |kind: Kind, node: Node| Token { kind, start: node.start_byte() as u32, end: node.end_byte() as u32 };
        let root = tree.root_node();
        if root.is_error() {
            return Some(vec![token(Kind::Statement(Form::Malformed), fault_in(root))]);
        }
        let mut tokens = Vec::new();
        let mut cursor = root.walk();
        let mut is_entering = cursor.goto_first_child();
        loop {
            let node = cursor.node();
            if is_entering && node.has_error() {
                tokens.push(token(Kind::Statement(Form::Malformed), fault_in(node)));
            } else if is_entering && node.child_count() > 0 && cursor.goto_first_child() {
                continue;
            } else if let Some(&Some(kind)) = self.kinds.get(usize::from(node.kind_id())) {
                let token = token(kind, node);
                tokens.extend(if kind == Kind::Comment { with_directive(token, text) } else { Some(token) });
            }
            is_entering = cursor.goto_next_sibling();
            if !is_entering && !cursor.goto_parent() {
                return Some(tokens);
            }
        }
    }
}

/// The comment alone, for a continuation also holds a backslash and a line break.
fn with_directive(token: Token, text: &str) -> Option<Token> {
    let text = text.get(token.start as usize..token.end as usize).filter(|text| text.contains("causeway:"))?;
    let (start, end) = (text.find('#')?, text.trim_end_matches(['\r', '\n']).len());
    Some(Token { start: token.start + start as u32, end: token.start + end as u32, ..token })
}

fn kind_named(name: &str) -> Option<Kind> {
    Some(match name {
        "name" | "quoted_name" | "cube" => Kind::Name,
        "keyword" => Kind::Keyword,
        "table" => Kind::Table,
        "not" | "complement" => Kind::Not,
        "and" => Kind::And,
        "or" => Kind::Or,
        "xor" => Kind::Xor,
        "xnor" => Kind::Xnor,
        "comment" | "continuation" => Kind::Comment,
        "port" | "ports" => Kind::Statement(Form::Ports),
        "gate" | "equation" => Kind::Statement(Form::Gate),
        "command" => Kind::Statement(Form::Command),
        "row" => Kind::Statement(Form::Row),
        _ => return None,
    })
}

/// The first node that is missing or could not be parsed.
fn fault_in(mut node: Node) -> Node {
    while !node.is_error()
        && let Some(child) = node.children(&mut node.walk()).find(Node::has_error)
    {
        node = child;
    }
    node
}
