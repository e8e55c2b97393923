//! Rules out a fixpoint that is not the least one.
//!
//! The clauses for `x = x` allow 0 and 1, though `x` is ⊥. Believing such a model would invent a next state, raise a
//! wire that never settles, or blame a cycle for the one in front of it. So models are simulated, and one that has
//! settled too much gets a clause like the loop formulas of answer set solving.
//!
//! Take a set of gates, each with an operand in the set. The first of them to settle still has an operand at ⊥, so it
//! is an AND with a 0 from outside the set. That holds in every least fixpoint, so the clause loses no real run. Among
//! the wires that only the model has settled, each has an operand of the same kind; the first cycle of them therefore
//! sees the same values from outside as in the simulation, where none is such a 0. So the clause excludes the model.

use causeway_circuit::{Gate, Simulator, Value, Wire, cycles_among};

use super::formula::{Bit, Formula};
use super::instant::Instant;
use super::solvers::Solver;
use crate::budget::{Attempt, Stop};
use crate::cone::{Cone, Region};

/// If one of the `settled` bits is 1, so is one of the `causes`.
pub struct LoopFormula {
    settled: Vec<Bit>,
    causes: Vec<Bit>,
}

impl<S: Solver> Formula<S> {
    /// `simulator` has evaluated the same instant as the last model, and differs from it.
    pub fn loop_formula(
        &self,
        cone: &Cone,
        region: &Region,
        instant: &Instant,
        simulator: &Simulator,
    ) -> Attempt<LoopFormula> {
        let circuit = &cone.circuit;
        let is_unfounded =
            |wire: Wire| simulator.value(wire.lit()) == Value::Bottom && self.solver.value(instant.settled(wire));
        let cycles = cycles_among(circuit, region.feedback.iter().copied(), is_unfounded);
        let cycle = cycles.first().ok_or(Stop::Rejected)?;
        let and_gates = cycle.wires.iter().filter(|&&wire| circuit.gate(wire) == Gate::And);
        let outside = and_gates.flat_map(|&wire| circuit.operands(wire)).filter(|lit| !cycle.contains(lit.wire()));
        let feedback = cycle.wires.iter().filter(|&&wire| cone.is_feedback(wire));
        Ok(LoopFormula {
            settled: feedback.map(|&wire| instant.settled(wire)).collect(),
            causes: outside.map(|&lit| instant.rails(lit).zero).collect(),
        })
    }

    pub fn learn(&mut self, loop_formula: LoopFormula) {
        let has_cause = self.any(loop_formula.causes);
        loop_formula.settled.into_iter().for_each(|settled| self.require(&[!settled, has_cause]));
    }
}
