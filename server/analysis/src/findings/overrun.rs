//! What cannot be decided because an instantaneous loop of `goto`s is cut off before its end.

use causeway_circuit::{CheckKind, Lit, Value};
use causeway_prove::{Outcome, Witness};
use causeway_source::{Code, Diagnostic, Span};

use super::goal_result::GoalResult;
use super::judged::JudgedDesign;
use super::run::Run;

impl JudgedDesign<'_> {
    /// The `goto` at which the circuit is cut off, with its wire and the position of its result.
    fn overrun(&self) -> Option<(usize, Lit, Span)> {
        self.design.checks.iter().zip(self.cycles.len()..).find_map(|(check, goal)| match check.kind {
            CheckKind::Overrun(span) => Some((goal, check.violated, span)),
            _ => None,
        })
    }

    /// Whether the circuit is known to show every run of the program.
    pub(crate) fn is_complete(&self, results: &[GoalResult]) -> bool {
        self.overrun().is_none_or(|(goal, ..)| results[goal].holds())
    }

    /// If a run can reach the cut, only the failures that keep clear of it are certain.
    pub(super) fn doubt_beyond_the_cut(&self, results: &mut [GoalResult]) {
        let Some((own, is_reached, span)) = self.overrun().filter(|_| !self.is_complete(results)) else { return };
        let keeps_clear = |witness: &Witness| {
            let mut is_clear = true;
            Run::new(self, witness.clone()).each_instant(|values| {
                is_clear &= is_reached.value_in(values) != Value::One;
            });
            is_clear
        };
        for (goal, result) in results.iter_mut().enumerate() {
            let is_masked = matches!(result, GoalResult::Prover(Outcome::Masked));
            if goal == own || !is_masked && !result.witness().is_some_and(keeps_clear) {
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
                let check = self.design.checks.get(check?)?;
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
