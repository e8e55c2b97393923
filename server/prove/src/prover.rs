//! Shares the time among the goals.
//!
//! Goals are tried in rounds, in parallel, with four times as long for each as in the round before. So cheap goals
//! come out first and a hard one starves nobody, while the attempts that are cut short waste a bounded share. A goal is
//! cut short only while another is waiting, for a thread or for the next round.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use causeway_circuit::{Circuit, Cycle};
use causeway_source::on_all_cores;

use crate::budget::Stop;
use crate::cone::CircuitIndex;
use crate::cone::fingerprint;
use crate::examine::{Examiner, Verdict};
use crate::outcome::Bounds;
use crate::{Budget, Cache, Goal, Outcome, Witness};

const FIRST_ALLOWANCE: Duration = Duration::from_millis(50);

pub struct Prover<'a> {
    examiner: Examiner<'a>,
}

struct Job {
    goal: Goal,
    state: State,
}

enum State {
    Open(Bounds),
    /// It is proved, but whether it is masked depends on cycles that are still open.
    Waiting(Verdict),
    Closed(Outcome),
}

impl<'a> Prover<'a> {
    /// `cycles` are those of [`causeway_circuit::cycles`].
    pub fn new(circuit: &'a Circuit, cycles: &'a [Cycle], cache: &'a Cache) -> Prover<'a> {
        Prover { examiner: Examiner::new(CircuitIndex::new(circuit, cycles), cache) }
    }

    /// Returns an outcome for each goal. `on_decided` is called once for each, with its index, as soon as it is final.
    ///
    /// If the circuit is not constructive, the `Settles` goal of some cycle fails, and the shortest of their witnesses
    /// is a shortest failing run of the circuit.
    pub fn decide(
        &self,
        goals: &[Goal],
        budget: &Budget,
        on_decided: &(dyn Fn(usize, &Outcome) + Sync),
    ) -> Vec<Outcome> {
        // The cones of a circuit with state overlap, so copying them all can take many times as long as this look.
        let (CircuitIndex { circuit, cycles, .. }, cache) = (&self.examiner.circuit_index, self.examiner.cache);
        let key =
            (!circuit.registers().is_empty()).then(|| fingerprint(circuit, (circuit.state_shape(), cycles, goals)));
        if let Some(outcomes) = key.and_then(|key| cache.outcomes(key)) {
            outcomes.iter().enumerate().for_each(|(index, outcome)| on_decided(index, outcome));
            return outcomes;
        }
        let outcomes = self.decide_in_rounds(goals, budget, on_decided);
        let needs_more_time = |outcome: &Outcome| {
            matches!(outcome, Outcome::Unknown { .. } | Outcome::Fails(Witness { may_not_be_shortest: true, .. }))
        };
        let is_final = !budget.is_exhausted() && !outcomes.iter().any(needs_more_time);
        if let Some(key) = key.filter(|_| is_final) {
            cache.keep_outcomes(key, &outcomes);
        }
        outcomes
    }

    fn decide_in_rounds(
        &self,
        goals: &[Goal],
        budget: &Budget,
        on_decided: &(dyn Fn(usize, &Outcome) + Sync),
    ) -> Vec<Outcome> {
        let close = |index: usize, outcome: Outcome| {
            if index < goals.len() {
                on_decided(index, &outcome);
            }
            State::Closed(outcome)
        };
        let mut queue = Jobs { jobs: Vec::new(), job_of_cycle: vec![None; self.examiner.circuit_index.cycles.len()] };
        goals.iter().for_each(|&goal| queue.add(goal));
        let mut allowance = FIRST_ALLOWANCE;
        while let open @ [_, ..] = &queue.open().collect::<Vec<_>>()[..] {
            let goal_count = u32::try_from(open.len()).unwrap_or(u32::MAX);
            let open_goals: Vec<Goal> = open.iter().map(|&(_, goal, _)| goal).collect();
            self.examiner.catch_up(&open_goals, &budget.limited_to(allowance.saturating_mul(goal_count)));
            let waiting = Arc::new(AtomicUsize::new(open.len()));
            let states = on_all_cores(open, |&(index, goal, bounds)| {
                let mut bounds = bounds.clone();
                waiting.fetch_sub(1, Ordering::Relaxed);
                let turn = budget.turn_before(&waiting, allowance);
                let state = match self.examiner.examine(goal, &turn, &mut bounds) {
                    Ok(verdict) if verdict.relies_on.is_empty() => close(index, verdict.outcome),
                    Ok(verdict) => State::Waiting(verdict),
                    Err(Stop::Exhausted) if !budget.is_exhausted() => State::Open(bounds),
                    Err(_) => close(index, bounds.into_outcome()),
                };
                waiting.fetch_add(usize::from(!matches!(state, State::Closed(_))), Ordering::Relaxed);
                (index, state)
            });
            states.into_iter().for_each(|(index, state)| queue.jobs[index].state = state);
            for index in 0..queue.jobs.len() {
                if let Some(outcome) = queue.resolve(index) {
                    queue.jobs[index].state = close(index, outcome);
                }
            }
            allowance = allowance.saturating_mul(4);
        }
        queue.jobs.into_iter().take(goals.len()).map(|job| job.state.into_outcome()).collect()
    }
}

/// The caller's goals, followed by the cycles that their proofs rely on.
struct Jobs {
    jobs: Vec<Job>,
    job_of_cycle: Vec<Option<usize>>,
}

impl Jobs {
    fn add(&mut self, goal: Goal) {
        if let Goal::Settles(cycle) = goal {
            self.job_of_cycle[cycle] = Some(self.jobs.len());
        }
        self.jobs.push(Job { goal, state: State::Open(Bounds::default()) });
    }

    /// The position, the goal and the bounds of each job that is open.
    fn open(&self) -> impl Iterator<Item = (usize, Goal, &Bounds)> {
        self.jobs.iter().enumerate().filter_map(|(index, job)| match &job.state {
            State::Open(bounds) => Some((index, job.goal, bounds)),
            _ => None,
        })
    }

    /// The outcome of a waiting job, if it need wait no longer. Adds the jobs that it waits for.
    fn resolve(&mut self, index: usize) -> Option<Outcome> {
        let State::Waiting(verdict) = &self.jobs[index].state else { return None };
        let state_of = |&cycle: &usize| self.job_of_cycle[cycle].map(|job| &self.jobs[job].state);
        let mut states = verdict.relies_on.iter().map(state_of);
        if states.clone().any(|state| matches!(state, Some(State::Closed(Outcome::Fails(_))))) {
            return Some(Outcome::Masked);
        }
        if states.all(|state| matches!(state, Some(State::Waiting(_) | State::Closed(_)))) {
            return Some(verdict.outcome.clone());
        }
        let missing: Vec<usize> = verdict.relies_on.iter().copied().filter(|cycle| state_of(cycle).is_none()).collect();
        missing.into_iter().for_each(|cycle| self.add(Goal::Settles(cycle)));
        None
    }
}

impl State {
    fn into_outcome(self) -> Outcome {
        match self {
            State::Open(bounds) => bounds.into_outcome(),
            State::Waiting(verdict) => verdict.outcome,
            State::Closed(outcome) => outcome,
        }
    }
}
