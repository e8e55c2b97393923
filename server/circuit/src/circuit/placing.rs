//! Builds gates on wires that are chosen beforehand, so that a part of a circuit can be replaced and the rest kept.

use std::ops::Range;

use super::{Circuit, Node, Sharing};
use crate::{Lit, Wire};

impl Circuit {
    /// Replaces some wires by `count` declared ones, and moves the later wires along. None of these may be an input or a
    /// register. What reads them must then be told with [`Circuit::renumber`].
    pub fn make_room(&mut self, replaced: Range<usize>, count: usize) {
        self.known_cycles.take();
        self.nodes.splice(replaced, std::iter::repeat_n(Node::ZERO, count));
    }

    /// Puts the wires of `sources`, which has no gates, in the place of the first `count`, which hold all the inputs and
    /// registers. What reads them, or the later wires, must then be told with [`Circuit::renumber`].
    pub fn replace_sources(&mut self, count: usize, sources: Circuit) {
        self.known_cycles.take();
        self.nodes.splice(..count, sources.nodes);
        (self.inputs, self.registers) = (sources.inputs, sources.registers);
    }

    /// The gates that `build` makes take the declared wires from `first` on, if there is one, and are then not shared.
    pub fn build_at(&mut self, first: Option<Wire>, build: impl FnOnce(&mut Circuit) -> Lit) -> Lit {
        self.place = first;
        let built = build(self);
        self.known_cycles.take();
        self.place = None;
        built
    }

    /// Changes the operands of all gates, and keeps them in order as building does.
    pub fn renumber(&mut self, moved: impl Fn(Wire) -> Wire) {
        self.known_cycles.take();
        for node in &self.nodes {
            let operands = &mut self.operands[node.operand_range()];
            operands
                .iter_mut()
                .for_each(|operand| *operand = moved(operand.wire()).lit().negate_if(operand.is_negated()));
            if !operands.is_sorted() {
                operands.sort_unstable();
            }
        }
    }

    /// Keeps the first wires, which must not read the others, and their memory. Assumptions and the shape are dropped.
    pub fn truncate(&mut self, wire_count: usize) {
        self.known_cycles.take();
        self.nodes.truncate(wire_count);
        self.inputs.retain(|input| input.index() < wire_count);
        self.registers.retain(|register| register.wire.index() < wire_count);
        (self.assumptions, self.state_shape, self.sharing) = (Vec::new(), None, Sharing::default());
        if wire_count == 1 {
            self.operands.clear();
        }
    }

    /// With those of the gates that were replaced, which are freed only when all is dropped.
    pub fn stored_operand_count(&self) -> usize {
        self.operands.len()
    }
}
