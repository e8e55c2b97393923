//! The wires that no simulation has told apart, up to negation. Each cycle is cut open, and its feedback is free.

use causeway_circuit::{Circuit, Gate, Lit, Wire};
use rand::rngs::SmallRng;
use rand::{RngCore, SeedableRng};
use rustc_hash::FxHashMap;

use crate::budget::{Attempt, Budget};
use crate::cone::{Cone, Merges};
use crate::simulate::{biased_word, in_every_lane};

pub struct Classes<'a> {
    cone: &'a Cone,
    /// Each wire's candidate, which is the first of its class.
    pub merges: Merges,
    /// 64 values of each wire. `None` before the first simulation.
    values: Option<Vec<u64>>,
    pub(super) random: SmallRng,
}

impl<'a> Classes<'a> {
    /// For the wires that may be equal in every run.
    pub fn of_runs(cone: &'a Cone, budget: &Budget) -> Attempt<Classes<'a>> {
        let mut classes =
            Classes { cone, merges: Merges::none(cone), values: None, random: SmallRng::seed_from_u64(0) };
        let registers = cone.circuit.registers();
        let start: Vec<Option<u64>> = registers.iter().map(|register| register.initial.map(in_every_lane)).collect();
        classes.simulate(&|wire| start[cone.register_of(wire.lit())?], 32, budget)?;
        Ok(classes)
    }

    /// Splits the classes by some instants of simulation. `first` gives sources of the first; the rest are random.
    pub(super) fn simulate(
        &mut self,
        first: &dyn Fn(Wire) -> Option<u64>,
        instants: usize,
        budget: &Budget,
    ) -> Attempt<()> {
        let (cone, mut state) = (self.cone, Vec::new());
        for instant in 0..instants {
            budget.check()?;
            let is_first_ever = self.values.is_none();
            let mut values = self.values.take().unwrap_or_default();
            evaluate(&cone.circuit, cone.circuit.wire_count(), &mut values, |wire| {
                let given = if instant == 0 { first(wire) } else { cone.register_of(wire.lit()).map(|at| state[at]) };
                given.unwrap_or_else(|| {
                    if instant % 2 == 0 { biased_word(&mut self.random) } else { self.random.next_u64() }
                })
            });
            if is_first_ever {
                let settled = cone.circuit.wires().zip(cone.always_settled()).filter(|(_, settles)| *settles);
                settled.for_each(|(wire, _)| self.merges.set(wire, Lit::constant(values[wire.index()] & 1 == 1)));
            }
            self.split(&values);
            state = cone.circuit.registers().iter().map(|register| word_of(&values, register.next)).collect();
            self.values = Some(values);
        }
        Ok(())
    }

    fn split(&mut self, values: &[u64]) {
        let mut firsts: FxHashMap<(Wire, u64), Lit> = FxHashMap::default();
        for wire in self.cone.circuit.wires() {
            let Some(old) = self.merges.get(wire) else { continue };
            let difference = values[wire.index()] ^ word_of(values, old);
            if difference != 0 {
                let first = firsts.entry((old.wire(), difference)).or_insert(wire.lit().negate_if(old.is_negated()));
                self.merges.set(wire, first.negate_if(old.is_negated()));
            }
        }
    }
}

/// Boolean values of the first `count` wires. `source` gives those of the inputs, the registers and the feedback wires.
pub(super) fn evaluate(circuit: &Circuit, count: usize, values: &mut Vec<u64>, mut source: impl FnMut(Wire) -> u64) {
    values.clear();
    for wire in circuit.wires().take(count) {
        let value = match (circuit.gate(wire), circuit.operands(wire)) {
            (Gate::Input(_) | Gate::Register(_), _) | (_, [_]) => source(wire),
            (Gate::And, operands) => operands.iter().fold(u64::MAX, |all, &lit| all & word_of(values, lit)),
            (Gate::Xor, operands) => operands.iter().fold(0, |sum, &lit| sum ^ word_of(values, lit)),
        };
        values.push(value);
    }
}

pub(super) fn word_of(values: &[u64], lit: Lit) -> u64 {
    values[lit.wire().index()] ^ in_every_lane(lit.is_negated())
}
