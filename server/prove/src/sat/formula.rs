//! Boolean gates as clauses, with constants folded and identical gates shared.

use std::ops::Not;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::solvers::Solver;

/// A wider AND becomes a tree.
const WIDEST_GATE: usize = 4;

/// A literal of the solver. Variable 0 is the constant 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Bit(u32);

pub type Bits = SmallVec<[Bit; 4]>;

impl Bit {
    pub const FALSE: Bit = Bit(0);
    pub const TRUE: Bit = Bit(1);

    pub fn constant(value: bool) -> Bit {
        Bit::FALSE.negate_if(value)
    }

    pub fn negate_if(self, negate: bool) -> Bit {
        Bit(self.0 ^ u32::from(negate))
    }

    pub(super) fn variable(self) -> u32 {
        self.0 >> 1
    }

    pub(super) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }
}

impl Not for Bit {
    type Output = Bit;

    fn not(self) -> Bit {
        self.negate_if(true)
    }
}

pub struct Formula<S> {
    pub solver: S,
    variable_count: u32,
    conjunctions: FxHashMap<Bits, Bit>,
    parities: FxHashMap<[Bit; 2], Bit>,
}

impl<S: Solver> Formula<S> {
    pub fn new(mut solver: S) -> Formula<S> {
        solver.add_clause(&[Bit::TRUE]);
        Formula { solver, variable_count: 1, conjunctions: FxHashMap::default(), parities: FxHashMap::default() }
    }

    pub fn variable_count(&self) -> usize {
        self.variable_count as usize
    }

    pub fn fresh(&mut self) -> Bit {
        self.variable_count += 1;
        Bit((self.variable_count - 1) << 1)
    }

    pub fn require(&mut self, clause: &[Bit]) {
        if !clause.contains(&Bit::TRUE) {
            self.solver.add_clause(clause);
        }
    }

    pub fn equate(&mut self, left: Bit, right: Bit) {
        self.require(&[!left, right]);
        self.require(&[left, !right]);
    }

    pub fn all(&mut self, operands: impl IntoIterator<Item = Bit>) -> Bit {
        let mut operands: Bits = operands.into_iter().filter(|&operand| operand != Bit::TRUE).collect();
        operands.sort_unstable();
        operands.dedup();
        match operands[..] {
            [] => return Bit::TRUE,
            [only] => return only,
            [Bit::FALSE, ..] => return Bit::FALSE,
            _ if operands.windows(2).any(|pair| pair[0] == !pair[1]) => return Bit::FALSE,
            _ => {}
        }
        self.conjunction(&operands, operands.len() > WIDEST_GATE)
    }

    /// Where a gate is split depends only on the operands near there, so gates with runs of operands in common share
    /// their parts. The solver can then learn about a whole run at once.
    fn conjunction(&mut self, operands: &[Bit], is_split: bool) -> Bit {
        let rank = |&at: &usize| {
            let mixed = operands[at].variable().wrapping_mul(0x9E37_79B9);
            (mixed ^ mixed >> 15).wrapping_mul(0x9E37_79B9)
        };
        let operands: Bits = match (operands, (1..operands.len()).max_by_key(rank)) {
            (&[only], _) => return only,
            ([_, _, _, ..], Some(at)) if is_split => {
                [&operands[..at], &operands[at..]].map(|part| self.conjunction(part, true)).into_iter().collect()
            }
            _ => operands.into(),
        };
        if let Some(&output) = self.conjunctions.get(&operands) {
            return output;
        }
        let output = self.fresh();
        operands.iter().for_each(|&operand| self.require(&[!output, operand]));
        self.require(&operands.iter().map(|&operand| !operand).chain([output]).collect::<Bits>());
        self.conjunctions.insert(operands, output);
        output
    }

    pub fn any(&mut self, operands: impl IntoIterator<Item = Bit>) -> Bit {
        !self.all(operands.into_iter().map(Bit::not))
    }

    pub fn xor(&mut self, left: Bit, right: Bit) -> Bit {
        let [low, high] = [left.min(right), left.max(right)].map(|bit| bit.negate_if(!bit.is_positive()));
        let parity = match self.parities.get(&[low, high]) {
            Some(&output) => output,
            None if low == high => Bit::FALSE,
            None if low == Bit::FALSE => high,
            None => {
                let output = self.fresh();
                for clause in [[!low, !high, !output], [low, high, !output], [low, !high, output], [!low, high, output]]
                {
                    self.require(&clause);
                }
                self.parities.insert([low, high], output);
                output
            }
        };
        parity.negate_if(left.is_positive() != right.is_positive())
    }

    pub fn choose(&mut self, select: Bit, high: Bit, low: Bit) -> Bit {
        if high == low {
            return high;
        }
        let output = self.fresh();
        for (unless, chosen) in [(!select, high), (select, low)] {
            self.require(&[unless, !chosen, output]);
            self.require(&[unless, chosen, !output]);
        }
        output
    }

    /// Frees the tables that share gates, once the gates so far are unlikely to come again.
    pub fn forget_gates(&mut self) {
        self.conjunctions.clear();
        self.parities.clear();
    }
}
