//! Finds the registers of one version of a circuit in the next, when an edit has added or removed some.
//!
//! Registers have no names here, so each gets a mark from the gates in front of it, and the two lists of marks are
//! compared like two texts. The result is a guess, and whatever is built on it is checked.

use std::hash::BuildHasher;
use std::mem::discriminant;
use std::sync::Arc;
use std::time::{Duration, Instant};

use causeway_circuit::{Circuit, Lit};
use rustc_hash::FxBuildHasher;
use similar::{Algorithm, capture_diff_slices_deadline};

const MARK_DEPTH: usize = 3;
/// The operands of a wider gate are only counted.
const WIDEST_GATE: usize = 4;
/// Past this, as with unrelated circuits, the comparison gets coarser.
const TIME_LIMIT: Duration = Duration::from_millis(10);

/// A mark for each register of a whole circuit.
#[derive(Clone, Default)]
pub struct RegisterMatching(Arc<[u64]>);

impl RegisterMatching {
    pub fn new(circuit: &Circuit) -> RegisterMatching {
        RegisterMatching(circuit.registers().iter().map(|register| mark(circuit, register.next, MARK_DEPTH)).collect())
    }

    /// Gives the position in `later` of the register at a position in this one.
    pub fn moves_to(&self, later: &RegisterMatching) -> impl Fn(usize) -> Option<usize> + use<> {
        let moved = (self.0.len() != later.0.len()).then(|| {
            let deadline = Instant::now().checked_add(TIME_LIMIT);
            let mut moved = vec![None; self.0.len()];
            for run in capture_diff_slices_deadline(Algorithm::Myers, &self.0, &later.0, deadline) {
                run.old_range().zip(run.new_range()).for_each(|(old, new)| moved[old] = Some(new));
            }
            moved
        });
        move |position| moved.as_ref().map_or(Some(position), |moved| *moved.get(position)?)
    }
}

/// It does not depend on the numbers of the wires, nor on the order of the operands, which follows from them.
fn mark(circuit: &Circuit, lit: Lit, depth: usize) -> u64 {
    let operands = circuit.operands(lit.wire());
    let entered = if depth > 0 && operands.len() <= WIDEST_GATE { operands } else { &[] };
    let below = entered.iter().map(|&operand| mark(circuit, operand, depth - 1)).fold(0, u64::wrapping_add);
    FxBuildHasher.hash_one((lit.is_negated(), discriminant(&circuit.gate(lit.wire())), operands.len(), below))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each register reads a gate with so many inputs.
    fn matching(widths: &[usize]) -> RegisterMatching {
        let mut circuit = Circuit::default();
        for &width in widths {
            let inputs: Vec<Lit> = (0..width).map(|_| circuit.add_input().lit()).collect();
            let next = circuit.all(inputs);
            circuit.delay(next);
        }
        RegisterMatching::new(&circuit)
    }

    fn moves(earlier: &[usize], later: &[usize]) -> Vec<Option<usize>> {
        (0..earlier.len()).map(matching(earlier).moves_to(&matching(later))).collect()
    }

    #[test]
    fn registers_are_found_again_around_those_that_come_and_go() {
        assert_eq!(moves(&[2, 3, 2, 3], &[2, 5, 3, 2, 5, 3]), [0, 2, 3, 5].map(Some));
        assert_eq!(moves(&[2, 5, 3], &[2, 3]), [Some(0), None, Some(1)]);
    }

    #[test]
    fn a_register_with_new_logic_keeps_its_place() {
        assert_eq!(moves(&[2, 3, 4], &[4, 2, 3]), [0, 1, 2].map(Some));
        assert_eq!(moves(&[2, 3, 4], &[2, 6, 4, 5]), [0, 1, 2].map(Some));
    }
}
