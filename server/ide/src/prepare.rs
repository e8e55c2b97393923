//! Work for the pause after an edit, which makes the answer to the next one come sooner.

use std::sync::Arc;
use std::time::Duration;

use causeway_prove::{Budget, Goal, Prover};

use crate::guard::guarded;
use crate::{File, Snapshot};

const TIME_LIMIT: Duration = Duration::from_secs(1);
/// The prover keeps the lemmas of only a few cones.
const MOST_LOOPS: usize = 2;

impl Snapshot {
    /// A failure is often found without the invariants that a proof needs, and the next edit may well mend it.
    pub fn prepare_for_mending(&self, file: &Arc<File>, budget: &Budget) {
        let budget = budget.limited_to(TIME_LIMIT);
        let prepare = || {
            for subject in self.plan(std::slice::from_ref(file)).subjects {
                let outcome = subject.recipe.and_then(|recipe| self.remembered_outcome(subject.span, &recipe));
                let Some(analysis) = outcome.as_ref().and_then(|outcome| outcome.analysis.as_deref()) else { continue };
                let mut failing: Vec<usize> = (0..analysis.cycles.len()).collect();
                failing.retain(|&cycle| !analysis.rulings[cycle].holds());
                if failing.is_empty() || analysis.design.circuit.state_shape().is_none() {
                    continue;
                }
                let scene = analysis.scene();
                let prover = Prover::new(&scene.circuit, &scene.cycles, &self.workspace.store.proofs);
                failing.iter().rev().take(MOST_LOOPS).for_each(|&cycle| prover.prepare(Goal::Settles(cycle), &budget));
            }
        };
        // A fault here spoils no result, and comes up again when the work is needed.
        let _ = guarded(file.start(), prepare);
    }
}
