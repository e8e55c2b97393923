//! Large circuits are decided with few solver calls.

use causeway_circuit::Circuit;
use causeway_prove::{Cache, Outcome, Proof};

use crate::{decide_with, failing_instant, families};

fn run(build: impl Fn(&mut Circuit)) -> (Vec<Outcome>, u64) {
    let (mut circuit, cache) = (Circuit::default(), Cache::default());
    build(&mut circuit);
    (decide_with(&circuit, &[], &cache), cache.solver_calls())
}

#[test]
fn a_token_ring_needs_one_clause() {
    let (outcomes, _) = run(|circuit| families::ring(circuit, 2000, false));
    assert!(matches!(&outcomes[..], [Outcome::Holds(Proof::Invariant(clauses))] if clauses.len() == 1));
}

#[test]
fn the_shape_leaves_one_clause_to_find() {
    let (outcomes, _) = run(|circuit| families::threaded_ring(circuit, 500, false));
    assert!(matches!(&outcomes[..], [Outcome::Holds(Proof::Invariant(clauses))] if clauses.len() == 1));
}

#[test]
fn one_thread_that_breaks_the_shape_is_noticed() {
    let (outcomes, _) = run(|circuit| families::threaded_ring(circuit, 30, true));
    assert_eq!(failing_instant(&outcomes[0]), Some(31));
}

#[test]
fn a_lost_token_is_found_after_one_round() {
    let (outcomes, _) = run(|circuit| families::ring(circuit, 100, true));
    let [Outcome::Fails(witness)] = &outcomes[..] else { panic!("{outcomes:?}") };
    assert_eq!(witness.inputs.len(), 101);
    assert_eq!(witness.inputs.concat().iter().filter(|&&value| value).count(), 1);
    assert!(witness.inputs[99][99]);
}

#[test]
fn a_wavefront_holds_in_reachable_states() {
    let (outcomes, _) = run(|circuit| families::wavefront(circuit, 16));
    assert!(matches!(outcomes[..], [Outcome::Holds(Proof::Invariant(_) | Proof::Induction { .. })]));
}

#[test]
fn rivest_settles_for_odd_sizes_only() {
    assert_eq!(run(|circuit| families::rivest(circuit, 20011)), (vec![Outcome::Holds(Proof::AllStates)], 1));
    assert_eq!(failing_instant(&run(|circuit| families::rivest(circuit, 20010)).0[0]), Some(1));
}

#[test]
fn shared_multipliers_take_a_call_or_so_for_each_bit() {
    let (outcomes, calls) = run(|circuit| families::shared(circuit, 32));
    assert_eq!(outcomes, vec![Outcome::Holds(Proof::AllStates); 32]);
    assert!(calls <= 64, "{calls}");
}

#[test]
fn small_loops_take_no_call() {
    assert_eq!(
        run(|circuit| families::islands(circuit, 200_000)),
        (vec![Outcome::Holds(Proof::AllStates); 200_000], 0)
    );
}

#[test]
fn depth_needs_no_stack() {
    let (outcomes, _) = run(|circuit| {
        let inputs = families::inputs(circuit, 2);
        let deep = (0..300_000).fold(inputs[0], |earlier, _| circuit.xor(earlier, inputs[1]));
        families::stuck_when(circuit, deep);
    });
    assert_eq!(failing_instant(&outcomes[0]), Some(1));
}
