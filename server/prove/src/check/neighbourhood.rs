//! Asks whether a step can break a few hints, given only the gates and the other hints that are near them.
//!
//! In a step that counts, every wire has settled. So any wire may be cut off and left free, and any hint may be left
//! out of the premises: that only allows more steps.

use causeway_circuit::{Circuit, Gate, Lit, Wire};
use smallvec::SmallVec;

use crate::budget::{Attempt, Budget};
use crate::cone::{Cone, WireTable};

const WIRES_PER_HINT: usize = 96;
const WIDEST_GATE: usize = 64;

/// How much goes into a neighbourhood, for each register.
#[derive(Clone, Copy)]
pub struct Reach {
    pub wires: usize,
    /// A register that more hints read does not bring them in as premises.
    pub premises: usize,
}

pub struct SmallHint {
    pub lit: Lit,
    wires: Vec<Wire>,
}

pub struct Neighbourhoods<'a> {
    cone: &'a Cone,
    hints: Vec<SmallHint>,
    /// For each register, the hints that read it.
    readers: Vec<Vec<usize>>,
}

impl<'a> Neighbourhoods<'a> {
    /// Also returns the hints that are too large to be treated locally.
    pub fn new(cone: &'a Cone, hints: &[Lit], budget: &Budget) -> Attempt<(Neighbourhoods<'a>, Vec<Lit>)> {
        let mut this =
            Neighbourhoods { cone, hints: Vec::new(), readers: vec![Vec::new(); cone.circuit.registers().len()] };
        let mut large = Vec::new();
        for (step, &lit) in hints.iter().enumerate() {
            budget.check_at(step)?;
            let wires = this.nearest([lit], WIRES_PER_HINT);
            let mut operands = wires.iter().flat_map(|&wire| cone.circuit.operands(wire));
            if operands.all(|operand| wires.binary_search(&operand.wire()).is_ok()) {
                let registers = wires.iter().filter_map(|wire| cone.register_of(wire.lit()));
                registers.for_each(|register| this.readers[register].push(this.hints.len()));
                this.hints.push(SmallHint { lit, wires });
            } else {
                large.push(lit);
            }
        }
        Ok((this, large))
    }

    pub fn hints(&self) -> &[SmallHint] {
        &self.hints
    }

    /// A cone that fails if a step can break a hint of `batch`.
    pub fn step_breaking(&self, batch: &[SmallHint], reach: Reach) -> Cone {
        let after = sorted(batch.iter().flat_map(|hint| hint.wires.iter().copied()));
        let registers: Vec<_> = self.registers_among(&after).map(|at| self.cone.circuit.registers()[at]).collect();
        let logic = self.nearest(registers.iter().map(|register| register.next), reach.wires * registers.len());
        let readers = self.registers_among(&logic).chain(self.registers_among(&after)).map(|at| &self.readers[at]);
        let nearby = sorted(readers.filter(|readers| readers.len() <= reach.premises).flatten().copied());
        let premises: Vec<&SmallHint> = nearby.into_iter().map(|hint| &self.hints[hint]).chain(batch).collect();

        let mut circuit = Circuit::default();
        let mut now = Copies::default();
        let before = sorted(premises.iter().flat_map(|hint| hint.wires.iter().copied()).chain(logic));
        self.copy(&before, &mut now, &mut circuit);
        let mut next = Copies::default();
        for register in &registers {
            next.0.replace(register.wire, Some(now.read(register.next, &mut circuit)));
        }
        self.copy(&after, &mut next, &mut circuit);
        let preserved: Vec<Lit> = batch.iter().map(|hint| next.read(hint.lit, &mut circuit)).collect();
        let mut conditions: Vec<Lit> = premises.iter().map(|hint| now.read(hint.lit, &mut circuit)).collect();
        for &wire in before.iter().filter(|&&wire| self.cone.is_feedback(wire)) {
            let ends = [wire.lit(), self.cone.circuit.operands(wire)[0]].map(|end| now.read(end, &mut circuit));
            conditions.push(!circuit.xor(ends[0], ends[1]));
        }
        conditions.push(!circuit.all(preserved));
        let breaks = circuit.all(conditions);
        Cone::raising(circuit, breaks)
    }

    /// About `limit` wires in front of `roots`, breadth first and then sorted. Wide gates are not entered.
    fn nearest(&self, roots: impl IntoIterator<Item = Lit>, limit: usize) -> Vec<Wire> {
        let mut seen = WireTable::default();
        let mut found: Vec<Wire> = roots.into_iter().map(Lit::wire).filter(|&wire| !seen.replace(wire, true)).collect();
        let mut entered = 0;
        while let Some(&wire) = found.get(entered).filter(|_| found.len() < limit) {
            let operands = self.cone.circuit.operands(wire);
            if operands.len() <= WIDEST_GATE {
                found.extend(operands.iter().map(|operand| operand.wire()).filter(|&wire| !seen.replace(wire, true)));
            }
            entered += 1;
        }
        sorted(found)
    }

    /// Copies each gate whose operands are all among `wires`, feedback aside. The rest become inputs when they are read.
    fn copy(&self, wires: &[Wire], copies: &mut Copies, circuit: &mut Circuit) {
        let mut is_among = WireTable::default();
        wires.iter().for_each(|&wire| _ = is_among.replace(wire, true));
        for &wire in wires.iter().filter(|&&wire| !self.cone.is_feedback(wire)) {
            let (gate, operands) = (self.cone.circuit.gate(wire), self.cone.circuit.operands(wire));
            if matches!(gate, Gate::And | Gate::Xor) && operands.iter().all(|lit| is_among.get(lit.wire())) {
                let operands: SmallVec<[Lit; 8]> =
                    operands.iter().map(|&operand| copies.read(operand, circuit)).collect();
                let value = match gate {
                    Gate::And => circuit.all(operands),
                    _ => operands.into_iter().fold(Lit::FALSE, |parity, operand| circuit.xor(parity, operand)),
                };
                copies.0.replace(wire, Some(value));
            }
        }
    }

    fn registers_among(&self, wires: &[Wire]) -> impl Iterator<Item = usize> {
        wires.iter().filter_map(|wire| self.cone.register_of(wire.lit()))
    }
}

#[derive(Default)]
struct Copies(WireTable<Option<Lit>>);

impl Copies {
    fn read(&mut self, lit: Lit, circuit: &mut Circuit) -> Lit {
        self.0.entry(lit.wire()).get_or_insert_with(|| circuit.add_input().lit()).negate_if(lit.is_negated())
    }
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items.dedup();
    items
}
