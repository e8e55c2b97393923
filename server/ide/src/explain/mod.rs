//! What the editor shows on top of the text: hovers, values along a failing loop, verdicts, and pictures.

mod access;
mod chain;
mod conditions;
mod dead_code;
mod declaration;
mod facts;
mod focus;
mod graph;
mod hints;
mod page;
mod picture;
mod table;
mod value;

use std::sync::Arc;
use std::time::Duration;

use causeway_circuit::InstanceId;
use causeway_prove::{Budget, Cache};
use causeway_source::{FileId, Span, nearest_name};

use crate::findings::{Ruling, Run, Scene};
use crate::outcome::Outcome;
use crate::plan::Recipe;
use crate::{File, Snapshot, Symbol};
use focus::Focus;
pub use hints::{Lens, ValueHint};
use page::Page;
pub use picture::{LoopView, Timeline};

const MOMENT: Duration = Duration::from_millis(150);
/// While the proofs of a unit outlast a moment, its other hard questions would too, and would take their cores.
const GLANCE: Duration = Duration::from_millis(10);

/// How long an answer may take to prove what is not known yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Patience {
    /// Someone is waiting at the cursor.
    Moment,
    /// As the settings allow.
    Full,
}

impl Patience {
    /// For each of the few questions that one answer asks.
    fn budget(self, limit: Duration, is_proving: bool) -> Budget {
        Budget::unlimited().limited_to(match self {
            Patience::Moment if is_proving => limit.min(GLANCE),
            Patience::Moment => limit.min(MOMENT),
            Patience::Full => limit,
        })
    }
}

/// The address of a file, for links. With none, the text is plain and not Markdown.
pub type Links<'a> = Option<&'a dyn Fn(FileId) -> Option<String>>;

pub struct Hover {
    pub span: Span,
    pub text: String,
}

/// All that the parts of a hover share.
struct Explainer<'a> {
    scene: &'a Scene<'a>,
    rulings: &'a [Ruling],
    focus: &'a Focus<'a>,
    cache: &'a Cache,
    /// The rulings that are open may yet be decided.
    is_proving: bool,
    budget: &'a dyn Fn() -> Budget,
}

impl Snapshot {
    pub fn hover(&self, file: &Arc<File>, offset: usize, patience: Patience, links: Links) -> Option<Hover> {
        let is_verilog = file.language == Some(crate::Language::Verilog);
        let symbol =
            if is_verilog { crate::verilog::symbol_at(self, file, offset) } else { self.symbol_at(file, offset) };
        self.hover_of(file, symbol, offset, patience, links)
    }

    fn hover_of(
        &self,
        file: &Arc<File>,
        symbol: Option<Symbol>,
        offset: usize,
        patience: Patience,
        links: Links,
    ) -> Option<Hover> {
        let is_verilog = file.language == Some(crate::Language::Verilog);
        let outcomes = self.outcomes_now(file, patience);
        let place = Span::new(file.id, offset..offset);
        let focused = outcomes.iter().filter_map(|outcome| {
            let analysis = outcome.analysis.as_deref()?;
            Some((analysis, Focus::find(&analysis.design, symbol.as_ref(), place)?, !outcome.is_final))
        });
        let best = focused.min_by_key(|(analysis, focus, _)| focus.interest(analysis));

        let mut page = Page::new(self, file.id, links);
        let Some((analysis, focus, is_proving)) = best else {
            // It may be any name, of which the user's Verilog server knows more.
            if is_verilog {
                return None;
            }
            declaration::introduce(&mut page, symbol.as_ref()?);
            return Some(Hover { span: symbol?.span, text: page.finish() });
        };
        let limit = self.settings_for(file).0.time_limit();
        let (scene, cache) = (analysis.scene(), &self.workspace.store.proofs);
        let explainer = Explainer {
            scene: &scene,
            rulings: &analysis.rulings,
            focus: &focus,
            cache,
            is_proving,
            budget: &|| patience.budget(limit, is_proving),
        };
        explainer.causality(&mut page);
        explainer.access(&mut page);
        page.rule();
        symbol.iter().for_each(|symbol| declaration::introduce(&mut page, symbol));
        explainer.uses(&mut page);
        explainer.range(&mut page);
        Some(Hover { span: focus.span, text: page.finish() })
    }

    /// The hover of each declaration of that name in the file, in plain text. If a unit has one, only its own speak.
    pub fn explain(&self, file: &Arc<File>, name: &str, patience: Patience) -> Vec<String> {
        let outcomes = self.outcomes_now(file, patience);
        let signals = || {
            outcomes
                .iter()
                .filter_map(|outcome| outcome.analysis.as_deref())
                .flat_map(|analysis| &analysis.design.signals)
        };
        let is_own = |symbol: &Symbol| {
            signals().any(|signal| {
                Some(signal.declaration) == symbol.declaration && signal.instance == InstanceId::default()
            })
        };
        let (own, others): (Vec<Symbol>, Vec<Symbol>) = self.symbols_named(file, name).into_iter().partition(is_own);
        let symbols = if own.is_empty() { others } else { own };
        symbols
            .into_iter()
            .map(|symbol| (symbol.span.start as usize, Some(symbol)))
            .filter_map(|(offset, symbol)| Some(self.hover_of(file, symbol, offset, patience, None)?.text))
            .collect()
    }

    /// The signal of the file that `name` most likely misspells.
    pub fn nearest_signal(&self, file: &Arc<File>, name: &str) -> Option<String> {
        let outcomes = self.outcomes_now(file, Patience::Moment);
        let signals = outcomes
            .iter()
            .filter_map(|outcome| outcome.analysis.as_deref())
            .flat_map(|analysis| &analysis.design.signals);
        nearest_name(
            name,
            signals.filter(|signal| signal.declaration.file == file.id).map(|signal| signal.name.as_str()),
        )
        .map(str::to_owned)
    }

    /// Those of the units of a file, and of the units that use it.
    fn outcomes_now(&self, file: &Arc<File>, patience: Patience) -> Vec<Arc<Outcome>> {
        let subjects = self.plan(std::slice::from_ref(file)).subjects.into_iter().chain(self.plan_users(file).subjects);
        subjects
            .filter_map(|subject| Some(self.outcome_now(subject.span, subject.recipe.as_ref()?, patience)))
            .collect()
    }

    fn outcome_now(&self, name: Span, recipe: &Recipe, patience: Patience) -> Arc<Outcome> {
        match patience {
            Patience::Full => self.outcome(name, recipe, &self.lifetime, &|_| {}),
            Patience::Moment => self.provisional_outcome(name, recipe, &self.lifetime, MOMENT),
        }
    }
}

impl Explainer<'_> {
    fn causality(&self, page: &mut Page) {
        let own = self.focus.loops(&self.scene.cycles, self.rulings);
        let failing = (0..self.scene.cycles.len()).filter(|&cycle| self.rulings[cycle].witness().is_some());
        let nearest = failing.min_by_key(|&cycle| {
            (own.first() != Some(&cycle), !self.focus.feeds(self.scene, cycle), self.rulings[cycle].instants())
        });
        if let Some((cycle, witness)) = nearest.and_then(|cycle| Some((cycle, self.rulings[cycle].witness()?))) {
            let mut run = Run::new(self.scene, witness.clone());
            let steps = self.failing_instant(page, &mut run, cycle);
            if !steps.is_empty() || self.focus.feeds(self.scene, cycle) {
                self.table(page, &mut run, cycle, &steps);
            }
        }
        if let Some(&cycle) = own.first() {
            self.conditions(page, cycle);
        }
    }
}
