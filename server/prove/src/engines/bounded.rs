//! Bounded model checking (Biere et al.): asks for a failure in instant 1, then in instant 2, and so on. The first that
//! it finds is shortest.

use causeway_circuit::Lit;

use super::engine::{Engine, Progress, VARIABLE_LIMIT};
use crate::budget::{Attempt, Budget, Stop};
use crate::sat::{Batsat, Problem, Start, Unrolling};
use crate::{Witness, check};

/// To find a run again: the most conflicts, and the most that they may be times the wires of all its instants.
const MOST_CONFLICTS: usize = 5000;
const MOST_WORK: usize = 300_000_000;

pub struct BoundedSearch<'a> {
    runs: Unrolling<'a, Batsat>,
    facts: &'a [Lit],
    safe_instants: usize,
}

impl<'a> BoundedSearch<'a> {
    /// `facts` hold in every reachable state.
    pub fn new(problem: &'a Problem<'a>, facts: &'a [Lit]) -> BoundedSearch<'a> {
        BoundedSearch { runs: Unrolling::new(problem, Start::Initial), facts, safe_instants: 0 }
    }

    /// A run that fails in instant `length`, which is known to exist. It depends on nothing but the cone.
    /// It stops if that is hard.
    pub fn run_of_length(problem: &Problem, length: usize) -> Attempt<Witness> {
        let facts = if length == 1 { Vec::new() } else { check::proved_hints(problem)? };
        let mut runs = Unrolling::<Batsat>::new(problem, Start::Initial);
        for _ in 1..length {
            runs.extend()?;
            runs.restrict(&facts)?;
        }
        let failure = runs.failure()?;
        runs.formula
            .solver
            .limit_conflicts(MOST_CONFLICTS.min(1 + MOST_WORK / (length * problem.cone.circuit.wire_count())));
        if runs.solve(&[failure])? { Ok(runs.run()) } else { Err(Stop::Rejected) }
    }
}

impl Engine for BoundedSearch<'_> {
    fn advance(&mut self, turn: &Budget) -> Attempt<Progress> {
        if self.runs.instant_count() == self.safe_instants {
            if self.runs.formula.variable_count() + self.safe_instants * 100 > VARIABLE_LIMIT {
                return Ok(Progress::Retired);
            }
            self.runs.extend()?;
            self.runs.restrict(self.facts)?;
        }
        let failure = self.runs.failure()?;
        self.runs.formula.solver.set_budget(turn);
        if self.runs.solve(&[failure])? {
            return Ok(Progress::FailsFirst(self.runs.run()));
        }
        self.runs.formula.require(&[!failure]);
        self.safe_instants += 1;
        Ok(Progress::Safe(self.safe_instants))
    }
}
