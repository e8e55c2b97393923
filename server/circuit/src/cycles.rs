//! Finds instantaneous cycles: Tarjan's strongly connected components, without recursion.

use crate::{Circuit, Wire};

/// A largest set of wires that all depend on each other within an instant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cycle {
    /// In increasing order.
    pub wires: Vec<Wire>,
}

impl Cycle {
    pub fn contains(&self, wire: Wire) -> bool {
        self.wires.binary_search(&wire).is_ok()
    }
}

/// Every cycle, each after those that it depends on.
pub fn cycles(circuit: &Circuit) -> Vec<Cycle> {
    cycles_among(circuit, circuit.wires(), |_| true)
}

const UNSEEN: u32 = 0;
const FINISHED: u32 = u32::MAX;

/// The cycles that `roots` depend on, using only the wires that pass `keep`; each after those that it depends on.
pub fn cycles_among(
    circuit: &Circuit,
    roots: impl IntoIterator<Item = Wire>,
    keep: impl Fn(Wire) -> bool,
) -> Vec<Cycle> {
    struct Visit {
        wire: Wire,
        number: u32,
        next_operand: usize,
        open_before: usize,
    }
    let mut lowest = vec![UNSEEN; circuit.wire_count()];
    let (mut visits, mut open, mut found) = (Vec::<Visit>::new(), Vec::new(), Vec::new());
    let mut count = 0;
    for root in roots {
        let mut entering = (lowest[root.index()] == UNSEEN && keep(root)).then_some(root);
        loop {
            if let Some(wire) = entering.take() {
                count += 1;
                lowest[wire.index()] = count;
                visits.push(Visit { wire, number: count, next_operand: 0, open_before: open.len() });
                open.push(wire);
            }
            let Some(visit) = visits.last_mut() else { break };
            let (wire, operands) = (visit.wire, circuit.operands(visit.wire));
            if let Some(operand) = operands.get(visit.next_operand).map(|operand| operand.wire()) {
                if lowest[operand.index()] != UNSEEN {
                    lowest[wire.index()] = lowest[wire.index()].min(lowest[operand.index()]);
                } else if keep(operand) {
                    entering = Some(operand);
                    continue;
                }
                visit.next_operand += 1;
                continue;
            }
            if lowest[wire.index()] == visit.number {
                let members = &open[visit.open_before..];
                members.iter().for_each(|member| lowest[member.index()] = FINISHED);
                if members.len() > 1 || operands.iter().any(|operand| operand.wire() == wire) {
                    let mut wires = members.to_vec();
                    wires.sort_unstable();
                    found.push(Cycle { wires });
                }
                open.truncate(visit.open_before);
            }
            visits.pop();
        }
    }
    found
}
