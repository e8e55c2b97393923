//! Tries every input in every state that is reached, 64 at a time. It suits few inputs and any depth.

use super::states::{MOST_FREE_BITS, State, set_of};
use crate::Witness;
use crate::budget::{Attempt, Budget};
use crate::engines::engine::{Engine, Progress};
use crate::sat::Problem;
use crate::simulate::{LANE_COUNT, Lanes};
use crate::state_set::{Numbering, StateSet};

/// States times registers, where those count as at least 32. With their diagram, they then take at most 350 MB.
const MOST_BITS: usize = 32 << 20;
const BATCHES_PER_STEP: usize = 64;

pub struct Explicit<'a> {
    problem: &'a Problem<'a>,
    lanes: Option<Lanes<'a>>,
    states: Numbering<State>,
    /// For each state, the trial that found it and the number of steps that lead to it.
    origins: Vec<(usize, usize)>,
    /// A trial is the number of a state, followed by a bit for each input.
    next_trial: usize,
    reached: Option<StateSet>,
}

impl<'a> Explicit<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Explicit<'a> {
        Explicit { problem, lanes: None, states: Numbering::new(), origins: Vec::new(), next_trial: 0, reached: None }
    }

    fn add(&mut self, state: State, origin: (usize, usize)) {
        if self.states.of(state) as usize == self.origins.len() {
            self.origins.push(origin);
        }
    }

    /// Returns the first trial that fails.
    fn try_batch(&mut self, turn: &Budget) -> Attempt<Option<usize>> {
        let cone = self.problem.cone;
        let width = cone.circuit.inputs().len();
        let trials = self.next_trial..(self.next_trial + LANE_COUNT).min(self.origins.len() << width);
        let across =
            |bit: &dyn Fn(usize) -> bool| trials.clone().rev().fold(0, |word, trial| word << 1 | u64::from(bit(trial)));
        let inputs: Vec<u64> = (0..width).map(|input| across(&|trial| trial >> input & 1 == 1)).collect();
        let lanes = self.lanes.get_or_insert_with(|| Lanes::new(cone));
        lanes.load(|register| across(&|trial| self.states.items[trial >> width].value(register)));
        let failing = lanes.react(&inputs, turn)? & across(&|_| true);
        if failing != 0 {
            return Ok(Some(trials.start + failing.trailing_zeros() as usize));
        }
        lanes.clock();
        let (alive, next) = (lanes.alive(), lanes.state());
        for (lane, trial) in trials.clone().enumerate().filter(|(lane, _)| alive >> lane & 1 == 1) {
            let steps = self.origins[trial >> width].1 + 1;
            self.add(State::new(next.iter().map(|word| word >> lane & 1 == 1)), (trial, steps));
        }
        self.next_trial = trials.end;
        Ok(None)
    }

    fn run_to(&self, last: usize) -> Witness {
        let circuit = &self.problem.cone.circuit;
        let width = circuit.inputs().len();
        let before =
            |&trial: &usize| Some(self.origins[trial >> width]).filter(|origin| origin.1 > 0).map(|origin| origin.0);
        let mut trials: Vec<usize> = std::iter::successors(Some(last), before).collect();
        trials.reverse();
        let start = &self.states.items[trials[0] >> width];
        Witness::new(
            start.values(circuit),
            trials.iter().map(|trial| (0..width).map(|input| trial >> input & 1 == 1).collect()).collect(),
        )
    }
}

impl Engine for Explicit<'_> {
    fn advance(&mut self, turn: &Budget) -> Attempt<Progress> {
        let circuit = &self.problem.cone.circuit;
        let (width, registers) = (circuit.inputs().len(), circuit.registers().len());
        if let Some(reached) = &mut self.reached {
            return super::confirm(self.problem, reached, turn);
        }
        if self.origins.is_empty() && width <= MOST_FREE_BITS {
            State::all_initial(circuit).into_iter().for_each(|state| self.add(state, (0, 0)));
        }
        if self.origins.is_empty() || self.origins.len() * registers.max(32) > MOST_BITS {
            return Ok(Progress::Retired);
        }
        for _ in 0..BATCHES_PER_STEP {
            turn.check()?;
            if let Some(trial) = self.try_batch(turn)? {
                return Ok(Progress::FailsFirst(self.run_to(trial)));
            }
            if self.next_trial == self.origins.len() << width {
                self.reached = Some(set_of(&self.states.items, circuit, turn)?);
                break;
            }
        }
        Ok(Progress::Safe(self.origins[(self.next_trial - 1) >> width].1))
    }

    fn is_confirming(&self) -> bool {
        self.reached.is_some()
    }
}
