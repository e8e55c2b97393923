//! A goal that no solver can decide ends as unknown, and holds up nothing else.

use std::sync::Mutex;
use std::time::Duration;

use causeway_circuit::{Circuit, Lit, cycles};
use causeway_prove::{Budget, Cache, Goal, Outcome, Prover};

use crate::{decide_with, failing_instant, families};

/// Never 1, because multiplication commutes.
fn hopeless(circuit: &mut Circuit) -> Lit {
    let (left, right) = (families::inputs(circuit, 24), families::inputs(circuit, 24));
    let (forward, backward) = (families::multiply(circuit, &left, &right), families::multiply(circuit, &right, &left));
    circuit.xor(forward[23], backward[23])
}

#[test]
fn a_limit_shares_the_flag_and_keeps_the_earlier_deadline() {
    let whole = Budget::unlimited();
    let spent = whole.limited_to(Duration::ZERO).limited_to(Duration::MAX);
    assert!(spent.is_exhausted() && !spent.is_cancelled() && !whole.is_exhausted());
    spent.cancel();
    assert!(whole.is_cancelled() && whole.is_exhausted());
}

#[test]
fn hard_goals_starve_no_other_and_can_be_cancelled() {
    let mut circuit = Circuit::default();
    let mut goals: Vec<Goal> = (0..3).map(|_| Goal::Never(hopeless(&mut circuit))).collect();
    families::ring(&mut circuit, 10, true);
    goals.push(Goal::Settles(0));
    let (cycles, cache, budget) = (cycles(&circuit), Cache::default(), Budget::unlimited());
    let reported = Mutex::new(Vec::new());
    let outcomes = Prover::new(&circuit, &cycles, &cache).decide(&goals, &budget, &|index, _| {
        reported.lock().unwrap().push(index);
        budget.cancel();
    });
    assert_eq!(outcomes[..3], vec![Outcome::Unknown { safe_instants: 0 }; 3]);
    assert_eq!(failing_instant(&outcomes[3]), Some(11));
    let reported = reported.into_inner().unwrap();
    assert_eq!((reported[0], reported.len()), (3, 4));
}

#[test]
fn a_failure_beyond_reach_is_unknown() {
    let mut circuit = Circuit::default();
    let full = (0..60).fold(Lit::TRUE, |carry, _| {
        let bit = circuit.add_register(Some(false));
        let next = circuit.xor(bit.lit(), carry);
        circuit.set_next(bit, next);
        circuit.and(bit.lit(), carry)
    });
    let (cache, budget) = (Cache::default(), Budget::unlimited());
    let outcomes = std::thread::scope(|scope| {
        scope.spawn(|| {
            while cache.solver_calls() < 2000 {
                std::thread::sleep(Duration::from_millis(1));
            }
            budget.cancel();
        });
        Prover::new(&circuit, &[], &cache).decide(&[Goal::Never(full)], &budget, &|_, _| {})
    });
    assert!(matches!(outcomes[..], [Outcome::Unknown { safe_instants: 1.. }]), "{outcomes:?}");
}

#[test]
fn running_out_of_time_is_not_remembered() {
    let mut circuit = Circuit::default();
    families::ring(&mut circuit, 10, true);
    let (cycles, cache) = (cycles(&circuit), Cache::default());
    let spent = Budget::unlimited().limited_to(Duration::ZERO);
    let outcomes = Prover::new(&circuit, &cycles, &cache).decide(&[Goal::Settles(0)], &spent, &|_, _| {});
    assert_eq!(outcomes, [Outcome::Unknown { safe_instants: 0 }]);
    assert_eq!(failing_instant(&decide_with(&circuit, &[], &cache)[0]), Some(11));
}
