//! Acyclic Boolean logic as clauses, of which the solver gets only what it is asked about.

use causeway_circuit::{Circuit, Gate, Lit, Wire};
use rustc_hash::FxHashMap;

use super::formula::{Bit, Bits, Formula};
use super::solvers::Solver;
use crate::budget::{Attempt, Budget};

pub struct LazyLogic<S> {
    pub formula: Formula<S>,
    bits: FxHashMap<Wire, Bit>,
}

impl<S: Solver> LazyLogic<S> {
    pub fn new(budget: &Budget) -> LazyLogic<S> {
        LazyLogic { formula: Formula::new(S::new(budget)), bits: FxHashMap::default() }
    }

    /// `logic` may have grown since the last call.
    pub fn bit(&mut self, logic: &Circuit, lit: Lit) -> Bit {
        let mut pending = vec![lit.wire()];
        while let Some(&wire) = pending.last() {
            if self.bits.contains_key(&wire) {
                pending.pop();
            } else if let Some(operands) =
                logic.operands(wire).iter().map(|&lit| self.known(lit)).collect::<Option<Bits>>()
            {
                let bit = match logic.gate(wire) {
                    Gate::And => self.formula.all(operands),
                    Gate::Xor => operands.into_iter().fold(Bit::FALSE, |sum, bit| self.formula.xor(sum, bit)),
                    Gate::Input(_) | Gate::Register(_) => self.formula.fresh(),
                };
                self.bits.insert(wire, bit);
            } else {
                pending.extend(logic.operands(wire).iter().map(|lit| lit.wire()));
            }
        }
        self.bits[&lit.wire()].negate_if(lit.is_negated())
    }

    /// Whether the two of some pair can differ.
    pub fn can_differ(&mut self, logic: &Circuit, pairs: &[(Lit, Lit)]) -> Attempt<bool> {
        let mut differences = Bits::new();
        for &(left, right) in pairs {
            let (left, right) = (self.bit(logic, left), self.bit(logic, right));
            differences.push(self.formula.xor(left, right));
        }
        let differs = self.formula.any(differences);
        let can_differ = self.formula.solver.solve(&[differs])?;
        if !can_differ {
            self.formula.require(&[!differs]);
        }
        Ok(can_differ)
    }

    /// In the last model, if the solver has the wire.
    pub fn value(&self, lit: Lit) -> Option<bool> {
        Some(self.formula.solver.value(self.known(lit)?))
    }

    fn known(&self, lit: Lit) -> Option<Bit> {
        Some(self.bits.get(&lit.wire())?.negate_if(lit.is_negated()))
    }
}
