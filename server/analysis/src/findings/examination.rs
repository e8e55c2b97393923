//! What the prover has found of a design, for the questions that come later.

use std::borrow::Cow;
use std::sync::Arc;

use causeway_circuit::{Circuit, Cycle, Design};
use causeway_workspace::cache::Slots;

use super::goal_result::GoalResult;
use super::judged::JudgedDesign;

pub struct Examination {
    pub design: Arc<Design>,
    /// The circuit that was judged, if that is not the design's own.
    opened: Option<Circuit>,
    pub cycles: Vec<Cycle>,
    /// One for each cycle, and then one for each check.
    pub results: Vec<GoalResult>,
    /// For what is found out later: dead code, and fixes.
    pub(crate) cache: Slots,
}

impl Examination {
    pub(super) fn new(
        design: Arc<Design>,
        opened: Option<Circuit>,
        cycles: Vec<Cycle>,
        results: Vec<GoalResult>,
    ) -> Examination {
        Examination { design, opened, cycles, results, cache: Slots::default() }
    }

    pub fn judged(&self) -> JudgedDesign<'_> {
        JudgedDesign::new(
            &self.design,
            Cow::Borrowed(self.opened.as_ref().unwrap_or(&self.design.circuit)),
            self.cycles.clone(),
        )
    }
}
