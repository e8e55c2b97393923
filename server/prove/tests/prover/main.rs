//! The prover through its public interface.

mod blame;
mod budgets;
mod caching;
mod families;
mod oracle;
mod properties;
mod random;
mod scaling;
mod settling;

use causeway_circuit::{Circuit, cycles};
use causeway_prove::{Budget, Cache, Goal, Outcome, Prover};

/// The outcome of each cycle, and then of each of `more`.
fn decide_with(circuit: &Circuit, more: &[Goal], cache: &Cache) -> Vec<Outcome> {
    let cycles = cycles(circuit);
    let goals: Vec<Goal> = (0..cycles.len()).map(Goal::Settles).chain(more.iter().copied()).collect();
    Prover::new(circuit, &cycles, cache).decide(&goals, &Budget::unlimited(), &|_, _| {})
}

fn decide(circuit: &Circuit, more: &[Goal]) -> Vec<Outcome> {
    decide_with(circuit, more, &Cache::default())
}

fn failing_instant(outcome: &Outcome) -> Option<usize> {
    if let Outcome::Fails(witness) = outcome { Some(witness.inputs.len()) } else { None }
}
