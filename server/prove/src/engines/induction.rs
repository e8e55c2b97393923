//! Temporal induction (Claessen): if no failure can follow `depth` good instants, from whatever state, then only the
//! first `depth` instants can fail.
//!
//! It does not ask that the states differ, which would make it complete: PDR does that job better.

use causeway_circuit::Lit;

use super::engine::{Engine, Progress, VARIABLE_LIMIT};
use crate::Proof;
use crate::budget::{Attempt, Budget};
use crate::sat::{Batsat, Problem, Start, Unrolling};

const DEPTH_LIMIT: usize = 16;

pub struct Induction<'a> {
    runs: Unrolling<'a, Batsat>,
    facts: &'a [Lit],
    depth: usize,
}

impl<'a> Induction<'a> {
    /// `facts` hold in every reachable state.
    pub fn new(problem: &'a Problem<'a>, facts: &'a [Lit]) -> Induction<'a> {
        Induction { runs: Unrolling::new(problem, Start::Anywhere), facts, depth: 1 }
    }
}

impl Engine for Induction<'_> {
    fn advance(&mut self, turn: &Budget) -> Attempt<Progress> {
        if self.depth > DEPTH_LIMIT || self.runs.formula.variable_count() > VARIABLE_LIMIT {
            return Ok(Progress::Retired);
        }
        if self.runs.instant_count() == self.depth {
            self.runs.restrict(self.facts)?;
            let failure = self.runs.failure()?;
            self.runs.formula.require(&[!failure]);
            self.runs.extend()?;
        }
        let failure = self.runs.failure()?;
        self.runs.formula.solver.set_budget(turn);
        if !self.runs.solve(&[failure])? {
            return Ok(Progress::Proved(Proof::Induction { depth: self.depth }));
        }
        self.depth += 1;
        Ok(Progress::Safe(0))
    }
}
