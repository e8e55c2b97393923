//! Turns the 1s of a failing run to 0 for as long as it still fails, so that what is left is what matters.
//!
//! Each lane tries a different group of bits: large groups first, and single bits in the end.

use super::lanes::{LANE_COUNT, Lanes, in_every_lane};
use crate::Witness;
use crate::budget::{Attempt, Budget};
use crate::cone::Cone;

/// The work grows with the square of a run's length, so it is limited: to some batches of trials, and as many more as
/// so many evaluations of a wire allow.
const LIMITS: (usize, usize) = (100, 30_000_000);
const LIMITS_OF_A_LONG_RUN: (usize, usize) = (2, 4_000_000);
const LONG_RUN: usize = 512;

/// A run as one row of bits: the initial state, then the inputs of each instant.
struct Trial<'a> {
    cone: &'a Cone,
    lanes: Lanes<'a>,
    bits: Vec<bool>,
    instants: usize,
}

pub fn tidy(cone: &Cone, run: &Witness, budget: &Budget) -> Attempt<Witness> {
    let bits = run.initial_state.iter().chain(run.inputs.iter().flatten()).copied().collect();
    let mut trial = Trial { cone, lanes: Lanes::new(cone), bits, instants: run.inputs.len() };
    let mut group_size = usize::MAX;
    let (batches, work) = if trial.instants > LONG_RUN { LIMITS_OF_A_LONG_RUN } else { LIMITS };
    let mut batches_left = batches + work / (cone.circuit.wire_count() * trial.instants);
    loop {
        let ones = trial.ones();
        group_size = (group_size / 16).min(ones.len().div_ceil(LANE_COUNT)).max(1);
        let mut has_dropped = false;
        for batch in ones.chunks(group_size * LANE_COUNT).take(batches_left) {
            batches_left -= 1;
            has_dropped |= trial.drop_some(batch.chunks(group_size).collect(), budget)?;
        }
        if group_size == 1 && !has_dropped || batches_left == 0 {
            let mut bits = trial.bits.into_iter();
            let mut take = |like: &Vec<bool>| bits.by_ref().take(like.len()).collect();
            return Ok(Witness::new(take(&run.initial_state), run.inputs.iter().map(take).collect()));
        }
    }
}

impl Trial<'_> {
    fn ones(&self) -> Vec<usize> {
        let registers = self.cone.circuit.registers();
        let is_free = |bit: usize| registers.get(bit).is_none_or(|register| register.initial.is_none());
        (0..self.bits.len()).filter(|&bit| self.bits[bit] && is_free(bit)).collect()
    }

    /// Finds the groups that can go one at a time, and drops as many of them as can go together.
    fn drop_some(&mut self, groups: Vec<&[usize]>, budget: &Budget) -> Attempt<bool> {
        let alone = self.failing_without(&groups, |lane| 1 << lane, budget)?;
        let spare: Vec<&[usize]> =
            (0..groups.len()).filter(|lane| alone >> lane & 1 == 1).map(|at| groups[at]).collect();
        if spare.is_empty() {
            return Ok(false);
        }
        let together = self.failing_without(&spare, |lane| u64::MAX << lane, budget)?;
        let count = LANE_COUNT - together.leading_zeros() as usize;
        spare.into_iter().take(count).flatten().for_each(|&bit| self.bits[bit] = false);
        Ok(true)
    }

    /// The lanes that fail in the last instant, when each group is 0 in the lanes that `lanes_of` gives it.
    fn failing_without(&mut self, groups: &[&[usize]], lanes_of: fn(usize) -> u64, budget: &Budget) -> Attempt<u64> {
        let mut words: Vec<u64> = self.bits.iter().map(|&bit| in_every_lane(bit)).collect();
        for (index, group) in groups.iter().enumerate() {
            group.iter().for_each(|&bit| words[bit] &= !lanes_of(index));
        }
        let (state, inputs) = words.split_at(self.cone.circuit.registers().len());
        self.lanes.restart(|position| state[position]);
        let (width, mut failing) = (self.cone.circuit.inputs().len(), 0);
        for instant in 0..self.instants {
            budget.check()?;
            failing = self.lanes.react(&inputs[instant * width..][..width], budget)?;
            self.lanes.clock();
        }
        Ok(failing)
    }
}
