//! The tables on the whole circuit that let a cone be found without looking at anything outside it.

use std::sync::OnceLock;

use causeway_circuit::{Circuit, Cycle, Lit, Wire, short_tangles};

use super::Roster;
use super::shape::ShapeTree;

const NO_CYCLE: u32 = u32::MAX;

pub struct Atlas<'a> {
    pub circuit: &'a Circuit,
    pub cycles: &'a [Cycle],
    cycle_of: Vec<u32>,
    shape: OnceLock<ShapeTree>,
    roster: OnceLock<Roster>,
    is_nearly_sorted: OnceLock<bool>,
}

impl<'a> Atlas<'a> {
    pub fn new(circuit: &'a Circuit, cycles: &'a [Cycle]) -> Atlas<'a> {
        let mut cycle_of = vec![NO_CYCLE; if cycles.is_empty() { 0 } else { circuit.wire_count() }];
        for (index, cycle) in cycles.iter().enumerate() {
            cycle.wires.iter().for_each(|wire| cycle_of[wire.index()] = index as u32);
        }
        Atlas {
            circuit,
            cycles,
            cycle_of,
            shape: OnceLock::new(),
            roster: OnceLock::new(),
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
        *self.is_nearly_sorted.get_or_init(|| short_tangles(self.circuit).is_some())
    }

    pub fn roster(&self) -> &Roster {
        self.roster.get_or_init(|| Roster::new(self.circuit))
    }

    pub(super) fn shape(&self) -> &ShapeTree {
        self.shape.get_or_init(|| ShapeTree::new(self.circuit))
    }
}
