//! Random runs of any length, for failures that no search gets to.
//!
//! In each run, each input has odds of its own: always 0, seldom 1, even, mostly 1 or always 1. Even odds for all would
//! never let a counter run while its reset is an input. Each length gets the same share of the time.

use rand::rngs::SmallRng;
use rand::{RngCore, SeedableRng};

use super::engine::{Engine, Progress};
use crate::Witness;
use crate::budget::{Attempt, Budget};
use crate::cone::Cone;
use crate::simulate::Lanes;

const SHORTEST_RUN: usize = 64;
/// In bytes, of the witness that a run would make.
const LARGEST_RUN: usize = 32 << 20;
const INSTANTS_PER_STEP: usize = 64;

pub struct DeepSearch<'a> {
    cone: &'a Cone,
    lanes: Option<Lanes<'a>>,
    /// Counts from 1, and is the seed.
    round: u64,
    stimulus: Option<Stimulus>,
    instants: usize,
}

/// The inputs of 64 runs. They follow from the seed, so none are stored.
struct Stimulus {
    random: SmallRng,
    start: Vec<u64>,
    /// For each input, three random bits in each lane.
    odds: Vec<[u64; 3]>,
}

impl Stimulus {
    fn new(cone: &Cone, seed: u64) -> Stimulus {
        let mut random = SmallRng::seed_from_u64(seed);
        let start = cone.circuit.registers().iter().map(|_| random.next_u64()).collect();
        let odds = cone.circuit.inputs().iter().map(|_| [(); 3].map(|()| random.next_u64())).collect();
        Stimulus { random, start, odds }
    }

    fn next_inputs(&mut self) -> Vec<u64> {
        let input = |&[usual, wavers, is_even]: &[u64; 3]| {
            let mut coin = || self.random.next_u64();
            usual ^ wavers & coin() & (is_even | coin() & coin() & coin())
        };
        self.odds.iter().map(input).collect()
    }
}

impl<'a> DeepSearch<'a> {
    pub fn new(cone: &'a Cone) -> DeepSearch<'a> {
        DeepSearch { cone, lanes: None, round: 1, stimulus: None, instants: 0 }
    }

    fn run_in(&self, lane: u32) -> Witness {
        let mut stimulus = Stimulus::new(self.cone, self.round);
        let values = |words: &[u64]| Vec::from_iter(words.iter().map(|word| word >> lane & 1 == 1));
        let start = self.cone.circuit.registers().iter().zip(values(&stimulus.start));
        let start = start.map(|(register, free)| register.initial.unwrap_or(free)).collect();
        Witness::new(start, (0..self.instants).map(|_| values(&stimulus.next_inputs())).collect())
    }
}

impl Engine for DeepSearch<'_> {
    fn advance(&mut self, turn: &Budget) -> Attempt<Progress> {
        let cone = self.cone;
        let lanes = self.lanes.get_or_insert_with(|| Lanes::new(cone));
        let longest = LARGEST_RUN / (cone.circuit.inputs().len() + size_of::<Vec<bool>>());
        let longest = if cone.circuit.registers().is_empty() { 1 } else { longest };
        let length = (SHORTEST_RUN << self.round.trailing_zeros()).min(longest);
        // If the turn ends within an instant, the round starts again.
        let mut stimulus = self.stimulus.take().unwrap_or_else(|| {
            let stimulus = Stimulus::new(cone, self.round);
            lanes.restart(|position| stimulus.start[position]);
            self.instants = 0;
            stimulus
        });
        for _ in 0..INSTANTS_PER_STEP {
            let failing = lanes.react(&stimulus.next_inputs(), turn)?;
            self.instants += 1;
            if failing != 0 {
                return Ok(Progress::FailsBy(self.run_in(failing.trailing_zeros())));
            }
            lanes.clock();
            if lanes.alive() == 0 || self.instants >= length {
                self.round += 1;
                return Ok(Progress::Safe(0));
            }
            if turn.is_exhausted() {
                break;
            }
        }
        self.stimulus = Some(stimulus);
        Ok(Progress::Safe(0))
    }
}
