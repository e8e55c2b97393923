//! Lets the engines take turns, so that each gets its share of the time. A race that is not over soon spreads to all cores.

use std::num::NonZero;
use std::sync::Mutex;
use std::thread;
use std::time::{Duration, Instant};

use causeway_circuit::Lit;
use causeway_source::on_all_cores;

use super::bounded::BoundedSearch;
use super::correspondence::Correspondence;
use super::deep_search::DeepSearch;
use super::engine::{Engine, Progress};
use super::induction::Induction;
use super::pdr::Pdr;
use super::random_search::RandomSearch;
use super::reach::{Explicit, Sampled, Symbolic};
use crate::budget::{Attempt, Budget, Stop};
use crate::cache::lock;
use crate::cone::Cone;
use crate::outcome::Bounds;
use crate::sat::Problem;
use crate::{Proof, Witness, check};

/// An engine's first turn lasts this long for each wire, which is enough for a few easy queries.
const TURN_PER_WIRE: Duration = Duration::from_micros(20);
const SHORTEST_TURN: Duration = Duration::from_millis(2);
const TURNS_TO_CONFIRM: u32 = 32;
const FULL_SHARE: u32 = 8;
/// The time of an engine that is better at proofs counts this many times over, once a failure is known.
const HANDICAP: u32 = 4;
/// Once a failure is known, the search for a shortest run gets one part in so many of the time that is left.
const SHARE_FOR_SHORTEST: u32 = 5;

pub enum Conclusion {
    Holds(Proof),
    /// The bounds have a failing run. If they have not met, there was no time to show that none is shorter.
    Fails,
    /// The race is to be run on this cone.
    Merged(Box<Cone>),
}

struct Runner<'a> {
    engine: Box<dyn Engine + Send + 'a>,
    aim: Aim,
    /// Of the time. That of PDR is [`FULL_SHARE`].
    share: u32,
    /// Others have had this much time before it starts.
    delay: Duration,
    spent: Duration,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    /// It is of no use once a failure is known.
    Verdict,
    /// It also shows how short a failing run can be, but is better at proofs.
    Proof,
    ShortestRun,
}

struct Race<'a> {
    problem: &'a Problem<'a>,
    /// Those that are not taking a turn.
    idle: Vec<Runner<'a>>,
    bounds: &'a mut Bounds,
    /// Induction has a proof, once this many instants are safe.
    awaiting_base: Option<usize>,
    /// It is cancelled when the race is over, and shortened when a failure is known.
    budget: Budget,
    result: Option<Attempt<Conclusion>>,
}

/// `facts` hold in every reachable state. A proof is confirmed before it is returned.
pub fn race(problem: &Problem, facts: &[Lit], may_merge: bool, bounds: &mut Bounds) -> Attempt<Conclusion> {
    let first_turn = SHORTEST_TURN.max(TURN_PER_WIRE * problem.cone.circuit.wire_count() as u32);
    let is_known_to_fail = bounds.failure.is_some();
    let mut race =
        Race { problem, idle: Vec::new(), bounds, awaiting_base: None, budget: problem.budget.part(), result: None };
    let mut enter = |engine, aim, share, turns_waited: u32| {
        race.idle.push(Runner { engine, aim, share, delay: first_turn * turns_waited, spent: Duration::ZERO });
    };
    enter(Box::new(Pdr::new(problem, facts, !is_known_to_fail)), Aim::Proof, 8, if is_known_to_fail { 4 } else { 0 });
    enter(Box::new(RandomSearch(problem.cone)), Aim::Verdict, 8, 1);
    enter(Box::new(BoundedSearch::new(problem, facts)), Aim::ShortestRun, 4, u32::from(!is_known_to_fail));
    if Sampled::is_needed(problem) {
        enter(Box::new(Sampled::new(problem)), Aim::Verdict, 8, 1);
    } else {
        enter(Box::new(Explicit::new(problem)), Aim::ShortestRun, 8, 1);
    }
    if may_merge {
        // It always comes to an end, and what the others do before that may be lost.
        enter(Box::new(Correspondence::new(problem, facts)), Aim::Verdict, 16, 2);
    }
    enter(Box::new(Symbolic::new(problem)), Aim::ShortestRun, 3, 3);
    enter(Box::new(Induction::new(problem, facts)), Aim::Verdict, 1, 4);
    enter(Box::new(DeepSearch::new(problem.cone)), Aim::Verdict, 1, 4);
    if is_known_to_fail {
        race.turn_to_shortest_run();
    }
    race.result = race.conclusion().map(Ok);

    let race = Mutex::new(race);
    take_turns(&race, first_turn, Some(Instant::now() + first_turn));
    if lock(&race).result.is_none() {
        let cores = thread::available_parallelism().map_or(1, NonZero::get);
        on_all_cores(&vec![(); cores], |()| take_turns(&race, first_turn, None));
    }
    let mut race = lock(&race);
    match race.result.take() {
        Some(Ok(Conclusion::Holds(proof @ (Proof::Invariant(_) | Proof::Induction { .. })))) => {
            if check::confirms(problem, facts, &proof)? { Ok(Conclusion::Holds(proof)) } else { Err(Stop::Rejected) }
        }
        Some(result) => result,
        None if race.bounds.failure.is_some() => problem.budget.check().map(|()| Conclusion::Fails),
        None => Err(if race.idle.is_empty() { Stop::Rejected } else { Stop::Exhausted }),
    }
}

fn take_turns(race: &Mutex<Race>, first_turn: Duration, until: Option<Instant>) {
    while until.is_none_or(|end| Instant::now() < end) {
        let Some((mut runner, budget)) = lock(race).next_runner() else { return };
        let started = Instant::now();
        let least = first_turn * if runner.engine.is_confirming() { TURNS_TO_CONFIRM } else { 1 };
        let progress = runner.engine.advance(&budget.limited_to(least + runner.delay + runner.spent));
        runner.spent += started.elapsed();
        lock(race).hear(runner, progress);
    }
}

impl<'a> Race<'a> {
    fn next_runner(&mut self) -> Option<(Runner<'a>, Budget)> {
        if self.result.is_some() || self.budget.is_exhausted() {
            return None;
        }
        let is_known_to_fail = self.bounds.failure.is_some();
        self.idle.retain(|runner| !is_known_to_fail || runner.aim != Aim::Verdict);
        let cost = |runner: &Runner| {
            let is_misplaced = is_known_to_fail && runner.aim == Aim::Proof;
            runner.delay + runner.spent * FULL_SHARE / runner.share * if is_misplaced { HANDICAP } else { 1 }
        };
        let next = (0..self.idle.len()).min_by_key(|&index| cost(&self.idle[index]))?;
        Some((self.idle.remove(next), self.budget.clone()))
    }

    fn hear(&mut self, runner: Runner<'a>, progress: Attempt<Progress>) {
        let mut result = None;
        match progress {
            _ if self.result.is_some() => return,
            Ok(Progress::Safe(instants)) => {
                self.bounds.safe_instants = instants.max(self.bounds.safe_instants);
                self.idle.push(runner);
            }
            Err(Stop::Exhausted) => self.idle.push(runner),
            Ok(Progress::FailsFirst(run)) => {
                self.bounds.safe_instants = run.inputs.len() - 1;
                result = self.note_failure(run).err().map(Err);
            }
            Ok(Progress::FailsBy(run)) => {
                result = self.note_failure(run).err().map(Err);
                self.idle.push(runner);
            }
            Ok(Progress::Proved(Proof::Induction { depth })) => self.awaiting_base = Some(depth),
            Ok(Progress::Proved(proof) | Progress::Confirmed(proof)) => result = Some(Ok(Conclusion::Holds(proof))),
            Ok(Progress::Merged(cone)) => result = Some(Ok(Conclusion::Merged(cone))),
            Ok(Progress::Retired) => {}
            Err(Stop::Rejected) => result = Some(Err(Stop::Rejected)),
        }
        self.result = result.or_else(|| self.conclusion().map(Ok));
        if self.result.is_some() {
            self.budget.cancel();
        }
    }

    fn note_failure(&mut self, run: Witness) -> Attempt<()> {
        if self.bounds.failure.is_none() {
            self.turn_to_shortest_run();
        }
        if self.bounds.try_run(self.problem.cone, run, &self.problem.budget.until_cancelled())? {
            Ok(())
        } else {
            Err(Stop::Rejected)
        }
    }

    fn turn_to_shortest_run(&mut self) {
        self.budget = self.budget.share_of_the_rest(SHARE_FOR_SHORTEST);
    }

    fn conclusion(&self) -> Option<Conclusion> {
        match &self.bounds.failure {
            // In a merged cone, a run that breaks the facts can be shorter than the bound of the engines that assume them.
            Some(run) => (run.inputs.len() <= self.bounds.safe_instants + 1).then_some(Conclusion::Fails),
            None => self
                .awaiting_base
                .filter(|&depth| depth <= self.bounds.safe_instants)
                .map(|depth| Conclusion::Holds(Proof::Induction { depth })),
        }
    }
}
