//! Finds the largest set of a cone's hints that holds at the start and that every step preserves (Flanagan and Leino's
//! Houdini): assume them all, drop those that a step can break, and repeat.

use causeway_circuit::Lit;
use causeway_source::on_all_cores;

use super::neighbourhood::{Neighbourhoods, Reach, SmallHint};
use super::{Runs, can_break, holds_for_all_inputs};
use crate::budget::Attempt;
use crate::sat::{Problem, Start};

const BATCH_SIZE: usize = 8;
/// The smaller a proof, the sooner it is done.
const REACHES: [Reach; 4] = [
    Reach { wires: 16, premises: 8 },
    Reach { wires: 32, premises: 8 },
    Reach { wires: 128, premises: 64 },
    Reach { wires: 512, premises: 64 },
];
const BATCHES_PER_THREAD: usize = 8;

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
    let shares: Vec<_> = neighbourhoods.hints().chunks(BATCH_SIZE * BATCHES_PER_THREAD).collect();
    let answers = on_all_cores(&shares, |share| {
        share.chunks(BATCH_SIZE).map(|batch| is_preserved(problem, &neighbourhoods, batch)).collect::<Vec<_>>()
    });
    for (batch, is_preserved) in neighbourhoods.hints().chunks(BATCH_SIZE).zip(answers.into_iter().flatten()) {
        if !is_preserved? {
            doubtful.extend(batch.iter().map(|hint| hint.lit));
        }
    }
    Ok(doubtful)
}

fn is_preserved(problem: &Problem, neighbourhoods: &Neighbourhoods, batch: &[SmallHint]) -> Attempt<bool> {
    let is_local = |reach: &&Reach| 2 * BATCH_SIZE * reach.wires < problem.cone.circuit.wire_count();
    for &reach in REACHES.iter().take(1).chain(REACHES[1..].iter().take_while(is_local)) {
        problem.budget.check()?;
        if holds_for_all_inputs(&neighbourhoods.step_breaking(batch, reach), problem.budget, problem.cache)? {
            return Ok(true);
        }
    }
    Ok(false)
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
