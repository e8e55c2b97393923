//! What a name in the text stands for.

use std::sync::Arc;

use causeway_source::Span;

use super::names::Entity;
use crate::{File, Language, Snapshot, verilog};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SymbolKind {
    Module,
    Model,
    Signal,
    Sensor,
    Variable,
    Constant,
    Trap,
    Label,
    Type,
    Function,
    Procedure,
    Task,
    Net,
    Register,
}

impl SymbolKind {
    /// Kinds that share a namespace give the same one.
    pub(super) fn namespace(self) -> SymbolKind {
        match self {
            SymbolKind::Sensor => SymbolKind::Signal,
            SymbolKind::Register => SymbolKind::Net,
            other => other,
        }
    }

    pub fn is_definition(self) -> bool {
        matches!(self, SymbolKind::Module | SymbolKind::Model)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    /// The name that was asked about.
    pub span: Span,
    /// The declared name, with no renaming followed; for a net, its driver. `None` for what is predefined.
    pub declaration: Option<Span>,
    /// Such as `output Level := 0 : integer` or `input net`.
    pub description: String,
}

impl Entity {
    pub(super) fn symbol(&self, span: Span) -> Symbol {
        let (name, description) = (self.name.to_string(), self.description.to_string());
        Symbol { name, kind: self.kind, span, declaration: self.declaration, description }
    }
}

impl Snapshot {
    /// The name that holds `offset` or ends there.
    pub fn symbol_at(&self, file: &Arc<File>, offset: usize) -> Option<Symbol> {
        let names = self.names(file);
        let occurrence = names.at(offset)?;
        Some(names[occurrence.entity].symbol(occurrence.span))
    }

    /// The declarations of that name in the file, outermost first.
    pub fn symbols_named(&self, file: &Arc<File>, name: &str) -> Vec<Symbol> {
        if file.language == Some(Language::Verilog) {
            return verilog::symbols_named(self, file, name);
        }
        let names = self.names(file);
        let mut found: Vec<_> = names.declared_in(file).filter(|(_, entity)| entity.name == name).collect();
        let depth = |inner: &Entity| {
            found.iter().filter(|(_, outer)| outer.scope != inner.scope && outer.scope.contains(inner.scope)).count()
        };
        let depths: rustc_hash::FxHashMap<Span, usize> =
            found.iter().map(|(span, entity)| (*span, depth(entity))).collect();
        found.sort_by_key(|(span, entity)| (entity.kind.is_definition(), depths.get(span).copied(), *span));
        found.into_iter().map(|(span, entity)| entity.symbol(span)).collect()
    }
}
