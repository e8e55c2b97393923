//! Refuses, before any work is done, a unit that would be too large once every `run` is expanded.

use causeway_source::{Code, Diagnostic, directives_in};
use rustc_hash::FxHashMap;

use super::Expanded;
use crate::ast::{Statement, StatementKind};
use crate::checked::CheckedModule;

const MAX_SIZE: u64 = 2_000_000;
const MAX_TOKENS: u64 = 20_000_000;
const MAX_DEPTH: u64 = 10_000;

#[derive(Clone, Copy, Default)]
struct Extent {
    /// Statements and declared names.
    size: u64,
    depth: u64,
    /// One statement may hold an expression of any length, and so may a directive.
    tokens: u64,
}

pub fn check(root: &CheckedModule) -> Expanded<()> {
    let extent = module_extent(root, &mut FxHashMap::default());
    let excess = match extent {
        Extent { size, .. } if size > MAX_SIZE => format!("has more than {MAX_SIZE} statements and declarations"),
        Extent { depth, .. } if depth > MAX_DEPTH => format!("is nested more than {MAX_DEPTH} levels deep"),
        Extent { tokens, .. } if tokens > MAX_TOKENS => format!("has more than {MAX_TOKENS} words and signs"),
        _ => return Ok(()),
    };
    let name = &root.syntax.name;
    let message = format!("`{}` {excess} once the modules that it runs are expanded", name.text);
    Err(Box::new(Diagnostic::new(Code::LimitExceeded, name.span, message)))
}

type Known = FxHashMap<*const CheckedModule, Extent>;

fn module_extent(module: &CheckedModule, known: &mut Known) -> Extent {
    if let Some(&extent) = known.get(&std::ptr::from_ref(module)) {
        return extent;
    }
    let body = statement_extent(&module.syntax.body, module, known);
    let directives = module.syntax.comments.iter().flat_map(|comment| directives_in(&comment.text, comment.span));
    let directive_length: usize = directives.flatten().map(|directive| directive.argument.len()).sum();
    let extent = Extent {
        size: body.size.saturating_add(module.symbols.len() as u64),
        tokens: body.tokens.saturating_add((module.syntax.token_count + directive_length) as u64),
        ..body
    };
    known.insert(module, extent);
    extent
}

fn statement_extent(statement: &Statement, module: &CheckedModule, known: &mut Known) -> Extent {
    let mut inner = match &statement.kind {
        StatementKind::Run { module: name, .. } => {
            module.runs.get(&name.span.start).map(|run| module_extent(&run.module, known)).unwrap_or_default()
        }
        _ => Extent::default(),
    };
    for part in statement.parts() {
        let part = statement_extent(part, module, known);
        inner = Extent {
            size: inner.size.saturating_add(part.size),
            depth: inner.depth.max(part.depth),
            tokens: inner.tokens.saturating_add(part.tokens),
        };
    }
    Extent { size: inner.size.saturating_add(1), depth: inner.depth + 1, ..inner }
}
