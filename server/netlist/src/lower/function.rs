//! Builds a gate's function as it is written.

use causeway_circuit::{Circuit, Lit};
use smallvec::SmallVec;

use crate::model::{NetId, Step};

pub(crate) fn build(circuit: &mut Circuit, steps: &[Step], value_of: impl Fn(NetId) -> Lit) -> Lit {
    let mut stack = SmallVec::<[Lit; 16]>::new();
    for &step in steps {
        let count = match step {
            Step::Read(_) => 0,
            Step::Not => 1,
            Step::And(count) | Step::Or(count) | Step::Xor(count) => count as usize,
        };
        let first = stack.len().saturating_sub(count);
        let value = match (step, &stack[first..]) {
            (Step::Read(net), _) => value_of(net),
            (Step::Not, &[only]) => !only,
            (_, &[only]) => only,
            (Step::And(_), &[left, right]) => circuit.and(left, right),
            (Step::Or(_), &[left, right]) => circuit.or(left, right),
            (Step::And(_), operands) => circuit.all(operands.iter().copied()),
            (Step::Or(_), operands) => circuit.any(operands.iter().copied()),
            (_, operands) => operands.iter().fold(Lit::FALSE, |parity, &operand| circuit.xor(parity, operand)),
        };
        stack.truncate(first);
        stack.push(value);
    }
    stack.pop().unwrap_or(Lit::FALSE)
}

/// How many gates [`build`] makes at most.
pub(super) fn size(steps: &[Step]) -> usize {
    let gates = |step: &Step| match *step {
        Step::Read(_) | Step::Not => 0,
        Step::And(count) | Step::Or(count) => usize::from(count > 1),
        Step::Xor(count) => count.saturating_sub(1) as usize,
    };
    steps.iter().map(gates).sum()
}
