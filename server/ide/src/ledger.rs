//! What a file knows of its units: the last outcome of each, and the examinations that are running.

use std::sync::Arc;

use causeway_prove::Budget;
use causeway_source::Span;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::outcome::Outcome;
use crate::plan::Recipe;
use crate::progress::Progress;
use crate::{File, Settings, Snapshot};

#[derive(Default)]
pub(crate) struct Ledger {
    /// By the place of the unit's name.
    outcomes: Mutex<FxHashMap<Span, (Basis, Arc<Outcome>)>>,
    running: Mutex<Vec<(Span, Basis, Arc<Progress>)>>,
}

/// All that an outcome depends on.
#[derive(Clone, PartialEq)]
struct Basis {
    ingredients: Vec<(u64, u32)>,
    settings: Settings,
}

/// One unit as a snapshot has it.
pub(crate) struct Entry {
    file: Option<Arc<File>>,
    name: Span,
    basis: Basis,
}

/// It counts as running until this is dropped.
pub(crate) struct Examination<'a> {
    entry: &'a Entry,
    pub progress: Arc<Progress>,
}

impl Snapshot {
    pub(crate) fn entry(&self, name: Span, recipe: &Recipe) -> Entry {
        let basis = Basis { ingredients: recipe.ingredients.clone(), settings: self.settings_at(name) };
        Entry { file: self.file(name.file), name, basis }
    }

    pub(crate) fn settings_at(&self, place: Span) -> Settings {
        self.file(place.file).map(|file| self.settings_for(&file).0).unwrap_or_default()
    }
}

impl Entry {
    pub fn outcome(&self) -> Option<Arc<Outcome>> {
        let outcomes = self.ledger()?.outcomes.lock();
        outcomes.get(&self.name).filter(|(basis, _)| *basis == self.basis).map(|(_, outcome)| outcome.clone())
    }

    pub fn final_outcome(&self) -> Option<Arc<Outcome>> {
        self.outcome().filter(|outcome| outcome.is_final)
    }

    /// Keeps the outcome, unless the budget that it had was cancelled. A final one gives way only to another.
    pub fn record(&self, outcome: Outcome, budget: &Budget) -> Arc<Outcome> {
        let outcome = Arc::new(outcome);
        let Some(ledger) = self.ledger().filter(|_| !budget.is_cancelled()) else { return outcome };
        let mut outcomes = ledger.outcomes.lock();
        let is_settled = outcomes.get(&self.name).is_some_and(|(basis, known)| *basis == self.basis && known.is_final);
        if outcome.is_final || !is_settled {
            outcomes.insert(self.name, (self.basis.clone(), outcome.clone()));
        }
        outcome
    }

    /// Of the examination that has been running the longest, unless there is nothing to wait for.
    pub fn progress(&self) -> Option<Arc<Progress>> {
        if self.final_outcome().is_some() {
            return None;
        }
        let running = self.ledger()?.running.lock();
        let is_own = |(name, basis, _): &&(Span, Basis, _)| *name == self.name && *basis == self.basis;
        running.iter().find(is_own).map(|(_, _, progress)| progress.clone())
    }

    pub fn begin_examination(&self) -> Examination<'_> {
        let progress = Arc::<Progress>::default();
        self.ledger().inspect(|ledger| ledger.running.lock().push((self.name, self.basis.clone(), progress.clone())));
        Examination { entry: self, progress }
    }

    fn ledger(&self) -> Option<&Ledger> {
        Some(&self.file.as_ref()?.ledger)
    }
}

impl Drop for Examination<'_> {
    fn drop(&mut self) {
        if let Some(ledger) = self.entry.ledger() {
            ledger.running.lock().retain(|(_, _, progress)| !Arc::ptr_eq(progress, &self.progress));
        }
        self.progress.end();
    }
}
