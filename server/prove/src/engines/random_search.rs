//! Long random runs. They cost a fraction of a search, and one that fails shows that looking for a proof is in vain.

use super::engine::{Engine, Progress};
use crate::Witness;
use crate::budget::{Attempt, Budget};
use crate::cone::Cone;
use crate::simulate::{FIRST_LOOK, RandomRuns, random_runs};

const LONGEST_RUN: usize = 512;

pub struct RandomSearch<'a>(pub &'a Cone);

impl RandomSearch<'_> {
    /// The first run that fails, if one does within so many instants. It depends on nothing but the cone.
    pub fn failure_within(&self, instants: usize, budget: &Budget) -> Attempt<Option<Witness>> {
        let runs = random_runs(self.0, instants.min(LONGEST_RUN), budget)?;
        Ok(if let RandomRuns::Failure(run) = runs { Some(run) } else { None })
    }
}

impl Engine for RandomSearch<'_> {
    fn advance(&mut self, turn: &Budget) -> Attempt<Progress> {
        // That is enough for a token to pass through every register.
        let failure = self.failure_within(self.0.circuit.registers().len() + FIRST_LOOK, turn)?;
        Ok(failure.map_or(Progress::Retired, Progress::FailsBy))
    }
}
