//! From the tree-sitter tree to the [`ast`], with at most one syntax error for each module.
//!
//! Tree-sitter's recovery may run from one module into the next, so a file with errors is cut at its module headers,
//! and each part that is in doubt is parsed again on its own.

mod additions;
mod comments;
mod common_mistakes;
mod convert;
mod declarations;
mod error_site;
mod expressions;
mod failure;
mod messages;
mod nesting;
mod scl;
mod statements;
#[cfg(test)]
mod tests;
mod tree;
mod vocabulary;

use std::ops::Range;
use std::sync::Arc;

use causeway_source::{Code, Diagnostic, FileId, Span};

use crate::ast::{self, Flavour};
use convert::Converter;
use tree::{FlatTree, Node, Token};
pub use vocabulary::{keywords, language};

/// How deep statements and expressions may nest, and how long a chain of constants or of `run`s may be.
/// Within it, recursion over a module fits in the stack of the analysis thread.
pub(crate) const NESTING_LIMIT: usize = 2_000;

fn too_deep(place: Span) -> Diagnostic {
    let message = format!("this is nested more than {NESTING_LIMIT} levels deep, which is the limit");
    Diagnostic::new(Code::LimitExceeded, place, message)
}

/// The modules and the syntax errors of `text`, of which `tree` is the parse.
pub fn parse(file: FileId, flavour: Flavour, text: &str, tree: &tree_sitter::Tree) -> ast::SourceFile {
    let flat = FlatTree::new(flavour, tree, text, 0);
    let mut reader = Reader { file, flavour, text, modules: Vec::new(), diagnostics: Vec::new() };
    if tree.root_node().has_error() || flat.unclosed_comment().is_some() {
        reader.read_in_parts(&flat);
    } else {
        flat.root().children().for_each(|module| reader.read_module(module));
    }
    comments::attach(file, text, &flat, &mut reader.modules);
    ast::SourceFile { modules: reader.modules.into_iter().map(Arc::new).collect(), diagnostics: reader.diagnostics }
}

struct Reader<'a> {
    file: FileId,
    flavour: Flavour,
    text: &'a str,
    modules: Vec<ast::Module>,
    diagnostics: Vec<Diagnostic>,
}

impl Reader<'_> {
    fn read_module(&mut self, node: Node) {
        let module = Converter::new(self.file, self.flavour).module(node);
        self.diagnostics.extend(module.syntax_error.clone());
        self.modules.push(module);
    }

    fn read_in_parts(&mut self, whole: &FlatTree) {
        let tokens: Vec<Token> = whole.root().tokens().collect();
        let starts =
            if self.flavour == Flavour::Scl { scl::part_starts(&tokens) } else { part_starts(self.text, &tokens) };
        let mut starts = starts.into_iter().peekable();
        let mut top_nodes = whole.root().children().peekable();
        while let Some(start) = starts.next() {
            let end = starts.peek().copied().unwrap_or(self.text.len());
            let nodes: Vec<Node> = std::iter::from_fn(|| top_nodes.next_if(|node| node.start() < end)).collect();
            let is_cut_short = whole.unclosed_comment().is_some_and(|comment| comment < end);
            match nodes[..] {
                [node] if node.is_sound_module() && node.end() <= end && node.start() == start && !is_cut_short => {
                    self.read_module(node);
                }
                _ => self.read_part(start..end),
            }
        }
    }

    fn read_part(&mut self, bytes: Range<usize>) {
        let Some((part, failure)) = failure::parse_part(self.flavour, self.text, bytes.clone()) else {
            let message = "this part of the file could not be parsed";
            return self.diagnostics.push(Diagnostic::new(Code::InternalError, Span::new(self.file, bytes), message));
        };
        let error = match self.flavour {
            Flavour::Scl => scl::explain(self.file, self.text, &part, failure),
            flavour => messages::explain(self.file, flavour, self.text, &part, failure),
        };
        let Some(error) = error else {
            return part.root().children().for_each(|module| self.read_module(module));
        };
        self.modules.extend(Converter::new(self.file, self.flavour).recover_module(part.root(), &error));
        self.diagnostics.push(error);
    }
}

/// Where each module starts. Stray text goes with the module before it (or with the first), unless it has its own
/// `end module`: then it is a module with a wrong header, and a part of its own.
fn part_starts(text: &str, tokens: &[Token]) -> Vec<usize> {
    let word = |index: usize| tokens.get(index).map_or("", |token| token.text);
    let mut starts = Vec::new();
    // The first token after the last `end module`, until a header comes.
    let mut stray = Some(0);
    for (index, token) in tokens.iter().enumerate().filter(|(_, token)| token.text == "module") {
        let previous = index.checked_sub(1).map_or("", word);
        let has_name_and_colon = word(index + 2) == ":" && word(index + 1) != "module";
        let rest = text.get(token.end()..).unwrap_or_default().trim_start_matches([' ', '\t']);
        let is_closer = previous == "end" && rest.starts_with(['\n', '\r', '%']);
        if (has_name_and_colon && !is_closer) || (previous != "end" && (stray.is_some() || previous == ".")) {
            let first = tokens.first().filter(|_| starts.is_empty());
            starts.push(first.unwrap_or(token).start);
            stray = None;
        } else if previous == "end" {
            starts.extend(stray.and_then(|first| tokens.get(first)).map(|first| first.start));
            stray = Some(index + 1);
        }
    }
    if starts.is_empty() {
        starts.push(0);
    }
    starts
}
