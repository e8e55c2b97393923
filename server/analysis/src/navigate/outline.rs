//! The symbols of a file or of the workspace, and the parts of a file that fold.

use std::cmp::Reverse;
use std::sync::Arc;

use causeway_source::{ColumnUnit, Span};
use causeway_workspace::{File, Scope};
use rustc_hash::FxHashSet;

use crate::analysis::Analysis;
use crate::names::{Entity, Exposure, Symbol, SymbolKind};

/// Nobody reads a longer outline, and editors are slow to draw one.
const MOST_MEMBERS: usize = 2_000;
const MOST_MATCHES: usize = 500;

/// A module or a model.
pub struct Outline {
    pub symbol: Symbol,
    pub extent: Span,
    pub members: Vec<Symbol>,
}

pub struct Match {
    pub symbol: Symbol,
    /// The module or model that declares it.
    pub container: Option<String>,
}

/// What is least missed comes last.
fn rank(entity: &Entity) -> u8 {
    match (entity.owner, entity.exposure, entity.kind) {
        (None, ..) => 0,
        (_, Exposure::Local, SymbolKind::Net) => 3,
        (_, Exposure::Local, _) => 2,
        _ => 1,
    }
}

impl Analysis {
    pub fn outline(&self, file: &Arc<File>) -> Vec<Outline> {
        let names = self.names(file);
        let mut entities: Vec<_> = names.declared_in(file).filter(|(_, entity)| !entity.name.is_empty()).collect();
        let owner = |span: Span, entity: &Entity| entity.owner.and_then(|id| names[id].declaration).unwrap_or(span);
        entities.sort_by_key(|(span, entity)| (owner(*span, entity), rank(entity), *span));
        let outline = |group: &[(Span, &Entity)]| {
            let ((span, definition), members) = group.split_first().filter(|((_, first), _)| first.owner.is_none())?;
            let mut members: Vec<_> =
                members.iter().take(MOST_MEMBERS).map(|(span, member)| member.symbol(*span)).collect();
            members.sort_by_key(|member| member.span);
            Some(Outline { symbol: definition.symbol(*span), extent: definition.scope, members })
        };
        entities.chunk_by(|one, other| owner(one.0, one.1) == owner(other.0, other.1)).filter_map(outline).collect()
    }

    /// The declarations whose names hold `query`, in any letter case, the best first.
    pub fn workspace_symbols(&self, query: &str) -> Vec<Match> {
        let query = query.to_ascii_lowercase();
        let holds_query = |text: &str| text.to_ascii_lowercase().contains(&query);
        let order = |entity: &Entity| (!entity.name.eq_ignore_ascii_case(&query), rank(entity));
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        for file in [Scope::Buffers, Scope::Workspace(None)].into_iter().flat_map(|scope| self.files_of(scope).to_vec())
        {
            if !seen.insert(file.id) || !(holds_query(&file.stem()) || holds_query(file.document.as_str())) {
                continue;
            }
            let names = self.names(&file);
            let is_match = |entity: &Entity| !entity.name.is_empty() && holds_query(&entity.name);
            let mut matches: Vec<_> = names.declared_in(&file).filter(|(_, entity)| is_match(entity)).collect();
            matches.sort_by_key(|(_, entity)| order(entity));
            found.extend(matches.into_iter().take(MOST_MATCHES).map(|(span, entity)| {
                let container = entity.owner.map(|owner| names[owner].name.to_string());
                (order(entity), Match { symbol: entity.symbol(span), container })
            }));
        }
        found.sort_by_key(|(order, _)| *order);
        found.into_iter().take(MOST_MATCHES).map(|(_, found)| found).collect()
    }

    /// The first and the last line of each fold. Of those that start on one line, only the longest is given.
    pub fn folds(&self, file: &Arc<File>) -> Vec<(u32, u32)> {
        let line = |offset: usize| file.text().position(offset, ColumnUnit::Utf8).line;
        let lines = |block: &Span| {
            let text = file.document.as_str().get(block.range())?.trim_end();
            let start = block.start as usize;
            Some((line(start), line(start + text.len()))).filter(|(first, last)| first < last)
        };
        let mut folds: Vec<_> = self.names(file).blocks.iter().filter_map(lines).collect();
        folds.sort_by_key(|&(first, last)| (first, Reverse(last)));
        folds.dedup_by_key(|(first, _)| *first);
        folds
    }
}
