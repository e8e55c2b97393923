//! How far the examination of a unit has got, so that a question need neither repeat it nor wait for its end.

use std::sync::Arc;
use std::time::{Duration, Instant};

use causeway_circuit::Design;
use causeway_prove::{Budget, Outcome};
use parking_lot::{Condvar, Mutex};
use rustc_hash::FxHashMap;

const BUDGET_CHECK_INTERVAL: Duration = Duration::from_millis(10);

#[derive(Default)]
pub(crate) struct Progress {
    stage: Mutex<Stage>,
    changed: Condvar,
}

#[derive(Default)]
enum Stage {
    #[default]
    Lowering,
    Proving(Instant, Interim),
    Over,
}

#[derive(Clone)]
pub(crate) struct Interim {
    pub design: Arc<Design>,
    /// By the position of the goal.
    decided: FxHashMap<usize, Outcome>,
}

impl Interim {
    pub fn outcome(&self, goal: usize) -> Outcome {
        self.decided.get(&goal).cloned().unwrap_or(Outcome::Unknown { safe_instants: 0 })
    }

    pub fn decided_count(&self) -> usize {
        self.decided.len()
    }
}

impl Progress {
    pub fn begin_proofs(&self, design: &Arc<Design>) {
        self.enter(Stage::Proving(Instant::now(), Interim { design: design.clone(), decided: FxHashMap::default() }));
    }

    pub fn note(&self, goal: usize, outcome: &Outcome) {
        if let Stage::Proving(_, interim) = &mut *self.stage.lock() {
            interim.decided.insert(goal, outcome.clone());
        }
    }

    pub fn end(&self) {
        self.enter(Stage::Over);
    }

    /// What is known once the proofs have run for so long, or `None` if they end sooner.
    pub fn after(&self, time_limit: Duration) -> Option<Interim> {
        let mut stage = self.stage.lock();
        loop {
            match &*stage {
                Stage::Lowering => self.changed.wait(&mut stage),
                Stage::Proving(since, interim) => match time_limit.checked_sub(since.elapsed()) {
                    Some(rest) => _ = self.changed.wait_for(&mut stage, rest),
                    None => return Some(interim.clone()),
                },
                Stage::Over => return None,
            }
        }
    }

    /// Returns when the examination is over, or soon after the budget is.
    pub fn wait_for_end(&self, budget: &Budget) {
        let mut stage = self.stage.lock();
        while !matches!(*stage, Stage::Over) && !budget.is_exhausted() {
            self.changed.wait_for(&mut stage, BUDGET_CHECK_INTERVAL);
        }
    }

    fn enter(&self, stage: Stage) {
        *self.stage.lock() = stage;
        self.changed.notify_all();
    }
}
