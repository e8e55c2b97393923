//! Finds, among the wires that did not settle, the places to blame.
//!
//! Most ⊥ wires merely wait for others. A *knot* is a cycle of ⊥ wires that waits for nothing outside itself: it is
//! stuck on its own account.

use std::collections::VecDeque;

use causeway_circuit::{Cycle, Role, Site, Value, Wire, cycles_among};
use rustc_hash::FxHashMap;

use super::Scene;
use super::run::Run;

/// The knots of a cycle in the last instant of a run.
pub(super) fn knots(run: &Run, cycle: &Cycle) -> Vec<Cycle> {
    let circuit = &run.scene.circuit;
    let is_stuck = |wire: Wire| run.is_unsettled(wire) && cycle.contains(wire);
    let mut found = cycles_among(circuit, cycle.wires.iter().copied(), is_stuck);
    let waits_outside = |knot: &Cycle| {
        let mut operands = knot.wires.iter().flat_map(|&wire| circuit.operands(wire));
        operands.any(|operand| run.is_unsettled(operand.wire()) && !knot.contains(operand.wire()))
    };
    if found.iter().all(waits_outside) {
        found.truncate(1);
    } else {
        found.retain(|knot| !waits_outside(knot));
    }
    found
}

/// The settled wires that stuck ones read. While these keep their values, a knot stays stuck.
pub(super) fn side_wires(run: &Run, stuck: &[Wire]) -> Vec<Wire> {
    let operands = stuck.iter().flat_map(|&wire| run.scene.circuit.operands(wire));
    operands.map(|operand| operand.wire()).filter(|&wire| !run.is_unsettled(wire)).collect()
}

impl<'a> Scene<'a> {
    pub(super) fn sites_on(&self, cycle: &Cycle) -> impl Iterator<Item = &'a Site> {
        cycle.wires.iter().filter_map(|wire| self.sites.get(wire).copied())
    }

    /// Where the cycle closes: the first test or read in the text, of those that control has reached in `run`.
    pub(super) fn closing_site(&self, cycle: &Cycle, run: Option<&Run>) -> Option<&'a Site> {
        self.sites_on(cycle).min_by_key(|site| {
            let is_reached = run.is_none_or(|run| run.value(site.reached) == Value::One);
            (matches!(site.role, Role::Emit | Role::EmitValue), !is_reached, site.span, site.wire)
        })
    }

    /// A way round the cycle with the fewest sites. It begins with `start`, and each site waits for the next.
    pub(super) fn round_trip(&self, cycle: &Cycle, start: &'a Site) -> Vec<&'a Site> {
        let mut waiter: FxHashMap<Wire, Wire> = FxHashMap::default();
        let mut pending = VecDeque::from([start.wire]);
        while let Some(wire) = pending.pop_front().filter(|_| !waiter.contains_key(&start.wire)) {
            for operand in self.circuit.operands(wire).iter().map(|operand| operand.wire()) {
                if cycle.contains(operand) && !waiter.contains_key(&operand) {
                    waiter.insert(operand, wire);
                    if self.sites.contains_key(&operand) {
                        pending.push_back(operand)
                    } else {
                        pending.push_front(operand)
                    }
                }
            }
        }
        let backwards = std::iter::successors(waiter.get(&start.wire), |wire| waiter.get(wire));
        let others = backwards.take_while(|&&wire| wire != start.wire).filter_map(|wire| self.sites.get(wire).copied());
        let mut steps: Vec<&Site> = others.chain([start]).collect();
        steps.reverse();
        steps
    }
}
