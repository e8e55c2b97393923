//! Sweeps the logic in front of many goals once, where each would otherwise sweep most of it again.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxHashMap;

use super::proved_merges;
use crate::budget::{Attempt, Budget};
use crate::cone::{CircuitIndex, Cone, Failure, Merges};
use crate::sat::Problem;
use crate::{Cache, Goal};

const CONFLICTS: usize = 400;

#[derive(Default)]
pub struct SharedSweep {
    is_wanted: AtomicBool,
    /// `None` if it was not worth it, or took too long.
    swept: OnceLock<Option<Swept>>,
}

struct Swept {
    cone: Cone,
    merges: Merges,
    failures: FxHashMap<Goal, Failure>,
}

impl SharedSweep {
    /// A goal has turned out to be hard. Returns whether it should wait for [`SharedSweep::catch_up`].
    pub fn ask(&self) -> bool {
        self.is_wanted.store(true, Ordering::Relaxed);
        self.is_due()
    }

    pub fn is_due(&self) -> bool {
        self.is_wanted.load(Ordering::Relaxed) && self.swept.get().is_none()
    }

    pub fn catch_up(&self, circuit_index: &CircuitIndex, goals: &[Goal], budget: &Budget, cache: &Cache) {
        let sweep = || -> Attempt<Swept> {
            let (cone, failures) = circuit_index.instant_of_all(goals, budget)?;
            let merges = proved_merges(&Problem::new(&cone, budget, cache), CONFLICTS)?.proved;
            Ok(Swept { cone, merges, failures: goals.iter().copied().zip(failures).collect() })
        };
        if self.is_due() {
            self.swept.get_or_init(|| (goals.len() > 1).then(sweep)?.ok());
        }
    }

    /// The goal's instant, in any state, with the merges made.
    pub fn cone(&self, goal: Goal) -> Option<Cone> {
        let Swept { cone, merges, failures } = self.swept.get()?.as_ref()?;
        Some(cone.merged(failures.get(&goal)?, merges, &[]))
    }
}
