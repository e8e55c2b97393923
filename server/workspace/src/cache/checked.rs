//! The results of the static checks, which all questions about one snapshot share.

use std::sync::{Arc, OnceLock};

use causeway_source::Span;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

/// The definitions that have passed the static checks, by the places of their names. What is said of a faulty one can
/// depend on where checking began, so that is not kept.
pub struct CheckedDefinitions<T>(Mutex<FxHashMap<Span, Arc<IfValid<T>>>>);

type IfValid<T> = OnceLock<Option<Arc<T>>>;

impl<T> Default for CheckedDefinitions<T> {
    fn default() -> Self {
        CheckedDefinitions(Mutex::default())
    }
}

impl<T> CheckedDefinitions<T> {
    /// It waits for a thread that is checking the same definition, so `check` must not ask for one in its turn.
    pub fn recall_or(&self, name: Span, mut check: impl FnMut() -> Arc<T>, is_valid: impl Fn(&T) -> bool) -> Arc<T> {
        let (cell, mut own) = (self.0.lock().entry(name).or_default().clone(), None);
        let valid = cell.get_or_init(|| Some(own.insert(check()).clone()).filter(|checked| is_valid(checked)));
        // If another caller found it faulty, this one needs its own account of that.
        own.or_else(|| valid.clone()).unwrap_or_else(check)
    }
}
