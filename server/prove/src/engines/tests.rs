//! Each engine on its own against exhaustive simulation, and the checker against false proofs. In the whole prover the
//! quickest method answers first, which would hide a fault in the others.

#[path = "../../tests/prover/random.rs"]
mod random;

use std::collections::HashSet;

use causeway_circuit::{Lit, Simulator, Value, cycles};

use super::bounded::BoundedSearch;
use super::engine::{Engine, Progress};
use super::induction::Induction;
use super::pdr::Pdr;
use super::random_search::RandomSearch;
use crate::check::whole_shape_holds;
use crate::cone::{CircuitIndex, Extent};
use crate::sat::Problem;
use crate::simulate::{FIRST_LOOK, RandomRuns, fails, first_failure, random_runs, tidy};
use crate::{Budget, Cache, Goal, Proof, check};

/// Calls `test` on many cones, with their proved hints and the first instant in which they fail.
fn for_each_cone(mut test: impl FnMut(&Problem, &[Lit], Option<usize>)) {
    let (budget, cache) = (Budget::unlimited(), Cache::default());
    for seed in 0..700 {
        println!("seed {seed}");
        let (circuit, questions) = random::circuit(seed);
        let cycles = cycles(&circuit);
        let circuit_index = CircuitIndex::new(&circuit, &cycles);
        let shape_holds = whole_shape_holds(&circuit_index, &budget, &cache).unwrap();
        for goal in (0..cycles.len()).map(Goal::Settles).chain(questions.into_iter().map(Goal::Never)) {
            let cone = circuit_index.cone(goal, Extent::Run, &budget).unwrap();
            let problem = Problem::new(&cone, &budget, &cache);
            let facts = if shape_holds { cone.hints.clone() } else { check::proved_hints(&problem).unwrap() };
            test(&problem, &facts, search(&problem, &facts));
        }
    }
}

/// Also asserts that the facts hold in each state that it meets.
fn search(Problem { cone, step, .. }: &Problem, facts: &[Lit]) -> Option<usize> {
    let circuit = &cone.circuit;
    let row = |number: u32, width: usize| (0..width).map(move |bit| number >> bit & 1 == 1);
    let start = |number| {
        let registers = circuit.registers().iter().zip(row(number, circuit.registers().len()));
        registers.map(|(register, free)| register.initial.unwrap_or(free).into()).collect()
    };
    let mut seen: HashSet<Vec<Value>> = (0..1 << circuit.registers().len()).map(start).collect();
    let mut frontier = Vec::from_iter(seen.clone());
    let (mut simulator, mut instant) = (Simulator::new(circuit), 0);
    while !frontier.is_empty() {
        instant += 1;
        for state in std::mem::take(&mut frontier) {
            for number in 0..1 << circuit.inputs().len() {
                simulator.set_state(state.iter().copied());
                simulator.react(&Vec::from_iter(row(number, circuit.inputs().len())));
                assert!(facts.iter().all(|&fact| simulator.value(fact) == Value::One));
                if fails(cone, &simulator) {
                    return Some(instant);
                }
                simulator.clock();
                if step.wires.iter().all(|wire| simulator.value(wire.lit()) != Value::Bottom)
                    && circuit.assumptions().iter().all(|&lit| simulator.value(lit) == Value::One)
                    && seen.insert(simulator.state().to_vec())
                {
                    frontier.push(simulator.state().to_vec());
                }
            }
        }
    }
    None
}

/// Runs the engine until it has an answer or has shown `enough` instants safe.
fn finish(mut engine: impl Engine, enough: usize) -> Progress {
    let steps = std::iter::repeat_with(|| engine.advance(&Budget::unlimited()).unwrap());
    steps.take(100_000).find(|progress| !matches!(progress, Progress::Safe(instants) if *instants < enough)).unwrap()
}

#[test]
fn pdr_decides_every_cone() {
    for_each_cone(|problem, facts, expected| match finish(Pdr::new(problem, facts), expected.unwrap_or(usize::MAX)) {
        Progress::Proved(proof) => assert!(expected.is_none() && check::confirms(problem, facts, &proof).unwrap()),
        progress => assert_eq!(Some(progress), expected.map(Progress::Fails)),
    });
}

#[test]
fn bounded_search_finds_shortest_runs() {
    for_each_cone(|problem, facts, expected| {
        let progress = finish(BoundedSearch::new(problem, facts), expected.unwrap_or(4));
        assert_eq!(progress, expected.map_or(Progress::Safe(4), Progress::Fails));
        if let Some(length) = expected {
            let run = BoundedSearch::run_of_length(problem, length).unwrap();
            let run = tidy(problem.cone, &run, problem.budget).unwrap();
            assert_eq!(first_failure(problem.cone, &run, problem.budget), Ok(expected));
        }
    });
}

#[test]
fn induction_leaves_only_the_first_instants() {
    let mut deep_proofs = 0;
    for_each_cone(|problem, facts, expected| {
        if let Progress::Proved(proof @ Proof::Induction { depth }) = finish(Induction::new(problem, facts), 1) {
            assert!(expected.is_none_or(|instant| instant <= depth));
            assert_eq!(check::confirms(problem, facts, &proof), Ok(expected.is_none()));
            deep_proofs += usize::from(depth > 1 && expected.is_none());
        }
    });
    assert!(deep_proofs > 10, "{deep_proofs}");
}

#[test]
fn random_simulation_finds_real_runs() {
    let mut found = 0;
    for_each_cone(|problem, _, _| {
        if let RandomRuns::Failure(run) = random_runs(problem.cone, FIRST_LOOK, problem.budget).unwrap() {
            assert_eq!(first_failure(problem.cone, &run, problem.budget), Ok(Some(run.inputs.len())));
            found += 1;
        }
    });
    assert!(found > 500, "{found}");
}

#[test]
fn random_search_bounds_the_shortest_run_and_finds_its_own_again() {
    let mut found = 0;
    for_each_cone(|problem, _, expected| {
        if let Progress::FailsBy(length) = finish(RandomSearch(problem.cone), 0) {
            assert!(expected.is_some_and(|shortest| shortest <= length));
            let run = RandomSearch(problem.cone).failure_within(length, problem.budget).unwrap().unwrap();
            assert_eq!(first_failure(problem.cone, &run, problem.budget), Ok(Some(length)));
            found += 1;
        }
    });
    assert!(found > 500, "{found}");
}

#[test]
fn the_checker_confirms_no_proof_of_a_failing_goal() {
    for_each_cone(|problem, facts, expected| {
        let registers = problem.cone.circuit.registers().iter();
        let start: Vec<Vec<Lit>> =
            registers.map(|register| vec![register.wire.lit().negate_if(register.initial != Some(true))]).collect();
        let invariants = [start, Vec::new(), vec![Vec::new()]].map(Proof::Invariant);
        let others = [Proof::AllStates, Proof::Induction { depth: 1 }, Proof::Induction { depth: 3 }];
        for proof in invariants.iter().chain(&others).filter(|_| expected.is_some()) {
            assert_eq!(check::confirms(problem, facts, proof), Ok(false), "{proof:?}");
        }
    });
}
