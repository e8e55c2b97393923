//! What an editor shows in one file: all that `check` says of it, and the loops of other files that pass through it.

use std::sync::Arc;

use causeway_prove::Budget;
use causeway_source::{Code, Diagnostic, Related, Severity, Span, guarded};
use causeway_workspace::{File, Unit, ValidUnit, Verdict};
use rustc_hash::FxHashSet;

use super::order::tidy;
use crate::analysis::Analysis;
use crate::outcome::{Examiner, OnEarly, UnitOutcome, excuse_waivers};

/// The diagnostics of one file, each placed in it.
pub struct Diagnosis {
    pub diagnostics: Vec<Diagnostic>,
    /// The gravest among its units and the loops that pass through it.
    pub verdict: Option<Verdict>,
    /// If not, there may be more, so that an empty list is no "all clear".
    pub is_complete: bool,
}

/// Gives the outcome of a unit, or `None` if that stays open.
type OutcomeOf<'a> = &'a dyn Fn(&ValidUnit, OnEarly) -> Option<Arc<UnitOutcome>>;
/// Moves a diagnostic into the file, or drops it.
type Placement<'a> = &'a (dyn Fn(&Diagnostic) -> Option<Diagnostic> + Sync);

impl Analysis {
    /// `on_early` gets the diagnostics found so far, whenever the rest may take long.
    pub fn diagnose(&self, file: &Arc<File>, budget: &Budget, on_early: OnEarly) -> Diagnosis {
        let outcome_of: OutcomeOf = &|unit, on_early| {
            Some(Examiner::new(self, unit).outcome(budget, on_early)).filter(|_| !budget.is_cancelled())
        };
        self.diagnosis(file, outcome_of, on_early)
    }

    /// Runs the static checks, and adds what was proved earlier and still holds.
    pub fn diagnose_without_proving(&self, file: &Arc<File>) -> Diagnosis {
        self.diagnosis(file, &|unit, _| Examiner::new(self, unit).remembered(), &|_| {})
    }

    fn diagnosis(&self, file: &Arc<File>, outcome_of: OutcomeOf, on_early: OnEarly) -> Diagnosis {
        let work = || {
            let plan = self.plan_file(file);
            let mut diagnosis = Diagnosis {
                diagnostics: self.place_static(file, plan.diagnostics),
                verdict: plan.units.iter().filter_map(|unit| unit.verdict).max(),
                is_complete: true,
            };
            let mut outcomes = diagnosis.examine(&plan.units, outcome_of, on_early, &|diagnostic| {
                passing_through(file, diagnostic).or_else(|| self.bring_into(file, diagnostic))
            });
            diagnosis.verdict = diagnosis.verdict.max(outcomes.iter().map(|outcome| outcome.verdict).max());
            if diagnosis.is_complete {
                on_early(&diagnosis.diagnostics);
                let users = self.plan_users(file);
                let place: Placement = &|diagnostic| match diagnostic.code {
                    Code::InternalError => passing_through(file, diagnostic).or(Some(moved(diagnostic, file.start()))),
                    Code::UnusedWaiver => None,
                    _ => passing_through(file, diagnostic),
                };
                let faults = users.diagnostics.into_iter().filter(|found| found.code == Code::InternalError);
                extend(&mut diagnosis.diagnostics, &faults.collect::<Vec<_>>(), place);
                outcomes.extend(diagnosis.examine(&users.units, outcome_of, on_early, place));
            }
            let fails = diagnosis.diagnostics.iter().any(|diagnostic| diagnostic.code == Code::NonConstructive);
            diagnosis.verdict = diagnosis.verdict.max(fails.then_some(Verdict::NonConstructive));
            excuse_waivers(&mut diagnosis.diagnostics, &outcomes);
            diagnosis
        };
        guarded(file.start(), work).unwrap_or_else(|fault| Diagnosis {
            diagnostics: vec![*fault],
            verdict: Some(Verdict::Unknown),
            is_complete: true,
        })
    }

    fn place_static(&self, file: &Arc<File>, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let (mut found, elsewhere): (Vec<_>, Vec<_>) =
            diagnostics.into_iter().partition(|diagnostic| diagnostic.span.file == file.id);
        // The static checks usually flag the `run` of a faulty module themselves, and one error there is enough.
        for error in elsewhere.iter().filter_map(|diagnostic| self.bring_into(file, diagnostic)) {
            if !found.iter().any(|known| known.is_error() && known.span.overlaps(error.span)) {
                found.push(error);
            }
        }
        found.extend(self.settings_for(file).1.iter().map(|diagnostic| moved(diagnostic, file.start())));
        tidy(found, &[])
    }

    /// A fault that lies wholly in another file is shown where this one uses it, or this one would look sound.
    pub(crate) fn bring_into(&self, file: &Arc<File>, diagnostic: &Diagnostic) -> Option<Diagnostic> {
        let matters = diagnostic.severity <= Severity::Warning && diagnostic.code != Code::UnusedWaiver;
        matters.then(|| moved(diagnostic, self.use_leading_to(file, diagnostic.span).unwrap_or(file.start())))
    }
}

impl Diagnosis {
    fn examine(
        &mut self,
        units: &[Unit],
        outcome_of: OutcomeOf,
        on_early: OnEarly,
        place: Placement,
    ) -> Vec<Arc<UnitOutcome>> {
        let mut outcomes = Vec::new();
        for unit in units {
            let Some(valid) = &unit.valid else { continue };
            on_early(&self.diagnostics);
            let tell_with_known = |early: &[Diagnostic]| {
                let mut so_far = self.diagnostics.clone();
                extend(&mut so_far, early, place);
                on_early(&so_far);
            };
            match outcome_of(valid, &tell_with_known) {
                Some(outcome) => {
                    extend(&mut self.diagnostics, &outcome.diagnostics, place);
                    outcomes.push(outcome);
                }
                None => self.is_complete = false,
            }
        }
        outcomes
    }
}

/// A place that several units find fault with gets one squiggle.
fn extend(diagnostics: &mut Vec<Diagnostic>, more: &[Diagnostic], place: Placement) {
    if more.is_empty() {
        return;
    }
    let known: FxHashSet<_> = diagnostics.iter().map(|known| (known.code, known.span)).collect();
    diagnostics.extend(more.iter().filter_map(place).filter(|new| !known.contains(&(new.code, new.span))));
    *diagnostics = tidy(std::mem::take(diagnostics), &[]);
}

/// The diagnostic at the first of its places that is in `file`.
pub(crate) fn passing_through(file: &File, diagnostic: &Diagnostic) -> Option<Diagnostic> {
    if diagnostic.span.file == file.id {
        return Some(diagnostic.clone());
    }
    let step = diagnostic.related.iter().find(|related| related.span.file == file.id)?;
    Some(moved(diagnostic, step.span))
}

/// The place that it had becomes its first related place, so that the steps keep their order.
fn moved(diagnostic: &Diagnostic, span: Span) -> Diagnostic {
    let mut moved = Diagnostic { span, label: None, ..diagnostic.clone() };
    let message = diagnostic.label.clone().unwrap_or_else(|| diagnostic.message.clone());
    moved.related.insert(0, Related { span: diagnostic.span, message: message.into() });
    moved
}
