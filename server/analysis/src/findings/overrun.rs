//! What cannot be decided because an instantaneous loop of `goto`s is cut off before its end.

use causeway_circuit::{CheckKind, Value};
use causeway_prove::{Outcome, Witness};
use causeway_source::{Code, Diagnostic, Span};

use super::goal_result::GoalResult;
use super::judged::JudgedDesign;
use super::run::Run;

impl JudgedDesign<'_> {
    /// Whether the circuit is known to show every run of the program.
    pub(crate) fn is_complete(&self, results: &[GoalResult]) -> bool {
        self.design.overrun().is_none_or(|(check, ..)| results[self.cycles.len() + check].holds())
    }

    /// If a run can reach the cut, only the failures that keep clear of it are certain.
    pub(super) fn doubt_beyond_the_cut(&self, results: &mut [GoalResult]) {
        let Some((own, is_reached, span)) = self.design.overrun().filter(|_| !self.is_complete(results)) else {
            return;
        };
        let keeps_clear = |witness: &Witness| {
            let mut is_clear = true;
            Run::new(self, witness.clone()).each_instant(|values| {
                is_clear &= is_reached.value_in(values) != Value::One;
            });
            is_clear
        };
        for (goal, result) in results.iter_mut().enumerate() {
            let is_masked = matches!(result, GoalResult::Prover(Outcome::Masked));
            if goal == self.cycles.len() + own || !is_masked && !result.witness().is_some_and(keeps_clear) {
                *result = GoalResult::BeyondCut(span);
            }
        }
    }

    pub(super) fn beyond_the_cut(&self, goal: usize, cut: Span) -> Option<Diagnostic> {
        const REASON: &str = "an instantaneous loop may go round more often than can be followed";
        let diagnostic = match (self.cycles.get(goal), goal.checked_sub(self.cycles.len())) {
            (Some(cycle), _) => self
                .on_loop(cycle, Code::Undecided, |names| format!("the loop through {names} is not decided: {REASON}")),
            (None, check) => {
                let check = self.design.claims.checks.get(check?)?;
                if matches!(check.kind, CheckKind::Overrun(_) | CheckKind::RunLasts(_)) {
                    return None;
                }
                let (span, question) = self.question(check);
                Diagnostic::new(Code::Undecided, span, format!("{question} is not decided: {REASON}"))
            }
        };
        Some(
            diagnostic
                .with_related(cut, "this jump closes the instantaneous loop")
                .with_help("put a `pause` in that loop"),
        )
    }
}
