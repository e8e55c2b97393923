//! A unit that is to be fixed, and the trial of edits on it.

use std::collections::BTreeSet;
use std::sync::Arc;

use causeway_circuit::{Cycle, Role};
use causeway_esterel::ast::Flavour;
use causeway_esterel::rewrite::Program;
use causeway_prove::{Budget, Cache, Outcome as Answer, Witness};
use causeway_source::{ColumnUnit, Diagnostic, Edits, Span};
use rustc_hash::FxHashMap;

use super::Declined;
use crate::findings::{Analysis, Ruling, Run, Scene, knots};
use crate::outcome::Outcome;
use crate::plan::{Recipe, Root, Subject};
use crate::{File, Snapshot, Verdict};

#[derive(Clone)]
pub(super) struct Patient<'a> {
    pub snapshot: &'a Snapshot,
    pub name: String,
    /// Its name's place.
    pub span: Span,
    pub recipe: Recipe,
    pub verdict: Verdict,
    pub analysis: Arc<Analysis>,
    /// The files of its parts.
    pub files: Vec<Arc<File>>,
    pub budget: &'a Budget,
}

/// A unit before and after some edits.
pub(super) struct Trial {
    pub before: Arc<Analysis>,
    pub after: Arc<Analysis>,
    pub verdict: Verdict,
}

/// The tests and reads of a loop that fails.
pub(super) struct Failure {
    /// Those of its whole cycle.
    pub places: BTreeSet<Span>,
    /// Those of each set of them that wait only for each other.
    pub knots: Vec<BTreeSet<Span>>,
}

impl Snapshot {
    /// The units of a file, and then those that use it. It is an error if one of the file's own is not valid.
    pub(super) fn patients<'a>(&'a self, file: &Arc<File>, budget: &'a Budget) -> Result<Vec<Patient<'a>>, Declined> {
        let plan = self.plan(std::slice::from_ref(file));
        if let Some(error) = plan.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
            return Err(format!("there is an error to mend first: {}", error.message));
        }
        plan.subjects.into_iter().map(|subject| self.patient(subject, budget)).collect()
    }

    pub(super) fn patient<'a>(&'a self, subject: Subject, budget: &'a Budget) -> Result<Patient<'a>, Declined> {
        let recipe = subject.recipe.ok_or_else(|| format!("`{}` is not valid", subject.name))?;
        let outcome = self.outcome(subject.span, &recipe, budget, &|_| {});
        let analysis = analysis_of(&outcome)?;
        let files = BTreeSet::from_iter(recipe.parts.iter().map(|part| part.file))
            .into_iter()
            .filter_map(|id| self.file(id))
            .collect();
        Ok(Patient {
            snapshot: self,
            name: subject.name,
            span: subject.span,
            verdict: outcome.verdict,
            recipe,
            analysis,
            files,
            budget,
        })
    }
}

fn analysis_of(outcome: &Outcome) -> Result<Arc<Analysis>, Declined> {
    let error =
        || outcome.diagnostics.first().map_or("it was cancelled", |error: &Diagnostic| &error.message).to_owned();
    outcome.analysis.clone().ok_or_else(error)
}

impl Patient<'_> {
    /// The same unit, with another budget for the trials.
    pub fn within<'b>(&'b self, budget: &'b Budget) -> Patient<'b> {
        Patient { budget, ..self.clone() }
    }

    /// Such as "on line 7", with the file if the unit has several.
    pub fn whereabouts(&self, span: Span) -> String {
        let Some(file) = self.snapshot.file(span.file) else { return String::new() };
        let line = file.text().position(span.start as usize, ColumnUnit::Utf8).line + 1;
        if self.files.len() > 1 { format!("on line {line} of {}", file.name()) } else { format!("on line {line}") }
    }

    pub fn cache(&self) -> &Cache {
        &self.snapshot.workspace.store.proofs
    }

    /// For one proof.
    pub fn budget(&self) -> Budget {
        self.budget.limited_to(self.snapshot.settings_at(self.span).time_limit())
    }

    pub fn program(&self) -> Result<Program<'_>, Declined> {
        let root = match &self.recipe.root {
            Root::Esterel(root) if root.syntax.flavour != Flavour::Scl => root,
            _ => return Err("this language has no such fix".to_owned()),
        };
        let text_of = |id| self.files.iter().find(|file| file.id == id).map(|file| file.document.as_str());
        Program::new(root, &self.analysis.design, text_of)
            .ok_or_else(|| "its text does not match its design".to_owned())
    }

    /// Parses and examines the edited text of this unit, which comes first, and of every other that the edits touch.
    pub fn try_edits(&self, edits: &Edits) -> Result<Vec<Trial>, Declined> {
        let (edited, moved) = (self.snapshot.with_edits(edits), edits.mover());
        let units_of = |snapshot: &Snapshot| {
            let files = edits
                .files()
                .into_iter()
                .chain([self.span.file])
                .collect::<BTreeSet<_>>()
                .into_iter()
                .filter_map(|id| snapshot.file(id));
            let plans = files.flat_map(|file| [snapshot.plan(std::slice::from_ref(&file)), snapshot.plan_users(&file)]);
            let (mut units, mut errors) = (FxHashMap::default(), Vec::new());
            for plan in plans {
                units.extend(plan.subjects.into_iter().map(|unit| ((unit.span.file, unit.span.start), unit)));
                errors.extend(plan.diagnostics.into_iter().filter(Diagnostic::is_error));
            }
            (units, errors)
        };
        let ((before, _), (after, errors)) = (units_of(self.snapshot), units_of(&edited));
        let touches = |recipe: &Recipe| {
            recipe.parts.iter().any(|part| edits.in_file(part.file).iter().any(|edit| part.contains(edit.span)))
        };
        // A module that is a root only for lack of its callers is judged as part of them.
        let is_part = |unit: &Subject| {
            before.values().any(|other| {
                other.span != unit.span
                    && other.recipe.iter().flat_map(|recipe| &recipe.parts).any(|part| part.contains(unit.span))
            })
        };
        let mut touched: Vec<&Subject> = before
            .values()
            .filter(|unit| unit.span == self.span || unit.recipe.as_ref().is_some_and(touches) && !is_part(unit))
            .collect();
        touched.sort_by_key(|unit| (unit.span != self.span, unit.span));
        let trial = |unit: &Subject| {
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
            let (old, (name, new)) = unit
                .recipe
                .as_ref()
                .zip(twin.and_then(|twin| Some((twin.span, twin.recipe.as_ref()?))))
                .ok_or_else(invalid)?;
            let (old, new) = (
                self.snapshot.passing_outcome(unit.span, old, self.budget),
                edited.passing_outcome(name, new, self.budget),
            );
            match (old.verdict, new.verdict) {
                (Verdict::Acyclic | Verdict::Constructive, Verdict::NonConstructive | Verdict::Unknown) => {
                    Err(format!("it would break `{}`", unit.name))
                }
                (_, verdict) => Ok(Trial { before: analysis_of(&old)?, after: analysis_of(&new)?, verdict }),
            }
        };
        touched.into_iter().map(trial).collect()
    }
}

/// The loops that fail. It is an error if one is not decided and `must_know` cares about its places.
pub(super) fn failures(
    scene: &Scene,
    rulings: &[Ruling],
    must_know: impl Fn(&BTreeSet<Span>) -> bool,
) -> Result<Vec<Failure>, Declined> {
    let readers = |cycle: &Cycle| -> BTreeSet<Span> {
        scene
            .sites_on(cycle)
            .filter(|site| matches!(site.role, Role::Test(_) | Role::Read | Role::Drive))
            .map(|site| site.span)
            .collect()
    };
    let mut failing: Vec<(&Witness, &Cycle)> = Vec::new();
    for (cycle, ruling) in scene.cycles.iter().zip(rulings) {
        match ruling {
            Ruling::Prover(Answer::Fails(witness)) => failing.push((witness, cycle)),
            Ruling::Prover(Answer::Unknown { .. }) | Ruling::RestsOnCell(_) | Ruling::BeyondCut(_)
                if must_know(&readers(cycle)) =>
            {
                return Err("a loop was not decided; the `timeout` setting allows more time".to_owned());
            }
            _ => {}
        }
    }
    failing.sort_by_key(|(witness, _)| (witness.inputs.len(), &witness.inputs, &witness.initial_state));
    let mut found = Vec::new();
    for alike in failing.chunk_by(|(one, _), (next, _)| one == next) {
        let run = Run::new(scene, alike[0].0.clone());
        found.extend(alike.iter().map(|(_, cycle)| Failure {
            places: readers(cycle),
            knots: knots(&run, cycle).iter().map(readers).collect(),
        }));
    }
    Ok(found)
}
