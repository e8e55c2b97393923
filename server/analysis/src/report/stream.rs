//! Passes on the results of a check as they come, but in the order of the text, so that timing never shows in them.

use causeway_source::{Code, Diagnostic, Span};
use causeway_workspace::Unit;
use rustc_hash::FxHashSet;

use super::order::{Identity, identity};
use super::unit_report::UnitReport;
use crate::outcome::UnitOutcome;

pub enum CheckEvent<'a> {
    /// `awaited` is the first unit that is not done, or `None` once all are.
    Progress { awaited: Option<&'a str>, done: usize, total: usize },
    /// The diagnostics that have not been told yet, and the unit whose verdict follows them.
    ///
    /// The static diagnostics come before the first unit, and the unused waivers after the last.
    Result { diagnostics: &'a [&'a Diagnostic], unit: Option<&'a UnitReport> },
}

pub(crate) type OnEvent<'a> = &'a mut (dyn FnMut(CheckEvent) + Send);
pub(crate) type ReadingOrder<'a> = &'a (dyn Fn(Span) -> (usize, Span) + Sync);

pub(crate) struct OrderedResults<'a> {
    /// In reading order.
    units: Vec<&'a Unit>,
    /// By position in `units`, for those that are done. One that is not valid has no outcome.
    outcomes: Vec<Option<Option<&'a UnitOutcome>>>,
    done: usize,
    /// The first unit whose result has not been told.
    next: usize,
    told: FxHashSet<Identity<'a>>,
    order: ReadingOrder<'a>,
    on_event: OnEvent<'a>,
}

impl<'a> OrderedResults<'a> {
    pub fn start(
        units: Vec<&'a Unit>,
        static_diagnostics: &'a [Diagnostic],
        order: ReadingOrder<'a>,
        on_event: OnEvent<'a>,
    ) -> OrderedResults<'a> {
        let outcomes = vec![None; units.len()];
        let mut results =
            OrderedResults { units, outcomes, done: 0, next: 0, told: FxHashSet::default(), order, on_event };
        results.tell_progress(0);
        results.tell(static_diagnostics.iter().filter(|found| !must_wait(found)), None);
        results
    }

    pub fn add(&mut self, position: usize, outcome: Option<&'a UnitOutcome>) {
        self.outcomes[position] = Some(outcome);
        self.done += 1;
        let ready = self.outcomes[self.next..].iter().take_while(|outcome| outcome.is_some()).count();
        self.tell_progress(self.next + ready);
        while let Some(&Some(outcome)) = self.outcomes.get(self.next) {
            let diagnostics = outcome.into_iter().flat_map(|outcome| &outcome.diagnostics);
            self.tell(diagnostics.filter(|found| !must_wait(found)), UnitReport::of(self.units[self.next], outcome));
            self.next += 1;
        }
    }

    /// `all` are the diagnostics of the whole report.
    pub fn finish(mut self, all: &'a [Diagnostic]) {
        self.tell(all.iter().filter(|found| must_wait(found)), None);
    }

    fn tell_progress(&mut self, awaited: usize) {
        let awaited = self.units.get(awaited).map(|unit| unit.name.as_str());
        (self.on_event)(CheckEvent::Progress { awaited, done: self.done, total: self.units.len() });
    }

    fn tell(&mut self, diagnostics: impl Iterator<Item = &'a Diagnostic>, unit: Option<UnitReport>) {
        let mut new: Vec<_> = diagnostics.filter(|found| self.told.insert(identity(found))).collect();
        new.sort_by_cached_key(|found| (self.order)(found.span));
        if !new.is_empty() || unit.is_some() {
            (self.on_event)(CheckEvent::Result { diagnostics: &new, unit: unit.as_ref() });
        }
    }
}

/// A later unit may need the waiver.
fn must_wait(diagnostic: &Diagnostic) -> bool {
    diagnostic.code == Code::UnusedWaiver
}
