//! Ternary simulation of 64 runs at once, one in each bit of a word.
//!
//! Gates are evaluated in order. A block with feedback starts at ⊥ and is swept until its feedback wires stop
//! changing; the gates are monotone, so that is the least fixpoint.

use std::ops::Range;

use causeway_circuit::{Circuit, Gate, Lit, Wire};

use crate::budget::{Attempt, Budget};
use crate::cone::{Cone, Failure};

pub const LANE_COUNT: usize = 64;

pub fn in_every_lane(value: bool) -> u64 {
    if value { u64::MAX } else { 0 }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Rails {
    one: u64,
    zero: u64,
}

impl Rails {
    const ZERO: Rails = Rails { one: 0, zero: u64::MAX };
    const ONE: Rails = Rails { one: u64::MAX, zero: 0 };

    fn and(self, other: Rails) -> Rails {
        Rails { one: self.one & other.one, zero: self.zero | other.zero }
    }

    fn xor(self, other: Rails) -> Rails {
        Rails {
            one: self.one & other.zero | self.zero & other.one,
            zero: self.one & other.one | self.zero & other.zero,
        }
    }

    fn settled(self) -> u64 {
        self.one | self.zero
    }
}

pub struct Lanes<'a> {
    cone: &'a Cone,
    values: Vec<Rails>,
    feedback: Vec<Wire>,
    step_feedback: &'a [Wire],
    /// The lanes whose runs count so far.
    alive: u64,
}

impl<'a> Lanes<'a> {
    pub fn new(cone: &'a Cone) -> Lanes<'a> {
        let step_feedback = if cone.circuit.registers().is_empty() { &[][..] } else { &cone.step_region().feedback };
        let in_blocks = cone.blocks.iter().flat_map(Range::clone).map(|index| Wire(index as u32));
        let feedback = in_blocks.filter(|&wire| cone.is_feedback(wire)).collect();
        Lanes {
            cone,
            values: vec![Rails::default(); cone.circuit.wire_count()],
            feedback,
            step_feedback,
            alive: u64::MAX,
        }
    }

    /// Starts new runs. `free` gives the value of each register that has no initial one, by its position.
    pub fn restart(&mut self, free: impl Fn(usize) -> u64) {
        let registers = self.cone.circuit.registers();
        self.load(|position| registers[position].initial.map_or_else(|| free(position), in_every_lane));
    }

    /// Starts new runs from any state.
    pub fn load(&mut self, state: impl Fn(usize) -> u64) {
        self.alive = u64::MAX;
        for (position, register) in self.cone.circuit.registers().iter().enumerate() {
            self.set(register.wire, state(position));
        }
    }

    /// Evaluates an instant and returns the lanes that fail in it.
    pub fn react(&mut self, inputs: &[u64], budget: &Budget) -> Attempt<u64> {
        let cone = self.cone;
        cone.circuit.inputs().iter().zip(inputs).for_each(|(&wire, &word)| self.set(wire, word));
        let mut done = 0;
        for block in &cone.blocks {
            sweep(&cone.circuit, &mut self.values, done..block.start);
            self.settle(block, budget)?;
            done = block.end;
        }
        sweep(&cone.circuit, &mut self.values, done..cone.circuit.wire_count());
        self.alive = cone.circuit.assumptions().iter().fold(self.alive, |alive, &lit| alive & !self.rails(lit).zero);
        let failing = match &cone.failure {
            Failure::Raised(lit) => self.rails(*lit).one,
            Failure::Stuck { feedback, outside } => {
                self.all_settled(outside.iter().map(|lit| lit.wire())) & !self.all_settled(feedback.iter().copied())
            }
        };
        Ok(self.alive & failing)
    }

    /// The lanes whose runs have not come to a halt, by a cycle that did not settle or an assumption that was broken.
    pub fn alive(&self) -> u64 {
        self.alive
    }

    /// The registers, by position.
    pub fn state(&self) -> Vec<u64> {
        self.cone.circuit.registers().iter().map(|register| self.rails(register.wire.lit()).one).collect()
    }

    pub fn clock(&mut self) {
        self.alive &= self.all_settled(self.step_feedback.iter().copied());
        let registers = self.cone.circuit.registers();
        let next: Vec<u64> = registers.iter().map(|register| self.rails(register.next).one).collect();
        registers.iter().zip(next).for_each(|(register, word)| self.set(register.wire, word));
    }

    fn settle(&mut self, block: &Range<usize>, budget: &Budget) -> Attempt<()> {
        let circuit = &self.cone.circuit;
        let feedback = &self.feedback[self.feedback.partition_point(|wire| wire.index() < block.start)..];
        let feedback = &feedback[..feedback.partition_point(|wire| wire.index() < block.end)];
        // Every other gate comes after its operands, so the sweep needs no more than these to start from.
        feedback.iter().for_each(|wire| self.values[wire.index()] = Rails::default());
        loop {
            sweep(circuit, &mut self.values, block.clone());
            let mut has_changed = false;
            for &wire in feedback {
                let derived = rails(&self.values, circuit.operands(wire)[0]);
                has_changed |= std::mem::replace(&mut self.values[wire.index()], derived) != derived;
            }
            if !has_changed {
                return Ok(());
            }
            budget.check()?;
        }
    }

    fn all_settled(&self, wires: impl Iterator<Item = Wire>) -> u64 {
        wires.fold(u64::MAX, |all, wire| all & self.values[wire.index()].settled())
    }

    fn set(&mut self, wire: Wire, word: u64) {
        self.values[wire.index()] = Rails { one: word, zero: !word };
    }

    fn rails(&self, lit: Lit) -> Rails {
        rails(&self.values, lit)
    }
}

/// Evaluates the gates among these wires, but for the feedback wires that read ahead.
fn sweep(circuit: &Circuit, values: &mut [Rails], wires: Range<usize>) {
    for index in wires {
        let gate = circuit.gate(Wire(index as u32));
        values[index] = match (gate, circuit.operands(Wire(index as u32))) {
            // Working out both costs less than a branch that is mispredicted.
            (_, &[left, right]) => {
                let (left, right) = (rails(values, left), rails(values, right));
                [left.xor(right), left.and(right)][usize::from(gate == Gate::And)]
            }
            (Gate::Input(_) | Gate::Register(_), _) => continue,
            (_, [only]) if only.wire().index() >= index => continue,
            (Gate::And, operands) => operands.iter().fold(Rails::ONE, |all, &lit| all.and(rails(values, lit))),
            (Gate::Xor, operands) => operands.iter().fold(Rails::ZERO, |sum, &lit| sum.xor(rails(values, lit))),
        };
    }
}

fn rails(values: &[Rails], lit: Lit) -> Rails {
    let rails = values[lit.wire().index()];
    let swap = (rails.one ^ rails.zero) & in_every_lane(lit.is_negated());
    Rails { one: rails.one ^ swap, zero: rails.zero ^ swap }
}
