//! Lists the states by trying random inputs in each, and asks the checker for a step that leaves the list. It suits few
//! states and many inputs. A failing run that it finds need not be a shortest one.

use rand::SeedableRng;
use rand::rngs::SmallRng;

use super::states::{MOST_FREE_BITS, State, set_of};
use crate::budget::{Attempt, Budget, Stop};
use crate::engines::engine::{Engine, Progress};
use crate::sat::Problem;
use crate::simulate::{LANE_COUNT, Lanes, biased_word, in_every_lane};
use crate::state_set::Numbering;
use crate::{Proof, Witness, check};

const MOST_STATES: usize = 8192;
/// In bytes, of the inputs that lead to the states and of the diagram of the states.
const MOST_MEMORY: usize = 32 << 20;
const MOST_CHECKS: usize = 32;

pub struct Sampled<'a> {
    problem: &'a Problem<'a>,
    lanes: Option<Lanes<'a>>,
    random: SmallRng,
    states: Numbering<State>,
    /// For each state but the initial ones, the state and the inputs that lead to it.
    origins: Vec<Option<(usize, Vec<bool>)>>,
    /// How many of the states have had their inputs.
    tried: usize,
    checks: usize,
}

impl<'a> Sampled<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Sampled<'a> {
        let (random, states) = (SmallRng::seed_from_u64(0), Numbering::new());
        Sampled { problem, lanes: None, random, states, origins: Vec::new(), tried: 0, checks: 0 }
    }

    /// Whether the inputs are too many to try them all.
    pub fn is_needed(problem: &Problem) -> bool {
        problem.cone.circuit.inputs().len() > MOST_FREE_BITS
    }

    /// Adds the states that these inputs lead to. Returns a run, if one of them fails.
    fn try_inputs(&mut self, from: usize, inputs: &[u64], turn: &Budget) -> Attempt<Option<Witness>> {
        let lanes = self.lanes.get_or_insert_with(|| Lanes::new(self.problem.cone));
        lanes.load(|register| in_every_lane(self.states.items[from].value(register)));
        let in_lane = |lane: usize| Vec::from_iter(inputs.iter().map(|word| word >> lane & 1 == 1));
        let failing = lanes.react(inputs, turn)?;
        if failing != 0 {
            let (mut instants, mut at) = (vec![in_lane(failing.trailing_zeros() as usize)], from);
            while let Some((before, inputs)) = &self.origins[at] {
                instants.push(inputs.clone());
                at = *before;
            }
            instants.reverse();
            return Ok(Some(Witness::new(self.states.items[at].values(&self.problem.cone.circuit), instants)));
        }
        lanes.clock();
        let (alive, next) = (lanes.alive(), lanes.state());
        for lane in (0..LANE_COUNT).filter(|lane| alive >> lane & 1 == 1) {
            if self.states.of(State::new(next.iter().map(|word| word >> lane & 1 == 1))) as usize == self.origins.len()
            {
                self.origins.push(Some((from, in_lane(lane))));
            }
        }
        Ok(None)
    }

    fn check(&mut self, turn: &Budget) -> Attempt<Progress> {
        let Problem { cone, cache, .. } = self.problem;
        let mut states = set_of(&self.states.items, &cone.circuit, turn)?;
        states.sift(turn)?;
        if states.size() > super::LARGEST_INVARIANT {
            return Ok(Progress::Retired);
        }
        let Some(step) = check::objection_to(&Problem::new(cone, turn, cache), &states)? else {
            return Ok(Progress::Confirmed(Proof::ReachableStates));
        };
        self.checks += 1;
        let from = self.states.find(&State::new(step.initial_state.iter().copied())).ok_or(Stop::Rejected)?;
        // The model, and in the other lanes some of its neighbours.
        let vary = |&value: &bool| in_every_lane(value) ^ biased_word(&mut self.random) & biased_word(&mut self.random);
        let inputs: Vec<u64> = step.inputs[0].iter().map(vary).collect();
        Ok(self.try_inputs(from, &inputs, turn)?.map_or(Progress::Safe(0), Progress::FailsBy))
    }
}

impl Engine for Sampled<'_> {
    fn advance(&mut self, turn: &Budget) -> Attempt<Progress> {
        let circuit = &self.problem.cone.circuit;
        if self.origins.is_empty() {
            State::all_initial(circuit).into_iter().for_each(|state| _ = self.states.of(state));
            self.origins.resize(self.states.items.len(), None);
        }
        let most_states = MOST_STATES.min(MOST_MEMORY / (circuit.inputs().len() + 8 * circuit.registers().len() + 1));
        if !(1..=most_states).contains(&self.origins.len()) || self.checks == MOST_CHECKS {
            return Ok(Progress::Retired);
        }
        if self.is_confirming() {
            return self.check(turn);
        }
        let inputs: Vec<u64> = circuit.inputs().iter().map(|_| biased_word(&mut self.random)).collect();
        let failure = self.try_inputs(self.tried, &inputs, turn)?;
        self.tried += 1;
        Ok(failure.map_or(Progress::Safe(0), Progress::FailsBy))
    }

    fn is_confirming(&self) -> bool {
        self.tried > 0 && self.tried == self.origins.len()
    }
}
