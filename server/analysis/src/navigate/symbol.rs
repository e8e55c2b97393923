//! Finds the symbol at a place, or those of a name.

use std::sync::Arc;

use causeway_source::Span;
use causeway_workspace::File;

use crate::analysis::Analysis;
use crate::names::{Entity, Naming, Symbol};

impl Analysis {
    /// The name that holds `offset` or ends there.
    pub fn symbol_at(&self, file: &Arc<File>, offset: usize) -> Option<Symbol> {
        let names = self.names(file);
        let occurrence = names.at(offset)?;
        Some(names[occurrence.entity].symbol(occurrence.span))
    }

    /// The declarations of that name in the file, outermost first.
    pub fn symbols_named(&self, file: &Arc<File>, name: &str) -> Vec<Symbol> {
        if let Some(Naming::HoversOnly(names)) = self.naming(file) {
            return names.symbols_named(self, file, name);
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
