//! The kernel language. What remains of a term after an instant is again a term.

use std::rc::Rc;

pub type Name = Rc<str>;

/// How a term ends its instant. The exits lie above `PAUSED`, those of outer traps highest.
pub type Code = u32;
pub const TERMINATED: Code = 0;
pub const PAUSED: Code = 1;
pub const OUTERMOST_EXIT: Code = u128::BITS - 1;

pub struct Program {
    pub inputs: Vec<Signal>,
    pub(super) outputs: Vec<Signal>,
    pub(super) body: Rc<Term>,
    pub(super) is_sequential: bool,
}

/// A signal, with what it remembers of the last instant in which its scope ran.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Signal {
    pub name: Name,
    pub(super) was_present: bool,
    pub(super) last_value: Option<i32>,
}

#[derive(PartialEq, Eq, Hash)]
pub enum Term {
    Nothing,
    Pause,
    Exit(Code),
    Emit(Name, Option<Sum>),
    Branch(Test, Rc<Term>, Rc<Term>),
    Sequence(Rc<Term>, Rc<Term>),
    Parallel(Rc<Term>, Rc<Term>),
    Loop(Rc<Term>),
    Repeat(i32, Rc<Term>),
    Trap(Code, Rc<Term>),
    Declare(Signal, Rc<Term>),
    Suspend(Rc<Term>, Rc<Condition>),
    Abort { body: Rc<Term>, condition: Rc<Condition>, handler: Rc<Term> },
}

#[derive(PartialEq, Eq, Hash)]
pub enum Test {
    Signals(Rc<Condition>),
    Greater(Sum, Sum),
}

#[derive(PartialEq, Eq, Hash)]
pub enum Condition {
    Present(Name),
    WasPresent(Name),
    Not(Rc<Condition>),
    And(Rc<Condition>, Rc<Condition>),
    Or(Rc<Condition>, Rc<Condition>),
}

pub type Sum = Vec<Operand>;

#[derive(PartialEq, Eq, Hash)]
pub enum Operand {
    Constant(i32),
    Value(Name),
    LastValue(Name),
}

/// A set of codes.
#[derive(Clone, Copy)]
pub struct Codes(u128);

impl Codes {
    pub fn only(code: Code) -> Codes {
        Codes(1 << code)
    }

    pub fn contains(self, code: Code) -> bool {
        self.0 & Codes::only(code).0 != 0
    }

    pub fn union(self, other: Codes) -> Codes {
        Codes(self.0 | other.0)
    }

    pub fn replace(self, code: Code, others: Codes) -> Codes {
        if self.contains(code) { Codes(self.0 & !Codes::only(code).0).union(others) } else { self }
    }

    /// The maxima of all pairs, one from each set.
    pub fn maxima(self, other: Codes) -> Codes {
        let lowest = self.0.trailing_zeros().max(other.0.trailing_zeros());
        Codes(self.union(other).0 >> lowest << lowest)
    }
}
