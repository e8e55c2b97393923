//! Tells whether a condition can hold at all, by trying every value of the few nets that it reads.

use causeway_circuit::{COUNTING, Circuit, Gate, Lit, Wire};
use rustc_hash::FxHashMap;

const MOST_NETS: usize = 12;
const MOST_GATES: usize = 2_000;

/// `false` also if that takes too long to show. No net may have been given its value yet.
pub(super) fn never_holds(circuit: &Circuit, condition: Lit) -> bool {
    let (mut wires, mut pending) = (Vec::new(), vec![condition.wire()]);
    while let Some(wire) = pending.pop().filter(|_| wires.len() <= MOST_GATES) {
        if let Err(position) = wires.binary_search(&wire) {
            wires.insert(position, wire);
            pending.extend(circuit.operands(wire).iter().map(|operand| operand.wire()));
        }
    }
    let nets: Vec<Wire> =
        wires.iter().copied().filter(|&wire| circuit.operands(wire).is_empty() && wire != Lit::FALSE.wire()).collect();
    let is_refuted_in = |round: usize| {
        let mut values: FxHashMap<Wire, u64> = FxHashMap::default();
        let value = |values: &FxHashMap<Wire, u64>, lit: Lit| {
            values.get(&lit.wire()).copied().unwrap_or(0) ^ if lit.is_negated() { u64::MAX } else { 0 }
        };
        for &wire in &wires {
            let operands = circuit.operands(wire).iter().map(|&operand| value(&values, operand));
            let own = match nets.binary_search(&wire) {
                Ok(net) => COUNTING
                    .get(net)
                    .copied()
                    .unwrap_or_else(|| 0_u64.wrapping_sub((round >> (net - COUNTING.len()) & 1) as u64)),
                Err(_) if circuit.gate(wire) == Gate::And => operands.fold(u64::MAX, |all, one| all & one),
                Err(_) => operands.fold(0, |all, one| all ^ one),
            };
            values.insert(wire, own);
        }
        value(&values, condition) == 0
    };
    wires.len() <= MOST_GATES
        && nets.len() <= MOST_NETS
        && (0..1 << nets.len().saturating_sub(COUNTING.len())).all(is_refuted_in)
}
