//! Finds the largest set of a cone's hints that holds at the start and that every step preserves (Houdini): assume them
//! all, drop those that a step can break, and repeat.

use causeway_circuit::Lit;

use super::neighbourhood::Neighbourhoods;
use super::{Runs, can_break, holds_for_all_inputs};
use crate::budget::Attempt;
use crate::engine::Problem;
use crate::sat::Start;

const BATCH_SIZE: usize = 8;

pub fn proved_hints(problem: &Problem) -> Attempt<Vec<Lit>> {
    let mut hints = problem.cone.hints.clone();
    while !hints.is_empty() {
        let broken = broken_in(Runs::new(problem, Start::Initial), &hints)?;
        if !remove(&mut hints, &broken) {
            break;
        }
    }
    let mut doubtful = not_preserved_locally(problem, &hints)?;
    while !doubtful.is_empty() {
        let mut runs = Runs::new(problem, Start::Anywhere);
        runs.restrict(&hints)?;
        runs.extend()?;
        if !remove(&mut hints, &broken_in(runs, &doubtful)?) {
            break;
        }
        // A local proof may have rested on a hint that has just gone.
        doubtful = not_preserved_locally(problem, &hints)?;
    }
    Ok(hints)
}

/// One query on thousands of threads takes quadratic time, since the solver goes over them all for each hint. Most
/// hints are preserved for a local reason, and threads that look alike share an answer in the cache.
fn not_preserved_locally(problem: &Problem, hints: &[Lit]) -> Attempt<Vec<Lit>> {
    let (neighbourhoods, mut doubtful) = Neighbourhoods::new(problem.cone, hints, problem.budget)?;
    for batch in neighbourhoods.hints().chunks(BATCH_SIZE) {
        problem.budget.check()?;
        if !holds_for_all_inputs(&neighbourhoods.step_breaking(batch), problem.budget, problem.cache)? {
            doubtful.extend(batch.iter().map(|hint| hint.lit));
        }
    }
    Ok(doubtful)
}

/// The hints that are 0 at the end of one of the runs, sorted. It is empty only if no run breaks any.
fn broken_in(mut runs: Runs, hints: &[Lit]) -> Attempt<Vec<Lit>> {
    let holding = runs.evaluate(hints)?;
    let mut broken = Vec::new();
    if can_break(&mut runs, &holding)? {
        broken.extend(hints.iter().zip(holding).filter(|&(_, holds)| !runs.value(holds)).map(|(&hint, _)| hint));
        broken.sort_unstable();
    }
    Ok(broken)
}

/// Returns whether there was anything to remove.
fn remove(hints: &mut Vec<Lit>, broken: &[Lit]) -> bool {
    hints.retain(|hint| broken.binary_search(hint).is_err());
    !broken.is_empty()
}
