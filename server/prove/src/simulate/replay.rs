//! Replays runs in the reference simulator, which shares no code with the engines that find them.

use causeway_circuit::{Lit, Simulator, Value};

use crate::Witness;
use crate::budget::{Attempt, Budget};
use crate::cone::{Cone, Failure};

/// Whether the instant that `simulator` has just evaluated is a failure.
pub fn fails(cone: &Cone, simulator: &Simulator) -> bool {
    let is_settled = |lit: Lit| simulator.value(lit) != Value::Bottom;
    simulator.is_allowed()
        && match &cone.failure {
            Failure::Raised(lit) => simulator.value(*lit) == Value::One,
            Failure::Stuck { feedback, outside } => {
                outside.iter().all(|&lit| is_settled(lit)) && !feedback.iter().all(|wire| is_settled(wire.lit()))
            }
        }
}

/// The number of instants after which `run` first fails, if it does so while it still counts as a run.
pub fn first_failure(cone: &Cone, run: &Witness, budget: &Budget) -> Attempt<Option<usize>> {
    let mut simulator = Simulator::new(&cone.circuit);
    let start = cone.circuit.registers().iter().zip(&run.initial_state);
    simulator.set_state(start.map(|(register, &free)| register.initial.unwrap_or(free).into()));
    for (instant, inputs) in run.inputs.iter().enumerate() {
        budget.check()?;
        simulator.react(inputs);
        if fails(cone, &simulator) {
            return Ok(Some(instant + 1));
        }
        if !simulator.is_allowed()
            || cone.step_region().wires.iter().any(|wire| simulator.value(wire.lit()) == Value::Bottom)
        {
            break;
        }
        simulator.clock();
    }
    Ok(None)
}
