use causeway_circuit::{Circuit, Gate, Simulator, Value, Wire, cycles};
use causeway_prove::{Budget, Cache, settling_time};

use super::{are_settled, evaluate, propagate, reachable_instants};
use crate::random;

/// Steps through an instant of which only the inputs and the registers are taken from `instant`.
fn delays(circuit: &Circuit, wires: &[Wire], is_gate: impl Fn(Wire) -> bool, instant: &[Value]) -> Option<usize> {
    let logic = circuit.wires().skip(1).filter(|&wire| matches!(circuit.gate(wire), Gate::And | Gate::Xor));
    let mut values = instant.to_vec();
    let (gates, connections): (Vec<_>, Vec<_>) = logic.partition(|&wire| is_gate(wire));
    gates.iter().chain(&connections).for_each(|wire| values[wire.index()] = Value::Bottom);
    (0..=gates.len()).find(|_| {
        propagate(circuit, &connections, &mut values);
        let before = values.clone();
        gates.iter().for_each(|&gate| values[gate.index()] = evaluate(circuit, gate, &before));
        are_settled(wires, &before)
    })
}

#[test]
fn six_gates_take_six_delays() {
    let mut circuit = Circuit::default();
    let [a, b, c, d, x] = std::array::from_fn(|_| circuit.add_input().lit());
    let gates: [Wire; 6] = std::array::from_fn(|_| circuit.declare());
    for (index, side) in [x, a, b, x, c, d].into_iter().enumerate() {
        let before = gates[(index + 5) % 6].lit();
        let value = if index % 2 == 0 { circuit.and(side, before) } else { circuit.or(side, before) };
        circuit.define(gates[index], value);
    }
    let budget = Budget::unlimited();
    let ask = || {
        settling_time(&circuit, &cycles(&circuit), &gates, &|wire| gates.contains(&wire), &Cache::default(), &budget)
    };
    assert_eq!(ask().map(|time| time.delays), Some(6));
    budget.cancel();
    assert_eq!(ask(), None);
}

#[test]
fn settling_times_agree_with_exhaustive_simulation() {
    let (cache, mut slow_loops) = (Cache::default(), 0);
    for seed in 0..1000 {
        let circuit = &random::circuit(seed).0;
        let cycles = cycles(circuit);
        let Some(wires) = cycles.last().map(|cycle| &cycle.wires) else { continue };
        let is_gate = |wire: Wire| !(u64::from(wire.0) + seed).is_multiple_of(2 + seed % 5);
        let all: Option<Vec<_>> =
            reachable_instants(circuit, wires).iter().map(|instant| delays(circuit, wires, is_gate, instant)).collect();
        let found = settling_time(circuit, &cycles, wires, &is_gate, &cache, &Budget::unlimited());
        assert_eq!(found.as_ref().map(|time| time.delays), all.and_then(|all| all.into_iter().max()), "seed {seed}");
        let Some(time) = found else { continue };
        let mut simulator = Simulator::new(circuit);
        simulator.set_state(time.witness.initial_state.iter().map(|&value| value.into()));
        for inputs in &time.witness.inputs {
            simulator.react(inputs);
            assert!(circuit.assumptions().iter().all(|&lit| simulator.value(lit) != Value::Zero), "seed {seed}");
            simulator.clock();
        }
        assert_eq!(delays(circuit, wires, is_gate, simulator.values()), Some(time.delays), "seed {seed}");
        slow_loops += usize::from(time.delays > 2);
    }
    assert!(slow_loops > 50, "{slow_loops}");
}
