//! Decides a cone without registers. If the plain query is not answered soon, sweeping takes turns with it.

use std::time::Duration;

use causeway_source::on_all_cores;

use crate::budget::{Attempt, Budget, Stop};
use crate::check;
use crate::cone::Cone;
use crate::sat::Problem;
use crate::sweep::{SharedSweep, proved_merges};
use crate::{Cache, Proof};

const FIRST_CONFLICTS: usize = 100;
const GROWTH: u32 = 4;
/// Less logic than this in front of the cycles is not what makes a query hard.
const FEWEST_WIRES_TO_SWEEP: usize = 64;

/// It stops if the goal should wait for the `shared` sweep.
pub fn holds_for_all_inputs(cone: &Cone, shared: &SharedSweep, budget: &Budget, cache: &Cache) -> Attempt<bool> {
    check::holds_by_sampling_or(cone, budget, cache, || {
        let settled = cone.always_settled().into_iter().filter(|&settles| settles).count();
        if settled - cone.circuit.inputs().len() < FEWEST_WIRES_TO_SWEEP {
            return query(cone, budget, cache);
        }
        if shared.is_due() {
            return Err(Stop::Exhausted);
        }
        // Enough to state the query, and to answer an easy one.
        let turn = Duration::from_micros((2000 + 3 * settled + 20 * (cone.circuit.wire_count() - settled)) as u64);
        query(cone, &budget.limited_to(turn), cache).or_else(|_| {
            budget.check()?;
            if shared.ask() {
                return Err(Stop::Exhausted);
            }
            let race = budget.part();
            let answers = on_all_cores(&[true, false], |&sweeps| {
                race.check()?;
                let answer = if sweeps { by_sweeping(cone, turn, &race, cache) } else { query(cone, &race, cache) };
                answer.inspect(|_| race.cancel())
            });
            answers[0].or(answers[1])
        })
    })
}

fn query(cone: &Cone, budget: &Budget, cache: &Cache) -> Attempt<bool> {
    check::confirms(&Problem::new(cone, budget, cache), &[], &Proof::AllStates)
}

/// Each round merges what it can within a limit of conflicts, and then puts the query for a while. Both limits grow.
pub(super) fn by_sweeping(cone: &Cone, mut turn: Duration, budget: &Budget, cache: &Cache) -> Attempt<bool> {
    let (mut merged, mut conflicts) = (None, FIRST_CONFLICTS);
    loop {
        let problem = Problem::new(merged.as_ref().unwrap_or(cone), budget, cache);
        let pass = proved_merges(&problem, conflicts)?;
        let smaller = problem.cone.merged(&problem.cone.failure, &pass.proved, &[]);
        (turn, conflicts) = (turn.saturating_mul(GROWTH), conflicts.saturating_mul(GROWTH as usize));
        if pass.undecided.is_empty() {
            return query(&smaller, budget, cache);
        }
        match query(&smaller, &budget.limited_to(turn), cache) {
            Err(Stop::Exhausted) => merged = Some(smaller),
            answer => return answer,
        }
    }
}
