//! Puts the questions to the prover, and weighs its answers against what it cannot know.

use causeway_circuit::{Lookback, Observe, Simulator, TwoRail, UnknownOutput, Value, Wire, cycles_among};
use causeway_prove::{Budget, Cache, Goal, Outcome, Prover, Witness};

use super::goal_result::GoalResult;
use super::judged::JudgedDesign;
use super::knots::{knots, side_wires};
use super::progress::{Interim, Progress};
use super::run::Run;

/// Where the outcomes of the goals come from.
#[derive(Clone, Copy)]
pub(crate) enum Proofs<'a> {
    /// From the prover, and others may watch it.
    New(Option<&'a Progress>),
    /// From an examination that is still running. What it has not decided is unknown.
    SoFar(&'a Interim),
}

impl JudgedDesign<'_> {
    /// One result for each cycle, and then one for each check. `on_early` hears of those that are final before the rest.
    pub(crate) fn decide(
        &self,
        proofs: Proofs,
        cache: &Cache,
        budget: &Budget,
        on_early: &(dyn Fn(usize, &Outcome) + Sync),
    ) -> Vec<GoalResult> {
        let checks = self.design.claims.checks.iter().map(|check| Goal::Never(check.violated));
        let goals: Vec<Goal> = (0..self.cycles.len()).map(Goal::Settles).chain(checks).collect();
        if goals.is_empty() {
            return Vec::new();
        }
        let is_final = self.design.observe == Observe::All
            && self.design.nets.unknown_outputs.is_empty()
            && self.design.overrun().is_none();
        let outcomes = match proofs {
            Proofs::New(progress) => {
                Prover::new(&self.circuit, &self.cycles, cache).decide(&goals, budget, &|goal, outcome| {
                    progress.inspect(|progress| progress.note(goal, outcome));
                    if is_final {
                        on_early(goal, outcome);
                    }
                })
            }
            Proofs::SoFar(interim) => (0..goals.len()).map(|goal| interim.outcome(goal)).collect(),
        };
        let mut results: Vec<GoalResult> = outcomes.into_iter().map(GoalResult::Prover).collect();
        if self.design.observe == Observe::Outputs && !results[..self.cycles.len()].iter().all(GoalResult::holds) {
            self.judge_by_outputs(&mut results, cache, budget);
        }
        for (goal, result) in results.iter_mut().enumerate().filter(|_| !self.design.nets.unknown_outputs.is_empty()) {
            if let Some(cell) = result.witness().and_then(|witness| self.deciding_cell(goal, witness)) {
                *result = GoalResult::RestsOnCell(cell);
            }
        }
        self.doubt_beyond_the_cut(&mut results);
        results
    }

    /// The same, where nobody watches.
    pub fn prove(&self, cache: &Cache, budget: &Budget) -> Vec<GoalResult> {
        self.decide(Proofs::New(None), cache, budget, &|_, _| {})
    }

    /// A run now goes on past a ⊥ that nobody sees, so the questions are put again, to a copy in which it can.
    fn judge_by_outputs(&self, results: &mut [GoalResult], cache: &Cache, budget: &Budget) {
        let mut copy = TwoRail::new(&self.circuit, &self.cycles);
        let observed = self.design.observed_wires();
        let mut goals = vec![Goal::Never(copy.any_unsettled(observed.iter().copied()))];
        goals.extend(self.design.claims.checks.iter().map(|check| Goal::Never(copy.is_one(check.violated))));
        let mut outcomes = Prover::new(&copy.circuit, &[], cache).decide(&goals, budget, &|_, _| {});
        for outcome in &mut outcomes {
            if let Outcome::Fails(witness) = outcome {
                witness.inputs.iter_mut().for_each(|instant| instant.truncate(self.circuit.inputs().len()));
            }
        }
        let (of_loops, of_checks) = results.split_at_mut(self.cycles.len());
        let Some((seen, checks)) = outcomes.split_first() else { return };
        of_checks.iter_mut().zip(checks).for_each(|(result, outcome)| *result = GoalResult::Prover(outcome.clone()));

        let culprits = match seen {
            Outcome::Fails(witness) => {
                let run = Run::new(self, witness.clone());
                cycles_among(&self.circuit, observed, |wire| run.is_unsettled(wire)).into_iter().next()
            }
            _ => None,
        };
        for (cycle, result) in self.cycles.iter().zip(of_loops).filter(|(_, result)| !result.holds()) {
            *result = match (seen, &culprits) {
                (Outcome::Holds(_), _) => GoalResult::Unobserved,
                (_, Some(knot)) if !cycle.contains(knot.wires[0]) => GoalResult::Prover(Outcome::Masked),
                _ => GoalResult::Prover(seen.clone()),
            };
        }
    }

    /// Replays a run with the unknown cells' outputs left open. If that leaves the fault open, some cell decides it.
    fn deciding_cell(&self, goal: usize, witness: &Witness) -> Option<usize> {
        let cells = &self.design.nets.unknown_outputs;
        let needed: Vec<Wire> = match self.cycles.get(goal) {
            Some(cycle) => {
                let run = Run::new(self, witness.clone());
                knots(&run, cycle).iter().take(1).flat_map(|knot| side_wires(&run, &knot.wires)).collect()
            }
            None => vec![self.design.claims.checks[goal - self.cycles.len()].violated.wire()],
        };
        let mut is_given = vec![true; self.circuit.inputs().len()];
        cells.iter().for_each(|cell| is_given[self.position(cell.free)] = false);
        let mut simulator = Simulator::new(&self.circuit);
        simulator.set_state(witness.initial_state.iter().map(|&value| value.into()));
        for inputs in &witness.inputs {
            simulator.react_partly(inputs, &is_given);
            simulator.clock();
        }
        let open = needed.into_iter().filter(|wire| simulator.value(wire.lit()) == Value::Bottom);
        let matters = self.circuit.wires_before(open, Lookback::Run);
        cells.iter().position(|cell: &UnknownOutput| matters[cell.free.index()])
    }
}
