//! Finds, among the wires that did not settle, the places to blame.
//!
//! Most ⊥ wires merely wait for others. A *knot*, as in the detection of deadlocks, is a cycle of ⊥ wires that
//! waits for nothing outside itself: it is stuck on its own account.

use std::collections::VecDeque;

use causeway_circuit::{Cycle, Site, Value, Wire, cycles_among};
use rustc_hash::FxHashMap;

use super::judged::JudgedDesign;
use super::run::Run;

/// The knots of a cycle in the last instant of a run.
pub(crate) fn knots(run: &Run, cycle: &Cycle) -> Vec<Cycle> {
    let circuit = &run.judged.circuit;
    let is_stuck = |wire: Wire| run.is_unsettled(wire) && cycle.contains(wire);
    let found = cycles_among(circuit, cycle.wires.iter().copied(), is_stuck);
    let (waiting, knots): (Vec<Cycle>, Vec<Cycle>) = found.into_iter().partition(|knot| waits_outside(run, knot));
    if knots.is_empty() { waiting.into_iter().take(1).collect() } else { knots }
}

pub(super) fn waits_outside(run: &Run, knot: &Cycle) -> bool {
    let mut operands = knot.wires.iter().flat_map(|&wire| run.judged.circuit.operands(wire));
    operands.any(|operand| run.is_unsettled(operand.wire()) && !knot.contains(operand.wire()))
}

/// The settled wires that stuck ones read. While these keep their values, a knot stays stuck.
pub(super) fn side_wires(run: &Run, stuck: &[Wire]) -> Vec<Wire> {
    let operands = stuck.iter().flat_map(|&wire| run.judged.circuit.operands(wire));
    operands.map(|operand| operand.wire()).filter(|&wire| !run.is_unsettled(wire)).collect()
}

impl<'a> JudgedDesign<'a> {
    pub(crate) fn sites_on(&self, cycle: &Cycle) -> impl Iterator<Item = &'a Site> {
        cycle.wires.iter().filter_map(|wire| self.sites.get(wire).copied())
    }

    /// Where the cycle closes: the first test or read in the text, of those that control has reached in `run`.
    pub(crate) fn closing_site(&self, cycle: &Cycle, run: Option<&Run>) -> Option<&'a Site> {
        self.sites_on(cycle).min_by_key(|site| {
            let is_reached = run.is_none_or(|run| run.value(site.reached) == Value::One);
            (site.role.is_writing(), !is_reached, site.span, site.wire)
        })
    }

    /// A way round the cycle with the fewest sites. It begins with `start`, and each site waits for the next.
    pub(crate) fn round_trip(&self, cycle: &Cycle, start: &'a Site) -> Vec<&'a Site> {
        let mut steps = self.way(&self.sites, start, |wire| cycle.contains(wire), |wire| wire == start.wire);
        steps.truncate(steps.len().max(2) - 1);
        steps
    }

    /// The fewest sites from `start` to one that it waits for and that `is_end` accepts, both included.
    pub(crate) fn way(
        &self,
        sites: &FxHashMap<Wire, &'a Site>,
        start: &'a Site,
        may_pass: impl Fn(Wire) -> bool,
        is_end: impl Fn(Wire) -> bool,
    ) -> Vec<&'a Site> {
        let mut waiter: FxHashMap<Wire, Wire> = FxHashMap::default();
        let mut pending = VecDeque::from([start.wire]);
        let mut end = None;
        while let Some(wire) = pending.pop_front().filter(|_| end.is_none()) {
            for operand in self.circuit.operands(wire).iter().map(|operand| operand.wire()) {
                if may_pass(operand) && !waiter.contains_key(&operand) {
                    waiter.insert(operand, wire);
                    if sites.contains_key(&operand) {
                        end = end.or(Some(operand).filter(|&operand| is_end(operand)));
                        pending.push_back(operand);
                    } else {
                        pending.push_front(operand);
                    }
                }
            }
        }
        let backwards =
            std::iter::successors(end, |wire| waiter.get(wire).copied().filter(|&waiter| waiter != start.wire));
        let mut steps: Vec<&Site> = backwards.filter_map(|wire| sites.get(&wire).copied()).chain([start]).collect();
        steps.reverse();
        steps
    }
}
