//! Runs the circuit and the data together: each action is performed as its wire rises, so the circuit is the schedule.

use std::sync::{Arc, OnceLock};

use causeway_circuit::{
    Answer, CheckKind, Circuit, Data, Design, Event, Follow, Gate, Lit, Machine, Quantity, Simulator, Stop, Value, Wire,
};
use causeway_source::{Code, Diagnostic, nearest_name};
use rustc_hash::{FxHashMap, FxHashSet};

use super::deepening::Deepening;
use super::store::Store;
use super::{ActionKind, Datum, Definitions, Question, Trigger};
use crate::checked::{CheckedModule, Type};
use crate::kernel::{DeclarationId, Nature};

pub struct Program {
    pub definitions: Definitions,
    pub triggers: FxHashMap<Wire, Trigger>,
    /// With the wires that the environment drives.
    pub inputs: Vec<(DeclarationId, Wire)>,
    /// With the wires of their presence.
    pub outputs: Vec<(DeclarationId, Wire)>,
    /// With their text.
    pub relations: Vec<(Lit, String)>,
    /// If it has an instantaneous loop: the module, and how many spare rounds the circuit has.
    pub looping: Option<(Arc<CheckedModule>, usize)>,
    pub unrolled: OnceLock<Option<Design>>,
}

impl Data for Program {
    fn start<'a>(&'a self, design: &'a Design) -> Box<dyn Machine + 'a> {
        let (simulator, store) = (Simulator::new(&design.circuit), Store::new(&self.definitions));
        let run = Box::new(Run { program: self, design, observed: design.observed_wires(), simulator, store });
        if self.looping.is_some() { Box::new(Deepening::new(design, run)) } else { run }
    }

    fn unrolled(&self) -> Option<&Design> {
        let (root, rounds) = self.looping.as_ref()?;
        self.unrolled.get_or_init(|| crate::compile::with_more_rounds(root, *rounds)).as_ref()
    }

    fn replay(&self, design: &Design, circuit: &Circuit, inputs: &[Vec<bool>], follow: Follow) -> Vec<Answer> {
        let (mut simulator, mut store) = (Simulator::new(circuit), Store::new(&self.definitions));
        let choices: FxHashSet<Wire> = design.control.choices.iter().map(|choice| choice.input).collect();
        let mut answers = Vec::new();
        for (instant, inputs) in inputs.iter().enumerate() {
            let given = |wire: Wire| matches!(circuit.gate(wire), Gate::Input(position) if inputs[position as usize]);
            simulator.begin_instant();
            for &input in circuit.inputs().iter().filter(|input| !choices.contains(input)) {
                simulator.set_input(input, given(input));
            }
            self.inputs.iter().filter(|(_, wire)| given(*wire)).for_each(|(signal, _)| store.supply(*signal, None));
            self.supply_flags(&mut store, given);
            self.definitions.sensors.iter().for_each(|&sensor| store.supply(sensor, None));
            while let Some(trigger) = self.next_trigger(&mut simulator) {
                let real = store.perform(&self.definitions.actions[trigger.action.0]).ok();
                if let Some(choice) = trigger.choice {
                    let input = design.control.choices[choice].input;
                    simulator.set_input(input, real.filter(|_| follow == Follow::Data).unwrap_or(given(input)));
                    answers.push(Answer { instant, choice, real });
                }
            }
            simulator.clock();
            store.end_instant();
        }
        answers
    }
}

impl Program {
    fn next_trigger(&self, simulator: &mut Simulator) -> Option<&Trigger> {
        loop {
            let wire = simulator.next_event()?;
            if simulator.value(wire.lit()) == Value::One
                && let Some(trigger) = self.triggers.get(&wire)
            {
                return Some(trigger);
            }
        }
    }

    fn is_flag(&self, signal: DeclarationId) -> bool {
        self.definitions.signals[signal.0].nature == Nature::Flag
    }

    fn supply_flags(&self, store: &mut Store, is_given: impl Fn(Wire) -> bool) {
        for &(flag, wire) in self.inputs.iter().filter(|(signal, _)| self.is_flag(*signal)) {
            store.supply(flag, Some(Datum::Boolean(is_given(wire))));
        }
    }

    fn name(&self, signal: DeclarationId) -> &str {
        &self.definitions.signals[signal.0].name
    }

    /// Every name that a trace may give, with its wire unless it is a sensor.
    fn settable(&self) -> impl Iterator<Item = (DeclarationId, Option<Wire>)> {
        let sensors = self.definitions.sensors.iter().map(|&sensor| (sensor, None));
        self.inputs.iter().map(|&(signal, wire)| (signal, Some(wire))).chain(sensors)
    }
}

struct Run<'a> {
    program: &'a Program,
    design: &'a Design,
    observed: Vec<Wire>,
    simulator: Simulator<'a>,
    store: Store<'a>,
}

impl Run<'_> {
    fn supply(&mut self, event: &Event) -> Result<(), String> {
        let (program, name) = (self.program, event.name.as_str());
        let Some((signal, wire)) = program.settable().find(|(signal, _)| program.name(*signal) == name) else {
            let near = nearest_name(name, program.settable().map(|(signal, _)| program.name(signal)));
            return match near {
                _ if name == "tick" && event.value.is_none() => Ok(()),
                Some(near) => {
                    Err(format!("`{name}` is not an input of `{}`; did you mean `{near}`?", self.design.name))
                }
                None => Err(format!("`{name}` is not an input of `{}`", self.design.name)),
            };
        };
        let mut level = true;
        match (&program.definitions.signals[signal.0].ty, &event.value) {
            (ty, None) if ty.is_none() || program.is_flag(signal) => {}
            (None, _) => return Err(format!("`{name}` is a pure signal, so it takes no value")),
            (Some(_), None) => return Err(format!("`{name}` needs a value: write `{name}(...)`")),
            (Some(ty), Some(text)) => {
                let value = Datum::parse(text, ty).map_err(|expected| format!("`{name}` needs {expected}"))?;
                level = !program.is_flag(signal) || value == Datum::Boolean(true);
                self.store.supply(signal, Some(value));
            }
        }
        wire.into_iter().for_each(|wire| self.simulator.set_input(wire, level));
        Ok(())
    }

    /// What has gone wrong in the instant that the circuit has just computed.
    fn fault(&self) -> Option<Stop> {
        let mut violated =
            self.design.claims.checks.iter().filter(|check| self.simulator.value(check.violated) == Value::One);
        let is_stuck = self.observed.iter().any(|wire| self.simulator.value(wire.lit()) == Value::Bottom);
        let found = violated.find_map(|check| match check.kind {
            CheckKind::Races(_) => Some(Stop::Unsettled),
            CheckKind::Overrun(span) => {
                let message = "this instantaneous loop goes round more often than the simulation can follow";
                Some(Stop::Failed(Box::new(Diagnostic::new(Code::SimulationError, span, message))))
            }
            _ => None,
        });
        found.or(is_stuck.then_some(Stop::Unsettled))
    }
}

impl Machine for Run<'_> {
    fn values(&self) -> &[Value] {
        self.simulator.values()
    }

    fn quantities(&self) -> Vec<(&str, Quantity)> {
        let (program, mut listed) = (self.program, FxHashSet::default());
        let ports = program.settable().map(|port| port.0).chain(program.outputs.iter().map(|port| port.0));
        let quantity = |signal: DeclarationId| {
            let quantity = match (self.store.value(signal), program.definitions.signals[signal.0].ty.as_ref()?) {
                (Some(&Datum::Boolean(value)), _) => Quantity::Boolean(Some(value)),
                (Some(&Datum::Integer(value)), _) => Quantity::Integer(Some(value)),
                (Some(&Datum::Float(value)), _) => Quantity::Real(Some(value.into())),
                (Some(&Datum::Double(value)), _) => Quantity::Real(Some(value)),
                (_, Type::Boolean) => Quantity::Boolean(None),
                (_, Type::Integer) => Quantity::Integer(None),
                (_, Type::Float | Type::Double) => Quantity::Real(None),
                _ => return None,
            };
            Some((program.name(signal), quantity))
        };
        ports.filter(|&signal| !program.is_flag(signal) && listed.insert(signal.0)).filter_map(quantity).collect()
    }

    fn react(&mut self, inputs: &[Event]) -> Result<Vec<Event>, Stop> {
        let program = self.program;
        self.simulator.begin_instant();
        let mut valued = FxHashSet::default();
        for event in inputs {
            if event.value.is_some() && !valued.insert(&event.name) {
                return Err(Stop::BadInput(format!("`{}` is given two values in one instant", event.name)));
            }
            self.supply(event).map_err(Stop::BadInput)?;
        }
        program.inputs.iter().for_each(|&(_, wire)| self.simulator.set_input(wire, false));
        program.supply_flags(&mut self.store, |wire| self.simulator.value(wire.lit()) == Value::One);

        let mut failure = None;
        while let Some(trigger) = program.next_trigger(&mut self.simulator) {
            let action = &program.definitions.actions[trigger.action.0];
            let is_part = matches!(action.kind, ActionKind::Ask { question: Question::Part(_), .. });
            match (
                self.store.perform(action).or_else(|error| if is_part { Ok(false) } else { Err(error) }),
                trigger.choice,
            ) {
                (Ok(answer), Some(choice)) => {
                    self.simulator.set_input(self.design.control.choices[choice].input, answer)
                }
                (Ok(_), None) => {}
                (Err(error), _) => failure = failure.or(Some(error)),
            }
        }
        if let Some((_, text)) = program.relations.iter().find(|(holds, _)| self.simulator.value(*holds) == Value::Zero)
        {
            return Err(Stop::BadInput(format!("these inputs break the relation `{text}`")));
        }
        if let Some(error) = failure {
            return Err(Stop::Failed(error));
        }
        // The tests that were not reached may take any answer.
        self.design.control.choices.iter().for_each(|choice| self.simulator.set_input(choice.input, false));
        self.simulator.propagate();
        if let Some(fault) = self.fault() {
            return Err(fault);
        }

        let present = program.outputs.iter().filter(|(_, wire)| self.simulator.value(wire.lit()) == Value::One);
        let outputs = present.map(|&(signal, _)| Event {
            name: program.name(signal).to_owned(),
            value: self.store.value(signal).filter(|_| !program.is_flag(signal)).map(Datum::to_string),
        });
        let outputs = outputs.collect();
        self.simulator.clock();
        self.store.end_instant();
        Ok(outputs)
    }
}
