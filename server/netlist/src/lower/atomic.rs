//! Rebuilds gates so that they settle as soon as all completions of their inputs agree (Riedel's marginal).
//!
//! As written, a gate already does so in an input that it reads with one polarity only. For any other input `x` that can
//! be ⊥, it becomes `x·f₁ + ¬x·f₀ + f₁·f₀`. The last term is built in the same way, as a function of its own.

use causeway_circuit::{Circuit, Lit, cycles};
use causeway_source::{Code, Diagnostic};
use rustc_hash::FxHashMap;

use super::{Lowering, function};
use crate::model::{NetId, Step};

/// The gate grows as three to the power of this.
const MOST_EXPANDED_INPUTS: usize = 12;

impl Lowering<'_> {
    pub(super) fn make_atomic(&mut self) {
        if self.atomic_gates.is_empty() {
            return;
        }
        let may_hang = self.design.circuit.wires_behind(&cycles(&self.design.circuit));
        for (frame, gate) in std::mem::take(&mut self.atomic_gates) {
            let (wire, steps) = (self.wire(frame, gate.output.net), frame.model.steps_of(gate));
            if !may_hang[wire.index()] {
                continue;
            }
            let reads = frame.model.reads_of(gate);
            let wires: FxHashMap<NetId, Lit> =
                reads.iter().map(|read| (read.net, self.wire(frame, read.net).lit())).collect();
            let expanded = inputs_to_expand(steps, |net| may_hang[wires[&net].wire().index()]);
            if expanded.len() > MOST_EXPANDED_INPUTS {
                let message = format!(
                    "`{}` cannot be made atomic: it reads more than {MOST_EXPANDED_INPUTS} nets in both polarities that depend on loops",
                    frame.model.net(gate.output.net).text
                );
                return self.errors.push(Diagnostic::new(Code::LimitExceeded, gate.output.span, message));
            }
            let circuit = &mut self.design.circuit;
            let cofactor = |row: usize| {
                let fixed = |net: NetId| {
                    expanded.iter().position(|&other| other == net).map(|bit| Lit::constant(row >> bit & 1 == 1))
                };
                function::build(circuit, steps, |net| fixed(net).unwrap_or(wires[&net]))
            };
            let cofactors: Vec<Lit> = (0..1 << expanded.len()).map(cofactor).collect();
            let inputs: Vec<Lit> = expanded.iter().map(|net| wires[net]).collect();
            let value = expand(circuit, &inputs, &cofactors);
            circuit.define(wire, value);
        }
    }
}

/// `cofactors` has one entry for each value of `inputs`, the last of which is the highest bit.
fn expand(circuit: &mut Circuit, inputs: &[Lit], cofactors: &[Lit]) -> Lit {
    let Some((&input, others)) = inputs.split_last() else { return cofactors[0] };
    let (if_zero, if_one) = cofactors.split_at(cofactors.len() / 2);
    if if_zero == if_one {
        return expand(circuit, others, if_zero);
    }
    let in_both: Vec<Lit> = if_zero.iter().zip(if_one).map(|(&zero, &one)| circuit.and(zero, one)).collect();
    let terms = [(!input, if_zero), (input, if_one), (Lit::TRUE, &in_both)].map(|(condition, cofactors)| {
        let value = expand(circuit, others, cofactors);
        circuit.and(condition, value)
    });
    circuit.any(terms)
}

/// The nets that may hang and are read in both polarities. None, if no net that may hang is read twice.
fn inputs_to_expand(steps: &[Step], may_hang: impl Fn(NetId) -> bool) -> Vec<NetId> {
    // Backwards, a step comes before its operands. Each operand still to come has the polarities in which it is used.
    let mut awaited = vec![[true, false]];
    let mut uses: FxHashMap<NetId, (usize, [bool; 2])> = FxHashMap::default();
    for &step in steps.iter().rev() {
        let [plain, negated] = awaited.pop().unwrap_or_default();
        match step {
            Step::Read(net) if may_hang(net) => {
                let (count, seen) = uses.entry(net).or_default();
                (*count, *seen) = (*count + 1, [seen[0] || plain, seen[1] || negated]);
            }
            Step::Read(_) => {}
            Step::Not => awaited.push([negated, plain]),
            Step::And(count) | Step::Or(count) => awaited.extend((0..count).map(|_| [plain, negated])),
            Step::Xor(count) => awaited.extend((0..count).map(|_| [true, true])),
        }
    }
    let is_exact = uses.values().all(|&(count, _)| count == 1);
    let mut nets: Vec<NetId> =
        uses.into_iter().filter(|(_, (_, seen))| !is_exact && *seen == [true, true]).map(|(net, _)| net).collect();
    nets.sort_unstable();
    nets
}
