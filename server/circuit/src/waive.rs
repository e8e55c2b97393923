//! Opens the loops that the user has waived, so that the rest can be judged.
//!
//! A waived wire keeps its value wherever it settles, and may hold either value where it does not. Merely asking for a
//! consistent value would drop the runs in which the loop oscillates, and hide what fails after them. So the wire
//! becomes a free input, tied to an acyclic two-rail copy of its loop: whatever the copy derives from the guessed values
//! must be guessed too. Such a guess always exists, and it agrees with the least fixpoint wherever that is settled.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Circuit, Cycle, Gate, Lit, Wire};

#[derive(Clone, Copy)]
struct Rails {
    one: Lit,
    zero: Lit,
}

impl Rails {
    fn negate_if(self, negate: bool) -> Rails {
        if negate { Rails { one: self.zero, zero: self.one } } else { self }
    }
}

impl Circuit {
    /// Breaks `cycle` at the `waived` wires in it. Existing wires, inputs and registers keep their numbers.
    pub fn waive(&mut self, cycle: &Cycle, waived: &[Wire]) {
        let (order, feedback) = self.order_with_feedback(cycle, waived);
        let mut rails = FxHashMap::default();
        let mut guessed_values = FxHashMap::default();
        for &wire in order.iter().filter(|wire| feedback.contains(wire)) {
            let (settled, value) = (self.add_input().lit(), self.add_input().lit());
            rails.insert(wire, Rails { one: self.and(settled, value), zero: self.and(settled, !value) });
            guessed_values.insert(wire, value);
        }
        for wire in order {
            let derived = self.two_rail_gate(wire, &rails);
            match rails.get(&wire) {
                Some(guess) => {
                    for (derived, guessed) in [(derived.one, guess.one), (derived.zero, guess.zero)] {
                        let follows = self.or(!derived, guessed);
                        self.assume(follows);
                    }
                }
                None => drop(rails.insert(wire, derived)),
            }
        }
        for wire in waived {
            if let Some(&value) = guessed_values.get(wire) {
                self.define(*wire, value);
            }
        }
    }

    fn two_rail_gate(&mut self, wire: Wire, rails: &FxHashMap<Wire, Rails>) -> Rails {
        let rails_of = |operand: &Lit| match rails.get(&operand.wire()) {
            Some(inside) => inside.negate_if(operand.is_negated()),
            None => Rails { one: *operand, zero: !*operand },
        };
        let operands: Vec<Rails> = self.operands(wire).iter().map(rails_of).collect();
        if self.gate(wire) == Gate::And {
            let one = self.all(operands.iter().map(|operand| operand.one));
            return Rails { one, zero: self.any(operands.iter().map(|operand| operand.zero)) };
        }
        operands.into_iter().fold(Rails { one: Lit::FALSE, zero: Lit::TRUE }, |sum, operand| {
            let [one, zero] = [operand.negate_if(true), operand].map(|other| {
                let (both, neither) = (self.and(sum.one, other.one), self.and(sum.zero, other.zero));
                self.or(both, neither)
            });
            Rails { one, zero }
        })
    }

    /// The cycle's wires, each after its operands, except those in the feedback set, which includes `cuts`.
    fn order_with_feedback(&self, cycle: &Cycle, cuts: &[Wire]) -> (Vec<Wire>, FxHashSet<Wire>) {
        let mut feedback: FxHashSet<Wire> = cuts.iter().copied().collect();
        let mut is_finished = FxHashMap::default();
        let mut order = Vec::new();
        let mut pending: Vec<(Wire, bool)> = cycle.wires.iter().map(|&wire| (wire, false)).collect();
        while let Some((wire, is_leaving)) = pending.pop() {
            match is_finished.get(&wire) {
                _ if is_leaving => {
                    is_finished.insert(wire, true);
                    order.push(wire);
                }
                Some(true) => {}
                Some(false) => drop(feedback.insert(wire)),
                None => {
                    is_finished.insert(wire, false);
                    pending.push((wire, true));
                    let operands = self.operands(wire).iter().map(|operand| operand.wire());
                    let inside = operands.filter(|&operand| cycle.contains(operand) && !feedback.contains(&operand));
                    pending.extend(inside.map(|operand| (operand, false)));
                }
            }
        }
        (order, feedback)
    }
}
