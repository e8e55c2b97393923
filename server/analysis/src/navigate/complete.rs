//! What can be typed at a place. Each language reads the text before the cursor, since it rarely parses.

use std::sync::Arc;

use causeway_source::Span;
use causeway_workspace::File;
use rustc_hash::FxHashSet;

use crate::analysis::Analysis;
use crate::names::{Candidate, SymbolKind};

const MOST_CANDIDATES: usize = 1_000;

pub struct Completion {
    /// The part of a word that is already typed.
    pub typed: Span,
    pub candidates: Vec<Candidate>,
    /// If so, ask again when more is typed.
    pub is_cut_short: bool,
}

impl Analysis {
    pub fn complete(&self, file: &Arc<File>, offset: usize) -> Option<Completion> {
        let (typed, mut candidates) =
            self.navigation(file)?.complete(self, file, file.document.as_str().get(..offset)?);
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
