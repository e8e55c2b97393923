//! Each engine on its own against exhaustive simulation, and the checker against false proofs. In the whole prover the
//! quickest method answers first, which would hide a fault in the others.

#[path = "../../tests/prover/random.rs"]
mod random;

use std::collections::HashSet;
use std::time::Duration;

use causeway_circuit::{Circuit, Lit, Simulator, Value, cycles};

use super::bounded::BoundedSearch;
use super::combinational::by_sweeping;
use super::correspondence::Correspondence;
use super::deep_search::DeepSearch;
use super::engine::{Engine, Progress};
use super::induction::Induction;
use super::pdr::Pdr;
use super::random_search::RandomSearch;
use super::reach::{Explicit, Sampled, Symbolic};
use crate::check::whole_shape_holds;
use crate::cone::{CircuitIndex, Cone, Extent, Failure, Merges};
use crate::sat::Problem;
use crate::simulate::{FIRST_LOOK, RandomRuns, fails, first_failure, random_runs, tidy};
use crate::state_set::StateSet;
use crate::sweep::SharedSweep;
use crate::{Budget, Cache, Goal, Proof, Witness, check};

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
fn finish(engine: &mut impl Engine, enough: usize) -> Progress {
    let steps = std::iter::repeat_with(|| engine.advance(&Budget::unlimited()).unwrap());
    steps.take(100_000).find(|progress| !matches!(progress, Progress::Safe(instants) if *instants < enough)).unwrap()
}

fn length_if_it_fails(problem: &Problem, run: &Witness) -> usize {
    assert_eq!(first_failure(problem.cone, run, problem.budget), Ok(Some(run.inputs.len())));
    run.inputs.len()
}

#[test]
fn pdr_decides_every_cone_and_ends_with_a_shortest_run() {
    let mut longer_than_its_frames = 0;
    for looks_further in [false, true] {
        for_each_cone(|problem, facts, expected| {
            let (mut pdr, enough) = (Pdr::new(problem, facts, looks_further), expected.unwrap_or(usize::MAX));
            let mut progress = finish(&mut pdr, enough);
            if let Progress::FailsBy(run) = &progress {
                assert!(looks_further && first_failure(problem.cone, run, problem.budget).unwrap().unwrap() >= enough);
                longer_than_its_frames += 1;
                progress = finish(&mut pdr, enough);
            }
            match progress {
                Progress::Proved(proof) => {
                    assert!(expected.is_none() && check::confirms(problem, facts, &proof).unwrap())
                }
                Progress::FailsFirst(run) => assert_eq!(Some(length_if_it_fails(problem, &run)), expected),
                _ => panic!("no answer"),
            }
        });
    }
    assert!(longer_than_its_frames > 10, "{longer_than_its_frames}");
}

#[test]
fn bounded_search_finds_shortest_runs() {
    for_each_cone(|problem, facts, expected| {
        match finish(&mut BoundedSearch::new(problem, facts), expected.unwrap_or(4)) {
            Progress::FailsFirst(run) => {
                assert_eq!(Some(length_if_it_fails(problem, &run)), expected);
                let again = BoundedSearch::run_of_length(problem, run.inputs.len()).unwrap();
                assert_eq!(
                    Some(length_if_it_fails(problem, &tidy(problem.cone, &again, problem.budget).unwrap())),
                    expected
                );
            }
            progress => assert!(expected.is_none() && matches!(progress, Progress::Safe(4))),
        }
    });
}

/// `may_be_longer` allows a run that is not a shortest one.
fn assert_exact(problem: &Problem, mut engine: impl Engine, expected: Option<usize>, may_be_longer: bool) {
    match finish(&mut engine, expected.unwrap_or(usize::MAX)) {
        Progress::Confirmed(_) => assert_eq!(expected, None),
        Progress::FailsFirst(run) => assert_eq!(Some(length_if_it_fails(problem, &run)), expected),
        Progress::FailsBy(run) => assert!(may_be_longer && length_if_it_fails(problem, &run) >= expected.unwrap()),
        progress => assert!(matches!(progress, Progress::Retired) && problem.cone.circuit.registers().is_empty()),
    }
}

#[test]
fn explicit_reachability_decides_every_cone() {
    for_each_cone(|problem, _, expected| assert_exact(problem, Explicit::new(problem), expected, false));
}

#[test]
fn symbolic_reachability_decides_every_cone() {
    for_each_cone(|problem, _, expected| assert_exact(problem, Symbolic::new(problem), expected, false));
}

#[test]
fn sampled_reachability_decides_every_cone() {
    for_each_cone(|problem, _, expected| assert_exact(problem, Sampled::new(problem), expected, true));
}

#[test]
fn sampled_reachability_finds_the_steps_that_chance_misses() {
    let mut circuit = Circuit::default();
    let inputs: Vec<Lit> = (0..40).map(|_| circuit.add_input().lit()).collect();
    let keys = [2, 3, 5].map(|period| circuit.all((0..40).map(|at| inputs[at].negate_if(at % period == 0))));
    let stage = keys.into_iter().fold(Lit::TRUE, |stage, key| {
        let (register, next) = (circuit.add_register(Some(false)), circuit.and(stage, key));
        circuit.set_next(register, next);
        register.lit()
    });
    let (cone, budget, cache) = (Cone::raising(circuit, stage), Budget::unlimited(), Cache::default());
    let problem = Problem::new(&cone, &budget, &cache);
    assert_exact(&problem, Sampled::new(&problem), Some(4), true);
}

#[test]
fn symbolic_reachability_finds_an_order_for_words_that_are_far_apart() {
    let mut circuit = Circuit::default();
    let words = [(); 2].map(|()| Vec::from_iter((0..24).map(|_| circuit.add_register(Some(false)))));
    let bit = circuit.add_input().lit();
    for word in &words {
        let shifted = [bit].into_iter().chain(word.iter().map(|wire| wire.lit()));
        word.iter().zip(shifted).for_each(|(&register, next)| circuit.set_next(register, next));
    }
    let differ = circuit.xor(words[0][23].lit(), words[1][23].lit());
    let (cone, budget, cache) = (Cone::raising(circuit, differ), Budget::unlimited(), Cache::default());
    let problem = Problem::new(&cone, &budget, &cache);
    assert_exact(&problem, Symbolic::new(&problem), None, false);
}

#[test]
fn deep_search_finds_real_runs() {
    let (mut failing, mut found) = (0, 0);
    for_each_cone(|problem, _, expected| {
        let mut search = DeepSearch::new(problem.cone);
        failing += usize::from(expected.is_some());
        if let Some(Progress::FailsBy(run)) = (0..4)
            .map(|_| search.advance(problem.budget).unwrap())
            .find(|progress| !matches!(progress, Progress::Safe(0)))
        {
            assert!(length_if_it_fails(problem, &run) >= expected.unwrap());
            found += 1;
        }
    });
    assert!(found > failing * 9 / 10, "{found} of {failing}");
}

#[test]
fn correspondence_loses_no_run() {
    let mut with_fewer_registers = 0;
    for_each_cone(|problem, facts, expected| {
        if let Progress::Merged(merged) = finish(&mut Correspondence::new(problem, facts), 1) {
            let of_merged = search(&Problem::new(&merged, problem.budget, problem.cache), &[]);
            assert!(of_merged.unwrap_or(usize::MAX) <= expected.unwrap_or(usize::MAX));
            assert!(of_merged == expected || !problem.step.feedback.is_empty());
            with_fewer_registers +=
                usize::from(merged.circuit.registers().len() < problem.cone.circuit.registers().len());
        }
    });
    assert!(with_fewer_registers > 100, "{with_fewer_registers}");
}

#[test]
fn sweeping_alone_or_for_all_goals_keeps_the_answer_of_each_instant() {
    let (budget, cache) = (Budget::unlimited(), Cache::default());
    for seed in 0..700 {
        let (circuit, questions) = random::circuit(seed);
        let cycles = cycles(&circuit);
        let (circuit_index, shared) = (CircuitIndex::new(&circuit, &cycles), SharedSweep::default());
        let goals: Vec<Goal> =
            (0..cycles.len()).map(Goal::Settles).chain(questions.into_iter().map(Goal::Never)).collect();
        shared.ask();
        shared.catch_up(&circuit_index, &goals, &budget, &cache);
        for goal in goals {
            let cone = circuit_index.cone(goal, Extent::Instant, &budget).unwrap();
            let holds = |cone: &Cone| search(&Problem::new(cone, &budget, &cache), &[]).is_none();
            assert_eq!(by_sweeping(&cone, Duration::from_secs(1), &budget, &cache), Ok(holds(&cone)), "seed {seed}");
            assert_eq!(holds(&shared.cone(goal).unwrap()), holds(&cone), "seed {seed}");
        }
    }
}

#[test]
fn random_search_bounds_the_shortest_run_and_finds_its_own_again() {
    let mut found = 0;
    for_each_cone(|problem, _, expected| {
        if let Progress::FailsBy(run) = finish(&mut RandomSearch(problem.cone), 0) {
            assert!(length_if_it_fails(problem, &run) >= expected.unwrap());
            assert_eq!(RandomSearch(problem.cone).failure_within(run.inputs.len(), problem.budget), Ok(Some(run)));
            found += 1;
        }
    });
    assert!(found > 500, "{found}");
}

#[test]
fn induction_leaves_only_the_first_instants() {
    let mut deep_proofs = 0;
    for_each_cone(|problem, facts, expected| {
        if let Progress::Proved(proof @ Proof::Induction { depth }) = finish(&mut Induction::new(problem, facts), 1) {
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

#[test]
fn the_checker_objects_to_every_set_of_states_for_a_failing_goal() {
    for_each_cone(|problem, _, expected| {
        let registers = problem.cone.circuit.registers();
        let flips =
            registers.iter().rev().fold(0, |all, register| all << 1 | usize::from(register.initial == Some(true)));
        for count in [1, 2, 1 << registers.len()].into_iter().filter(|_| expected.is_some() && !registers.is_empty()) {
            let states =
                StateSet::of(count, registers.len(), |state, at| (state ^ flips) >> at & 1 == 1, problem.budget);
            assert!(check::objection_to(problem, &states.unwrap()).unwrap().is_some());
        }
    });
}

#[test]
fn the_checker_confirms_no_merge_that_a_run_refutes() {
    let (mut confirmed, mut refused) = (0, 0);
    for_each_cone(|problem, _, _| {
        let (cone, last) = (problem.cone, problem.cone.circuit.registers().last());
        let Some(register) = last.map(|register| register.wire) else { return };
        for equal in cone.circuit.wires().take(register.index().min(3)).flat_map(|wire| [wire.lit(), !wire.lit()]) {
            let mut merges = Merges::none(cone);
            merges.set(register, equal);
            if check::confirms_merges(problem, &merges).unwrap() {
                let mut differing = cone.merged(&cone.failure, &Merges::none(cone), &[register.lit(), equal]);
                differing.failure = Failure::Raised(differing.circuit.xor(differing.hints[0], differing.hints[1]));
                assert_eq!(search(&Problem::new(&differing, problem.budget, problem.cache), &[]), None);
                confirmed += 1;
            } else {
                refused += 1;
            }
        }
    });
    assert!(confirmed > 50 && refused > 50, "{confirmed}, {refused}");
}
