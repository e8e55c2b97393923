//! Examines one design, unless nothing that goes into it has changed since the last time.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use causeway_prove::Budget;
use causeway_source::{Code, Diagnostic, Span};
use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::findings::{Analysis, examine};
use crate::guard::guarded;
use crate::plan::Recipe;
use crate::{Settings, Snapshot, Verdict};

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
}

/// A module may be part of several units, and a waiver in it is unused only if none of them needs it.
pub(crate) fn excuse_waivers(diagnostics: &mut Vec<Diagnostic>, outcomes: &[Arc<Outcome>]) {
    let used: FxHashSet<&Span> = outcomes.iter().flat_map(|outcome| &outcome.used_waivers).collect();
    diagnostics.retain(|diagnostic| diagnostic.code != Code::UnusedWaiver || !used.contains(&diagnostic.span));
}

/// The last outcome of each module of a file, by the place of its name.
#[derive(Default)]
pub(crate) struct Outcomes(Mutex<FxHashMap<Span, Remembered>>);

struct Remembered {
    ingredients: Vec<(u64, u32)>,
    settings: Settings,
    outcome: Arc<Outcome>,
}

impl Snapshot {
    pub(crate) fn remembered_outcome(&self, name: Span, recipe: &Recipe) -> Option<Arc<Outcome>> {
        self.last_outcome(name, recipe).filter(|outcome| outcome.is_final)
    }

    pub(crate) fn outcome(&self, name: Span, recipe: &Recipe, budget: &Budget, on_early: OnEarly) -> Arc<Outcome> {
        if let Some(outcome) = self.remembered_outcome(name, recipe) {
            return outcome;
        }
        if budget.is_cancelled() {
            return Arc::new(Outcome::unexamined(Verdict::Unknown, Vec::new()));
        }
        let outcome = Arc::new(self.examine(name, recipe, &|| budget.clone(), on_early));
        if !budget.is_cancelled() {
            self.remember(name, recipe, &outcome);
        }
        outcome
    }

    /// For a trial, whose text and shortened time must not replace what is remembered.
    pub(crate) fn passing_outcome(&self, name: Span, recipe: &Recipe, budget: &Budget) -> Arc<Outcome> {
        self.remembered_outcome(name, recipe).unwrap_or_else(|| {
            Arc::new(match budget.is_cancelled() {
                true => Outcome::unexamined(Verdict::Unknown, Vec::new()),
                false => self.examine(name, recipe, &|| budget.clone(), &|_| {}),
            })
        })
    }

    /// How a command that is run in the project's folder names a file.
    fn path_in_project(&self, name: Span) -> Option<String> {
        let file = self.file(name.file)?;
        let path = file.location.path()?;
        let inner = self.workspace.folders.iter().rev().find_map(|folder| path.strip_prefix(folder).ok());
        Some(inner.map_or_else(|| file.name(), |inner| inner.display().to_string()))
    }

    /// What is known now, or else what a short budget finds. That starts to run once the design is built.
    pub(crate) fn provisional_outcome(&self, name: Span, recipe: &Recipe, budget: impl Fn() -> Budget) -> Arc<Outcome> {
        self.last_outcome(name, recipe).unwrap_or_else(|| {
            let outcome = self.examine(name, recipe, &budget, &|_| {});
            let is_final = outcome.diagnostics.iter().all(|diagnostic| diagnostic.code != Code::Undecided);
            let outcome = Arc::new(Outcome { is_final, ..outcome });
            if !budget().is_cancelled() {
                self.remember(name, recipe, &outcome);
            }
            outcome
        })
    }

    fn examine(&self, name: Span, recipe: &Recipe, budget: &dyn Fn() -> Budget, on_early: OnEarly) -> Outcome {
        let file = self.file(name.file);
        let settings = file.as_ref().map(|file| self.settings_for(file).0).unwrap_or_default();
        let heritage = file.as_ref().and_then(|file| file.heritage.as_deref());
        let earlier = || heritage.and_then(|heritage| heritage.take_design(&recipe.root));
        let outcome = guarded(name, || match recipe.design_after(earlier(), &settings, &budget()) {
            Ok(design) => {
                let lowered = design.circuit.wire_count() - design.kept_wires;
                self.workspace.store.wires_lowered.fetch_add(lowered as u64, Ordering::Relaxed);
                let found = examine(
                    design,
                    self.path_in_project(name).as_deref(),
                    !self.workspace.keeps_designs,
                    &self.workspace.store.proofs,
                    &budget().limited_to(settings.time_limit()),
                    on_early,
                );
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
                    analysis: self.workspace.keeps_designs.then(|| Arc::new(found.analysis)),
                    is_final: true,
                }
            }
            Err(diagnostics) if diagnostics.iter().any(Diagnostic::is_error) => {
                Outcome::unexamined(Verdict::Invalid, diagnostics)
            }
            Err(diagnostics) => Outcome::unexamined(Verdict::Unknown, diagnostics),
        });
        let outcome = outcome.unwrap_or_else(|fault| Outcome::unexamined(Verdict::Unknown, vec![*fault]));
        if let Some((heritage, analysis)) = heritage.zip(outcome.analysis.as_ref()) {
            heritage.keep(&recipe.root, analysis);
        }
        outcome
    }

    fn last_outcome(&self, name: Span, recipe: &Recipe) -> Option<Arc<Outcome>> {
        let file = self.file(name.file)?;
        let (settings, _) = self.settings_for(&file);
        let still_holds = |last: &&Remembered| last.ingredients == recipe.ingredients && last.settings == settings;
        file.outcomes.0.lock().get(&name).filter(still_holds).map(|last| last.outcome.clone())
    }

    fn remember(&self, name: Span, recipe: &Recipe, outcome: &Arc<Outcome>) {
        let is_news = outcome.is_final || self.last_outcome(name, recipe).is_none();
        if let Some(file) = self.file(name.file).filter(|_| is_news) {
            let (ingredients, (settings, _)) = (recipe.ingredients.clone(), self.settings_for(&file));
            file.outcomes.0.lock().insert(name, Remembered { ingredients, settings, outcome: outcome.clone() });
        }
    }
}
