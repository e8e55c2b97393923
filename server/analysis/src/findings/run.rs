//! A witness, replayed, and variations on it.

use causeway_circuit::{Circuit, Gate, Lit, Signal, SignalId, Simulator, Value, Wire};
use causeway_prove::Witness;
use rustc_hash::{FxHashMap, FxHashSet};

use super::judged::JudgedDesign;

/// Tells from the last instant of a run whether it shows the fault.
pub(super) type Fault<'a> = &'a dyn Fn(&Simulator) -> bool;

pub(crate) struct Run<'a> {
    pub judged: &'a JudgedDesign<'a>,
    pub witness: Witness,
    /// How many wires have been simulated.
    pub work: usize,
    /// The value of each wire in the last instant.
    values: Vec<Value>,
    /// The order in which they settled.
    turns: Vec<u32>,
    last_state: Vec<Value>,
    /// Scratch space for the variations.
    simulator: Simulator<'a>,
}

impl<'a> Run<'a> {
    pub fn new(judged: &'a JudgedDesign<'a>, witness: Witness) -> Run<'a> {
        let simulator = Simulator::new(&judged.circuit);
        let mut run =
            Run { judged, witness, work: 0, values: Vec::new(), turns: Vec::new(), last_state: Vec::new(), simulator };
        let inputs = std::mem::take(&mut run.witness.inputs);
        run.adopt(inputs);
        run
    }

    /// Becomes the run with these inputs.
    pub fn adopt(&mut self, inputs: Vec<Vec<bool>>) {
        self.play(&inputs);
        self.values = self.simulator.values().to_vec();
        self.turns = self.simulator.turns().to_vec();
        self.last_state = self.simulator.state().to_vec();
        self.witness.inputs = inputs;
    }

    pub fn instants(&self) -> usize {
        self.witness.inputs.len()
    }

    /// In the last instant.
    pub fn value(&self, lit: Lit) -> Value {
        lit.value_in(&self.values)
    }

    pub fn is_unsettled(&self, wire: Wire) -> bool {
        self.values[wire.index()] == Value::Bottom
    }

    /// Shows the value of every wire in each instant.
    pub fn each_instant(&mut self, mut look: impl FnMut(&[Value])) {
        self.simulator.set_state(self.witness.initial_state.iter().map(|&value| value.into()));
        for inputs in &self.witness.inputs {
            self.simulator.react(inputs);
            look(self.simulator.values());
            self.simulator.clock();
        }
    }

    /// Whether the run with these inputs is allowed and shows the fault.
    pub fn would_show(&mut self, inputs: &[Vec<bool>], fault: Fault) -> bool {
        self.play(inputs) && fault(&self.simulator)
    }

    /// The value that `asked` would have in the last instant if a wire that is ⊥ there settled.
    pub fn value_if(&self, wire: Wire, value: bool, asked: Lit) -> Value {
        let circuit = &self.judged.circuit;
        let (mut settled, mut events) = (FxHashMap::from_iter([(wire, Value::from(value))]), vec![wire]);
        let value_of = |settled: &FxHashMap<Wire, Value>, lit: Lit| {
            settled.get(&lit.wire()).map_or(self.value(lit), |value| value.negate_if(lit.is_negated()))
        };
        while let Some(wire) = events.pop().filter(|_| value_of(&settled, asked) == Value::Bottom) {
            for gate in self.simulator.fanout().readers(wire).iter().map(|reader| reader.wire()) {
                if value_of(&settled, gate.lit()) == Value::Bottom
                    && let Some(value) = circuit
                        .gate(gate)
                        .apply(circuit.operands(gate).iter().map(|&operand| value_of(&settled, operand)))
                {
                    settled.insert(gate, value.into());
                    events.push(gate);
                }
            }
        }
        value_of(&settled, asked)
    }

    /// The wires on which the values of `roots` rest, going back as far as `is_end`. A 0 rests on the operand that came first.
    pub fn grounds(&self, roots: Vec<Wire>, is_end: impl Fn(Wire) -> bool) -> Vec<Wire> {
        let circuit: &Circuit = &self.judged.circuit;
        let mut found = Vec::new();
        circuit.walk_back(roots, |wire| {
            let operands = circuit.operands(wire);
            if is_end(wire) {
                found.push(wire);
                return &[];
            }
            let is_decided =
                operands.len() > 1 && (circuit.gate(wire) == Gate::And) & (self.value(wire.lit()) == Value::Zero);
            let turn = |lit: &&Lit| {
                u64::from(self.value(**lit) != Value::Zero) << 32 | u64::from(self.turns[lit.wire().index()])
            };
            if is_decided { operands.iter().min_by_key(turn).map_or(operands, std::slice::from_ref) } else { operands }
        });
        found.sort_unstable();
        found
    }

    /// The first few of `inputs` with whose other value the last instant would be allowed, and free of the fault.
    pub fn hangs_on(&mut self, inputs: &[Wire], most: usize, fault: Fault) -> Vec<Wire> {
        let (judged, mut needed) = (self.judged, Vec::new());
        let Some(given) = self.witness.inputs.last().filter(|_| !inputs.is_empty()) else { return needed };
        // What settles without any of them is simulated only once.
        self.simulator.set_state(self.last_state.iter().copied());
        self.simulator.begin_instant();
        for (&input, &value) in judged.circuit.inputs().iter().zip(given).filter(|(input, _)| !inputs.contains(input)) {
            self.simulator.set_input(input, value);
        }
        self.simulator.propagate();
        for &changed in inputs {
            let mut variation = self.simulator.clone();
            inputs
                .iter()
                .for_each(|&input| variation.set_input(input, given[judged.position(input)] != (input == changed)));
            variation.propagate();
            self.work += self.values.len();
            needed.extend((variation.is_allowed() && !fault(&variation)).then_some(changed));
            if needed.len() == most {
                break;
            }
        }
        needed
    }

    /// Whether these wires would settle in the last instant if only some of its inputs were known.
    pub fn would_settle(&mut self, wires: &[Wire], is_given: &[bool]) -> bool {
        self.work += self.values.len();
        self.simulator.set_state(self.last_state.iter().copied());
        self.witness.inputs.last().into_iter().for_each(|inputs| self.simulator.react_partly(inputs, is_given));
        wires.iter().all(|wire| self.simulator.value(wire.lit()) != Value::Bottom)
    }

    pub fn input_names(&self) -> Vec<Vec<String>> {
        self.judged.input_names(&self.witness)
    }

    pub fn unsettled_names(&self) -> Vec<String> {
        let design = self.judged.design;
        let is_stuck =
            |signal: &Signal| [signal.wire].into_iter().chain(signal.ready).any(|wire| self.is_unsettled(wire));
        let stuck = design.signals.iter().zip(0..).filter(|(signal, _)| is_stuck(signal));
        let mut seen = FxHashSet::default();
        stuck.map(|(_, id)| design.full_name(SignalId(id))).filter(|name| seen.insert(name.clone())).collect()
    }

    /// Returns whether the assumptions allow the run.
    fn play(&mut self, inputs: &[Vec<bool>]) -> bool {
        self.simulator.set_state(self.witness.initial_state.iter().map(|&value| value.into()));
        self.work += self.judged.circuit.wire_count() * inputs.len();
        let mut is_allowed = true;
        for (instant, inputs) in inputs.iter().enumerate() {
            if instant > 0 {
                self.simulator.clock();
            }
            self.simulator.react(inputs);
            is_allowed &= self.simulator.is_allowed();
        }
        is_allowed
    }
}

impl JudgedDesign<'_> {
    /// Where an input wire stands among the inputs of an instant.
    pub(crate) fn position(&self, input: Wire) -> usize {
        match self.circuit.gate(input) {
            Gate::Input(position) => position as usize,
            _ => unreachable!("ports and choices are inputs of the circuit"),
        }
    }

    /// The inputs that are present in each instant.
    pub(super) fn input_names(&self, witness: &Witness) -> Vec<Vec<String>> {
        let names = |instant: &Vec<bool>| {
            let present = self.design.inputs.iter().filter(|port| instant[self.position(port.wire)]);
            present.map(|port| self.design.full_name(port.signal)).collect()
        };
        witness.inputs.iter().map(names).collect()
    }
}
