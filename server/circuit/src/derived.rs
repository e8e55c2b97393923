//! Logic that several languages build from the basic gates.

use causeway_source::{Connective, Formula};
use smallvec::SmallVec;

use crate::{Circuit, Lit};

impl Circuit {
    /// 1 once `value` has settled, and ⊥ until then.
    pub fn has_settled(&mut self, value: Lit) -> Lit {
        self.or(value, !value)
    }

    /// 1 when two or more of the operands are.
    pub fn at_least_two(&mut self, operands: &[Lit]) -> Lit {
        let mut earlier = Lit::FALSE;
        let mut pairs = SmallVec::<[Lit; 8]>::new();
        for &operand in operands {
            pairs.push(self.and(earlier, operand));
            earlier = self.or(earlier, operand);
        }
        self.any(pairs)
    }

    /// `value` as it was in the instant before, and 0 in the first.
    pub fn delay(&mut self, value: Lit) -> Lit {
        let register = self.add_register(Some(false));
        self.set_next(register, value);
        register.lit()
    }

    pub fn join(&mut self, connective: Connective, operands: &[Lit]) -> Lit {
        let each = operands.iter().copied();
        match connective {
            Connective::And => self.all(each),
            Connective::Or => self.any(each),
            Connective::Xor => each.fold(Lit::FALSE, |left, right| self.xor(left, right)),
            Connective::Equivalent => each.fold(Lit::TRUE, |left, right| !self.xor(left, right)),
            Connective::Implies => self.any(each.rev().enumerate().map(|(from_end, lit)| lit.negate_if(from_end > 0))),
            Connective::AtMostOne => !self.at_least_two(operands),
        }
    }

    /// Builds a directive's condition, as it stood `age` instants ago.
    ///
    /// `past` gives a name's wire at some age. With no name, it tells whether the run had begun by then.
    pub fn formula<Past>(&mut self, formula: &Formula, age: usize, past: &mut Past) -> Lit
    where
        Past: FnMut(&mut Circuit, Option<&str>, usize) -> Lit,
    {
        let value = match formula {
            Formula::Name(name, _) => return past(self, Some(name), age),
            Formula::Pre(inner) => return self.formula(inner, age + 1, past),
            Formula::Constant(value) => Lit::constant(*value),
            Formula::Not(inner) => !self.formula(inner, age, past),
            Formula::Join(connective, operands) => {
                let operands: Vec<Lit> = operands.iter().map(|operand| self.formula(operand, age, past)).collect();
                self.join(*connective, &operands)
            }
        };
        let had_begun = if age == 0 { Lit::TRUE } else { past(self, None, age) };
        self.and(had_begun, value)
    }
}
