//! A gate in eight bytes. Every pass over a circuit reads them all, so their size sets its speed.

use std::ops::Range;

use crate::{Gate, Lit};

const KIND_BITS: u32 = 2;
const KIND_MASK: u32 = (1 << KIND_BITS) - 1;
const XOR: u32 = 0;
const AND: u32 = 1;
const INPUT: u32 = 2;
const REGISTER: u32 = 3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    /// Of the first operand, or else among the inputs or the registers.
    position: u32,
    count_and_kind: u32,
}

impl Node {
    pub const ZERO: Node = Node { position: 0, count_and_kind: XOR };

    pub fn new(gate: Gate, first_operand: usize, operand_count: usize) -> Node {
        let (position, kind) = match gate {
            Gate::Xor => (first_operand as u32, XOR),
            Gate::And => (first_operand as u32, AND),
            Gate::Input(position) => (position, INPUT),
            Gate::Register(position) => (position, REGISTER),
        };
        Node { position, count_and_kind: (operand_count as u32) << KIND_BITS | kind }
    }

    #[inline]
    pub fn gate(self) -> Gate {
        match self.count_and_kind & KIND_MASK {
            XOR => Gate::Xor,
            AND => Gate::And,
            INPUT => Gate::Input(self.position),
            _ => Gate::Register(self.position),
        }
    }

    /// Where its operands lie among all those of the circuit.
    #[inline]
    pub fn operand_range(self) -> Range<usize> {
        let count = (self.count_and_kind >> KIND_BITS) as usize;
        let first = if count == 0 { 0 } else { self.position as usize };
        first..first + count
    }

    #[inline]
    pub fn operands(self, all: &[Lit]) -> &[Lit] {
        &all[self.operand_range()]
    }
}
