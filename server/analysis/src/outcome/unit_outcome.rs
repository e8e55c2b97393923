//! All that is known of one unit.

use std::sync::Arc;

use causeway_source::{Code, Diagnostic, Span};
use causeway_workspace::Verdict;
use rustc_hash::FxHashSet;

use crate::findings::Examination;

pub(crate) type OnEarly<'a> = &'a (dyn Fn(&[Diagnostic]) + Sync);

pub(crate) struct UnitOutcome {
    pub verdict: Verdict,
    pub witness: Option<Vec<Vec<String>>>,
    pub witness_may_not_be_shortest: bool,
    pub unsettled: Vec<String>,
    pub premises: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
    pub examination: Option<Arc<Examination>>,
    /// More time would not change it, or it has had all the time that the settings allow.
    pub is_final: bool,
    pub used_waivers: Vec<Span>,
}

impl UnitOutcome {
    pub fn unexamined(verdict: Verdict, diagnostics: Vec<Diagnostic>) -> UnitOutcome {
        UnitOutcome {
            verdict,
            witness: None,
            witness_may_not_be_shortest: false,
            unsettled: Vec::new(),
            premises: Vec::new(),
            diagnostics,
            examination: None,
            is_final: true,
            used_waivers: Vec::new(),
        }
    }

    pub fn of_fault(fault: Diagnostic) -> UnitOutcome {
        UnitOutcome::unexamined(Verdict::Unknown, vec![fault])
    }

    pub fn decided_count(&self) -> usize {
        self.examination.iter().flat_map(|examination| &examination.results).filter(|result| !result.is_open()).count()
    }

    /// For one that has not had all its time.
    pub fn provisional(self) -> UnitOutcome {
        UnitOutcome { is_final: self.diagnostics.iter().all(|diagnostic| diagnostic.code != Code::Undecided), ..self }
    }
}

/// A module may be part of several units, and a waiver in it is unused only if none of them needs it.
pub(crate) fn excuse_waivers(diagnostics: &mut Vec<Diagnostic>, outcomes: &[Arc<UnitOutcome>]) {
    let used: FxHashSet<&Span> = outcomes.iter().flat_map(|outcome| &outcome.used_waivers).collect();
    diagnostics.retain(|diagnostic| diagnostic.code != Code::UnusedWaiver || !used.contains(&diagnostic.span));
}
