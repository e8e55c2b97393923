//! Looks for a failure by trying inputs: all of them where they are few, and otherwise seeded random ones.

use rand::rngs::SmallRng;
use rand::{RngCore, SeedableRng};

use super::lanes::{Lanes, in_every_lane};
use crate::Witness;
use crate::budget::{Attempt, Budget};
use crate::cone::Cone;

/// Lane `n` of these words spells `n` in binary.
const COUNTING: [u64; 6] = [
    0xAAAA_AAAA_AAAA_AAAA,
    0xCCCC_CCCC_CCCC_CCCC,
    0xF0F0_F0F0_F0F0_F0F0,
    0xFF00_FF00_FF00_FF00,
    0xFFFF_0000_FFFF_0000,
    0xFFFF_FFFF_0000_0000,
];

/// Beyond this many gate evaluations, a solver is cheaper than trying every input.
const EXHAUSTIVE_WORK: usize = 4096;
const RANDOM_INSTANTS: usize = 12;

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
        return Ok(if random_failure(cone, budget)?.is_some() { Sampled::CanFail } else { Sampled::Undecided });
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

/// A failing run, not always a shortest one. The same cone always gives the same run.
pub fn random_failure(cone: &Cone, budget: &Budget) -> Attempt<Option<Witness>> {
    let registers = cone.circuit.registers();
    let mut random = SmallRng::seed_from_u64(0);
    let start: Vec<u64> =
        registers.iter().map(|register| register.initial.map_or_else(|| word(&mut random), in_every_lane)).collect();
    let mut lanes = Lanes::new(cone);
    lanes.restart(|position| start[position]);
    let mut history = Vec::new();
    for _ in 0..if registers.is_empty() { 1 } else { RANDOM_INSTANTS } {
        budget.check()?;
        let inputs: Vec<u64> = cone.circuit.inputs().iter().map(|_| word(&mut random)).collect();
        let failing = lanes.react(&inputs, budget)?;
        history.push(inputs);
        if failing != 0 {
            let lane = |words: &Vec<u64>| words.iter().map(|word| word >> failing.trailing_zeros() & 1 == 1).collect();
            return Ok(Some(Witness { initial_state: lane(&start), inputs: history.iter().map(lane).collect() }));
        }
        lanes.clock();
    }
    Ok(None)
}

/// Lane 0 is always 0 and lane 63 always 1. The low lanes are mostly 0 and the high ones mostly 1, since wide gates
/// and assumptions seldom let even odds through.
fn word(random: &mut SmallRng) -> u64 {
    const SPARSE: u64 = 0xFFFF;
    const DENSE: u64 = 0xFF << 56;
    let (even, rare) = (random.next_u64(), random.next_u64() & random.next_u64() & random.next_u64());
    (even & !(SPARSE | DENSE) | rare & SPARSE | !rare & DENSE) & !1 | 1 << 63
}
