//! Runs a circuit on a trace.

use causeway_source::{Code, Diagnostic, nearest_name};
use rustc_hash::FxHashMap;

use crate::{Answer, Circuit, Data, Design, Event, Follow, Machine, Simulator, Stop, UnknownKind, Value, Wire};

/// Of a circuit, which has no data besides its wires.
pub struct NetData;

impl Data for NetData {
    fn start<'a>(&'a self, design: &'a Design) -> Box<dyn Machine + 'a> {
        let inputs = design.inputs.iter().map(|port| (design.full_name(port.signal), port.wire)).collect();
        Box::new(Run { design, inputs, observed: design.observed_wires(), simulator: Simulator::new(&design.circuit) })
    }

    fn replay(&self, _: &Design, _: &Circuit, _: &[Vec<bool>], _: Follow) -> Vec<Answer> {
        Vec::new()
    }
}

struct Run<'a> {
    design: &'a Design,
    inputs: FxHashMap<String, Wire>,
    observed: Vec<Wire>,
    simulator: Simulator<'a>,
}

impl Machine for Run<'_> {
    fn values(&self) -> &[Value] {
        self.simulator.values()
    }

    fn react(&mut self, inputs: &[Event]) -> Result<Vec<Event>, Stop> {
        let design = self.design;
        if let Some(unknown) = design.nets.unknown_outputs.first() {
            let message = match unknown.kind {
                UnknownKind::Cell => {
                    format!("what `{}` computes is not known, so it cannot be simulated", unknown.cell)
                }
                kind => format!("`{}` {}, so it cannot be simulated", unknown.cell, kind.complaint()),
            };
            return Err(Stop::Failed(Box::new(Diagnostic::new(Code::SimulationError, unknown.span, message))));
        }
        self.simulator.begin_instant();
        for Event { name, .. } in inputs {
            let Some(&wire) = self.inputs.get(name) else {
                let near = nearest_name(name, self.inputs.keys().map(String::as_str));
                let advice =
                    near.map_or("list the inputs that are 1".to_owned(), |near| format!("did you mean `{near}`?"));
                return Err(Stop::BadInput(format!("`{name}` is not an input of `{}`; {advice}", design.name)));
            };
            self.simulator.set_input(wire, true);
        }
        design.circuit.inputs().iter().for_each(|&input| self.simulator.set_input(input, false));
        self.simulator.propagate();

        let value = |wire: Wire| self.simulator.value(wire.lit());
        if self.observed.iter().any(|&wire| value(wire) == Value::Bottom) {
            return Err(Stop::Unsettled);
        }
        let raised = design.outputs.iter().filter(|port| value(port.wire) == Value::One);
        let outputs =
            raised.map(|port| Event { name: design.signal(port.signal).name.to_string(), value: None }).collect();
        self.simulator.clock();
        Ok(outputs)
    }
}
