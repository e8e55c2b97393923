//! Builds gates on wires that are chosen beforehand, so that a part of a circuit can be replaced and the rest kept.

use std::ops::Range;

use super::{Circuit, Node, Sharing};
use crate::{Lit, Wire};

impl Circuit {
    /// Replaces some wires by `count` declared ones, and moves the later wires along. None of these may be an input or a
    /// register. What reads them must then be told with [`Circuit::renumber`].
    pub fn make_room(&mut self, replaced: Range<usize>, count: usize) {
        self.nodes.splice(replaced, std::iter::repeat_n(Node::ZERO, count));
    }

    /// The gates that `build` makes take the declared wires from `first` on, if there is one, and are then not shared.
    pub fn build_at(&mut self, first: Option<Wire>, build: impl FnOnce(&mut Circuit) -> Lit) -> Lit {
        self.place = first;
        let built = build(self);
        self.place = None;
        built
    }

    /// Changes the operands of all gates.
    pub fn renumber(&mut self, moved: impl Fn(Wire) -> Wire) {
        for operand in &mut self.operands {
            *operand = moved(operand.wire()).lit().negate_if(operand.is_negated());
        }
    }

    /// Keeps the first wires, which must not read the others, and their memory. Assumptions and the shape are dropped.
    pub fn truncate(&mut self, wire_count: usize) {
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
