//! Runs a program with an instantaneous loop, on a circuit that grows when an instant needs more laps.

use causeway_circuit::{Design, Event, Machine, Quantity, Stop, Value};

pub(super) struct Deepening<'a> {
    design: &'a Design,
    machine: Box<dyn Machine + 'a>,
    /// The inputs so far. `None` once the run has moved to the next circuit, whose machine keeps its own.
    history: Option<Vec<Vec<Event>>>,
}

impl<'a> Deepening<'a> {
    pub fn new(design: &'a Design, machine: Box<dyn Machine + 'a>) -> Deepening<'a> {
        Deepening { design, machine, history: Some(Vec::new()) }
    }
}

impl Machine for Deepening<'_> {
    fn react(&mut self, inputs: &[Event]) -> Result<Vec<Event>, Stop> {
        let reaction = self.machine.react(inputs);
        let Some(history) = &mut self.history else { return reaction };
        let values = self.machine.values();
        let is_cut_off =
            self.design.overrun().is_some_and(|(_, is_reached, _)| is_reached.value_in(values) == Value::One);
        let Some(deeper) = is_cut_off.then(|| self.design.data.unrolled()).flatten() else {
            history.push(inputs.to_vec());
            return reaction;
        };
        self.machine = deeper.start();
        for earlier in self.history.take().unwrap_or_default() {
            self.machine.react(&earlier)?;
        }
        self.machine.react(inputs)
    }

    fn values(&self) -> &[Value] {
        self.machine.values()
    }

    fn quantities(&self) -> Vec<(&str, Quantity)> {
        self.machine.quantities()
    }
}
