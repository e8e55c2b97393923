//! Wires, their negations, and the three values that they carry.

use std::fmt;
use std::ops::Not;

/// The output of a gate. Wires are numbered densely from 0, which is the constant 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Wire(pub u32);

impl Wire {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn lit(self) -> Lit {
        Lit(self.0 << 1)
    }
}

/// A wire or its negation.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lit(u32);

impl Lit {
    pub const FALSE: Lit = Lit(0);
    pub const TRUE: Lit = Lit(1);

    pub fn constant(value: bool) -> Lit {
        Lit::FALSE.negate_if(value)
    }

    pub fn wire(self) -> Wire {
        Wire(self.0 >> 1)
    }

    /// `values` has one for each wire.
    pub fn value_in(self, values: &[Value]) -> Value {
        values[self.wire().index()].negate_if(self.is_negated())
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn is_constant(self) -> bool {
        self.0 < 2
    }

    pub fn negate_if(self, negate: bool) -> Lit {
        Lit(self.0 ^ u32::from(negate))
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        self.negate_if(true)
    }
}

impl fmt::Debug for Lit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}w{}", if self.is_negated() { "!" } else { "" }, self.wire().0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Zero,
    One,
    /// ⊥: not known, or never settled.
    Bottom,
}

impl Value {
    pub fn settled(self) -> Option<bool> {
        match self {
            Value::Zero => Some(false),
            Value::One => Some(true),
            Value::Bottom => None,
        }
    }

    pub fn negate_if(self, negate: bool) -> Value {
        // A table, since a branch on simulated values is mispredicted half the time.
        const RESULTS: [[Value; 2]; 3] = [[Value::Zero, Value::One], [Value::One, Value::Zero], [Value::Bottom; 2]];
        RESULTS[self as usize][usize::from(negate)]
    }
}

impl From<bool> for Value {
    fn from(value: bool) -> Value {
        if value { Value::One } else { Value::Zero }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Value::Zero => "0",
            Value::One => "1",
            Value::Bottom => "⊥",
        })
    }
}
