//! Converts one module. Any child may be missing from a recovered tree, so the conversion never relies on one.

use causeway_source::{Diagnostic, FileId, Span};
use rustc_hash::FxHashSet;

use super::tree::{Node, Token};
use super::{NESTING_LIMIT, too_deep};
use crate::ast::{Flavour, Module, Name, Statement, StatementKind};

pub(super) struct Converter {
    file: FileId,
    depth: usize,
    /// The first fault that the grammar cannot see.
    error: Option<Diagnostic>,
    /// Where the names of the modules in the converted `run` statements start.
    pub runs: FxHashSet<u32>,
}

impl Converter {
    pub fn new(file: FileId) -> Converter {
        Converter { file, depth: 0, error: None, runs: FxHashSet::default() }
    }

    pub fn module(mut self, node: Node) -> Module {
        let declarations = self.declarations(node.children());
        let body = self.body(node);
        Module {
            flavour: Flavour::Esterel,
            name: self.name_in(node, "name"),
            span: self.span(node),
            declarations,
            body,
            comments: Vec::new(),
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
        let declarations = self.declarations(root.outermost(|node| node.kind().ends_with("_declaration")));
        let mut statements: Vec<Statement> =
            root.outermost(|node| node.kind().ends_with("_statement")).map(|node| self.statement(node)).collect();
        statements.extend(self.lost_runs(&tokens));
        statements.push(Statement { kind: StatementKind::Error, span: error.span });
        statements.sort_by_key(|statement| statement.span.start);
        Some(Module {
            flavour: Flavour::Esterel,
            name: self.token_name(*name),
            span,
            declarations,
            body: Statement { kind: StatementKind::Sequence(statements), span },
            comments: Vec::new(),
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
        Span::new(self.file, node.start()..node.end())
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
