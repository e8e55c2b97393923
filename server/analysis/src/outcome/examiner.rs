//! Examines one unit, unless nothing that goes into it has changed since the last time.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use causeway_circuit::Design;
use causeway_prove::Budget;
use causeway_source::{Code, Diagnostic, Span, guarded};
use causeway_workspace::cache::{Dependencies, LastDesign, OutcomeCache};
use causeway_workspace::{Settings, Snapshot, ValidUnit, Verdict};
use parking_lot::Mutex;
use rustc_hash::FxHashSet;

use super::unit_outcome::{OnEarly, UnitOutcome};
use crate::findings::{Interim, Progress, Proofs, examine};

/// All that an outcome depends on.
type Basis = (Dependencies, Settings);

/// The examinations of a file's units that are under way, the oldest first.
type Running = Mutex<Vec<(Span, Basis, Arc<Progress>)>>;

pub(crate) struct Examiner<'a> {
    snapshot: &'a Snapshot,
    unit: &'a ValidUnit,
    basis: Basis,
    outcomes: Arc<OutcomeCache<UnitOutcome>>,
    running: Arc<Running>,
}

/// The examination counts as running until this is dropped.
struct Registration<'a>(&'a Running, Arc<Progress>);

impl Drop for Registration<'_> {
    fn drop(&mut self) {
        self.0.lock().retain(|(_, _, progress)| !Arc::ptr_eq(progress, &self.1));
        self.1.end();
    }
}

impl<'a> Examiner<'a> {
    pub fn new(snapshot: &'a Snapshot, unit: &'a ValidUnit) -> Examiner<'a> {
        let file = snapshot.file(unit.span.file);
        let (outcomes, running) =
            file.map(|file| (file.cache.version.get(), file.cache.version.get())).unwrap_or_default();
        Examiner {
            snapshot,
            unit,
            basis: (unit.dependencies.clone(), snapshot.settings_at(unit.span)),
            outcomes,
            running,
        }
    }

    /// What was proved earlier and still holds.
    pub fn remembered(&self) -> Option<Arc<UnitOutcome>> {
        self.latest().filter(|outcome| outcome.is_final)
    }

    pub fn outcome(&self, budget: &Budget, on_early: OnEarly) -> Arc<UnitOutcome> {
        self.remembered_or(budget, || {
            let registration = Registration(&self.running, Arc::default());
            self.running.lock().push((self.unit.span, self.basis.clone(), registration.1.clone()));
            self.record(self.examine(&|| budget.clone(), Some(&registration.1), on_early), budget)
        })
    }

    /// A trial's text and shortened time must not replace what is remembered.
    pub fn for_trial(&self, budget: &Budget) -> Arc<UnitOutcome> {
        self.remembered_or(budget, || Arc::new(self.examine(&|| budget.clone(), None, &|_| {})))
    }

    /// What is known once the proofs have run for as long as `limit`, whoever has started them.
    pub fn provisional(&self, lifetime: &Budget, limit: Duration) -> Arc<UnitOutcome> {
        if let Some(interim) = self.progress().and_then(|progress| progress.after(limit)) {
            return self.so_far(&interim, lifetime);
        }
        self.latest().unwrap_or_else(|| {
            self.record(self.examine(&|| lifetime.limited_to(limit), None, &|_| {}).provisional(), lifetime)
        })
    }

    /// Of the examination that has been running the longest, unless there is nothing to wait for.
    pub fn progress(&self) -> Option<Arc<Progress>> {
        let is_own = |(name, basis, _): &&(Span, Basis, _)| *name == self.unit.span && *basis == self.basis;
        let progress = self.running.lock().iter().find(is_own).map(|(_, _, progress)| progress.clone());
        progress.filter(|_| self.remembered().is_none())
    }

    fn latest(&self) -> Option<Arc<UnitOutcome>> {
        self.outcomes.get(&self.unit.span, &self.basis)
    }

    fn remembered_or(&self, budget: &Budget, examine: impl FnOnce() -> Arc<UnitOutcome>) -> Arc<UnitOutcome> {
        let cancelled = || Arc::new(UnitOutcome::unexamined(Verdict::Unknown, Vec::new()));
        self.remembered().or_else(|| budget.is_cancelled().then(cancelled)).unwrap_or_else(examine)
    }

    /// Keeps the outcome, unless the budget that it had was cancelled. A final one gives way only to another.
    fn record(&self, outcome: UnitOutcome, budget: &Budget) -> Arc<UnitOutcome> {
        let outcome = Arc::new(outcome);
        if !budget.is_cancelled() {
            let replaces = |known: &Arc<UnitOutcome>| outcome.is_final || !known.is_final;
            self.outcomes.insert(self.unit.span, self.basis.clone(), outcome.clone(), replaces);
        }
        outcome
    }

    fn so_far(&self, interim: &Interim, lifetime: &Budget) -> Arc<UnitOutcome> {
        let is_current = |known: &Arc<UnitOutcome>| known.is_final || known.decided_count() >= interim.decided_count();
        self.latest().filter(is_current).unwrap_or_else(|| {
            let budget = lifetime.limited_to(Duration::ZERO);
            let judge = || self.judge(interim.design.clone(), Proofs::SoFar(interim), &budget, &|_| {});
            let outcome = guarded(self.unit.span, judge).unwrap_or_else(|fault| UnitOutcome::of_fault(*fault));
            self.record(UnitOutcome { is_final: false, ..outcome }, lifetime)
        })
    }

    /// The budget starts to run anew once the design is built.
    fn examine(&self, budget: &dyn Fn() -> Budget, progress: Option<&Progress>, on_early: OnEarly) -> UnitOutcome {
        let (settings, file) = (&self.basis.1, self.snapshot.file(self.unit.span.file));
        let last: Arc<LastDesign> = file.map(|file| file.cache.of_buffer()).unwrap_or_default();
        let outcome = guarded(self.unit.span, || match self.unit.design(settings, &budget(), &last).map(Arc::new) {
            Ok(design) => {
                let lowered = design.circuit.wire_count() - design.patching.kept_wires;
                self.snapshot.workspace.cache().wires_lowered.fetch_add(lowered as u64, Ordering::Relaxed);
                last.keep(&design);
                progress.inspect(|progress| progress.begin_proofs(&design));
                self.judge(design, Proofs::New(progress), &budget().limited_to(settings.time_limit()), on_early)
            }
            Err(diagnostics) if diagnostics.iter().any(Diagnostic::is_error) => {
                UnitOutcome::unexamined(Verdict::Invalid, diagnostics)
            }
            Err(diagnostics) => UnitOutcome::unexamined(Verdict::Unknown, diagnostics),
        });
        outcome.unwrap_or_else(|fault| UnitOutcome::of_fault(*fault))
    }

    fn judge(&self, design: Arc<Design>, proofs: Proofs, budget: &Budget, on_early: OnEarly) -> UnitOutcome {
        let (path, workspace) = (self.snapshot.path_in_project(self.unit.span), &self.snapshot.workspace);
        let (keeps_design, cache) = (workspace.keeps_designs, &workspace.cache().proofs);
        let found = examine(design, proofs, path.as_deref(), !keeps_design, cache, budget, on_early);
        let unused = found.diagnostics.iter().filter(|diagnostic| diagnostic.code == Code::UnusedWaiver);
        let unused: FxHashSet<Span> = unused.map(|diagnostic| diagnostic.span).collect();
        let waivers = found.examination.design.claims.waivers.iter().map(|waiver| waiver.span);
        UnitOutcome {
            used_waivers: waivers.filter(|span| !unused.contains(span)).collect(),
            verdict: found.verdict,
            witness: found.witness,
            witness_may_not_be_shortest: found.witness_may_not_be_shortest,
            unsettled: found.unsettled,
            premises: found.premises,
            diagnostics: found.diagnostics,
            examination: keeps_design.then(|| Arc::new(found.examination)),
            is_final: true,
        }
    }
}
