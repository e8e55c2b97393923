//! Finds instantaneous cycles: Tarjan's strongly connected components, without recursion.

use std::ops::Range;

use crate::{Circuit, Lit, Wire};

/// A largest set of wires that all depend on each other within an instant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
    circuit.known_cycles.get_or_init(|| find_cycles(circuit)).clone()
}

fn find_cycles(circuit: &Circuit) -> Vec<Cycle> {
    let ranges = unordered_ranges(circuit, usize::MAX).unwrap_or_default();
    let mut is_unordered = vec![false; ranges.last().map_or(0, |last| last.end)];
    ranges.iter().for_each(|range| is_unordered[range.clone()].fill(true));
    let roots = ranges.into_iter().flatten().map(|index| Wire(index as u32));
    cycles_among(circuit, roots, |wire| is_unordered[wire.index()])
}

/// Disjoint ranges of wires, in order. No wire reads itself or a later one unless both lie in one of them, so each cycle
/// does too. They are short where the gates are written in the order of their dependencies. `None` if a wire reads one
/// that lies more than `longest` further on.
fn unordered_ranges(circuit: &Circuit, longest: usize) -> Option<Vec<Range<usize>>> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    for wire in circuit.wires() {
        let end = circuit.operands(wire).iter().fold(0, |end, operand| end.max(operand.wire().index() + 1));
        match ranges.last_mut() {
            _ if end <= wire.index() => {}
            _ if end - wire.index() > longest => return None,
            Some(last) if last.contains(&wire.index()) => last.end = last.end.max(end),
            _ => ranges.push(wire.index()..end),
        }
    }
    Some(ranges)
}

/// Going through the wires in order must not evaluate the gates more often than this on average, even at worst.
const MOST_EVALUATIONS: u64 = 8;

/// The [`unordered_ranges`], if they are so short that the wires are as good as in the order of their dependencies.
pub fn short_unordered_ranges(circuit: &Circuit) -> Option<Vec<Range<usize>>> {
    let allowed = MOST_EVALUATIONS * circuit.wire_count() as u64;
    let worst_work = |ranges: &[Range<usize>]| ranges.iter().map(|range| (range.len() as u64).pow(2)).sum::<u64>();
    unordered_ranges(circuit, allowed.isqrt() as usize).filter(|ranges| worst_work(ranges) <= allowed)
}

const UNSEEN: u32 = 0;
const FINISHED: u32 = u32::MAX;

/// The cycles that `roots` depend on, using only the wires that pass `keep`; each after those that it depends on.
pub fn cycles_among(
    circuit: &Circuit,
    roots: impl IntoIterator<Item = Wire>,
    keep: impl Fn(Wire) -> bool,
) -> Vec<Cycle> {
    struct Visit<'a> {
        wire: Wire,
        number: u32,
        unread: std::slice::Iter<'a, Lit>,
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
                visits.push(Visit {
                    wire,
                    number: count,
                    unread: circuit.operands(wire).iter(),
                    open_before: open.len(),
                });
                open.push(wire);
            }
            let Some(visit) = visits.last_mut() else { break };
            let (wire, mut low) = (visit.wire, lowest[visit.wire.index()]);
            entering =
                visit.unread.by_ref().map(|operand| operand.wire()).find(|&operand| match lowest[operand.index()] {
                    UNSEEN => keep(operand),
                    known => {
                        low = low.min(known);
                        false
                    }
                });
            lowest[wire.index()] = low;
            if entering.is_some() {
                continue;
            }
            if low == visit.number {
                let members = &open[visit.open_before..];
                members.iter().for_each(|member| lowest[member.index()] = FINISHED);
                if members.len() > 1 || circuit.operands(wire).iter().any(|operand| operand.wire() == wire) {
                    let mut wires = members.to_vec();
                    wires.sort_unstable();
                    found.push(Cycle { wires });
                }
                open.truncate(visit.open_before);
            }
            visits.pop();
            if let Some(reader) = visits.last().map(|reader| reader.wire.index()) {
                lowest[reader] = lowest[reader].min(lowest[wire.index()]);
            }
        }
    }
    found
}
