//! What the prover is asked, and what it answers.
//!
//! A goal is judged on the runs of its cone of influence. In every instant of such a run no assumption is 0, and in
//! every instant but the last, the cycles that feed the cone's registers and the assumptions settle. A cycle elsewhere
//! may fail earlier in the same run: it cannot change what the goal sees.

use causeway_circuit::Lit;

use crate::budget::{Attempt, Budget};
use crate::cone::Cone;
use crate::simulate::first_failure;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Goal {
    /// The cycle with this index settles whenever all the wires that it reads from outside do.
    Settles(usize),
    /// The literal is never 1.
    Never(Lit),
}

/// A run that breaks a goal, in its last instant. Unless it is very large, no single 1 in it can be turned to 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// A value for each of the circuit's registers.
    pub initial_state: Vec<bool>,
    /// For each instant, a value for each of the circuit's inputs.
    pub inputs: Vec<Vec<bool>>,
    /// Time ran out before it was shown to be a shortest one.
    pub may_not_be_shortest: bool,
}

impl Witness {
    pub fn new(initial_state: Vec<bool>, inputs: Vec<Vec<bool>>) -> Witness {
        Witness { initial_state, inputs, may_not_be_shortest: false }
    }
}

/// Why a goal holds. Whether it is `AllStates` depends on the circuit alone; otherwise it is the first proof found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Proof {
    /// It holds in every state, reachable or not.
    AllStates,
    /// Clauses over registers that hold in every reachable state. Together with the parts of the circuit's state shape
    /// that were proved, they are inductive and imply the goal.
    Invariant(Vec<Vec<Lit>>),
    /// It holds in the first `depth` instants, and after any `depth` instants in which it holds.
    Induction { depth: usize },
    /// The reachable states were listed. Their set is inductive and implies the goal.
    ReachableStates,
    /// Some wires are equal in every run, and it holds once they are merged.
    Correspondence,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Holds(Proof),
    Fails(Witness),
    /// It cannot fail on its own account, but a cycle that it depends on fails and hides some of its runs.
    Masked,
    /// Time ran out. It cannot fail in this many instants from the start.
    Unknown {
        safe_instants: usize,
    },
}

/// What is known of a cone, in terms of its own wires.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Finding {
    Holds(Proof),
    Fails(Witness),
}

/// What is known of a goal's shortest failing run so far, for the case that time runs out.
#[derive(Clone, Default)]
pub(crate) struct Bounds {
    pub safe_instants: usize,
    /// It has been replayed.
    pub failure: Option<Witness>,
}

impl Bounds {
    /// Replays a run, and keeps it if it fails sooner than the last. Returns whether it fails at all.
    pub fn try_run(&mut self, cone: &Cone, mut run: Witness, budget: &Budget) -> Attempt<bool> {
        let Some(length) = first_failure(cone, &run, budget)? else { return Ok(false) };
        if self.failure.as_ref().is_none_or(|known| length < known.inputs.len()) {
            run.inputs.truncate(length);
            self.failure = Some(run);
        }
        Ok(true)
    }

    /// Whether the failure is known to be a shortest one.
    pub fn have_met(&self) -> bool {
        self.failure.as_ref().is_some_and(|run| run.inputs.len() == self.safe_instants + 1)
    }

    pub fn into_outcome(self) -> Outcome {
        let may_not_be_shortest = !self.have_met();
        match self.failure {
            Some(run) => Outcome::Fails(Witness { may_not_be_shortest, ..run }),
            None => Outcome::Unknown { safe_instants: self.safe_instants },
        }
    }
}
