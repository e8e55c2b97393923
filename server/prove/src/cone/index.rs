//! The tables on the whole circuit that let a cone be found without looking at anything outside it.

use std::sync::OnceLock;

use causeway_circuit::{Circuit, Cycle, Lit, Wire, short_unordered_ranges};

use super::RegisterMatching;
use super::shape::ShapeTree;

const NO_CYCLE: u32 = u32::MAX;

pub struct CircuitIndex<'a> {
    pub circuit: &'a Circuit,
    pub cycles: &'a [Cycle],
    cycle_of: Vec<u32>,
    shape: OnceLock<ShapeTree>,
    matching: OnceLock<RegisterMatching>,
    is_nearly_sorted: OnceLock<bool>,
}

impl<'a> CircuitIndex<'a> {
    pub fn new(circuit: &'a Circuit, cycles: &'a [Cycle]) -> CircuitIndex<'a> {
        let mut cycle_of = vec![NO_CYCLE; if cycles.is_empty() { 0 } else { circuit.wire_count() }];
        for (index, cycle) in cycles.iter().enumerate() {
            cycle.wires.iter().for_each(|wire| cycle_of[wire.index()] = index as u32);
        }
        CircuitIndex {
            circuit,
            cycles,
            cycle_of,
            shape: OnceLock::new(),
            matching: OnceLock::new(),
            is_nearly_sorted: OnceLock::new(),
        }
    }

    pub(super) fn cycle_of(&self, wire: Wire) -> Option<usize> {
        self.cycle_of.get(wire.index()).filter(|&&cycle| cycle != NO_CYCLE).map(|&cycle| cycle as usize)
    }

    /// What a cycle reads from outside itself, once for each use.
    pub(super) fn outside(&self, cycle: usize) -> impl DoubleEndedIterator<Item = Lit> {
        let operands = self.cycles[cycle].wires.iter().flat_map(|&wire| self.circuit.operands(wire));
        operands.copied().filter(move |operand| self.cycle_of(operand.wire()) != Some(cycle))
    }

    pub(super) fn is_nearly_sorted(&self) -> bool {
        *self.is_nearly_sorted.get_or_init(|| short_unordered_ranges(self.circuit).is_some())
    }

    pub fn matching(&self) -> &RegisterMatching {
        self.matching.get_or_init(|| RegisterMatching::new(self.circuit))
    }

    pub(super) fn shape(&self) -> &ShapeTree {
        self.shape.get_or_init(|| ShapeTree::new(self.circuit))
    }
}
