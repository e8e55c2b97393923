//! What the methods that reason about runs have in common.

use crate::Proof;
use crate::budget::{Attempt, Budget};

#[derive(Debug, PartialEq, Eq)]
pub enum Progress {
    /// No run fails within this many instants.
    Safe(usize),
    /// A shortest failing run has this many instants.
    Fails(usize),
    /// A run of this many instants fails, but there may be a shorter one.
    FailsBy(usize),
    /// Not checked yet. Induction leaves its first instants to the other engines.
    Proved(Proof),
    /// The engine has reached its limits.
    Retired,
}

pub trait Engine {
    /// Does one step of the work. If `turn` runs out first, a later call takes it up again.
    fn advance(&mut self, turn: &Budget) -> Attempt<Progress>;
}

/// An engine that unrolls retires at this many variables, to keep its memory within a few hundred megabytes.
pub const VARIABLE_LIMIT: usize = 1_000_000;
