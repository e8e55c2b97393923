//! Asks how few passes each loop needs.

use causeway_circuit::{Circuit, Design, Gate, Lit, Wire};
use rustc_hash::{FxHashMap, FxHashSet};

use super::flat::Flat;
use super::{Loop, Unrolling};

impl Unrolling<'_> {
    /// `settle` gets an extension of the design's circuit and some of its wires, and tells which are proved to settle.
    pub fn shorten(&mut self, design: &Design, settle: impl Fn(&Circuit, &[Wire]) -> Option<Vec<bool>>) {
        let mut passes = 1;
        loop {
            let (mut circuit, mut seeds, mut asked) = (design.circuit.clone(), Vec::new(), Vec::new());
            for home in &mut self.homes {
                let name = home.flat.model(0).name.span;
                for cycle in home.loops.iter_mut().filter(|cycle| cycle.passes > passes) {
                    let first = seeds.len();
                    for frame in self.unit.frames.iter().filter(|frame| frame.linked.model.name.span == name) {
                        let wire_of = |net: usize| design.signals[frame.first_net + net].wire;
                        seeds.push(unroll_from_bottom(&mut circuit, &home.flat, cycle, passes, &wire_of));
                    }
                    asked.push((cycle, first..seeds.len()));
                }
            }
            let Some(settles) = (!asked.is_empty()).then(|| settle(&circuit, &seeds)).flatten() else { return };
            for (cycle, instances) in asked {
                if settles[instances].iter().all(|&is_proved| is_proved) {
                    cycle.passes = passes;
                }
            }
            passes += passes.div_ceil(3);
        }
    }
}

/// Returns the seed of the first pass, which is ⊥ until the last pass has settled at every feedback net.
fn unroll_from_bottom(
    circuit: &mut Circuit,
    flat: &Flat,
    cycle: &Loop,
    passes: usize,
    wire_of: &dyn Fn(usize) -> Wire,
) -> Wire {
    let seed = circuit.declare();
    let last = cycle.unroll(passes, seed.lit(), |net, _, values| {
        let operand = |(read, _)| (wire_of(read), values.get(&read).copied().unwrap_or(wire_of(read).lit()));
        copy_driver(circuit, wire_of(net), flat.reads(net).into_iter().map(operand).collect())
    });
    let settled: Vec<Lit> = cycle.feedback.iter().map(|net| circuit.has_settled(last[net])).collect();
    let all_settled = circuit.all(settled);
    circuit.define(seed, all_settled);
    seed
}

/// Copies the wires between a net and its operands, so that an atomic gate stays atomic.
fn copy_driver(circuit: &mut Circuit, net: Wire, mut copies: FxHashMap<Wire, Lit>) -> Lit {
    let (mut inside, mut pending) = (FxHashSet::default(), vec![net]);
    while let Some(wire) = pending.pop() {
        let operands = circuit.operands(wire).iter().map(|operand| operand.wire());
        pending.extend(operands.filter(|operand| !copies.contains_key(operand) && inside.insert(*operand)));
    }
    let mut inside = Vec::from_iter(inside);
    inside.sort_unstable();
    for wire in inside.into_iter().chain([net]) {
        let copy = |operand: &Lit| copies[&operand.wire()].negate_if(operand.is_negated());
        let operands: Vec<Lit> = circuit.operands(wire).iter().map(copy).collect();
        let value = match circuit.gate(wire) {
            Gate::And => circuit.all(operands),
            _ => operands.into_iter().fold(Lit::FALSE, |parity, operand| circuit.xor(parity, operand)),
        };
        copies.insert(wire, value);
    }
    copies[&net]
}
