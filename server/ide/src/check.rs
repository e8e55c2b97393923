//! What the command line asks: the verdicts of some files, or one design to run.

use std::sync::{Arc, OnceLock};

use causeway_circuit::Design;
use causeway_prove::Budget;
use causeway_source::{Code, Diagnostic, FileId, Span, on_all_cores};
use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::guard::guarded;
use crate::ordered::{OnEvent, OrderedResults};
use crate::outcome::{Outcome, excuse_waivers};
use crate::plan::{Recipe, Subject};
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

impl Unit {
    pub(crate) fn of(subject: &Subject, examined: Option<&Outcome>) -> Option<Unit> {
        let settled = subject.verdict.map(|verdict| Outcome::unexamined(verdict, Vec::new()));
        let outcome = settled.as_ref().or(examined).filter(|_| subject.is_unit)?;
        Some(Unit {
            name: subject.name.clone(),
            span: subject.span,
            verdict: outcome.verdict,
            witness: outcome.witness.clone(),
            unsettled: outcome.unsettled.clone(),
            premises: outcome.premises.clone(),
        })
    }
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
    /// `on_event` hears of the progress, and of all that is in the report as soon as its turn has come.
    pub fn check(
        &self,
        files: &[Arc<File>],
        main: Option<&str>,
        budget: &Budget,
        on_event: OnEvent,
    ) -> Result<Report, UnknownMain> {
        on_all_cores(files, |file| file.syntax().is_ok());
        let mut plan = self.plan_for(files, main)?;
        plan.diagnostics.extend(files.iter().flat_map(|file| self.settings_for(file).1));
        let order = reading_order(files);
        let examined = vec![OnceLock::new(); plan.subjects.len()];
        // They are taken up in the order in which they are told, so that the first result comes early.
        let mut queue: Vec<_> = plan.subjects.iter().zip(&examined).collect();
        queue.sort_by_key(|(subject, _)| order(subject.span));
        let subjects = queue.iter().map(|&(subject, _)| subject).collect();
        let results = Mutex::new(OrderedResults::start(subjects, &plan.diagnostics, &order, on_event));
        on_all_cores(&Vec::from_iter(queue.iter().enumerate()), |&(position, &(subject, slot))| {
            let examine = |recipe| slot.get_or_init(|| self.outcome(subject.span, recipe, budget, &|_| {}));
            let outcome = subject.recipe.as_ref().map(examine);
            results.lock().add(position, outcome.map(Arc::as_ref));
        });

        let units = queue.iter().filter_map(|(subject, slot)| Unit::of(subject, slot.get().map(Arc::as_ref))).collect();
        let outcomes: Vec<Arc<Outcome>> = examined.iter().filter_map(OnceLock::get).cloned().collect();
        let found = outcomes.iter().flat_map(|outcome| &outcome.diagnostics);
        let mut diagnostics = plan.diagnostics.iter().chain(found).cloned().collect();
        excuse_waivers(&mut diagnostics, &outcomes);
        let diagnostics = tidy(diagnostics, files);
        results.into_inner().finish(&diagnostics);
        Ok(Report { units, diagnostics })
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

fn reading_order(files: &[Arc<File>]) -> impl Fn(Span) -> (usize, Span) + use<> {
    let ranks: FxHashMap<FileId, usize> = files.iter().enumerate().map(|(rank, file)| (file.id, rank)).collect();
    move |span| (ranks.get(&span.file).copied().unwrap_or(usize::MAX), span)
}
