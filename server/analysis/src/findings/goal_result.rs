//! What is known of one loop or one check.

use causeway_prove::{Outcome, Witness};
use causeway_source::Span;

#[derive(Clone)]
pub enum GoalResult {
    Prover(Outcome),
    /// The loop may hang, but no output and no register can tell.
    Unobserved,
    /// It fails only if an unknown cell, by its position in the design, gives certain values.
    RestsOnCell(usize),
    /// The circuit is cut off at this `goto`, and the answer may lie beyond.
    BeyondCut(Span),
}

impl GoalResult {
    /// Whether time ran out before a failure in an earlier instant was ruled out.
    pub(super) fn may_fail_before(&self, instant: usize) -> bool {
        match self {
            GoalResult::Prover(Outcome::Fails(witness)) => witness.may_not_be_shortest,
            GoalResult::Prover(Outcome::Unknown { safe_instants }) => safe_instants + 1 < instant,
            _ => false,
        }
    }

    pub fn witness(&self) -> Option<&Witness> {
        if let GoalResult::Prover(Outcome::Fails(witness)) = self { Some(witness) } else { None }
    }

    /// The length of its failing run.
    pub fn instants(&self) -> Option<usize> {
        self.witness().map(|witness| witness.inputs.len())
    }

    pub fn is_open(&self) -> bool {
        matches!(self, GoalResult::Prover(Outcome::Unknown { .. }))
    }

    pub fn holds(&self) -> bool {
        matches!(self, GoalResult::Prover(Outcome::Holds(_)) | GoalResult::Unobserved)
    }
}
