//! The meaning of the goals, by simulating the whole circuit on every input in every reachable state.

use std::collections::HashSet;

use causeway_circuit::{Circuit, Cycle, Simulator, Value};
use causeway_prove::{Goal, Witness};

pub struct Exploration {
    /// For each goal, the first instant in which it fails after instants in which every wire has settled.
    pub first_failures: Vec<Option<usize>>,
    /// The first instant in which a wire can stay ⊥.
    pub first_stuck: Option<usize>,
    pub states: HashSet<Vec<Value>>,
}

pub fn explore(circuit: &Circuit, cycles: &[Cycle], goals: &[Goal]) -> Exploration {
    let is_initial = |state: &Vec<bool>| {
        circuit.registers().iter().zip(state).all(|(register, &value)| register.initial.unwrap_or(value) == value)
    };
    let initial = rows(circuit.registers().len()).filter(is_initial);
    let mut frontier: Vec<Vec<Value>> = initial.map(|state| state.into_iter().map(Value::from).collect()).collect();
    let states = frontier.iter().cloned().collect();
    let mut found = Exploration { first_failures: vec![None; goals.len()], first_stuck: None, states };
    let mut simulator = Simulator::new(circuit);
    let mut instant = 0;
    while !frontier.is_empty() {
        instant += 1;
        for state in std::mem::take(&mut frontier) {
            for inputs in rows(circuit.inputs().len()) {
                simulator.set_state(state.iter().copied());
                simulator.react(&inputs);
                if is_excluded(circuit, &simulator) {
                    continue;
                }
                for (first, &goal) in found.first_failures.iter_mut().zip(goals) {
                    *first = first.or(breaks(circuit, cycles, goal, &simulator).then_some(instant));
                }
                simulator.clock();
                if simulator.values().contains(&Value::Bottom) {
                    found.first_stuck.get_or_insert(instant);
                } else if found.states.insert(simulator.state().to_vec()) {
                    frontier.push(simulator.state().to_vec());
                }
            }
        }
    }
    found
}

/// Whether the run keeps to the assumptions and breaks the goal in its last instant.
pub fn replays(circuit: &Circuit, cycles: &[Cycle], goal: Goal, witness: &Witness) -> bool {
    let mut simulator = Simulator::new(circuit);
    simulator.set_state(witness.initial_state.iter().map(|&value| value.into()));
    let mut start = circuit.registers().iter().zip(&witness.initial_state);
    start.all(|(register, &value)| register.initial.unwrap_or(value) == value)
        && witness.inputs.iter().all(|inputs| {
            simulator.react(inputs);
            simulator.clock();
            !is_excluded(circuit, &simulator)
        })
        && breaks(circuit, cycles, goal, &simulator)
}

fn is_excluded(circuit: &Circuit, simulator: &Simulator) -> bool {
    circuit.assumptions().iter().any(|&assumption| simulator.value(assumption) == Value::Zero)
}

fn breaks(circuit: &Circuit, cycles: &[Cycle], goal: Goal, simulator: &Simulator) -> bool {
    match goal {
        Goal::Never(lit) => simulator.value(lit) == Value::One,
        Goal::Settles(index) => {
            let operands = cycles[index].wires.iter().flat_map(|&wire| circuit.operands(wire));
            let stuck: Vec<_> = operands.filter(|&&operand| simulator.value(operand) == Value::Bottom).collect();
            !stuck.is_empty() && stuck.iter().all(|operand| cycles[index].contains(operand.wire()))
        }
    }
}

fn rows(width: usize) -> impl Iterator<Item = Vec<bool>> {
    (0..1u32 << width).map(move |number| (0..width).map(|bit| number >> bit & 1 == 1).collect())
}
