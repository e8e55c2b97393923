//! What an edit costs, counted in solver calls.

use causeway_circuit::Circuit;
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
    let version = |guards: usize| {
        let mut circuit = Circuit::default();
        // One shift register implies another. With so many stages and inputs, only PDR can show that.
        let [wide, other] = [(); 2].map(|()| circuit.add_input().lit());
        let mut stages = [circuit.and(wide, other), wide];
        for _ in 0..20 {
            stages = stages.map(|before| {
                let stage = circuit.add_register(Some(false));
                circuit.set_next(stage, before);
                stage.lit()
            });
        }
        let guards = families::inputs(&mut circuit, 2000 + guards);
        let conditions = [circuit.any(guards), stages[0], !stages[1]];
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
