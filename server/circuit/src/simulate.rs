//! Ternary simulation: the definition against which every verdict is replayed.
//!
//! Wires start at ⊥ and settle at most once in an instant, so propagating each event once gives the least fixpoint in
//! linear time, whatever the order. Where the wires are nearly in the order of their dependencies, going through them in
//! that order gives the same values several times sooner.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::{Circuit, Gate, Lit, Value, Wire, short_tangles};

/// For each wire, the gates that read it.
#[derive(Clone, Debug)]
pub struct Fanout {
    starts: Vec<u32>,
    readers: Vec<Lit>,
}

impl Fanout {
    pub fn new(circuit: &Circuit) -> Fanout {
        let mut starts = vec![0u32; circuit.wire_count() + 1];
        for operand in circuit.wires().flat_map(|wire| circuit.operands(wire)) {
            starts[operand.wire().index()] += 1;
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut readers = vec![Lit::FALSE; total as usize];
        for reader in circuit.wires().rev() {
            for operand in circuit.operands(reader) {
                let start = &mut starts[operand.wire().index()];
                *start -= 1;
                readers[*start as usize] = reader.lit().negate_if(operand.is_negated());
            }
        }
        Fanout { starts, readers }
    }

    /// One entry for each use; it is negated where the gate reads the wire negated.
    pub fn readers(&self, wire: Wire) -> &[Lit] {
        &self.readers[self.starts[wire.index()] as usize..self.starts[wire.index() + 1] as usize]
    }
}

/// Runs a circuit one instant at a time.
#[derive(Clone, Debug)]
pub struct Simulator<'a> {
    circuit: &'a Circuit,
    /// Shared with the clones.
    fanout: OnceLock<Arc<Fanout>>,
    /// If they are short enough to go through the wires in order.
    tangles: Option<Vec<Range<usize>>>,
    state: Vec<Value>,
    values: Vec<Value>,
    turns: Vec<u32>,
    turn: u32,
    unsettled_operands: Vec<u32>,
    events: Vec<Wire>,
}

impl<'a> Simulator<'a> {
    /// Starts in the initial state. Registers with no initial value start at 0.
    pub fn new(circuit: &'a Circuit) -> Simulator<'a> {
        Simulator {
            circuit,
            fanout: OnceLock::new(),
            tangles: short_tangles(circuit),
            state: circuit.registers().iter().map(|register| register.initial.unwrap_or(false).into()).collect(),
            values: vec![Value::Bottom; circuit.wire_count()],
            turns: vec![0; circuit.wire_count()],
            turn: 0,
            unsettled_operands: Vec::new(),
            events: Vec::new(),
        }
    }

    pub fn fanout(&self) -> &Fanout {
        self.fanout.get_or_init(|| Fanout::new(self.circuit).into())
    }

    /// The value of each register, in the order of [`Circuit::registers`].
    pub fn state(&self) -> &[Value] {
        &self.state
    }

    pub fn set_state(&mut self, state: impl IntoIterator<Item = Value>) {
        self.state.iter_mut().zip(state).for_each(|(register, value)| *register = value);
    }

    pub fn value(&self, lit: Lit) -> Value {
        lit.value_in(&self.values)
    }

    /// Whether no assumption is 0 in this instant.
    pub fn is_allowed(&self) -> bool {
        self.circuit.assumptions().iter().all(|&assumption| self.value(assumption) != Value::Zero)
    }

    /// The value of every wire, by its index.
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// For each wire that has settled, a number that is higher than that of any wire that it waited for.
    pub fn turns(&self) -> &[u32] {
        &self.turns
    }

    /// Evaluates a whole instant, given a value for each of [`Circuit::inputs`].
    pub fn react(&mut self, inputs: &[bool]) {
        self.react_to(inputs.iter().map(|&value| value.into()));
    }

    /// Like [`Simulator::react`], but the inputs that are not given stay at ⊥. What settles then holds for any value of theirs.
    pub fn react_partly(&mut self, inputs: &[bool], is_given: &[bool]) {
        let given = |(&value, &is_given): (&bool, &bool)| if is_given { value.into() } else { Value::Bottom };
        self.react_to(inputs.iter().zip(is_given).map(given));
    }

    fn react_to(&mut self, inputs: impl Iterator<Item = Value>) {
        let inputs = self.circuit.inputs().iter().zip(inputs);
        let Some(tangles) = self.tangles.take() else {
            self.begin_instant();
            inputs.for_each(|(&input, value)| self.settle(input, value));
            return self.propagate();
        };
        self.clear();
        inputs.for_each(|(input, value)| self.values[input.index()] = value);
        let mut done = 0;
        for tangle in &tangles {
            self.sweep(done..tangle.start);
            while self.sweep(tangle.clone()) {}
            done = tangle.end;
        }
        self.sweep(done..self.values.len());
        self.tangles = Some(tangles);
    }

    /// Evaluates each of these wires that is ⊥, and returns whether one has settled.
    fn sweep(&mut self, wires: Range<usize>) -> bool {
        use Value::{Bottom, One, Zero};
        const AND: [[Value; 3]; 3] = [[Zero; 3], [Zero, One, Bottom], [Zero, Bottom, Bottom]];
        const XOR: [[Value; 3]; 3] = [[Zero, One, Bottom], [One, Zero, Bottom], [Bottom; 3]];
        let (circuit, values, turns) = (self.circuit, &mut self.values[..], &mut self.turns[..]);
        let (mut turn, before) = (self.turn, self.turn);
        for index in wires {
            if values[index] != Bottom {
                continue;
            }
            let (gate, operands) = (circuit.gate(Wire(index as u32)), circuit.operands(Wire(index as u32)));
            let value = match gate {
                _ if !operands.is_empty() => {
                    let (table, start) = [(&XOR, Zero), (&AND, One)][usize::from(gate == Gate::And)];
                    operands.iter().fold(start, |so_far, lit| table[so_far as usize][lit.value_in(values) as usize])
                }
                Gate::Input(_) => Bottom,
                Gate::Register(position) => self.state[position as usize],
                Gate::And | Gate::Xor => (gate == Gate::And).into(),
            };
            turn += u32::from(value != Bottom);
            (values[index], turns[index]) = (value, turn);
        }
        self.turn = turn;
        turn != before
    }

    /// Moves the registers on to the next instant. One whose input has not settled holds ⊥.
    pub fn clock(&mut self) {
        for (position, register) in self.circuit.registers().iter().enumerate() {
            self.state[position] = self.value(register.next);
        }
    }

    /// Puts every wire at ⊥, for a caller that supplies the inputs one by one.
    pub fn begin_instant(&mut self) {
        let circuit = self.circuit;
        self.clear();
        self.unsettled_operands.clear();
        for wire in circuit.wires() {
            let count = circuit.operands(wire).len() as u32;
            self.unsettled_operands.push(count);
            match circuit.gate(wire) {
                Gate::Register(position) => self.settle(wire, self.state[position as usize]),
                gate @ (Gate::And | Gate::Xor) if count == 0 => self.settle(wire, (gate == Gate::And).into()),
                _ => {}
            }
        }
    }

    /// For an instant that [`Simulator::begin_instant`] began. Only the first value given to an input counts.
    pub fn set_input(&mut self, input: Wire, value: bool) {
        self.settle(input, value.into());
    }

    pub fn propagate(&mut self) {
        while self.next_event().is_some() {}
    }

    /// Passes one settled wire on to its readers and returns it. A wire is returned before any wire that waited for it.
    pub fn next_event(&mut self) -> Option<Wire> {
        let wire = self.events.pop()?;
        let value = self.values[wire.index()];
        self.turn += 1;
        self.turns[wire.index()] = self.turn;
        for reader in self.fanout.get_or_init(|| Fanout::new(self.circuit).into()).readers(wire) {
            let gate = reader.wire();
            if self.values[gate.index()] != Value::Bottom {
                continue;
            }
            self.unsettled_operands[gate.index()] -= 1;
            let complete = self.unsettled_operands[gate.index()] == 0;
            let result = match self.circuit.gate(gate) {
                Gate::And if value.negate_if(reader.is_negated()) == Value::Zero => false,
                Gate::And if complete => true,
                Gate::Xor if complete => {
                    self.circuit.operands(gate).iter().filter(|&&lit| self.value(lit) == Value::One).count() % 2 == 1
                }
                _ => continue,
            };
            self.values[gate.index()] = result.into();
            self.events.push(gate);
        }
        Some(wire)
    }

    fn clear(&mut self) {
        self.values.fill(Value::Bottom);
        self.events.clear();
        self.turn = 0;
    }

    fn settle(&mut self, wire: Wire, value: Value) {
        if value != Value::Bottom && self.values[wire.index()] == Value::Bottom {
            self.values[wire.index()] = value;
            self.events.push(wire);
        }
    }
}
