//! What an edit costs, counted in solver calls.

use causeway_circuit::{Circuit, Lit};
use causeway_prove::{Cache, Goal, Outcome};

use crate::{decide, decide_with, failing_instant, families};

fn calls_for(circuit: &Circuit, cache: &Cache) -> (Vec<Outcome>, u64) {
    let before = cache.solver_calls();
    (decide_with(circuit, &[], cache), cache.solver_calls() - before)
}

#[test]
fn an_edit_elsewhere_calls_no_solver() {
    let version = |unrelated: usize| {
        let mut circuit = Circuit::default();
        families::inputs(&mut circuit, unrelated);
        families::in_instant(&mut circuit, unrelated);
        families::shared(&mut circuit, 8);
        families::ring(&mut circuit, 30, false);
        families::ring(&mut circuit, 20, true);
        circuit
    };
    let cache = Cache::default();
    assert!(calls_for(&version(1), &cache).1 > 0);
    let (outcomes, calls) = calls_for(&version(7), &cache);
    assert_eq!(calls, 0);
    assert_eq!(outcomes.last().and_then(failing_instant), Some(21));
    assert_eq!(outcomes.last(), decide(&version(7), &[]).last());
}

#[test]
fn an_edit_inside_is_noticed() {
    let cache = Cache::default();
    for is_lossy in [false, true, false] {
        let mut circuit = Circuit::default();
        families::ring(&mut circuit, 20, is_lossy);
        assert_eq!(failing_instant(&calls_for(&circuit, &cache).0[0]), is_lossy.then_some(21));
    }
}

#[test]
fn the_last_invariant_is_tried_first() {
    // Two counters that agree, which takes PDR several clauses to see.
    let version = |guards: usize| {
        let mut circuit = Circuit::default();
        let mut carries = [circuit.add_input().lit(); 2];
        let mut differences: Vec<Lit> = Vec::new();
        for _ in 0..5 {
            let bits = carries.each_mut().map(|carry| {
                let bit = circuit.add_register(Some(false));
                let next = circuit.xor(bit.lit(), *carry);
                circuit.set_next(bit, next);
                *carry = circuit.and(bit.lit(), *carry);
                bit.lit()
            });
            differences.push(circuit.xor(bits[0], bits[1]));
        }
        let mut conditions = families::inputs(&mut circuit, guards);
        conditions.push(circuit.any(differences));
        let goal = Goal::Never(circuit.all(conditions));
        (circuit, [goal])
    };
    let cache = Cache::default();
    let [(before, first_goal), (after, second_goal)] = [version(1), version(2)];
    let proved = decide_with(&before, &first_goal, &cache);
    let cold_calls = cache.solver_calls();
    assert_eq!(decide_with(&after, &second_goal, &cache), proved);
    assert!(cold_calls > 10 && cache.solver_calls() - cold_calls <= 3, "{cold_calls}, {}", cache.solver_calls());
}
