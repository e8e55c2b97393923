//! Looks for a failure by trying inputs: all of them where they are few, and otherwise seeded random ones.

use causeway_circuit::{COUNTING, Gate, Wire};
use rand::rngs::SmallRng;
use rand::{RngCore, SeedableRng};

use super::lanes::{Lanes, in_every_lane};
use crate::Witness;
use crate::budget::{Attempt, Budget};
use crate::cone::Cone;

/// Beyond this many gate evaluations, a solver is cheaper than trying every input.
const EXHAUSTIVE_WORK: usize = 4096;
/// The length of the runs that come before any search.
pub const FIRST_LOOK: usize = 12;
/// The lane that has the [`opening_values`].
const OPEN_LANE: u64 = 1 << 62;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sampled {
    CanFail,
    CannotFail,
    Undecided,
}

/// Tries one instant of a cone that has no registers.
pub fn sample_instant(cone: &Cone, budget: &Budget) -> Attempt<Sampled> {
    let input_count = cone.circuit.inputs().len();
    let rounds = 1usize << input_count.saturating_sub(COUNTING.len()).min(EXHAUSTIVE_WORK.ilog2() as usize);
    if rounds > 1 && rounds.saturating_mul(cone.circuit.wire_count()) > EXHAUSTIVE_WORK {
        return Ok(if matches!(random_runs(cone, 1, budget)?, RandomRuns::Failure(_)) {
            Sampled::CanFail
        } else {
            Sampled::Undecided
        });
    }
    let mut lanes = Lanes::new(cone);
    for round in 0..rounds {
        let higher = (0..).map(|bit| in_every_lane(round >> bit & 1 == 1));
        let inputs: Vec<u64> = COUNTING.into_iter().chain(higher).take(input_count).collect();
        lanes.restart(|_| 0);
        if lanes.react(&inputs, budget)? != 0 {
            return Ok(Sampled::CanFail);
        }
    }
    Ok(Sampled::CannotFail)
}

/// What random runs have shown.
pub enum RandomRuns {
    /// It is not always a shortest one.
    Failure(Witness),
    /// None failed, and none got past the first instant.
    Halted,
    NoFailure,
}

/// The same cone always gives the same runs, and `instants` only says how far they are followed.
pub fn random_runs(cone: &Cone, instants: usize, budget: &Budget) -> Attempt<RandomRuns> {
    let registers = cone.circuit.registers();
    let mut random = SmallRng::seed_from_u64(0);
    let start: Vec<u64> = registers
        .iter()
        .map(|register| register.initial.map_or_else(|| biased_word(&mut random), in_every_lane))
        .collect();
    let mut lanes = Lanes::new(cone);
    lanes.restart(|position| start[position]);
    let (mut history, opening) = (Vec::new(), opening_values(cone));
    for _ in 0..if registers.is_empty() { 1 } else { instants } {
        budget.check()?;
        let (quiet, busy) = if history.is_empty() { (0, 0) } else { moods(&mut random) };
        let mixed = |&lets_through: &bool| {
            (biased_word(&mut random) & !quiet | busy) & !OPEN_LANE | in_every_lane(lets_through) & OPEN_LANE
        };
        let inputs: Vec<u64> = opening.iter().map(mixed).collect();
        let failing = lanes.react(&inputs, budget)?;
        history.push(inputs);
        if failing != 0 {
            let lane = |words: &Vec<u64>| words.iter().map(|word| word >> failing.trailing_zeros() & 1 == 1).collect();
            return Ok(RandomRuns::Failure(Witness::new(lane(&start), history.iter().map(lane).collect())));
        }
        lanes.clock();
        if lanes.alive() == 0 {
            return Ok(if history.len() == 1 { RandomRuns::Halted } else { RandomRuns::NoFailure });
        }
    }
    Ok(RandomRuns::NoFailure)
}

/// For each input, the value that leaves most of the ANDs that read it undecided. A long loop hangs only if all are.
fn opening_values(cone: &Cone) -> Vec<bool> {
    let circuit = &cone.circuit;
    let mut votes = vec![0i32; circuit.inputs().len()];
    let in_loops = cone.blocks.iter().flat_map(|block| block.clone()).map(|index| Wire(index as u32));
    for operand in in_loops.filter(|&wire| circuit.gate(wire) == Gate::And).flat_map(|wire| circuit.operands(wire)) {
        if let Gate::Input(position) = circuit.gate(operand.wire()) {
            votes[position as usize] += if operand.is_negated() { -1 } else { 1 };
        }
    }
    votes.into_iter().map(|votes| votes > 0).collect()
}

/// The lanes in which all inputs are 0 for this instant, and those in which all are 1. Among many inputs chance never
/// gives that, though it is what the end of a burst of activity looks like.
fn moods(random: &mut SmallRng) -> (u64, u64) {
    const MOODY: u64 = 0x0180_0000_FFFF_0F00;
    let (is_extreme, is_busy) = (random.next_u64() & MOODY, random.next_u64() & random.next_u64());
    (is_extreme & !is_busy, is_extreme & is_busy)
}

/// Lane 0 is always 0 and lane 63 always 1. The low lanes are mostly 0 and the high ones mostly 1, since wide gates
/// and assumptions seldom let even odds through.
pub fn biased_word(random: &mut SmallRng) -> u64 {
    const SPARSE: u64 = 0xFFFF;
    const DENSE: u64 = 0xFF << 56;
    let (even, rare) = (random.next_u64(), random.next_u64() & random.next_u64() & random.next_u64());
    (even & !(SPARSE | DENSE) | rare & SPARSE | !rare & DENSE) & !1 | 1 << 63
}
