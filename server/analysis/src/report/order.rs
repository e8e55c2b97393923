//! Puts diagnostics in the order of the text, each once.

use std::sync::Arc;

use causeway_source::{Code, Diagnostic, FileId, Span};
use causeway_workspace::File;
use rustc_hash::{FxHashMap, FxHashSet};

/// Sorts, and drops what is said twice, as it is about a module that is run twice.
pub(crate) fn tidy(mut diagnostics: Vec<Diagnostic>, files: &[Arc<File>]) -> Vec<Diagnostic> {
    let mut seen = FxHashSet::default();
    let is_new = diagnostics.iter().map(|diagnostic| seen.insert(identity(diagnostic)));
    let mut is_new = is_new.collect::<Vec<bool>>().into_iter();
    diagnostics.retain(|_| is_new.next() == Some(true));
    let order = reading_order(files);
    diagnostics.sort_by_cached_key(|diagnostic| order(diagnostic.span));
    diagnostics
}

/// Diagnostics that agree in this say the same.
pub(crate) type Identity<'a> = (Code, Span, &'a str, Vec<Span>);

pub(crate) fn identity(diagnostic: &Diagnostic) -> Identity<'_> {
    let places = diagnostic.related.iter().map(|related| related.span).collect();
    (diagnostic.code, diagnostic.span, &diagnostic.message, places)
}

pub(crate) fn reading_order(files: &[Arc<File>]) -> impl Fn(Span) -> (usize, Span) + use<> {
    let ranks: FxHashMap<FileId, usize> = files.iter().enumerate().map(|(rank, file)| (file.id, rank)).collect();
    move |span| (ranks.get(&span.file).copied().unwrap_or(usize::MAX), span)
}
