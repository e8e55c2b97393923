//! Acyclic two-rail copies of cyclic logic, in which ⊥ is a state that Boolean gates can see.
//!
//! Each cycle is cut at its feedback wires, whose rails become free inputs, tied down by assumptions: whatever the copy
//! derives from the guessed rails must be guessed too. The least fixpoint is such a guess, and every other guess agrees
//! with it wherever it is settled. So a wire can be ⊥ in the copy exactly if it is in the original.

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

#[derive(Default)]
struct Copy {
    rails: FxHashMap<Wire, Rails>,
    /// The feedback wires, each with the value that is guessed for it.
    guesses: Vec<(Wire, Lit)>,
}

impl Copy {
    fn rails(&self, lit: Lit) -> Rails {
        self.rails.get(&lit.wire()).map_or(Rails { one: lit, zero: !lit }, |rails| rails.negate_if(lit.is_negated()))
    }
}

/// An acyclic circuit with the runs of a cyclic one. Its inputs begin with the original's, and its registers are the same.
pub struct TwoRail {
    pub circuit: Circuit,
    copy: Copy,
}

impl TwoRail {
    pub fn new(original: &Circuit, cycles: &[Cycle]) -> TwoRail {
        let may_hang = original.wires_behind(cycles);
        let wires: Vec<Wire> = original.wires().filter(|wire| may_hang[wire.index()]).collect();
        let mut circuit = original.clone();
        let assumptions = circuit.take_assumptions();
        let copy = circuit.copy_in_rails(&Cycle { wires }, &[]);
        assumptions.into_iter().for_each(|assumption| circuit.assume(!copy.rails(assumption).zero));
        for register in original.registers() {
            circuit.set_next(register.wire, copy.rails(register.next).one);
        }
        copy.guesses.iter().for_each(|&(wire, value)| circuit.define(wire, value));
        TwoRail { circuit, copy }
    }

    /// 1 when the original's literal is.
    pub fn is_one(&self, lit: Lit) -> Lit {
        self.copy.rails(lit).one
    }

    /// Can be 1 when one of the original's wires is ⊥.
    pub fn any_unsettled(&mut self, wires: impl IntoIterator<Item = Wire>) -> Lit {
        let rails = wires.into_iter().filter_map(|wire| self.copy.rails.get(&wire));
        let unsettled: Vec<Lit> = rails.map(|rails| self.circuit.and(!rails.one, !rails.zero)).collect();
        self.circuit.any(unsettled)
    }

    /// Once these have settled, everything does.
    pub fn feedback(&self) -> Vec<Wire> {
        self.copy.guesses.iter().map(|&(wire, _)| wire).collect()
    }
}

impl Circuit {
    /// Breaks `cycle` at the `waived` wires in it. Existing wires, inputs and registers keep their numbers.
    ///
    /// A waived wire keeps its value wherever it settles, and may hold either value where it does not. Merely asking for
    /// a consistent value would drop the runs in which the loop oscillates, and hide what fails after them.
    pub fn waive(&mut self, cycle: &Cycle, waived: &[Wire]) {
        let waived_set: FxHashSet<&Wire> = waived.iter().collect();
        for (wire, value) in self.copy_in_rails(cycle, waived).guesses {
            if waived_set.contains(&wire) {
                self.define(wire, value);
            }
        }
    }

    fn copy_in_rails(&mut self, region: &Cycle, cuts: &[Wire]) -> Copy {
        let (order, feedback) = self.order_with_feedback(region, cuts);
        let mut copy = Copy::default();
        for &wire in order.iter().filter(|wire| feedback.contains(wire)) {
            let (settled, value) = (self.add_input().lit(), self.add_input().lit());
            copy.rails.insert(wire, Rails { one: self.and(settled, value), zero: self.and(settled, !value) });
            copy.guesses.push((wire, value));
        }
        for wire in order {
            let derived = self.two_rail_gate(wire, &copy);
            let guess = *copy.rails.entry(wire).or_insert(derived);
            for (derived, guessed) in [(derived.one, guess.one), (derived.zero, guess.zero)] {
                if derived != guessed {
                    let follows = self.or(!derived, guessed);
                    self.assume(follows);
                }
            }
        }
        copy
    }

    fn two_rail_gate(&mut self, wire: Wire, copy: &Copy) -> Rails {
        let operands: Vec<Rails> = self.operands(wire).iter().map(|&operand| copy.rails(operand)).collect();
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
    pub(crate) fn order_with_feedback(&self, cycle: &Cycle, cuts: &[Wire]) -> (Vec<Wire>, FxHashSet<Wire>) {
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
