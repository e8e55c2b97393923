//! Hints for signals and nets that nothing emits or uses. Where an error may hide a use, there are none.

use std::sync::Arc;

use causeway_source::{Code, Diagnostic, Span, guarded};
use causeway_workspace::File;
use rustc_hash::FxHashMap;

use super::references::{Direction, Search};
use crate::analysis::Analysis;
use crate::names::{Entity, Exposure, SymbolKind};

const MOST_HINTS: usize = 100;

impl Analysis {
    pub fn usage_hints(&self, file: &Arc<File>) -> Vec<Diagnostic> {
        let work = || {
            let mut search = Search::new(self, file);
            let few = self.navigation(file).and_then(|navigation| navigation.unread_names(self, file, MOST_HINTS));
            let names = few.map_or_else(|| search.names(file.id), Arc::new);
            if names.errors > 0 {
                return Vec::new();
            }
            let mut formals = FxHashMap::default();
            let hint = |(span, entity): (Span, &Entity)| match entity.kind {
                SymbolKind::Signal | SymbolKind::Sensor => {
                    signal_hint(&mut search, &mut formals, names.has_other_writes, span, entity)
                }
                SymbolKind::Variable if names.has_shared_variables && names.is_intact(span) => {
                    variable_hint(span, entity)
                }
                SymbolKind::Net | SymbolKind::Register if !entity.is_read => {
                    let message = format!("nothing reads the {} `{}`", entity.description, entity.name);
                    names.is_intact(span).then(|| Diagnostic::new(Code::UnusedSignal, span, message))
                }
                _ => None,
            };
            names.declared_in(file).filter_map(hint).take(MOST_HINTS).collect()
        };
        guarded(file.start(), work).unwrap_or_else(|fault| vec![*fault])
    }
}

fn signal_hint(
    search: &mut Search,
    formals: &mut FxHashMap<Span, Usage>,
    has_other_writes: bool,
    span: Span,
    signal: &Entity,
) -> Option<Diagnostic> {
    let name = &signal.name;
    let (is_read, is_written) = usage(search, formals, span)?;
    let (code, message) = match (signal.exposure, is_read, is_written) {
        (Exposure::Output, false, false) => (Code::NeverEmitted, format!("the output `{name}` is never emitted")),
        // Whatever runs the module may emit it.
        (Exposure::Output, true, false) if search.connected(span, Direction::Outwards).len() == 1 => {
            (Code::NeverEmitted, format!("the output `{name}` is never emitted, so it is always absent"))
        }
        (Exposure::Local, true, false) => {
            (Code::NeverEmitted, format!("`{name}` is never emitted, so it is always absent"))
        }
        (Exposure::Local, false, true) if has_other_writes => {
            (Code::UnusedSignal, format!("`{name}` is never tested or read"))
        }
        (Exposure::Local, false, true) => {
            (Code::UnusedSignal, format!("`{name}` is emitted, but never tested or read"))
        }
        (_, false, false) => (Code::UnusedSignal, format!("`{name}` is never used")),
        _ => return None,
    };
    Some(Diagnostic::new(code, span, message))
}

fn variable_hint(span: Span, variable: &Entity) -> Option<Diagnostic> {
    let fault = match (variable.exposure, variable.is_read, variable.is_written) {
        (Exposure::Local | Exposure::Input, false, false) => "is never used",
        (Exposure::Local, false, true) => "is assigned, but never read",
        _ => return None,
    };
    Some(Diagnostic::new(Code::UnusedSignal, span, format!("`{}` {fault}", variable.name)))
}

/// Whether a signal is read and whether it is emitted, here or in a module that is run. `None` if that is not certain.
type Usage = Option<(bool, bool)>;

/// `formals` has the usage of those that were asked about before.
fn usage(search: &mut Search, formals: &mut FxHashMap<Span, Usage>, signal: Span) -> Usage {
    let (names, id) = search.entity(signal).filter(|(names, _)| names.errors == 0 && names.is_intact(signal))?;
    let mut inner = names.formals.get(&id).into_iter().flatten().filter_map(|link| names[link.other].declaration);
    inner.try_fold((names[id].is_read, names[id].is_written), |(is_read, is_written), formal| {
        let known = formals.get(&formal).copied().unwrap_or_else(|| {
            // Should modules run each other, the search ends here.
            formals.insert(formal, None);
            let found = usage(search, formals, formal);
            formals.insert(formal, found);
            found
        });
        known.map(|(reads, writes)| (is_read || reads, is_written || writes))
    })
}
