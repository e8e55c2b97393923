//! SAT sweeping (Kuehlmann; Mishchenko et al.): finds wires with the same function, so that each can stand for the other.
//!
//! Simulation proposes the pairs. They are proved from the inputs onwards and merged at once, which keeps each proof
//! local. Only wires that no ⊥ can reach are merged: `x | !x` is 1 as a function, but ⊥ when `x` is.

mod classes;
mod pass;
mod shared;
#[cfg(test)]
mod tests;

pub use classes::Classes;
pub use pass::{Pass, sweep};
pub use shared::SharedSweep;

use crate::budget::{Attempt, Stop};
use crate::check::{self, When};
use crate::sat::Problem;

/// Sweeps a cone without registers, and has the merges confirmed.
pub fn proved_merges(problem: &Problem, conflicts: usize) -> Attempt<Pass> {
    let pass = sweep(problem, &mut Classes::of_runs(problem.cone, problem.budget)?, When::AtTheStart, conflicts)?;
    if check::confirms_merges(problem, &pass.proved)? { Ok(pass) } else { Err(Stop::Rejected) }
}
