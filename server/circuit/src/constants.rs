//! Finds the wires that settle to one value whatever the inputs and the state.

use crate::{Circuit, Gate, Lit, Simulator, Value, Wire};

impl Circuit {
    /// Cuts off the operands of each such wire.
    pub fn fold_constants(&mut self) {
        let values = self.constants_in_order().unwrap_or_else(|| self.constants_by_events());
        for (wire, value) in self.wires().zip(values).skip(1) {
            value.settled().inspect(|&value| self.define(wire, Lit::constant(value)));
        }
    }

    /// One pass finds them all, unless a constant reaches a wire that comes before it.
    fn constants_in_order(&self) -> Option<Vec<Value>> {
        let (mut values, mut reading_ahead) = (vec![Value::Bottom; self.wire_count()], Vec::new());
        let value_of = |wire: Wire, values: &[Value]| match self.gate(wire) {
            Gate::Input(_) | Gate::Register(_) => None,
            gate => gate.apply(self.operands(wire).iter().map(|operand| operand.value_in(values))),
        };
        for wire in self.wires() {
            let (mut has_constant, mut reads_ahead) = (self.operands(wire).is_empty(), false);
            for operand in self.operands(wire).iter().map(|operand| operand.wire()) {
                has_constant |= values[operand.index()] != Value::Bottom;
                reads_ahead |= operand > wire;
            }
            match has_constant.then(|| value_of(wire, &values)).flatten() {
                Some(value) => values[wire.index()] = value.into(),
                None => reading_ahead.extend(reads_ahead.then_some(wire)),
            }
        }
        reading_ahead.into_iter().all(|wire| value_of(wire, &values).is_none()).then_some(values)
    }

    fn constants_by_events(&self) -> Vec<Value> {
        let mut simulator = Simulator::new(self);
        simulator.set_state(std::iter::repeat(Value::Bottom));
        simulator.react(&[]);
        simulator.values().to_vec()
    }
}
