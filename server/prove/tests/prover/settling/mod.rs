//! Covers and settling times, against exhaustive simulation.

mod cover;
mod time;

use std::collections::HashSet;

use causeway_circuit::{Circuit, Lookback, Simulator, Value, Wire};

fn rows(width: usize) -> impl Iterator<Item = Vec<Value>> {
    (0..1u32 << width).map(move |number| (0..width).map(|bit| Value::from(number >> bit & 1 == 1)).collect())
}

/// The values in each reachable instant. A run ends when a wire in the cone of influence of `roots` fails.
fn reachable_instants(circuit: &Circuit, roots: &[Wire]) -> Vec<Vec<Value>> {
    let assumed = circuit.assumptions().iter().map(|lit| lit.wire());
    let matters = circuit.wires_before(roots.iter().copied().chain(assumed), Lookback::Run);
    let mut pending: Vec<_> = rows(circuit.registers().len()).collect();
    pending.retain(|state| {
        circuit
            .registers()
            .iter()
            .zip(state)
            .all(|(register, &value)| register.initial != value.negate_if(true).settled())
    });
    let mut known: HashSet<_> = pending.iter().cloned().collect();
    let (mut simulator, mut instants) = (Simulator::new(circuit), Vec::new());
    while let Some(state) = pending.pop() {
        for inputs in rows(circuit.inputs().len()) {
            simulator.set_state(state.iter().copied());
            simulator.react(&inputs.iter().map(|&value| value == Value::One).collect::<Vec<_>>());
            if circuit.assumptions().iter().any(|&lit| simulator.value(lit) == Value::Zero) {
                continue;
            }
            instants.push(simulator.values().to_vec());
            simulator.clock();
            let fails =
                simulator.values().iter().zip(&matters).any(|(&value, &matters)| matters && value == Value::Bottom);
            if !fails && known.insert(simulator.state().to_vec()) {
                pending.push(simulator.state().to_vec());
            }
        }
    }
    instants
}

/// What a gate makes of these values of all wires.
fn evaluate(circuit: &Circuit, gate: Wire, values: &[Value]) -> Value {
    let operands: Vec<_> =
        circuit.operands(gate).iter().map(|lit| values[lit.wire().index()].negate_if(lit.is_negated())).collect();
    match circuit.gate(gate) {
        causeway_circuit::Gate::And if operands.contains(&Value::Zero) => Value::Zero,
        _ if operands.contains(&Value::Bottom) => Value::Bottom,
        causeway_circuit::Gate::And => Value::One,
        causeway_circuit::Gate::Xor => (operands.iter().filter(|&&value| value == Value::One).count() % 2 == 1).into(),
        _ => values[gate.index()],
    }
}

fn propagate(circuit: &Circuit, gates: &[Wire], values: &mut [Value]) {
    let mut before = Vec::new();
    while before != values {
        before = values.to_vec();
        gates.iter().for_each(|&gate| values[gate.index()] = evaluate(circuit, gate, values));
    }
}

fn are_settled(wires: &[Wire], values: &[Value]) -> bool {
    wires.iter().all(|wire| values[wire.index()] != Value::Bottom)
}
