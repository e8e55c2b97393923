//! Ternary simulation: the definition against which every verdict is replayed.
//!
//! Wires start at ⊥ and settle at most once in an instant, so propagating each event once gives the least fixpoint in
//! linear time, whatever the order. Where the wires are nearly in the order of their dependencies, going through them in
//! that order gives the same values several times sooner.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::{Circuit, Fanout, Gate, Lit, Value, Wire, short_unordered_ranges};

/// For trying all values of six wires in 64 lanes at once: lane `n` of these words spells `n` in binary.
pub const COUNTING: [u64; 6] = [
    0xAAAA_AAAA_AAAA_AAAA,
    0xCCCC_CCCC_CCCC_CCCC,
    0xF0F0_F0F0_F0F0_F0F0,
    0xFF00_FF00_FF00_FF00,
    0xFFFF_0000_FFFF_0000,
    0xFFFF_FFFF_0000_0000,
];

/// Added to the count of an XOR's operands, since no single operand settles it.
const STRICT: u32 = 1 << 31;

/// What events need to know of a circuit.
#[derive(Debug)]
struct Network {
    fanout: Fanout,
    /// For each wire, how many operands it waits for at the start of an instant.
    operand_counts: Vec<u32>,
    /// The registers and the constants, in order.
    sources: Vec<Wire>,
}

impl Network {
    fn new(circuit: &Circuit) -> Network {
        let mut sources = Vec::new();
        let count = |wire: Wire| match (circuit.gate(wire), circuit.operands(wire).len() as u32) {
            (Gate::Input(_), _) => 0,
            (_, 0) => {
                sources.push(wire);
                0
            }
            (gate, count) => count | if gate == Gate::Xor { STRICT } else { 0 },
        };
        Network { fanout: Fanout::new(circuit), operand_counts: circuit.wires().map(count).collect(), sources }
    }
}

/// Runs a circuit one instant at a time.
#[derive(Clone, Debug)]
pub struct Simulator<'a> {
    circuit: &'a Circuit,
    /// Shared with the clones.
    network: OnceLock<Arc<Network>>,
    /// If they are short enough to go through the wires in order.
    unordered_ranges: Option<Vec<Range<usize>>>,
    state: Vec<Value>,
    values: Vec<Value>,
    turns: Vec<u32>,
    turn: u32,
    /// 0 for a gate that has settled.
    unsettled_operands: Vec<u32>,
    events: Vec<Wire>,
}

impl<'a> Simulator<'a> {
    /// Starts in the initial state. Registers with no initial value start at 0.
    pub fn new(circuit: &'a Circuit) -> Simulator<'a> {
        Simulator {
            circuit,
            network: OnceLock::new(),
            unordered_ranges: short_unordered_ranges(circuit),
            state: circuit.registers().iter().map(|register| register.initial.unwrap_or(false).into()).collect(),
            values: vec![Value::Bottom; circuit.wire_count()],
            turns: vec![0; circuit.wire_count()],
            turn: 0,
            unsettled_operands: Vec::new(),
            events: Vec::new(),
        }
    }

    pub fn fanout(&self) -> &Fanout {
        &self.network().fanout
    }

    fn network(&self) -> &Arc<Network> {
        self.network.get_or_init(|| Network::new(self.circuit).into())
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
        let Some(unordered_ranges) = self.unordered_ranges.take() else {
            self.begin_instant();
            inputs.for_each(|(&input, value)| self.settle(input, value));
            return self.propagate();
        };
        self.clear();
        inputs.for_each(|(input, value)| self.values[input.index()] = value);
        let mut done = 0;
        for range in &unordered_ranges {
            self.sweep(done..range.start);
            while self.sweep(range.clone()) {}
            done = range.end;
        }
        self.sweep(done..self.values.len());
        self.unordered_ranges = Some(unordered_ranges);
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
        let network = self.network().clone();
        self.clear();
        self.unsettled_operands.clone_from(&network.operand_counts);
        for &wire in &network.sources {
            match self.circuit.gate(wire) {
                Gate::Register(position) => self.settle(wire, self.state[position as usize]),
                gate => self.settle(wire, (gate == Gate::And).into()),
            }
        }
    }

    /// For an instant that [`Simulator::begin_instant`] began. Only the first value given to an input counts.
    pub fn set_input(&mut self, input: Wire, value: bool) {
        self.settle(input, value.into());
    }

    pub fn propagate(&mut self) {
        self.pass_on(usize::MAX);
    }

    /// Passes one settled wire on to its readers and returns it. A wire is returned before any wire that waited for it.
    pub fn next_event(&mut self) -> Option<Wire> {
        self.events.last().copied().inspect(|_| self.pass_on(1))
    }

    fn pass_on(&mut self, most_events: usize) {
        // There are no events before an instant has begun, and that builds the network.
        let Some(network) = self.network.get() else { return };
        let (circuit, mut turn) = (self.circuit, self.turn);
        let (values, turns, waiting) = (&mut self.values[..], &mut self.turns[..], &mut self.unsettled_operands[..]);
        let mut events = std::mem::take(&mut self.events);
        for _ in 0..most_events {
            let Some(wire) = events.pop() else { break };
            let is_one = values[wire.index()] == Value::One;
            turn += 1;
            turns[wire.index()] = turn;
            for reader in network.fanout.readers(wire) {
                let (gate, reads_one) = (reader.wire(), is_one != reader.is_negated());
                let count = &mut waiting[gate.index()];
                let result = match *count {
                    0 => continue,
                    // The last operand of an AND, after only 1s.
                    1 => reads_one,
                    ..STRICT if !reads_one => false,
                    last if last == STRICT + 1 => {
                        circuit.operands(gate).iter().filter(|lit| lit.value_in(values) == Value::One).count() % 2 == 1
                    }
                    _ => {
                        *count -= 1;
                        continue;
                    }
                };
                (*count, values[gate.index()]) = (0, result.into());
                events.push(gate);
            }
        }
        (self.events, self.turn) = (events, turn);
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
