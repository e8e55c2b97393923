//! Fixpoints other than the least one fool nobody, and each failure is laid on the right cycle.

use causeway_circuit::{Circuit, Lit, StateShape, cycles};
use causeway_prove::{Budget, Cache, Goal, Outcome, Proof, Prover, Witness};

use crate::families::{in_instant, stuck_when};
use crate::{decide, failing_instant};

#[test]
fn a_cycle_is_not_blamed_for_the_one_in_front() {
    let mut circuit = Circuit::default();
    let input = circuit.add_input().lit();
    let upstream = stuck_when(&mut circuit, input);
    stuck_when(&mut circuit, upstream);
    let witness = Witness::new(Vec::new(), vec![vec![true]]);
    assert_eq!(decide(&circuit, &[]), [Outcome::Fails(witness), Outcome::Masked]);
}

#[test]
fn a_stuck_wire_makes_no_next_state() {
    let mut circuit = Circuit::default();
    let input = circuit.add_input().lit();
    let stuck = stuck_when(&mut circuit, input);
    let later = circuit.delay(stuck);
    assert_eq!(decide(&circuit, &[Goal::Never(stuck), Goal::Never(later)])[1..], [Outcome::Masked, Outcome::Masked]);
}

#[test]
fn a_cycle_masks_even_if_nobody_asks_about_it() {
    let mut circuit = Circuit::default();
    let stuck = stuck_when(&mut circuit, Lit::TRUE);
    let (cycles, cache) = (cycles(&circuit), Cache::default());
    let on_decided = |index: usize, _: &Outcome| assert_eq!(index, 0);
    let outcomes =
        Prover::new(&circuit, &cycles, &cache).decide(&[Goal::Never(stuck)], &Budget::unlimited(), &on_decided);
    assert_eq!(outcomes, [Outcome::Masked]);
}

#[test]
fn independent_cycles_fail_each_in_its_own_time() {
    let mut circuit = Circuit::default();
    for instant in [2, 40] {
        let now = in_instant(&mut circuit, instant);
        stuck_when(&mut circuit, now);
    }
    assert_eq!(decide(&circuit, &[]).iter().map(failing_instant).collect::<Vec<_>>(), [Some(2), Some(40)]);
}

#[test]
fn an_assumption_that_is_stuck_excludes_nothing() {
    let mut circuit = Circuit::default();
    let input = circuit.add_input().lit();
    let stuck = stuck_when(&mut circuit, input);
    circuit.assume(stuck);
    assert_eq!(failing_instant(&decide(&circuit, &[])[0]), Some(1));
    circuit.assume(!input);
    assert_eq!(decide(&circuit, &[]), [Outcome::Holds(Proof::AllStates)]);
}

#[test]
fn an_unrelated_assumption_ends_the_run() {
    let mut circuit = Circuit::default();
    let (failing, forbidden) = (in_instant(&mut circuit, 5), in_instant(&mut circuit, 3));
    stuck_when(&mut circuit, failing);
    circuit.assume(!forbidden);
    assert!(matches!(decide(&circuit, &[])[..], [Outcome::Holds(_)]));
}

#[test]
fn a_wrong_shape_hides_nothing() {
    let mut circuit = Circuit::default();
    let late = in_instant(&mut circuit, 20);
    let twins = [circuit.delay(late), circuit.delay(late)];
    let both = circuit.all(twins);
    circuit.set_state_shape(StateShape::Exclusive(twins.map(|twin| StateShape::Register(twin.wire())).into()));
    assert_eq!(failing_instant(&decide(&circuit, &[Goal::Never(both)])[0]), Some(21));
}
