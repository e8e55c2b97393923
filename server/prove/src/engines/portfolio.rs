//! Decides a goal on the reachable states. PDR, long random runs, bounded search and induction take turns, since each
//! is far better than the others on some circuits.
//!
//! Which engine finishes first depends on timing, so the engines only tell how long a shortest failing run is. The run
//! itself is then found by a procedure that depends on the cone alone.

use std::time::{Duration, Instant};

use causeway_circuit::Lit;

use super::bounded::BoundedSearch;
use super::engine::{Engine, Progress};
use super::induction::Induction;
use super::pdr::Pdr;
use super::random_search::RandomSearch;
use crate::budget::{Attempt, Budget, Stop};
use crate::cache::Guesses;
use crate::check::ShapeInvariants;
use crate::cone::Cone;
use crate::outcome::Finding;
use crate::sat::Problem;
use crate::simulate::{FIRST_LOOK, RandomRuns, first_failure, random_runs, tidy};
use crate::{Cache, Proof, Witness, check};

/// An engine's first turn lasts this long for each wire, which is enough for a few easy queries.
const TURN_PER_WIRE: Duration = Duration::from_micros(20);
const SHORTEST_TURN: Duration = Duration::from_millis(2);
/// For an engine that is unlikely to finish first.
const HANDICAP: u32 = 4;
/// Showing that no run is shorter than this costs less than proving the facts that would help with it.
const SHORT_RUN: usize = 3;

enum Conclusion {
    Holds(Proof),
    FailsIn(usize),
}

/// Raises `safe_instants` as it goes, for the case that time runs out.
pub fn decide(
    cone: &Cone,
    budget: &Budget,
    cache: &Cache,
    known: &ShapeInvariants,
    guesses: Guesses,
    safe_instants: &mut usize,
) -> Attempt<Finding> {
    let (sampled, has_halted) = match random_runs(cone, FIRST_LOOK, budget)? {
        RandomRuns::Failure(run) if run.inputs.len() == 1 => return checked_failure(cone, &run, budget),
        RandomRuns::Failure(run) => (Some(run), false),
        other => (None, matches!(other, RandomRuns::Halted)),
    };
    let problem = &Problem::new(cone, budget, cache);
    if let Some(proof) = has_halted.then(|| staying_at_the_start(cone))
        && check::confirms(problem, &[], &proof)?
    {
        return Ok(Finding::Holds(proof));
    }
    let mut fails_by = sampled.as_ref().map(|run| run.inputs.len());
    for run in &guesses.runs {
        fails_by = fails_by.into_iter().chain(first_failure(cone, run, budget)?).min();
    }
    let facts = if fails_by.is_some_and(|length| length <= SHORT_RUN) { Vec::new() } else { known.of(problem)? };
    let by_facts_alone = (!facts.is_empty()).then(|| Proof::Invariant(Vec::new()));
    for proof in by_facts_alone.into_iter().chain(guesses.proofs).filter(|_| fails_by.is_none()) {
        if check::confirms(problem, &facts, &proof)? {
            return Ok(Finding::Holds(proof));
        }
    }
    match race(problem, &facts, fails_by, safe_instants)? {
        Conclusion::Holds(proof) if check::confirms(problem, &facts, &proof)? => Ok(Finding::Holds(proof)),
        Conclusion::Holds(_) => Err(Stop::Rejected),
        Conclusion::FailsIn(length) => {
            let sampled = match sampled {
                None if length > FIRST_LOOK => RandomSearch(cone).failure_within(length, budget)?,
                sampled => sampled,
            };
            let run = match sampled.filter(|run| run.inputs.len() == length) {
                Some(run) => run,
                None => BoundedSearch::run_of_length(problem, length)?,
            };
            checked_failure(cone, &run, budget)
        }
    }
}

fn checked_failure(cone: &Cone, run: &Witness, budget: &Budget) -> Attempt<Finding> {
    let run = tidy(cone, run, budget)?;
    if first_failure(cone, &run, budget)? == Some(run.inputs.len()) {
        Ok(Finding::Fails(run))
    } else {
        Err(Stop::Rejected)
    }
}

/// The invariant of a cone that never gets past its first instant, since another cycle fails there.
fn staying_at_the_start(cone: &Cone) -> Proof {
    let registers = cone.circuit.registers().iter();
    Proof::Invariant(
        registers.filter_map(|register| Some(vec![register.wire.lit().negate_if(!register.initial?)])).collect(),
    )
}

struct Runner<'a> {
    engine: Box<dyn Engine + 'a>,
    seeks_proof: bool,
    /// Its time counts this many times over.
    handicap: u32,
    spent: Duration,
}

impl Runner<'_> {
    fn cost(&self, is_known_to_fail: bool) -> Duration {
        self.spent * if is_known_to_fail && self.seeks_proof { HANDICAP * self.handicap } else { self.handicap }
    }
}

fn race(
    problem: &Problem,
    facts: &[Lit],
    mut fails_by: Option<usize>,
    safe_instants: &mut usize,
) -> Attempt<Conclusion> {
    if fails_by == Some(1) {
        return Ok(Conclusion::FailsIn(1));
    }
    let first_turn = SHORTEST_TURN.max(TURN_PER_WIRE * problem.cone.circuit.wire_count() as u32);
    let runner = |engine, seeks_proof, spent| Runner { engine, seeks_proof, handicap: 1, spent };
    let (pdr, bounded) = (Box::new(Pdr::new(problem, facts)), Box::new(BoundedSearch::new(problem, facts)));
    let mut runners = match fails_by {
        Some(_) => vec![runner(bounded, false, Duration::ZERO), runner(pdr, true, first_turn)],
        None => vec![
            runner(pdr, true, Duration::ZERO),
            runner(Box::new(RandomSearch(problem.cone)), false, first_turn),
            runner(bounded, false, first_turn),
            Runner { handicap: HANDICAP, ..runner(Box::new(Induction::new(problem, facts)), true, first_turn) },
        ],
    };
    let mut awaiting_base = None;
    while let Some(next) = (0..runners.len()).min_by_key(|&index| runners[index].cost(fails_by.is_some())) {
        problem.budget.check()?;
        let (runner, started) = (&mut runners[next], Instant::now());
        let progress = runner.engine.advance(&problem.budget.limited_to(first_turn + runner.spent));
        runner.spent += started.elapsed();
        match progress {
            Ok(Progress::Safe(instants)) => *safe_instants = instants.max(*safe_instants),
            Ok(Progress::Fails(length)) => return Ok(Conclusion::FailsIn(length)),
            Ok(Progress::FailsBy(length)) => {
                fails_by = Some(length);
                runners.remove(next);
            }
            Ok(Progress::Proved(Proof::Induction { depth })) => {
                awaiting_base = Some(depth);
                runners.remove(next);
            }
            Ok(Progress::Proved(proof)) => return Ok(Conclusion::Holds(proof)),
            Ok(Progress::Retired) => drop(runners.remove(next)),
            Err(Stop::Exhausted) => {}
            Err(Stop::Rejected) => return Err(Stop::Rejected),
        }
        if fails_by == Some(*safe_instants + 1) {
            return Ok(Conclusion::FailsIn(*safe_instants + 1));
        }
        if let Some(depth) = awaiting_base.filter(|&depth| depth <= *safe_instants) {
            return Ok(Conclusion::Holds(Proof::Induction { depth }));
        }
    }
    Err(Stop::Rejected)
}
