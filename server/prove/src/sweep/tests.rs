//! Sweeping against truth tables, on logic with too many inputs for a local cut, and with gates that are seldom 1.

use causeway_circuit::{COUNTING, Circuit, Gate, Lit};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use rustc_hash::FxHashMap;

use super::classes::evaluate;
use super::proved_merges;
use crate::cone::Cone;
use crate::sat::Problem;
use crate::simulate::in_every_lane;
use crate::{Budget, Cache, check};

const INPUTS: usize = 14;

/// Each function is built twice, with its operands in opposite orders.
fn logic(seed: u64) -> Circuit {
    let (mut circuit, mut random) = (Circuit::default(), SmallRng::seed_from_u64(seed));
    let mut pool: Vec<[Lit; 2]> = (0..INPUTS).map(|_| [circuit.add_input().lit(); 2]).collect();
    for _ in 0..12 {
        let (count, is_and) = (random.random_range(2..16), random.random());
        let pick = |_| (pool[random.random_range(0..pool.len())], random.random());
        let operands: Vec<([Lit; 2], bool)> = (0..count).map(pick).collect();
        pool.push([0, 1].map(|side| {
            let order = (0..count).map(|at| operands[if side == 0 { at } else { count - 1 - at }]);
            let literals = order.map(|(pair, negate)| pair[side].negate_if(negate));
            literals.fold(Lit::TRUE, |all, lit| if is_and { circuit.and(all, lit) } else { circuit.xor(all, lit) })
        }));
    }
    circuit
}

#[test]
fn wires_are_merged_exactly_if_their_truth_tables_agree() {
    let (budget, cache) = (Budget::unlimited(), Cache::default());
    for seed in 0..60 {
        let cone = Cone::raising(logic(seed), Lit::FALSE);
        let (circuit, problem) = (&cone.circuit, Problem::new(&cone, &budget, &cache));
        let (mut tables, mut values) = (vec![Vec::new(); circuit.wire_count()], Vec::new());
        for round in 0..1 << (INPUTS - COUNTING.len()) {
            evaluate(circuit, circuit.wire_count(), &mut values, |wire| {
                let Gate::Input(at) = circuit.gate(wire) else { unreachable!() };
                COUNTING
                    .get(at as usize)
                    .copied()
                    .unwrap_or_else(|| in_every_lane(round << COUNTING.len() >> at & 1 == 1))
            });
            tables.iter_mut().zip(&values).for_each(|(table, &word)| table.push(word));
        }
        let (merges, mut firsts) = (proved_merges(&problem, usize::MAX).unwrap().proved, FxHashMap::default());
        for (wire, table) in circuit.wires().zip(tables) {
            let is_negated = table[0] & 1 == 1;
            let plain: Vec<u64> = table.iter().map(|word| word ^ in_every_lane(is_negated)).collect();
            let first = firsts.entry(plain).or_insert(wire.lit().negate_if(is_negated)).negate_if(is_negated);
            assert_eq!(merges.get(wire).unwrap_or(wire.lit()), first, "seed {seed}");
            if first.wire() == wire && !wire.lit().is_constant() {
                let mut wrong = merges.clone();
                wrong.set(wire, Lit::constant(is_negated));
                assert_eq!(check::confirms_merges(&problem, &wrong), Ok(false), "seed {seed}");
            }
        }
    }
    assert!(cache.solver_calls() > 500);
}
