//! Decides a goal on the reachable states: by what is cheap to try, and then by a race of the engines, since each is far
//! better than the others on some circuits.
//!
//! Which engine finishes first depends on timing, so the race mainly tells how long a shortest failing run is. The run
//! itself is then found by a procedure that depends on the cone alone, unless that would be costly.

use causeway_circuit::Lit;

use super::bounded::BoundedSearch;
use super::race::{Conclusion, race};
use super::random_search::RandomSearch;
use crate::budget::{Attempt, Budget, Stop};
use crate::cache::Guesses;
use crate::check::ShapeInvariants;
use crate::cone::Cone;
use crate::outcome::{Bounds, Finding};
use crate::sat::Problem;
use crate::simulate::{FIRST_LOOK, RandomRuns, first_failure, random_runs, tidy};
use crate::{Cache, Proof, Witness, check};

/// Showing that no run is shorter than this costs less than proving the facts that would help with it.
const SHORT_RUN: usize = 3;
/// In instants. The solver is not asked for a longer run a second time.
const LONGEST_SOUGHT_AGAIN: usize = 200;

/// Narrows the `bounds` as it goes, for the case that time runs out.
pub fn decide(
    cone: &Cone,
    budget: &Budget,
    cache: &Cache,
    known: &ShapeInvariants,
    guesses: Guesses,
    bounds: &mut Bounds,
) -> Attempt<Finding> {
    let (sampled, has_halted) = match random_runs(cone, FIRST_LOOK, budget)? {
        RandomRuns::Failure(run) if run.inputs.len() == 1 => return checked_failure(cone, &run, false, budget),
        RandomRuns::Failure(run) => (Some(run), false),
        other => (None, matches!(other, RandomRuns::Halted)),
    };
    let problem = &Problem::new(cone, budget, cache);
    if let Some(proof) = has_halted.then(|| staying_at_the_start(cone))
        && check::confirms(problem, &[], &proof)?
    {
        return Ok(Finding::Holds(proof));
    }
    for run in sampled.iter().cloned().chain(guesses.runs) {
        bounds.try_run(cone, run, budget)?;
    }
    let fails_by = bounds.failure.as_ref().map(|run| run.inputs.len());
    let facts = if fails_by.is_some_and(|length| length <= SHORT_RUN) { Vec::new() } else { known.of(problem)? };
    let by_facts_alone = (!facts.is_empty()).then(|| Proof::Invariant(Vec::new()));
    for proof in by_facts_alone.into_iter().chain(guesses.proofs).filter(|_| fails_by.is_none()) {
        if check::confirms(problem, &facts, &proof)? {
            return Ok(Finding::Holds(proof));
        }
    }
    let mut conclusion = race(problem, &facts, true, bounds)?;
    loop {
        match conclusion {
            Conclusion::Merged(merged) => conclusion = race_merged(problem, &facts, &merged, bounds)?,
            Conclusion::Holds(proof) => return Ok(Finding::Holds(proof)),
            Conclusion::Fails => {
                let found = bounds.failure.as_ref().ok_or(Stop::Rejected)?;
                let again = if bounds.have_met() { seek_again(problem, found.inputs.len(), sampled) } else { None };
                return checked_failure(cone, again.as_ref().unwrap_or(found), !bounds.have_met(), budget);
            }
        }
    }
}

/// The merged cone may have more runs. If the one that fails there is not real, the race goes on without merges.
fn race_merged(problem: &Problem, facts: &[Lit], merged: &Cone, bounds: &mut Bounds) -> Attempt<Conclusion> {
    let mut of_merged = Bounds::default();
    let conclusion = race(&Problem::new(merged, problem.budget, problem.cache), &merged.hints, false, &mut of_merged);
    bounds.safe_instants = of_merged.safe_instants.max(bounds.safe_instants);
    let run = of_merged.failure.map(|run| merged.whole_run(&problem.cone.circuit, &run));
    let is_real = run.map_or(Ok(false), |run| bounds.try_run(problem.cone, run, &problem.budget.until_cancelled()))?;
    match conclusion {
        Err(Stop::Exhausted) => Err(Stop::Exhausted),
        Ok(Conclusion::Holds(_)) => Ok(Conclusion::Holds(Proof::Correspondence)),
        _ if is_real => Ok(Conclusion::Fails),
        _ => race(problem, facts, false, bounds),
    }
}

/// A run that fails in instant `length` and that depends on the cone alone, as `sampled` does.
fn seek_again(problem: &Problem, length: usize, sampled: Option<Witness>) -> Option<Witness> {
    let sampled = match sampled {
        None if length > FIRST_LOOK => RandomSearch(problem.cone).failure_within(length, problem.budget).ok()?,
        sampled => sampled,
    };
    let by_solver = || (length <= LONGEST_SOUGHT_AGAIN).then(|| BoundedSearch::run_of_length(problem, length).ok())?;
    sampled.filter(|run| run.inputs.len() == length).or_else(by_solver)
}

fn checked_failure(cone: &Cone, run: &Witness, may_not_be_shortest: bool, budget: &Budget) -> Attempt<Finding> {
    let mut run = Witness { may_not_be_shortest, ..tidy(cone, run, budget)? };
    match first_failure(cone, &run, budget)? {
        // With fewer 1s, a run that is not a shortest one may fail sooner.
        Some(length) if length == run.inputs.len() || may_not_be_shortest => run.inputs.truncate(length),
        _ => return Err(Stop::Rejected),
    }
    Ok(Finding::Fails(run))
}

/// The invariant of a cone that never gets past its first instant, since another cycle fails there.
fn staying_at_the_start(cone: &Cone) -> Proof {
    let registers = cone.circuit.registers().iter();
    Proof::Invariant(
        registers.filter_map(|register| Some(vec![register.wire.lit().negate_if(!register.initial?)])).collect(),
    )
}
