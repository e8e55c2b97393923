//! A smaller cone, in which each wire is replaced by an earlier one that is equal to it.

use causeway_circuit::{Circuit, Gate, Lit, Wire};
use smallvec::SmallVec;

use super::{Cone, Failure};

/// For each wire, itself or the earlier literal that stands for it. That one stands for itself.
#[derive(Clone, PartialEq, Eq)]
pub struct Merges(Vec<Lit>);

impl Merges {
    pub fn none(cone: &Cone) -> Merges {
        Merges(cone.circuit.wires().map(Wire::lit).collect())
    }

    pub fn get(&self, wire: Wire) -> Option<Lit> {
        Some(self.0[wire.index()]).filter(|lit| lit.wire() != wire)
    }

    pub fn set(&mut self, wire: Wire, equal: Lit) {
        self.0[wire.index()] = equal;
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().enumerate().all(|(index, lit)| lit.wire().index() == index)
    }
}

impl Cone {
    /// For each wire, whether it is out of reach of every cycle.
    pub fn always_settled(&self) -> Vec<bool> {
        let mut settles: Vec<bool> = Vec::with_capacity(self.circuit.wire_count());
        for wire in self.circuit.wires() {
            let operands = self.circuit.operands(wire);
            settles.push(!self.is_feedback(wire) && operands.iter().all(|lit| settles[lit.wire().index()]));
        }
        settles
    }

    /// Its origins are in this cone, and its hints are the `facts`. If the merges hold, it has every run of this one.
    /// It has more where a register is gone, and with it a cycle that would have ended a run.
    pub fn merged(&self, failure: &Failure, merges: &Merges, facts: &[Lit]) -> Cone {
        let (old, settles, is_needed) =
            (&self.circuit, self.always_settled(), self.needed([&self.roots_of(failure), facts].concat(), merges));
        let mut new = Cone::raising(Circuit::default(), Lit::FALSE);
        let (mut copies, mut starts) = (vec![Lit::FALSE; old.wire_count()], Vec::new());
        for wire in old.wires() {
            starts.push(new.circuit.wire_count());
            let operands = old.operands(wire).iter().map(|&lit| copy_of(&copies, lit));
            copies[wire.index()] = match (merges.get(wire), old.gate(wire)) {
                _ if !is_needed[wire.index()] => continue,
                (Some(equal), _) => copy_of(&copies, equal),
                (_, Gate::Input(_)) => {
                    new.origins.inputs.push(wire);
                    new.circuit.add_input().lit()
                }
                (_, Gate::Register(position)) => {
                    new.origins.registers.push(position as usize);
                    new.circuit.add_register(old.registers()[position as usize].initial).lit()
                }
                _ if self.is_feedback(wire) => new.circuit.declare().lit(),
                (_, gate) if settles[wire.index()] => boolean_gate(&mut new.circuit, gate, operands),
                (_, Gate::And) => new.circuit.all(operands),
                (_, Gate::Xor) => operands.fold(Lit::FALSE, |sum, operand| new.circuit.xor(sum, operand)),
            };
        }
        starts.push(new.circuit.wire_count());
        let copy = |lit: &Lit| copy_of(&copies, *lit);
        for wire in old.wires().filter(|&wire| is_needed[wire.index()] && self.is_feedback(wire)) {
            new.circuit.define(copy(&wire.lit()).wire(), copy(&old.operands(wire)[0]));
        }
        for register in new.origins.registers.iter().map(|&position| old.registers()[position]) {
            new.circuit.set_next(copy(&register.wire.lit()).wire(), copy(&register.next));
        }
        old.assumptions().iter().for_each(|lit| new.circuit.assume(copy(lit)));
        new.hints = facts.iter().map(copy).collect();
        let blocks = self.blocks.iter().map(|block| starts[block.start]..starts[block.end]);
        new.blocks = blocks.filter(|block| !block.is_empty()).collect();
        new.failure = match failure {
            Failure::Raised(lit) => Failure::Raised(copy(lit)),
            Failure::Stuck { feedback, outside } => Failure::Stuck {
                feedback: feedback.iter().map(|wire| copy(&wire.lit()).wire()).collect(),
                outside: outside.iter().map(copy).collect(),
            },
        };
        new
    }

    fn needed(&self, mut pending: Vec<Lit>, merges: &Merges) -> Vec<bool> {
        let mut is_needed = vec![false; self.circuit.wire_count()];
        while let Some(wire) = pending.pop().map(Lit::wire) {
            match (merges.get(wire), self.register_of(wire.lit())) {
                _ if std::mem::replace(&mut is_needed[wire.index()], true) => {}
                (Some(equal), _) => pending.push(equal),
                (_, Some(position)) => pending.push(self.circuit.registers()[position].next),
                _ => pending.extend(self.circuit.operands(wire)),
            }
        }
        is_needed
    }
}

pub fn copy_of(copies: &[Lit], lit: Lit) -> Lit {
    copies[lit.wire().index()].negate_if(lit.is_negated())
}

/// A gate whose operands are never ⊥, so that `x & !x` and `x ^ x` are 0.
pub fn boolean_gate(circuit: &mut Circuit, gate: Gate, operands: impl Iterator<Item = Lit>) -> Lit {
    if gate == Gate::Xor {
        let add = |sum: Lit, lit: Lit| {
            if sum.wire() == lit.wire() { Lit::constant(sum != lit) } else { circuit.xor(sum, lit) }
        };
        return operands.fold(Lit::FALSE, add);
    }
    let mut operands: SmallVec<[Lit; 8]> = operands.collect();
    operands.sort_unstable();
    if operands.windows(2).any(|pair| pair[0] == !pair[1]) { Lit::FALSE } else { circuit.all(operands) }
}
