//! A unit that is to be fixed, and the trial of edits on it.

use std::collections::BTreeSet;
use std::sync::Arc;

use causeway_prove::{Budget, Cache};
use causeway_source::{ColumnUnit, Diagnostic, Edits, FileId, Span};
use causeway_workspace::{File, Snapshot, Unit, ValidUnit, Verdict};
use rustc_hash::FxHashMap;

use super::proposal::Declined;
use crate::findings::Examination;
use crate::outcome::{Examiner, UnitOutcome};

#[derive(Clone)]
pub struct FixTarget<'a> {
    pub snapshot: &'a Snapshot,
    pub name: String,
    pub unit: ValidUnit,
    pub verdict: Verdict,
    pub examination: Arc<Examination>,
    /// The files of its parts.
    pub files: Vec<Arc<File>>,
    pub budget: &'a Budget,
}

/// A unit before and after some edits.
pub struct Trial {
    pub before: Arc<Examination>,
    pub after: Arc<Examination>,
    pub verdict: Verdict,
}

fn examination_of(outcome: &UnitOutcome) -> Result<Arc<Examination>, Declined> {
    let error =
        || outcome.diagnostics.first().map_or("it was cancelled", |error: &Diagnostic| &error.message).to_owned();
    outcome.examination.clone().ok_or_else(error)
}

impl<'a> FixTarget<'a> {
    /// It is an error if a unit of the file is not valid.
    pub fn all_in(
        snapshot: &'a Snapshot,
        file: &Arc<File>,
        budget: &'a Budget,
    ) -> Result<Vec<FixTarget<'a>>, Declined> {
        let plan = snapshot.plan_file(file);
        if let Some(error) = plan.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
            return Err(format!("there is an error to mend first: {}", error.message));
        }
        plan.units.into_iter().map(|unit| FixTarget::new(snapshot, unit, budget)).collect()
    }

    pub fn new(
        snapshot: &'a Snapshot,
        Unit { name, valid, .. }: Unit,
        budget: &'a Budget,
    ) -> Result<FixTarget<'a>, Declined> {
        let unit = valid.ok_or_else(|| format!("`{name}` is not valid"))?;
        let outcome = Examiner::new(snapshot, &unit).outcome(budget, &|_| {});
        let files = BTreeSet::from_iter(unit.parts.iter().map(|part| part.file));
        let files = files.into_iter().filter_map(|id| snapshot.file(id)).collect();
        Ok(FixTarget {
            snapshot,
            name,
            unit,
            verdict: outcome.verdict,
            examination: examination_of(&outcome)?,
            files,
            budget,
        })
    }

    /// `None` for a file that holds no part of it.
    pub fn text_of(&self, file: FileId) -> Option<&str> {
        self.files.iter().find(|own| own.id == file).map(|own| own.document.as_str())
    }

    /// The same unit, with another budget for the trials.
    pub fn within<'b>(&'b self, budget: &'b Budget) -> FixTarget<'b> {
        FixTarget { budget, ..self.clone() }
    }

    /// Such as "on line 7", with the file if the unit has several.
    pub fn whereabouts(&self, span: Span) -> String {
        let Some(file) = self.snapshot.file(span.file) else { return String::new() };
        let line = file.text().position(span.start as usize, ColumnUnit::Utf8).line + 1;
        if self.files.len() > 1 { format!("on line {line} of {}", file.name()) } else { format!("on line {line}") }
    }

    pub fn cache(&self) -> &Cache {
        &self.snapshot.workspace.cache().proofs
    }

    /// For one proof.
    pub fn budget(&self) -> Budget {
        self.budget.limited_to(self.snapshot.settings_at(self.unit.span).time_limit())
    }

    /// Parses and examines the edited text of this unit, which comes first, and of every other that the edits touch.
    pub fn try_edits(&self, edits: &Edits) -> Result<Vec<Trial>, Declined> {
        let (edited, moved) = (self.snapshot.with_edits(edits), edits.mover());
        let units_of = |snapshot: &Snapshot| {
            let files = edits
                .files()
                .into_iter()
                .chain([self.unit.span.file])
                .collect::<BTreeSet<_>>()
                .into_iter()
                .filter_map(|id| snapshot.file(id));
            let plans = files.flat_map(|file| [snapshot.plan_file(&file), snapshot.plan_users(&file)]);
            let (mut units, mut errors) = (FxHashMap::default(), Vec::new());
            for plan in plans {
                units.extend(plan.units.into_iter().map(|unit| ((unit.span.file, unit.span.start), unit)));
                errors.extend(plan.diagnostics.into_iter().filter(Diagnostic::is_error));
            }
            (units, errors)
        };
        let ((before, _), (after, errors)) = (units_of(self.snapshot), units_of(&edited));
        let touches = |valid: &ValidUnit| {
            valid.parts.iter().any(|part| edits.in_file(part.file).iter().any(|edit| part.contains(edit.span)))
        };
        // A module that is a root only for lack of its callers is judged as part of them.
        let is_part = |unit: &Unit| {
            before.values().any(|other| {
                other.span != unit.span
                    && other.valid.iter().flat_map(|valid| &valid.parts).any(|part| part.contains(unit.span))
            })
        };
        let mut touched: Vec<&Unit> = before
            .values()
            .filter(|unit| unit.span == self.unit.span || unit.valid.as_ref().is_some_and(touches) && !is_part(unit))
            .collect();
        touched.sort_by_key(|unit| (unit.span != self.unit.span, unit.span));
        let trial = |unit: &Unit| {
            let twin = after.get(&(
                unit.span.file,
                if unit.span.range().is_empty() { 0 } else { moved(unit.span.file, unit.span.start) },
            ));
            let invalid = || {
                format!(
                    "`{}` would not be valid any more{}",
                    unit.name,
                    errors.first().map(|error| format!(": {}", error.message)).unwrap_or_default()
                )
            };
            let (old, new) = unit.valid.as_ref().zip(twin.and_then(|twin| twin.valid.as_ref())).ok_or_else(invalid)?;
            let (old, new) = (
                Examiner::new(self.snapshot, old).for_trial(self.budget),
                Examiner::new(&edited, new).for_trial(self.budget),
            );
            match (old.verdict, new.verdict) {
                (Verdict::Acyclic | Verdict::Constructive, Verdict::NonConstructive | Verdict::Unknown) => {
                    Err(format!("it would break `{}`", unit.name))
                }
                (_, verdict) => Ok(Trial { before: examination_of(&old)?, after: examination_of(&new)?, verdict }),
            }
        };
        touched.into_iter().map(trial).collect()
    }
}
