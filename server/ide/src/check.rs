//! What the command line asks: the verdicts of some files, or one design to run.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use causeway_circuit::Design;
use causeway_prove::Budget;
use causeway_source::{Diagnostic, FileId, Span, on_all_cores};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::guard::guarded;
use crate::outcome::{Outcome, excuse_waivers};
use crate::plan::Recipe;
use crate::{File, Snapshot, UnknownMain, Verdict};

pub struct Unit {
    pub name: String,
    pub span: Span,
    pub verdict: Verdict,
    pub witness: Option<Vec<Vec<String>>>,
    pub unsettled: Vec<String>,
    /// What the verdict takes for granted.
    pub premises: Vec<String>,
}

/// Both lists follow the order of the files, and then of their text.
pub struct Report {
    pub units: Vec<Unit>,
    pub diagnostics: Vec<Diagnostic>,
}

pub enum NoDesign {
    UnknownMain(UnknownMain),
    /// There is not exactly one unit; these are their names.
    Choice(Vec<String>),
    Invalid(Vec<Diagnostic>),
}

impl Snapshot {
    /// `on_start` hears the name of each unit that is taken up, and how many of how many are done.
    pub fn check(
        &self,
        files: &[Arc<File>],
        main: Option<&str>,
        budget: &Budget,
        on_start: &(dyn Fn(&str, usize, usize) + Sync),
    ) -> Result<Report, UnknownMain> {
        on_all_cores(files, |file| file.syntax().is_ok());
        let plan = self.plan_for(files, main)?;
        let mut diagnostics = plan.diagnostics;
        diagnostics.extend(files.iter().flat_map(|file| self.settings_for(file).1));
        let done = AtomicUsize::new(0);
        let examined = on_all_cores(&plan.subjects, |subject| {
            on_start(&subject.name, done.load(Ordering::Relaxed), plan.subjects.len());
            let outcome = subject.recipe.as_ref().map(|recipe| self.outcome(subject.span, recipe, budget, &|_| {}));
            done.fetch_add(1, Ordering::Relaxed);
            outcome
        });
        let (mut units, mut outcomes) = (Vec::new(), Vec::new());
        for (subject, examined) in plan.subjects.into_iter().zip(examined) {
            diagnostics.extend(examined.iter().flat_map(|outcome| &outcome.diagnostics).cloned());
            outcomes.extend(examined.clone());
            let settled = subject.verdict.map(|verdict| Arc::new(Outcome::unexamined(verdict, Vec::new())));
            if let Some(outcome) = settled.or(examined).filter(|_| subject.is_unit) {
                units.push(Unit {
                    name: subject.name,
                    span: subject.span,
                    verdict: outcome.verdict,
                    witness: outcome.witness.clone(),
                    unsettled: outcome.unsettled.clone(),
                    premises: outcome.premises.clone(),
                });
            }
        }
        excuse_waivers(&mut diagnostics, &outcomes);
        let order = reading_order(files);
        units.sort_by_key(|unit| order(unit.span));
        Ok(Report { units, diagnostics: tidy(diagnostics, files) })
    }

    /// The one unit of the files, or the one called `main`. Nothing is proved about it.
    pub fn design(&self, files: &[Arc<File>], main: Option<&str>) -> Result<Design, NoDesign> {
        let (name, recipe) = self.only_unit(files, main)?;
        let (settings, _) = self.file(name.file).map(|file| self.settings_for(&file)).unwrap_or_default();
        let design =
            guarded(name, || recipe.design(&settings, &Budget::unlimited())).unwrap_or_else(|fault| Err(vec![*fault]));
        design.map_err(|diagnostics| NoDesign::Invalid(tidy(diagnostics, files)))
    }

    pub(crate) fn only_unit(&self, files: &[Arc<File>], main: Option<&str>) -> Result<(Span, Recipe), NoDesign> {
        let mut plan = self.plan_for(files, main).map_err(NoDesign::UnknownMain)?;
        plan.diagnostics.extend(files.iter().flat_map(|file| self.settings_for(file).1));
        plan.subjects.retain(|subject| subject.is_unit);
        let is_valid = !plan.diagnostics.iter().any(Diagnostic::is_error);
        if is_valid && plan.subjects.len() != 1 {
            return Err(NoDesign::Choice(plan.subjects.into_iter().map(|unit| unit.name).collect()));
        }
        let unit = plan.subjects.pop().filter(|_| is_valid).and_then(|unit| Some((unit.span, unit.recipe?)));
        unit.ok_or_else(|| NoDesign::Invalid(tidy(plan.diagnostics, files)))
    }
}

/// Sorts, and drops what is said twice, as it is about a module that is run twice.
pub(crate) fn tidy(mut diagnostics: Vec<Diagnostic>, files: &[Arc<File>]) -> Vec<Diagnostic> {
    let mut seen = FxHashSet::default();
    let is_new = diagnostics.iter().map(|diagnostic| {
        let places: Vec<Span> = diagnostic.related.iter().map(|related| related.span).collect();
        seen.insert((diagnostic.code, diagnostic.span, &diagnostic.message, places))
    });
    let mut is_new = is_new.collect::<Vec<bool>>().into_iter();
    diagnostics.retain(|_| is_new.next() == Some(true));
    let order = reading_order(files);
    diagnostics.sort_by_cached_key(|diagnostic| order(diagnostic.span));
    diagnostics
}

fn reading_order(files: &[Arc<File>]) -> impl Fn(Span) -> (usize, Span) + use<> {
    let ranks: FxHashMap<FileId, usize> = files.iter().enumerate().map(|(rank, file)| (file.id, rank)).collect();
    move |span| (ranks.get(&span.file).copied().unwrap_or(usize::MAX), span)
}
