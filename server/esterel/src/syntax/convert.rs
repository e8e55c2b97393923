//! Converts one module. Any child may be missing from a recovered tree, so the conversion never relies on one.

use std::ops::Range;

use causeway_source::{Diagnostic, FileId, Span};
use rustc_hash::FxHashSet;

use super::additions::first_addition;
use super::tree::{Node, Token};
use super::{NESTING_LIMIT, too_deep};
use crate::ast::{Flavour, Module, Name, Statement, StatementKind};

pub(super) struct Converter {
    file: FileId,
    pub flavour: Flavour,
    depth: usize,
    /// The first fault that the grammar cannot see.
    error: Option<Diagnostic>,
    /// Where the names of the modules in the converted `run` statements start.
    pub runs: FxHashSet<u32>,
}

impl Converter {
    pub fn new(file: FileId, flavour: Flavour) -> Converter {
        Converter { file, flavour, depth: 0, error: None, runs: FxHashSet::default() }
    }

    pub fn module(mut self, node: Node) -> Module {
        if self.flavour == Flavour::Esterel {
            self.error = first_addition(self.file, node);
        }
        let (declarations, body) = match self.flavour {
            Flavour::Scl => self.scl_contents(node),
            _ => (self.declarations(node.children()), self.body(node)),
        };
        Module {
            flavour: self.flavour,
            name: self.name_in(node, "name"),
            span: self.span(node),
            declarations,
            body,
            comments: Vec::new(),
            token_count: node.token_starts().count(),
            has_syntax_error: self.error.is_some(),
            syntax_error: self.error,
        }
    }

    /// Gathers what is left of the module under `root`, if it has at least a name.
    pub fn recover_module(mut self, root: Node, error: &Diagnostic) -> Option<Module> {
        let tokens: Vec<Token> = root.tokens().collect();
        let (keyword, name) = tokens.windows(2).find_map(|pair| match pair {
            [keyword, name] if keyword.text == "module" && name.kind == "identifier" => Some((keyword, name)),
            _ => None,
        })?;
        let span = Span::new(self.file, keyword.start..tokens.last()?.end());
        let (declarations, mut statements) = if self.flavour == Flavour::Scl {
            let (declarations, body) = self.scl_contents(root);
            (declarations, vec![body])
        } else {
            let declarations = self.declarations(root.outermost(|node| node.kind().ends_with("_declaration")));
            let mut statements: Vec<Statement> =
                root.outermost(|node| node.kind().ends_with("_statement")).map(|node| self.statement(node)).collect();
            statements.extend(self.lost_runs(&tokens));
            (declarations, statements)
        };
        statements.push(Statement { kind: StatementKind::Error, span: error.span });
        statements.sort_by_key(|statement| statement.span.start);
        Some(Module {
            flavour: self.flavour,
            name: self.token_name(*name),
            span,
            declarations,
            body: Statement { kind: StatementKind::Sequence(statements), span },
            comments: Vec::new(),
            token_count: tokens.len(),
            has_syntax_error: true,
            syntax_error: Some(error.clone()),
        })
    }

    /// The `run`s that recovery skipped. Without them, the modules that they name would pass for roots.
    fn lost_runs(&self, tokens: &[Token]) -> Vec<Statement> {
        let run_at = |index: usize| {
            let name = match tokens.get(index..)? {
                [keyword, ..] if !matches!(keyword.text, "run" | "copymodule") => return None,
                [_, _, slash, name, ..] if slash.text == "/" => name,
                [_, name, ..] => name,
                _ => return None,
            };
            let module = self.token_name(*name);
            (name.kind == "identifier" && !self.runs.contains(&module.span.start)).then(|| Statement {
                span: module.span,
                kind: StatementKind::Run { alias: None, module, renamings: Vec::new() },
            })
        };
        (0..tokens.len()).filter_map(run_at).collect()
    }

    /// Converts something one level deeper, unless that is too deep.
    pub fn nested<T>(&mut self, node: Node, convert: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.depth >= NESTING_LIMIT {
            let place = node.tokens().next().map_or(self.span(node), |first| self.token_name(first).span);
            self.refuse(too_deep(place).with_note("each operator in a chain such as `a + b + c` counts as a level"));
            return None;
        }
        self.depth += 1;
        let converted = convert(self);
        self.depth -= 1;
        converted
    }

    pub fn refuse(&mut self, error: Diagnostic) {
        self.error.get_or_insert(error);
    }

    pub fn span(&self, node: Node) -> Span {
        self.span_of(node.start()..node.end())
    }

    pub fn span_of(&self, bytes: Range<usize>) -> Span {
        Span::new(self.file, bytes)
    }

    /// Without the `;` that is part of a statement of SCL.
    pub fn statement_span(&self, node: Node) -> Span {
        let last = node.children().filter(|child| self.flavour == Flavour::Scl && child.kind() != ";").last();
        self.span_of(node.start()..last.unwrap_or(node).end())
    }

    pub fn name(&self, node: Node) -> Name {
        Name { text: node.text().into(), span: self.span(node) }
    }

    pub fn name_in(&self, parent: Node, field: &str) -> Name {
        parent.field(field).map_or_else(|| self.missing_name(parent), |node| self.name(node))
    }

    pub fn missing_name(&self, parent: Node) -> Name {
        Name { text: "".into(), span: Span::new(self.file, parent.end()..parent.end()) }
    }

    /// The names directly under `list`.
    pub fn names(&self, list: Option<Node>) -> Vec<Name> {
        list.into_iter().flat_map(|list| list.children_of_kind("identifier")).map(|node| self.name(node)).collect()
    }

    fn token_name(&self, token: Token) -> Name {
        Name { text: token.text.into(), span: Span::new(self.file, token.start..token.end()) }
    }
}
