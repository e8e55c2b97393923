//! The keys of the cache.

use std::hash::{Hash, Hasher};

use causeway_circuit::{Circuit, Gate};
use causeway_source::BlockHasher;

/// Equal for circuits that are the same gate for gate, and of which the same is asked.
pub type Fingerprint = u128;

pub fn fingerprint(circuit: &Circuit, question: impl Hash) -> Fingerprint {
    let mut hasher = BlockHasher::default();
    hasher.write_usize(circuit.wire_count());
    for wire in circuit.wires() {
        // The positions of the inputs and the registers follow from the lists below.
        let kind = match circuit.gate(wire) {
            Gate::Input(_) => 0,
            Gate::Register(_) => 1,
            Gate::And => 2,
            Gate::Xor => 3,
        };
        hasher.write_u32((circuit.operands(wire).len() as u32) << 2 | kind);
        circuit.operands(wire).iter().for_each(|operand| operand.hash(&mut hasher));
    }
    circuit.registers().iter().for_each(|register| (register.wire, register.next, register.initial).hash(&mut hasher));
    (circuit.inputs(), circuit.assumptions(), question).hash(&mut hasher);
    hasher.digest()
}
