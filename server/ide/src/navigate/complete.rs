//! What can be typed at a place. Each language reads the text before the cursor, since it rarely parses.

use std::sync::Arc;

use causeway_source::Span;
use compact_str::CompactString;
use rustc_hash::FxHashSet;

use super::SymbolKind;
use super::languages::navigation;
use super::names::Entity;
use crate::hierarchy::{Definition, Hierarchy};
use crate::{File, Snapshot};

const MOST_CANDIDATES: usize = 1_000;

pub struct Candidate {
    pub text: CompactString,
    /// `None` for a keyword.
    pub kind: Option<SymbolKind>,
    pub description: CompactString,
}

impl Candidate {
    pub(super) fn new(text: &str, kind: Option<SymbolKind>, description: &str) -> Candidate {
        Candidate { text: text.into(), kind, description: description.into() }
    }

    pub(super) fn keyword(text: &str) -> Candidate {
        Candidate::new(text, None, "keyword")
    }

    pub(super) fn of(entity: &Entity) -> Candidate {
        Candidate::new(&entity.name, Some(entity.kind), &entity.description)
    }
}

pub struct Completion {
    /// The part of a word that is already typed.
    pub typed: Span,
    pub candidates: Vec<Candidate>,
    /// If so, ask again when more is typed.
    pub is_cut_short: bool,
}

/// The modules or models that `file` can use, but for the one that `offset` is in.
pub(super) fn usable<D: Definition>(snapshot: &Snapshot, file: &Arc<File>, offset: usize) -> Vec<Arc<D>> {
    let mut visible = Hierarchy::<D>::new(snapshot).visible(file);
    let own = visible.iter().rposition(|found| found.span().file == file.id && found.span().start as usize <= offset);
    own.map(|index| visible.remove(index));
    visible
}

impl Snapshot {
    pub fn complete(&self, file: &Arc<File>, offset: usize) -> Option<Completion> {
        let (typed, mut candidates) = navigation(file)?.complete(self, file, file.document.as_str().get(..offset)?);
        let is_cut_short = candidates.len() > MOST_CANDIDATES;
        if is_cut_short {
            let word = typed.to_ascii_lowercase();
            candidates.retain(|candidate| candidate.text.to_ascii_lowercase().contains(&word));
            candidates.sort_by_key(|candidate| (!candidate.text.starts_with(typed), candidate.text.len()));
        }
        let mut seen = FxHashSet::default();
        let is_new = |found: &Candidate| {
            !found.text.is_empty() && seen.insert((found.text.clone(), found.kind.map(SymbolKind::namespace)))
        };
        let candidates = candidates.into_iter().filter(is_new).take(MOST_CANDIDATES).collect();
        Some(Completion { typed: Span::new(file.id, offset - typed.len()..offset), candidates, is_cut_short })
    }
}
