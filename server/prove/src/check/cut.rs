//! Shows two wires equal by trying all values of a few wires in front of them. Most that synthesis has rewritten are.

use causeway_circuit::{Circuit, Lit, Wire};
use rustc_hash::FxHashMap;

use crate::budget::{Attempt, Budget};
use crate::cone::{Cone, boolean_gate};
use crate::simulate::{Sampled, sample_instant};

const MOST_LEAVES: usize = 10;
const MOST_GATES: usize = 60;

/// `logic` is acyclic. `false` says nothing.
pub fn is_locally_equal(logic: &Circuit, left: Lit, right: Lit, budget: &Budget) -> Attempt<bool> {
    budget.check()?;
    let (leaves, gates) = reconvergent_cut(logic, [left.wire(), right.wire()]);
    let mut window = Circuit::default();
    let mut copies: FxHashMap<Wire, Lit> = leaves.iter().map(|&leaf| (leaf, window.add_input().lit())).collect();
    copies.insert(Lit::FALSE.wire(), Lit::FALSE);
    let copy = |copies: &FxHashMap<Wire, Lit>, lit: Lit| copies[&lit.wire()].negate_if(lit.is_negated());
    for gate in gates {
        let output =
            boolean_gate(&mut window, logic.gate(gate), logic.operands(gate).iter().map(|&lit| copy(&copies, lit)));
        copies.insert(gate, output);
    }
    let differs = window.xor(copy(&copies, left), copy(&copies, right));
    Ok(sample_instant(&Cone::raising(window, differs), budget)? == Sampled::CannotFail)
}

/// Takes in, again and again, the leaf that adds the fewest new ones. Returns the leaves, and the gates in order.
fn reconvergent_cut(logic: &Circuit, roots: [Wire; 2]) -> (Vec<Wire>, Vec<Wire>) {
    let (mut leaves, mut gates) = (roots.to_vec(), Vec::new());
    leaves.dedup();
    while gates.len() < MOST_GATES {
        let new_leaves = |leaf: Wire| {
            let operands = logic.operands(leaf).iter().map(|lit| lit.wire());
            operands.filter(|wire| !leaves.contains(wire) && !gates.contains(wire))
        };
        let candidates = leaves.iter().filter(|&&leaf| (1..=MOST_LEAVES).contains(&logic.operands(leaf).len()));
        let best = candidates.map(|&leaf| (new_leaves(leaf).count(), std::cmp::Reverse(leaf))).min();
        let Some((_, std::cmp::Reverse(gate))) = best.filter(|(count, _)| leaves.len() + count <= MOST_LEAVES + 1)
        else {
            break;
        };
        let added: Vec<Wire> = new_leaves(gate).collect();
        leaves.retain(|&leaf| leaf != gate);
        leaves.extend(added);
        gates.push(gate);
    }
    gates.sort_unstable();
    (leaves, gates)
}
