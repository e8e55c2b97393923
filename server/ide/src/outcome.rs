//! Examines one design, unless nothing that goes into it has changed since the last time.

use std::sync::Arc;

use causeway_prove::Budget;
use causeway_source::{Code, Diagnostic, Span};
use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::findings::examine;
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
        let file = self.file(name.file)?;
        let (settings, _) = self.settings_for(&file);
        let still_holds = |last: &&Remembered| last.ingredients == recipe.ingredients && last.settings == settings;
        file.outcomes.0.lock().get(&name).filter(still_holds).map(|last| last.outcome.clone())
    }

    pub(crate) fn outcome(&self, name: Span, recipe: &Recipe, budget: &Budget, on_early: OnEarly) -> Arc<Outcome> {
        let Some(file) = self.file(name.file).filter(|_| !budget.is_cancelled()) else {
            return Arc::new(Outcome::unexamined(Verdict::Unknown, Vec::new()));
        };
        if let Some(outcome) = self.remembered_outcome(name, recipe) {
            return outcome;
        }
        let (settings, _) = self.settings_for(&file);
        let outcome = guarded(name, || match recipe.design(&settings) {
            Ok(design) => {
                let budget = budget.limited_to(settings.time_limit());
                let found = examine(&design, &self.workspace.store.proofs, &budget, on_early);
                let unused = found.diagnostics.iter().filter(|diagnostic| diagnostic.code == Code::UnusedWaiver);
                let unused: FxHashSet<Span> = unused.map(|diagnostic| diagnostic.span).collect();
                let waivers = design.waivers.iter().map(|waiver| waiver.span);
                Outcome {
                    used_waivers: waivers.filter(|span| !unused.contains(span)).collect(),
                    verdict: found.verdict,
                    witness: found.witness,
                    unsettled: found.unsettled,
                    premises: found.premises,
                    diagnostics: found.diagnostics,
                }
            }
            Err(diagnostics) => Outcome::unexamined(Verdict::Invalid, diagnostics),
        });
        let outcome = Arc::new(outcome.unwrap_or_else(|fault| Outcome::unexamined(Verdict::Unknown, vec![*fault])));
        if !budget.is_cancelled() {
            let remembered = Remembered { ingredients: recipe.ingredients.clone(), settings, outcome: outcome.clone() };
            file.outcomes.0.lock().insert(name, remembered);
        }
        outcome
    }
}
