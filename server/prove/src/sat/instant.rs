//! One instant as clauses whose models are the ternary fixpoints of its gates (Claessen).
//!
//! If any fixpoint has a ⊥, the least one has it too, so a cycle needs no unrolling. A wire that no ⊥ can reach takes
//! one variable. Any other takes three, and its gate gets the redundant clause "if all operands have settled, so has
//! the output", which lets the solver pass over data paths without looking at their values.

use causeway_circuit::{Gate, Lit, Wire};

use super::formula::{Bit, Bits, Formula};
use super::solvers::Solver;
use crate::budget::{Attempt, Budget};
use crate::cone::{Cone, Failure, Region};

#[derive(Clone, Copy)]
pub struct Rails {
    pub one: Bit,
    pub zero: Bit,
    pub settled: Bit,
}

impl Rails {
    fn boolean(bit: Bit) -> Rails {
        Rails { one: bit, zero: !bit, settled: Bit::TRUE }
    }
}

/// Which fixpoints are models.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixpoints {
    All,
    /// Those without a ⊥.
    Settled,
}

/// The values from which an instant starts, by position.
pub struct Sources {
    pub state: Vec<Bit>,
    pub inputs: Vec<Bit>,
}

pub struct Instant {
    /// Only meaningful within the region that was encoded.
    rails: Vec<Rails>,
}

impl<S: Solver> Formula<S> {
    pub fn instant(
        &mut self,
        cone: &Cone,
        region: &Region,
        sources: &Sources,
        fixpoints: Fixpoints,
        budget: &Budget,
    ) -> Attempt<Instant> {
        let circuit = &cone.circuit;
        let mut instant = Instant { rails: vec![Rails::boolean(Bit::FALSE); circuit.wire_count()] };
        self.add_wires(&mut instant, cone, &region.wires, sources, fixpoints, budget)?;
        for &wire in &region.feedback {
            let (guessed, derived) = (instant.rails(wire.lit()), instant.rails(circuit.operands(wire)[0]));
            self.equate(guessed.one, derived.one);
            if fixpoints == Fixpoints::All {
                self.equate(guessed.zero, derived.zero);
                self.equate(guessed.settled, derived.settled);
            }
        }
        Ok(instant)
    }

    /// They are in order, and each operand is among them or in the instant already.
    pub fn add_wires(
        &mut self,
        instant: &mut Instant,
        cone: &Cone,
        wires: &[Wire],
        sources: &Sources,
        fixpoints: Fixpoints,
        budget: &Budget,
    ) -> Attempt<()> {
        let circuit = &cone.circuit;
        let mut operands = Vec::new();
        for (step, &wire) in wires.iter().enumerate() {
            budget.check_at(step)?;
            operands.clear();
            operands.extend(circuit.operands(wire).iter().map(|&operand| instant.rails(operand)));
            instant.rails[wire.index()] = match circuit.gate(wire) {
                Gate::Input(position) => Rails::boolean(sources.inputs[position as usize]),
                Gate::Register(position) => Rails::boolean(sources.state[position as usize]),
                _ if cone.is_feedback(wire) => self.guess(fixpoints),
                Gate::And => self.and_gate(&operands),
                Gate::Xor => operands.iter().fold(Rails::boolean(Bit::FALSE), |sum, &next| self.xor_gate(sum, next)),
            };
        }
        Ok(())
    }

    /// 1 when the instant is a failure of the cone.
    pub fn failure(&mut self, cone: &Cone, instant: &Instant) -> Bit {
        let mut conditions: Vec<Bit> = cone.circuit.assumptions().iter().map(|&lit| !instant.rails(lit).zero).collect();
        match &cone.failure {
            Failure::Raised(lit) => conditions.push(instant.rails(*lit).one),
            Failure::Stuck { feedback, outside } => {
                conditions.extend(outside.iter().map(|&lit| instant.rails(lit).settled));
                conditions.push(!self.all(feedback.iter().map(|&wire| instant.settled(wire))));
            }
        }
        self.all(conditions)
    }

    fn guess(&mut self, fixpoints: Fixpoints) -> Rails {
        let one = self.fresh();
        if fixpoints == Fixpoints::Settled {
            return Rails::boolean(one);
        }
        let zero = self.fresh();
        self.with_rails(one, zero)
    }

    fn and_gate(&mut self, operands: &[Rails]) -> Rails {
        if operands.iter().any(|operand| operand.zero == Bit::TRUE) {
            return Rails::boolean(Bit::FALSE);
        }
        let mut open = operands.iter().filter(|operand| operand.one != Bit::TRUE);
        if let (Some(&only), None) = (open.next(), open.next()) {
            return only;
        }
        let one = self.all(operands.iter().map(|operand| operand.one));
        if operands.iter().all(|operand| operand.settled == Bit::TRUE) {
            return Rails::boolean(one);
        }
        let zero = self.any(operands.iter().map(|operand| operand.zero));
        let output = self.with_rails(one, zero);
        let waiting = operands.iter().map(|operand| !operand.settled);
        self.require(&waiting.chain([output.settled]).collect::<Bits>());
        output
    }

    fn xor_gate(&mut self, left: Rails, right: Rails) -> Rails {
        for (constant, other) in [(left, right), (right, left)] {
            if constant.zero == Bit::TRUE {
                return other;
            }
        }
        let parity = self.xor(left.one, right.one);
        let settled = self.all([left.settled, right.settled]);
        let (one, zero) = (self.all([settled, parity]), self.all([settled, !parity]));
        self.require(&[!settled, one, zero]);
        Rails { one, zero, settled }
    }

    fn with_rails(&mut self, one: Bit, zero: Bit) -> Rails {
        self.require(&[!one, !zero]);
        Rails { one, zero, settled: self.any([one, zero]) }
    }
}

impl Instant {
    pub fn rails(&self, lit: Lit) -> Rails {
        let rails = self.rails[lit.wire().index()];
        if lit.is_negated() { Rails { one: rails.zero, zero: rails.one, ..rails } } else { rails }
    }

    pub fn settled(&self, wire: Wire) -> Bit {
        self.rails[wire.index()].settled
    }
}
