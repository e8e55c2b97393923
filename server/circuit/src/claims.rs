//! What a design must show, what it may assume, and what it is excused from.

use causeway_source::Span;

use crate::{Lit, Race, SignalId};

/// Something that must never happen.
#[derive(Clone, Debug)]
pub struct Check {
    pub violated: Lit,
    pub kind: CheckKind,
}

#[derive(Clone, Debug)]
pub enum CheckKind {
    /// Two emissions in an instant, in any of these incarnations of a signal.
    SingleWriter(Vec<SignalId>),
    Assertion {
        span: Span,
        text: String,
    },
    /// Any of these makes the unit non-constructive.
    Races(Vec<Race>),
    /// An instantaneous loop, closed by this `goto`, goes round more often than the circuit shows.
    Overrun(Span),
    /// The odd one out: it *must* happen. It marks a run that the assumptions let last for this many instants.
    RunLasts(usize),
}

#[derive(Clone, Debug)]
pub struct Assumption {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Waiver {
    pub span: Span,
    /// The line whose loops are meant.
    pub subject: Span,
}
