//! Random circuits against the definitions, computed naively.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::{Circuit, Gate, Lit, Simulator, Value, Wire, cycles};

fn random_circuit(seed: u64) -> Circuit {
    let mut random = SmallRng::seed_from_u64(seed);
    let mut circuit = Circuit::default();
    let mut wires: Vec<Wire> = (0..2).map(|_| circuit.add_input()).collect();
    let gates: Vec<Wire> = (0..random.random_range(1..5)).map(|_| circuit.declare()).collect();
    wires.extend(&gates);
    for gate in gates {
        let [left, right] =
            [(); 2].map(|()| wires[random.random_range(0..wires.len())].lit().negate_if(random.random()));
        let value = if random.random_ratio(1, 5) { circuit.xor(left, right) } else { circuit.and(left, right) };
        circuit.define(gate, value.negate_if(random.random()));
    }
    circuit
}

fn assignments(count: usize) -> impl Iterator<Item = Vec<bool>> {
    (0..1u32 << count).map(move |bits| (0..count).map(|bit| bits >> bit & 1 == 1).collect())
}

fn least_fixpoint(circuit: &Circuit, inputs: &[bool]) -> Vec<Value> {
    let mut values = vec![Value::Bottom; circuit.wire_count()];
    for _ in circuit.wires() {
        for wire in circuit.wires() {
            let value_of = |lit: &Lit| values[lit.wire().index()].negate_if(lit.is_negated());
            let operands: Vec<Value> = circuit.operands(wire).iter().map(value_of).collect();
            values[wire.index()] = match circuit.gate(wire) {
                Gate::Input(position) => inputs[position as usize].into(),
                Gate::And if operands.contains(&Value::Zero) => Value::Zero,
                _ if operands.contains(&Value::Bottom) => Value::Bottom,
                Gate::And => Value::One,
                _ => (operands.iter().filter(|&&operand| operand == Value::One).count() % 2 == 1).into(),
            };
        }
    }
    values
}

fn depends_on(circuit: &Circuit, wire: Wire, other: Wire) -> bool {
    let mut found: Vec<Wire> = circuit.operands(wire).iter().map(|operand| operand.wire()).collect();
    for _ in circuit.wires() {
        found.extend(found.clone().iter().flat_map(|&wire| circuit.operands(wire)).map(|operand| operand.wire()));
        found.sort();
        found.dedup();
    }
    found.contains(&other)
}

#[test]
fn simulation_gives_the_least_fixpoint() {
    for circuit in (0..500).map(random_circuit) {
        let mut simulator = Simulator::new(&circuit);
        for inputs in assignments(2) {
            simulator.react(&inputs);
            assert_eq!(simulator.values(), least_fixpoint(&circuit, &inputs), "{circuit:?}");
        }
    }
}

/// Most gates read only earlier ones, and a few close short loops.
fn nearly_sorted_circuit(seed: u64) -> Circuit {
    let (mut random, mut circuit) = (SmallRng::seed_from_u64(seed), Circuit::default());
    let mut wires = vec![circuit.add_input(), circuit.add_input(), circuit.add_register(Some(true))];
    let mut open = None;
    for _ in 0..25 {
        if open.is_none() && random.random_ratio(1, 4) {
            open = Some(*wires.push_mut(circuit.declare()));
        }
        let [left, right] = [3, wires.len()]
            .map(|reach| wires[wires.len() - random.random_range(1..=reach)].lit().negate_if(random.random()));
        let value = if random.random_ratio(1, 5) { circuit.xor(left, right) } else { circuit.and(left, right) };
        wires.push(value.wire());
        open.take_if(|_| random.random()).into_iter().for_each(|wire| circuit.define(wire, value));
    }
    circuit
}

#[test]
fn going_through_the_wires_in_order_agrees_with_events_and_keeps_causes_first() {
    for circuit in (0..300).map(nearly_sorted_circuit) {
        let (mut in_order, mut by_events) = (Simulator::new(&circuit), Simulator::new(&circuit));
        for bits in assignments(3) {
            in_order.react_partly(&bits[..2], &[true, bits[2]]);
            by_events.begin_instant();
            (0..1 + usize::from(bits[2])).for_each(|input| by_events.set_input(circuit.inputs()[input], bits[input]));
            by_events.propagate();
            assert_eq!(in_order.values(), by_events.values(), "{circuit:?}");
            for wire in circuit.wires().filter(|&wire| !circuit.operands(wire).is_empty()) {
                let is_earlier = |lit: Lit| in_order.turns()[lit.wire().index()] < in_order.turns()[wire.index()];
                let causes = circuit
                    .operands(wire)
                    .iter()
                    .map(|&lit| if is_earlier(lit) { in_order.value(lit) } else { Value::Bottom });
                assert_eq!(circuit.gate(wire).apply(causes), in_order.value(wire.lit()).settled(), "{circuit:?}");
            }
        }
    }
}

#[test]
fn identical_gates_are_shared_however_many_read_one_wire() {
    let mut circuit = Circuit::default();
    let inputs: Vec<Lit> = (0..40).map(|_| circuit.add_input().lit()).collect();
    let mut build = || {
        let pairs = inputs
            .iter()
            .flat_map(|&left| inputs.iter().filter(move |&&right| left < right).map(move |&right| (left, right)));
        pairs
            .flat_map(|(left, right)| [circuit.and(left, right), circuit.and(right, !left), circuit.xor(left, right)])
            .collect()
    };
    let (first, again): (Vec<Lit>, Vec<Lit>) = (build(), build());
    assert!(first == again && circuit.wire_count() == 1 + inputs.len() + first.len());
}

#[test]
fn there_is_no_excluded_middle() {
    let mut circuit = Circuit::default();
    let wire = circuit.declare();
    let either = circuit.or(wire.lit(), !wire.lit());
    circuit.define(wire, either);
    circuit.fold_constants();
    assert_eq!(least_fixpoint(&circuit, &[])[wire.index()], Value::Bottom);
}

#[test]
fn cycles_are_the_wires_that_depend_on_each_other() {
    for circuit in (0..200).map(random_circuit) {
        let found = cycles(&circuit);
        let place = |wire: Wire| found.iter().position(|cycle| cycle.contains(wire));
        for (wire, other) in circuit.wires().flat_map(|wire| circuit.wires().map(move |other| (wire, other))) {
            let (forth, back) = (depends_on(&circuit, wire, other), depends_on(&circuit, other, wire));
            assert_eq!(forth && back, place(wire).is_some() && place(wire) == place(other), "{circuit:?}");
            assert!(!forth || place(wire).is_none() || place(other) <= place(wire), "{circuit:?}");
        }
    }
}

#[test]
fn a_waived_wire_keeps_the_value_that_it_settles_to_and_drops_no_run() {
    for original in (0..300).map(random_circuit) {
        let [cycle] = &cycles(&original)[..] else { continue };
        let (mut waived, wire) = (original.clone(), cycle.wires[0]);
        waived.waive(cycle, &[wire]);
        let mut simulator = Simulator::new(&waived);
        for inputs in assignments(2) {
            let mut possible = Vec::new();
            for guesses in assignments(waived.inputs().len() - 2) {
                simulator.react(&[&inputs[..], &guesses].concat());
                if waived.assumptions().iter().all(|&assumption| simulator.value(assumption) != Value::Zero) {
                    possible.push(simulator.value(wire.lit()));
                }
            }
            let expected = least_fixpoint(&original, &inputs)[wire.index()];
            for value in [Value::Zero, Value::One] {
                assert_eq!(possible.contains(&value), [value, Value::Bottom].contains(&expected), "{original:?}");
            }
        }
    }
}

#[test]
fn a_chain_of_a_million_gates_needs_no_stack() {
    let mut circuit = Circuit::default();
    let first = circuit.declare();
    let last = (0..1_000_000).fold(first, |wire, _| circuit.buffer(wire.lit()));
    circuit.define(first, last.lit());
    assert_eq!(cycles(&circuit)[0].wires.len(), 1_000_001);
}

#[test]
fn the_constants_are_what_settles_without_the_inputs_and_the_state() {
    let mut folded_count = 0;
    for seed in 0..600 {
        let mut circuit = if seed % 2 == 0 { random_circuit(seed) } else { nearly_sorted_circuit(seed) };
        let tied = Wire(circuit.wire_count() as u32 - 1).min(Wire(4 + seed as u32 % 23));
        circuit.define(tied, Lit::constant(seed % 3 == 0));
        let mut simulator = Simulator::new(&circuit);
        simulator.set_state([Value::Bottom]);
        simulator.react(&[]);
        let mut folded = circuit.clone();
        folded.fold_constants();
        for wire in circuit.wires().skip(1) {
            let constant = simulator.value(wire.lit()).settled().map(|value| [Lit::constant(value)]);
            assert_eq!(folded.operands(wire), constant.as_ref().map_or(circuit.operands(wire), |only| only));
            folded_count += usize::from(constant.is_some() && wire < tied);
        }
    }
    assert!(folded_count > 50, "{folded_count}");
}
