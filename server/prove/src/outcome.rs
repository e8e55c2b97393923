//! What the prover is asked, and what it answers.
//!
//! A goal is judged on the runs of its cone of influence. In every instant of such a run no assumption is 0, and in
//! every instant but the last, the cycles that feed the cone's registers and the assumptions settle. A cycle elsewhere
//! may fail earlier in the same run: it cannot change what the goal sees.

use causeway_circuit::Lit;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Goal {
    /// The cycle with this index settles whenever all the wires that it reads from outside do.
    Settles(usize),
    /// The literal is never 1.
    Never(Lit),
}

/// A shortest run that breaks a goal, in its last instant. No single 1 in it can be turned to 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// A value for each of the circuit's registers.
    pub initial_state: Vec<bool>,
    /// For each instant, a value for each of the circuit's inputs.
    pub inputs: Vec<Vec<bool>>,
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
