//! Two circuits side by side, on the same inputs, to ask whether they can differ.
//!
//! Buffers are dropped and identical gates shared, so whatever the two have in common needs no proof.

use rustc_hash::FxHashMap;

use crate::{Circuit, Cycle, Gate, Lit, StateShape, Wire};

pub struct Miter {
    pub circuit: Circuit,
    /// The copy of each wire of the two.
    copies: [Vec<Lit>; 2],
    /// Each is 1 if the two would store different values in a register that they share.
    pub partings: Vec<Lit>,
}

impl Miter {
    /// `shared` takes registers of the second to those of the first that are expected to agree with them, which holds
    /// if no parting can rise. The assumptions are the first's. `None` if the two differ in their inputs or their start.
    pub fn new(first: &Circuit, second: &Circuit, shared: &FxHashMap<Wire, Wire>) -> Option<Miter> {
        if first.inputs().len() != second.inputs().len() {
            return None;
        }
        let mut circuit = Circuit::default();
        let mut sources: [FxHashMap<Wire, Wire>; 2] = Default::default();
        for (&one, &other) in first.inputs().iter().zip(second.inputs()) {
            let input = circuit.add_input();
            sources[0].insert(one, input);
            sources[1].insert(other, input);
        }
        sources[0]
            .extend(first.registers().iter().map(|register| (register.wire, circuit.add_register(register.initial))));
        let of_first: FxHashMap<Wire, _> = first.registers().iter().map(|register| (register.wire, register)).collect();
        for register in second.registers() {
            let copy = match shared.get(&register.wire) {
                Some(twin) => *sources[0].get(twin).filter(|_| of_first[twin].initial == register.initial)?,
                None => circuit.add_register(register.initial),
            };
            sources[1].insert(register.wire, copy);
        }
        let copies = [circuit.absorb(first, &sources[0]), circuit.absorb(second, &sources[1])];
        let mut miter = Miter { circuit, copies, partings: Vec::new() };

        for register in second.registers() {
            miter.circuit.set_next(sources[1][&register.wire], miter.copy(1, register.next));
            let parting = shared.get(&register.wire).map(|twin| miter.differ(&[of_first[twin].next], &[register.next]));
            miter.partings.extend(parting);
        }
        first
            .registers()
            .iter()
            .for_each(|register| miter.circuit.set_next(sources[0][&register.wire], miter.copy(0, register.next)));
        first.assumptions().iter().for_each(|&assumption| miter.circuit.assume(miter.copy(0, assumption)));
        first.state_shape().into_iter().for_each(|shape| miter.circuit.set_state_shape(renamed(shape, &sources[0])));
        Some(miter)
    }

    /// 1 when one of the first's literals is 1 but none of the second's, or the other way round.
    pub fn differ(&mut self, first: &[Lit], second: &[Lit]) -> Lit {
        let [first, second] = [(0, first), (1, second)].map(|(side, lits)| {
            let copies: Vec<Lit> = lits.iter().map(|&lit| self.copy(side, lit)).collect();
            self.circuit.any(copies)
        });
        if first == second { Lit::FALSE } else { self.circuit.xor(first, second) }
    }

    fn copy(&self, side: usize, lit: Lit) -> Lit {
        self.copies[side][lit.wire().index()].negate_if(lit.is_negated())
    }
}

fn renamed(shape: &StateShape, copies: &FxHashMap<Wire, Wire>) -> StateShape {
    let each = |shapes: &[StateShape]| shapes.iter().map(|shape| renamed(shape, copies)).collect();
    match shape {
        StateShape::Register(wire) => StateShape::Register(copies[wire]),
        StateShape::Exclusive(parts) => StateShape::Exclusive(each(parts)),
        StateShape::Concurrent { lasting, ending } => {
            StateShape::Concurrent { lasting: each(lasting), ending: each(ending) }
        }
    }
}

impl Circuit {
    /// Returns the copy of each wire of `other`.
    fn absorb(&mut self, other: &Circuit, sources: &FxHashMap<Wire, Wire>) -> Vec<Lit> {
        let gates = other.wires().filter(|wire| !sources.contains_key(wire)).collect();
        let (order, feedback) = other.order_with_feedback(&Cycle { wires: gates }, &[]);
        let mut copies = vec![Lit::FALSE; other.wire_count()];
        sources.iter().for_each(|(source, copy)| copies[source.index()] = copy.lit());
        order
            .iter()
            .filter(|wire| feedback.contains(wire))
            .for_each(|wire| copies[wire.index()] = self.declare().lit());
        for wire in order {
            let operands =
                other.operands(wire).iter().map(|lit| copies[lit.wire().index()].negate_if(lit.is_negated()));
            let value = match other.gate(wire) {
                Gate::And => self.all(operands),
                _ => operands.fold(Lit::FALSE, |parity, operand| self.xor(parity, operand)),
            };
            if feedback.contains(&wire) {
                self.define(copies[wire.index()].wire(), value)
            } else {
                copies[wire.index()] = value
            }
        }
        copies
    }
}
