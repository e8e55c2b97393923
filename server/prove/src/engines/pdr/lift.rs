//! Widens one state to a cube of states that behave alike under the same inputs.
//!
//! The instant is simulated on the cyclic circuit itself, and the reasons for what happened are traced back to the
//! registers. "Any value" is kept apart from ⊥: a wire may be needed at its value, at ⊥, or merely settled. A settled
//! wire is only ever explained by wires that settled before it, so no cycle explains itself.

use causeway_circuit::{Gate, Lit, Simulator, Value, Wire};

use super::Cube;
use crate::Witness;
use crate::cone::Failure;
use crate::sat::Problem;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    Nothing,
    Settled,
    /// It stays as it is, whether 0, 1 or ⊥.
    Same,
}

pub struct Lifter<'a> {
    problem: &'a Problem<'a>,
    simulator: Simulator<'a>,
    /// For each wire, where its block starts, or else its own number.
    blocks: Vec<usize>,
    needs: Vec<Need>,
}

impl<'a> Lifter<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Lifter<'a> {
        let circuit = &problem.cone.circuit;
        let mut blocks: Vec<usize> = circuit.wires().map(Wire::index).collect();
        for block in &problem.cone.blocks {
            blocks[block.clone()].fill(block.start);
        }
        Lifter { problem, simulator: Simulator::new(circuit), blocks, needs: vec![Need::Nothing; circuit.wire_count()] }
    }

    /// The first instant of `run` fails.
    pub fn failing_cube(&mut self, run: &Witness) -> Cube {
        self.simulate(run);
        self.trace(match &self.problem.cone.failure {
            Failure::Raised(lit) => vec![(lit.wire(), Need::Same)],
            Failure::Stuck { feedback, outside } => {
                let stuck = feedback.iter().find(|wire| self.simulator.value(wire.lit()) == Value::Bottom);
                let outside = outside.iter().map(|lit| (lit.wire(), Need::Settled));
                outside.chain(stuck.map(|&wire| (wire, Need::Same))).collect()
            }
        })
    }

    /// The first step of `run` leads into `target`.
    pub fn entering_cube(&mut self, run: &Witness, target: &[Lit]) -> Cube {
        self.simulate(run);
        let Problem { cone, step, .. } = self.problem;
        let registers = target.iter().filter_map(|&lit| cone.register_of(lit));
        let next = registers.map(|position| (cone.circuit.registers()[position].next.wire(), Need::Same));
        self.trace(step.feedback.iter().map(|&wire| (wire, Need::Settled)).chain(next).collect())
    }

    fn simulate(&mut self, run: &Witness) {
        self.simulator.set_state(run.initial_state.iter().map(|&value| value.into()));
        self.simulator.begin_instant();
        for (&wire, &value) in self.problem.cone.circuit.inputs().iter().zip(&run.inputs[0]) {
            self.simulator.set_input(wire, value);
        }
        self.simulator.propagate();
    }

    fn trace(&mut self, mut pending: Vec<(Wire, Need)>) -> Cube {
        let circuit = &self.problem.cone.circuit;
        pending.extend(circuit.assumptions().iter().map(|assumption| (assumption.wire(), Need::Same)));
        self.needs.fill(Need::Nothing);
        let mut cube = Vec::new();
        while let Some((wire, need)) = pending.pop() {
            if self.needs[wire.index()] >= need {
                continue;
            }
            self.needs[wire.index()] = need;
            let (operands, value) = (circuit.operands(wire), self.simulator.value(wire.lit()));
            let all = |need: Need| operands.iter().map(move |operand| (operand.wire(), need));
            match (circuit.gate(wire), value) {
                (Gate::Register(_), _) if need == Need::Same => cube.push(wire.lit().negate_if(value == Value::Zero)),
                _ if need == Need::Settled && operands.iter().all(|&operand| self.precedes(operand, wire)) => {
                    pending.extend(all(Need::Settled));
                }
                (Gate::And, Value::Zero) => pending.extend(self.cause_of_zero(wire).map(|cause| (cause, Need::Same))),
                (Gate::Xor, Value::Bottom) => {
                    let stuck = operands.iter().find(|&&operand| self.simulator.value(operand) == Value::Bottom);
                    pending.extend(stuck.map(|operand| (operand.wire(), Need::Same)));
                }
                _ => pending.extend(all(Need::Same)),
            }
        }
        cube.sort_unstable();
        cube
    }

    /// In an order in which the wires could have settled: by their blocks, and then by their turns in the simulation.
    fn precedes(&self, operand: Lit, gate: Wire) -> bool {
        let rank = |wire: Wire| (self.blocks[wire.index()], self.simulator.turns()[wire.index()]);
        self.simulator.value(operand) != Value::Bottom && rank(operand.wire()) < rank(gate)
    }

    /// Prefers a cause that costs no more registers.
    fn cause_of_zero(&self, gate: Wire) -> Option<Wire> {
        let circuit = &self.problem.cone.circuit;
        let is_cause =
            |operand: &&Lit| self.simulator.value(**operand) == Value::Zero && self.precedes(**operand, gate);
        let is_free =
            |wire: Wire| self.needs[wire.index()] == Need::Same || matches!(circuit.gate(wire), Gate::Input(_));
        circuit.operands(gate).iter().filter(is_cause).map(|operand| operand.wire()).min_by_key(|&wire| !is_free(wire))
    }
}
