//! The prover agrees with exhaustive simulation on random circuits.

use std::collections::BTreeMap;

use causeway_circuit::{Circuit, Cycle, Lit, Simulator, Value, Wire, cycles};
use causeway_prove::{Cache, Goal, Outcome, Proof, Witness};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::oracle::{Exploration, explore, replays};
use crate::{decide, decide_with, failing_instant, random};

const SEEDS: u64 = 3000;

#[test]
fn outcomes_match_exhaustive_simulation() {
    let seen = compare_with_exhaustive_simulation(SEEDS, random::circuit);
    assert!(seen.len() == 5 && seen.values().all(|&count| count > 100), "the circuits lack variety: {seen:?}");
}

#[test]
fn so_they_do_where_cones_are_large_and_in_order() {
    let seen = compare_with_exhaustive_simulation(60, long_circuit);
    assert!(seen.len() >= 4 && seen.values().all(|&count| count > 2), "the circuits lack variety: {seen:?}");
}

/// A long chain of named gates in the order of their dependencies, with a few short loops.
fn long_circuit(seed: u64) -> (Circuit, Vec<Lit>) {
    let (mut random, mut circuit) = (SmallRng::seed_from_u64(seed), Circuit::default());
    let registers = [(); 3].map(|()| circuit.add_register(Some(false)));
    let mut wires: Vec<Wire> = [circuit.add_input(), circuit.add_input()].into_iter().chain(registers).collect();
    for at in 0..900 {
        let mut pick =
            |reach: usize| wires[wires.len() - random.random_range(1..=reach)].lit().negate_if(random.random());
        let (last, near, far) = (pick(1), pick(5), pick(wires.len()));
        let side = if at % 400 == 399 {
            let feedback = circuit.declare();
            let open = circuit.all([feedback.lit(), near, far, registers[2].lit()]);
            circuit.define(feedback, !open);
            feedback.lit()
        } else {
            circuit.and(near, far)
        };
        let value = circuit.xor(last, side);
        wires.push(circuit.buffer(value));
    }
    let [first, second] = [300, 600].map(|at| wires[at].lit());
    let [early, late] =
        [(first, registers[0]), (second, registers[1])].map(|(lit, register)| circuit.and(lit, register.lit()));
    registers
        .into_iter()
        .zip([wires[100].lit(), early, late])
        .for_each(|(register, next)| circuit.set_next(register, next));
    let question = circuit.all(wires[wires.len() - 3..].iter().map(|wire| wire.lit()));
    (circuit, vec![question])
}

/// Returns how often each kind of outcome came up.
fn compare_with_exhaustive_simulation(
    seeds: u64,
    make: fn(u64) -> (Circuit, Vec<Lit>),
) -> BTreeMap<&'static str, usize> {
    let mut seen = BTreeMap::new();
    for seed in 0..seeds {
        let (circuit, questions) = make(seed);
        let cycles = cycles(&circuit);
        let goals: Vec<Goal> =
            (0..cycles.len()).map(Goal::Settles).chain(questions.into_iter().map(Goal::Never)).collect();
        let outcomes = decide(&circuit, &goals[cycles.len()..]);
        let truth = explore(&circuit, &cycles, &goals);
        let shortest = outcomes[..cycles.len()].iter().filter_map(failing_instant).min();
        assert_eq!(shortest, truth.first_stuck, "seed {seed}");
        for ((&goal, outcome), &expected) in goals.iter().zip(&outcomes).zip(&truth.first_failures) {
            let context = format!("seed {seed}: {goal:?} gave {outcome:?}, expected {expected:?}");
            match failing_instant(outcome) {
                // A run may go on past a failure that the goal does not depend on.
                Some(instant) if truth.first_stuck.is_some_and(|stuck| stuck < instant) => {
                    assert!(expected.is_none_or(|expected| instant <= expected), "{context}");
                }
                instant => assert_eq!(instant, expected, "{context}"),
            }
            assert!(is_justified(&circuit, &cycles, goal, outcome, &truth), "{context}");
            *seen.entry(kind(outcome)).or_insert(0) += 1;
        }
    }
    seen
}

#[test]
fn a_warm_cache_changes_no_outcome() {
    let shared = Cache::default();
    let without_proofs = |outcomes: Vec<Outcome>| -> Vec<Outcome> {
        let blank = |outcome| match outcome {
            Outcome::Holds(proof) if proof != Proof::AllStates => Outcome::Holds(Proof::Invariant(Vec::new())),
            other => other,
        };
        outcomes.into_iter().map(blank).collect()
    };
    for seed in 0..SEEDS / 3 {
        let (mut circuit, questions) = random::circuit(seed);
        let goals: Vec<Goal> = questions.iter().copied().map(Goal::Never).collect();
        for (register, &edit) in circuit.registers().to_vec().iter().zip(&questions).take(2) {
            let warm = without_proofs(decide_with(&circuit, &goals, &shared));
            assert_eq!(warm, without_proofs(decide(&circuit, &goals)), "seed {seed}");
            circuit.set_next(register.wire, !edit);
        }
    }
}

fn kind(outcome: &Outcome) -> &'static str {
    match outcome {
        Outcome::Holds(Proof::AllStates) => "holds in all states",
        Outcome::Holds(_) => "holds in reachable states",
        Outcome::Fails(witness) if witness.inputs.len() > 2 => "fails late",
        Outcome::Fails(_) => "fails early",
        Outcome::Masked => "masked",
        Outcome::Unknown { .. } => "unknown",
    }
}

fn is_justified(circuit: &Circuit, cycles: &[Cycle], goal: Goal, outcome: &Outcome, truth: &Exploration) -> bool {
    match outcome {
        Outcome::Holds(Proof::Invariant(clauses)) => truth.states.iter().all(|state| {
            let mut simulator = Simulator::new(circuit);
            simulator.set_state(state.iter().copied());
            simulator.begin_instant();
            clauses.iter().all(|clause| clause.iter().any(|&lit| simulator.value(lit) == Value::One))
        }),
        Outcome::Holds(_) => true,
        Outcome::Fails(witness) => {
            let has_spare_one = || with_a_one_dropped(witness).any(|smaller| replays(circuit, cycles, goal, &smaller));
            replays(circuit, cycles, goal, witness) && (truth.first_stuck.is_some() || !has_spare_one())
        }
        Outcome::Masked => decide(circuit, &[]).iter().any(|outcome| failing_instant(outcome).is_some()),
        Outcome::Unknown { .. } => false,
    }
}

fn with_a_one_dropped(witness: &Witness) -> impl Iterator<Item = Witness> {
    let places =
        (0..witness.inputs.len()).flat_map(|instant| (0..witness.inputs[0].len()).map(move |at| (instant, at)));
    places.filter(|&(instant, at)| witness.inputs[instant][at]).map(|(instant, at)| {
        let mut smaller = witness.clone();
        smaller.inputs[instant][at] = false;
        smaller
    })
}
