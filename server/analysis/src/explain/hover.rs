//! Puts a hover together.

use std::sync::Arc;

use causeway_circuit::InstanceId;
use causeway_source::{Span, nearest_name};
use causeway_workspace::File;

use super::declaration;
use super::explainer::Explainer;
use super::focus::Focus;
use super::page::{Links, Page};
use super::time_limit::TimeLimit;
use crate::analysis::Analysis;
use crate::findings::Run;
use crate::names::{Naming, Symbol};

pub struct Hover {
    pub span: Span,
    pub text: String,
}

impl Analysis {
    pub fn hover(&self, file: &Arc<File>, offset: usize, time_limit: TimeLimit, links: Links) -> Option<Hover> {
        let symbol = match self.naming(file)? {
            Naming::Table(_) => self.symbol_at(file, offset),
            Naming::HoversOnly(names) => names.symbol_at(self, file, offset),
        };
        self.hover_of(file, symbol, offset, time_limit, links)
    }

    fn hover_of(
        &self,
        file: &Arc<File>,
        symbol: Option<Symbol>,
        offset: usize,
        time_limit: TimeLimit,
        links: Links,
    ) -> Option<Hover> {
        let outcomes = self.outcomes_now(file, time_limit);
        let place = Span::new(file.id, offset..offset);
        let focused = outcomes.iter().filter_map(|outcome| {
            let examination = outcome.examination.as_deref()?;
            Some((examination, Focus::find(&examination.design, symbol.as_ref(), place)?, !outcome.is_final))
        });
        let best = focused.min_by_key(|(examination, focus, _)| focus.interest(examination));

        let mut page = Page::new(self, file.id, links);
        let Some((examination, focus, is_proving)) = best else {
            // It may be any name, of which the language's own server knows more.
            self.navigation(file)?;
            declaration::introduce(&mut page, symbol.as_ref()?);
            return Some(Hover { span: symbol?.span, text: page.finish() });
        };
        let limit = self.settings_for(file).0.time_limit();
        let (judged, cache) = (examination.judged(), &self.workspace.cache().proofs);
        let explainer = Explainer {
            judged: &judged,
            results: &examination.results,
            focus: &focus,
            cache,
            is_proving,
            budget: &|| time_limit.budget(limit, is_proving),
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
    pub fn explain(&self, file: &Arc<File>, name: &str, time_limit: TimeLimit) -> Vec<String> {
        let outcomes = self.outcomes_now(file, time_limit);
        let signals = || {
            outcomes
                .iter()
                .filter_map(|outcome| outcome.examination.as_deref())
                .flat_map(|examination| &examination.design.signals)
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
            .filter_map(|(offset, symbol)| Some(self.hover_of(file, symbol, offset, time_limit, None)?.text))
            .collect()
    }

    /// The signal of the file that `name` most likely misspells.
    pub fn nearest_signal(&self, file: &Arc<File>, name: &str) -> Option<String> {
        let outcomes = self.outcomes_now(file, TimeLimit::Interactive);
        let signals = outcomes
            .iter()
            .filter_map(|outcome| outcome.examination.as_deref())
            .flat_map(|examination| &examination.design.signals);
        nearest_name(
            name,
            signals.filter(|signal| signal.declaration.file == file.id).map(|signal| signal.name.as_str()),
        )
        .map(str::to_owned)
    }
}

impl Explainer<'_> {
    fn causality(&self, page: &mut Page) {
        let own = self.focus.loops(&self.judged.cycles, self.results);
        let failing = (0..self.judged.cycles.len()).filter(|&cycle| self.results[cycle].witness().is_some());
        let nearest = failing.min_by_key(|&cycle| {
            (own.first() != Some(&cycle), !self.focus.feeds(self.judged, cycle), self.results[cycle].instants())
        });
        if let Some((cycle, witness)) = nearest.and_then(|cycle| Some((cycle, self.results[cycle].witness()?))) {
            let mut run = Run::new(self.judged, witness.clone());
            let steps = self.failing_instant(page, &mut run, cycle);
            if !steps.is_empty() || self.focus.feeds(self.judged, cycle) {
                self.table(page, &mut run, cycle, &steps);
            }
        }
        if let Some(&cycle) = own.first() {
            self.conditions(page, cycle);
        }
    }
}
