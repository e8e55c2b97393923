//! The gates that read each wire.

use crate::{Circuit, Lit, Wire};

#[derive(Clone, Debug)]
pub struct Fanout {
    starts: Vec<u32>,
    readers: Vec<Lit>,
}

impl Fanout {
    pub fn new(circuit: &Circuit) -> Fanout {
        let mut starts = vec![0u32; circuit.wire_count() + 1];
        for operand in circuit.wires().flat_map(|wire| circuit.operands(wire)) {
            starts[operand.wire().index()] += 1;
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut readers = vec![Lit::FALSE; total as usize];
        for reader in circuit.wires().rev() {
            for operand in circuit.operands(reader) {
                let start = &mut starts[operand.wire().index()];
                *start -= 1;
                readers[*start as usize] = reader.lit().negate_if(operand.is_negated());
            }
        }
        Fanout { starts, readers }
    }

    /// One entry for each use; it is negated where the gate reads the wire negated.
    #[inline]
    pub fn readers(&self, wire: Wire) -> &[Lit] {
        &self.readers[self.starts[wire.index()] as usize..self.starts[wire.index() + 1] as usize]
    }
}
