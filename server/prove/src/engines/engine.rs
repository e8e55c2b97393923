//! What the methods that reason about runs have in common.

use crate::budget::{Attempt, Budget};
use crate::cone::Cone;
use crate::{Proof, Witness};

pub enum Progress {
    /// No run fails within this many instants.
    Safe(usize),
    /// This run fails, and none is shorter.
    FailsFirst(Witness),
    /// This run fails, but there may be a shorter one.
    FailsBy(Witness),
    /// Not checked yet. Induction leaves its first instants to the other engines.
    Proved(Proof),
    Confirmed(Proof),
    /// A smaller cone with all the runs of this one. Its merges are confirmed.
    Merged(Box<Cone>),
    /// The engine has reached its limits.
    Retired,
}

pub trait Engine {
    /// Does one step of the work. If `turn` runs out first, a later call takes it up again.
    fn advance(&mut self, turn: &Budget) -> Attempt<Progress>;

    /// Whether its next step has a result checked. That is likely to end the race, and is lost if it is cut short.
    fn is_confirming(&self) -> bool {
        false
    }
}

/// An engine that unrolls retires at this many variables, to keep its memory within a few hundred megabytes.
pub const VARIABLE_LIMIT: usize = 1_000_000;
