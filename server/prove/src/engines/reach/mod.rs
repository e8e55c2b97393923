//! Exact reachability. It ends with a failing run, or with all reachable states as an invariant.

mod bdd;
mod explicit;
mod sampled;
mod states;
mod symbolic;
mod transitions;

pub use explicit::Explicit;
pub use sampled::Sampled;
pub use symbolic::Symbolic;

use super::engine::Progress;
use crate::budget::{Attempt, Budget, Stop};
use crate::sat::Problem;
use crate::state_set::StateSet;
use crate::{Proof, check};

/// The checker would not get through more nodes than this.
const LARGEST_INVARIANT: usize = 200_000;

/// It is checked in the engine's own turns, since that may take longer than another engine needs.
fn confirm(problem: &Problem, reached: &mut StateSet, turn: &Budget) -> Attempt<Progress> {
    reached.sift(turn)?;
    if reached.size() > LARGEST_INVARIANT {
        return Ok(Progress::Retired);
    }
    let is_confirmed = check::objection_to(&Problem::new(problem.cone, turn, problem.cache), reached)?.is_none();
    if is_confirmed { Ok(Progress::Confirmed(Proof::ReachableStates)) } else { Err(Stop::Rejected) }
}
