//! Examines one design, unless nothing that goes into it has changed since the last time.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use causeway_circuit::Design;
use causeway_prove::Budget;
use causeway_source::{Code, Diagnostic, Span};
use rustc_hash::FxHashSet;

use crate::findings::{Analysis, Proofs, examine};
use crate::guard::guarded;
use crate::ledger::Entry;
use crate::plan::Recipe;
use crate::progress::{Interim, Progress};
use crate::{Snapshot, Verdict};

pub(crate) type OnEarly<'a> = &'a (dyn Fn(&[Diagnostic]) + Sync);

pub(crate) struct Outcome {
    pub verdict: Verdict,
    pub witness: Option<Vec<Vec<String>>>,
    pub unsettled: Vec<String>,
    pub premises: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
    pub analysis: Option<Arc<Analysis>>,
    /// More time would not change it, or it has had all the time that the settings allow.
    pub is_final: bool,
    used_waivers: Vec<Span>,
}

impl Outcome {
    pub fn unexamined(verdict: Verdict, diagnostics: Vec<Diagnostic>) -> Outcome {
        Outcome {
            verdict,
            witness: None,
            unsettled: Vec::new(),
            premises: Vec::new(),
            diagnostics,
            analysis: None,
            is_final: true,
            used_waivers: Vec::new(),
        }
    }

    fn of_fault(fault: Diagnostic) -> Outcome {
        Outcome::unexamined(Verdict::Unknown, vec![fault])
    }

    fn decided_count(&self) -> usize {
        self.analysis.iter().flat_map(|analysis| &analysis.rulings).filter(|ruling| !ruling.is_open()).count()
    }

    /// For one that has not had all its time.
    fn provisional(self) -> Outcome {
        Outcome { is_final: self.diagnostics.iter().all(|diagnostic| diagnostic.code != Code::Undecided), ..self }
    }
}

/// A module may be part of several units, and a waiver in it is unused only if none of them needs it.
pub(crate) fn excuse_waivers(diagnostics: &mut Vec<Diagnostic>, outcomes: &[Arc<Outcome>]) {
    let used: FxHashSet<&Span> = outcomes.iter().flat_map(|outcome| &outcome.used_waivers).collect();
    diagnostics.retain(|diagnostic| diagnostic.code != Code::UnusedWaiver || !used.contains(&diagnostic.span));
}

impl Snapshot {
    pub(crate) fn remembered_outcome(&self, name: Span, recipe: &Recipe) -> Option<Arc<Outcome>> {
        self.entry(name, recipe).final_outcome()
    }

    pub(crate) fn outcome(&self, name: Span, recipe: &Recipe, budget: &Budget, on_early: OnEarly) -> Arc<Outcome> {
        let entry = self.entry(name, recipe);
        if let Some(outcome) = entry.final_outcome() {
            return outcome;
        }
        if budget.is_cancelled() {
            return Arc::new(Outcome::unexamined(Verdict::Unknown, Vec::new()));
        }
        let examination = entry.begin_examination();
        entry.record(self.examine(name, recipe, &|| budget.clone(), Some(&examination.progress), on_early), budget)
    }

    /// For a trial, whose text and shortened time must not replace what is remembered.
    pub(crate) fn passing_outcome(&self, name: Span, recipe: &Recipe, budget: &Budget) -> Arc<Outcome> {
        self.remembered_outcome(name, recipe).unwrap_or_else(|| {
            Arc::new(match budget.is_cancelled() {
                true => Outcome::unexamined(Verdict::Unknown, Vec::new()),
                false => self.examine(name, recipe, &|| budget.clone(), None, &|_| {}),
            })
        })
    }

    /// What is known once the proofs have run for as long as `patience`, whoever has started them.
    pub(crate) fn provisional_outcome(
        &self,
        name: Span,
        recipe: &Recipe,
        lifetime: &Budget,
        patience: Duration,
    ) -> Arc<Outcome> {
        let entry = self.entry(name, recipe);
        if let Some(interim) = entry.progress().and_then(|progress| progress.after(patience)) {
            return self.interim_outcome(name, &entry, &interim, lifetime);
        }
        entry.outcome().unwrap_or_else(|| {
            let outcome = self.examine(name, recipe, &|| lifetime.limited_to(patience), None, &|_| {});
            entry.record(outcome.provisional(), lifetime)
        })
    }

    fn interim_outcome(&self, name: Span, entry: &Entry, interim: &Interim, lifetime: &Budget) -> Arc<Outcome> {
        let is_current = |known: &Arc<Outcome>| known.is_final || known.decided_count() >= interim.decided_count();
        entry.outcome().filter(is_current).unwrap_or_else(|| {
            let budget = lifetime.limited_to(Duration::ZERO);
            let judge = || self.judge(name, interim.design.clone(), Proofs::SoFar(interim), &budget, &|_| {});
            let outcome = guarded(name, judge).unwrap_or_else(|fault| Outcome::of_fault(*fault));
            entry.record(Outcome { is_final: false, ..outcome }, lifetime)
        })
    }

    /// The budget starts to run anew once the design is built.
    fn examine(
        &self,
        name: Span,
        recipe: &Recipe,
        budget: &dyn Fn() -> Budget,
        progress: Option<&Progress>,
        on_early: OnEarly,
    ) -> Outcome {
        let file = self.file(name.file);
        let settings = self.settings_at(name);
        let heritage = file.as_ref().and_then(|file| file.heritage.as_deref());
        let earlier = || heritage.and_then(|heritage| heritage.take_design(&recipe.root));
        let outcome = guarded(name, || match recipe.design_after(earlier(), &settings, &budget()).map(Arc::new) {
            Ok(design) => {
                let lowered = design.circuit.wire_count() - design.kept_wires;
                self.workspace.store.wires_lowered.fetch_add(lowered as u64, Ordering::Relaxed);
                progress.inspect(|progress| progress.begin_proofs(&design));
                self.judge(name, design, Proofs::New(progress), &budget().limited_to(settings.time_limit()), on_early)
            }
            Err(diagnostics) if diagnostics.iter().any(Diagnostic::is_error) => {
                Outcome::unexamined(Verdict::Invalid, diagnostics)
            }
            Err(diagnostics) => Outcome::unexamined(Verdict::Unknown, diagnostics),
        });
        let outcome = outcome.unwrap_or_else(|fault| Outcome::of_fault(*fault));
        if let Some((heritage, analysis)) = heritage.zip(outcome.analysis.as_ref()) {
            heritage.keep(&recipe.root, analysis);
        }
        outcome
    }

    fn judge(&self, name: Span, design: Arc<Design>, proofs: Proofs, budget: &Budget, on_early: OnEarly) -> Outcome {
        let (path, keeps_design) = (self.path_in_project(name), self.workspace.keeps_designs);
        let cache = &self.workspace.store.proofs;
        let found = examine(design, proofs, path.as_deref(), !keeps_design, cache, budget, on_early);
        let unused = found.diagnostics.iter().filter(|diagnostic| diagnostic.code == Code::UnusedWaiver);
        let unused: FxHashSet<Span> = unused.map(|diagnostic| diagnostic.span).collect();
        let waivers = found.analysis.design.waivers.iter().map(|waiver| waiver.span);
        Outcome {
            used_waivers: waivers.filter(|span| !unused.contains(span)).collect(),
            verdict: found.verdict,
            witness: found.witness,
            unsettled: found.unsettled,
            premises: found.premises,
            diagnostics: found.diagnostics,
            analysis: keeps_design.then(|| Arc::new(found.analysis)),
            is_final: true,
        }
    }

    /// How a command that is run in the project's folder names a file.
    pub(crate) fn path_in_project(&self, name: Span) -> Option<String> {
        let file = self.file(name.file)?;
        let path = file.location.path()?;
        let inner = self.workspace.folders.iter().rev().find_map(|folder| path.strip_prefix(folder).ok());
        Some(inner.map_or_else(|| file.name(), |inner| inner.display().to_string()))
    }
}
