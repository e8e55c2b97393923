//! A run as a value change dump, with one time step for each instant.

use std::io::{self, Write};

use causeway_source::visible;
use rustc_hash::{FxHashMap, FxHashSet};
use vcd::{IdCode, TimescaleUnit, VarType, Writer};

use crate::{Design, Machine, Quantity, Signal, SignalKind, Value, Wire};

pub struct Waveform<Out: Write> {
    writer: Writer<Out>,
    signals: Vec<SignalTrack>,
    /// In the order of [`Machine::quantities`].
    quantities: Vec<QuantityTrack>,
    time: u64,
}

struct SignalTrack {
    code: IdCode,
    incarnations: Vec<Wire>,
    last: Option<vcd::Value>,
}

struct QuantityTrack {
    code: IdCode,
    ready: Option<Wire>,
    last: Option<Quantity>,
}

impl<Out: Write> Waveform<Out> {
    /// Declares each instance as a scope with its signals. `machine` must run `design`.
    pub fn start(design: &Design, machine: &dyn Machine, out: Out) -> io::Result<Waveform<Out>> {
        let mut waveform = Waveform { writer: Writer::new(out), signals: Vec::new(), quantities: Vec::new(), time: 0 };
        waveform.writer.timescale(1, TimescaleUnit::NS)?;
        let count = design.instances.len().max(1);
        let (mut signals, mut children) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        design.signals.iter().for_each(|signal| signals[signal.instance.0 as usize].push(signal));
        for (index, instance) in design.instances.iter().enumerate() {
            instance.parent.into_iter().for_each(|parent| children[parent.0 as usize].push(index));
        }
        // `None` closes a scope.
        let mut pending = vec![Some((0, Names::default().claim(&design.name)))];
        while let Some(step) = pending.pop() {
            let Some((index, name)) = step else {
                waveform.writer.upscope()?;
                continue;
            };
            waveform.writer.add_module(&name)?;
            waveform.declare_signals(&signals[index])?;
            if index == 0 {
                waveform.declare_quantities(machine, &signals[index])?;
            }
            let mut names = Names::default();
            let scope = |&child: &usize| {
                let instance = &design.instances[child];
                let number = instance.number.map(|number| format!("#{number}")).unwrap_or_default();
                Some((child, names.claim(&format!("{}{number}", instance.name))))
            };
            let scopes: Vec<_> = children[index].iter().map(scope).chain([None]).collect();
            pending.extend(scopes.into_iter().rev());
        }
        waveform.writer.enddefinitions()?;
        waveform.writer.timestamp(0)?;
        Ok(waveform)
    }

    fn declare_signals(&mut self, signals: &[&Signal]) -> io::Result<()> {
        let (mut names, mut tracks) = (Names::default(), FxHashMap::default());
        for signal in signals {
            let track = *tracks.entry((&signal.name, signal.declaration)).or_insert(self.signals.len());
            if track == self.signals.len() {
                let code = self.writer.add_wire(1, &names.claim(&signal.name))?;
                self.signals.push(SignalTrack { code, incarnations: Vec::new(), last: None });
            }
            self.signals[track].incarnations.push(signal.wire);
        }
        Ok(())
    }

    fn declare_quantities(&mut self, machine: &dyn Machine, signals: &[&Signal]) -> io::Result<()> {
        let mut names = Names::default();
        for (name, quantity) in machine.quantities() {
            let (kind, width) = match quantity {
                Quantity::Boolean(_) => (VarType::Wire, 1),
                Quantity::Integer(_) => (VarType::Integer, i32::BITS),
                Quantity::Real(_) => (VarType::Real, 64),
            };
            let code = self.writer.add_var(kind, width, &names.claim(&format!("?{name}")), None)?;
            let is_port = |kind| matches!(kind, SignalKind::Input | SignalKind::Output | SignalKind::InputOutput);
            let port = signals.iter().find(|signal| signal.name == name && is_port(signal.kind));
            self.quantities.push(QuantityTrack { code, ready: port.and_then(|port| port.ready), last: None });
        }
        Ok(())
    }

    /// Adds the instant that the machine has just run, settled or not. The dump is whole after each.
    pub fn record(&mut self, machine: &dyn Machine) -> io::Result<()> {
        let values = machine.values();
        for track in &mut self.signals {
            let has = |value: Value| track.incarnations.iter().any(|wire| values[wire.index()] == value);
            let level = level((!has(Value::Bottom)).then(|| has(Value::One)));
            if track.last.replace(level) != Some(level) {
                self.writer.change_scalar(track.code, level)?;
            }
        }
        for (track, (_, quantity)) in self.quantities.iter_mut().zip(machine.quantities()) {
            let is_ready = track.ready.is_none_or(|ready| values[ready.index()] != Value::Bottom);
            let quantity = match quantity {
                _ if is_ready => quantity,
                Quantity::Boolean(_) => Quantity::Boolean(None),
                Quantity::Integer(_) => Quantity::Integer(None),
                Quantity::Real(_) => Quantity::Real(None),
            };
            match quantity {
                _ if track.last.replace(quantity) == Some(quantity) => {}
                Quantity::Boolean(value) => self.writer.change_scalar(track.code, level(value))?,
                Quantity::Integer(value) => {
                    let bits = (0..i32::BITS).rev().map(|bit| level(value.map(|value| value >> bit & 1 == 1)));
                    self.writer.change_vector(track.code, bits)?;
                }
                Quantity::Real(value) => self.writer.change_real(track.code, value.unwrap_or(f64::NAN))?,
            }
        }
        self.time += 1;
        self.writer.timestamp(self.time)
    }
}

fn level(value: Option<bool>) -> vcd::Value {
    value.map_or(vcd::Value::X, vcd::Value::from)
}

/// The identifiers in one scope.
#[derive(Default)]
struct Names(FxHashSet<String>);

impl Names {
    /// One word that is no keyword of the format, and that no other name has.
    fn claim(&mut self, name: &str) -> String {
        let mut word = visible(name).replace(char::is_whitespace, "_").replace("$end", "$_end");
        if word.is_empty() || word.starts_with('$') {
            word.insert(0, '\\');
        }
        let (mut candidate, mut number) = (word.clone(), 1);
        while !self.0.insert(candidate.clone()) {
            number += 1;
            candidate = format!("{word}#{number}");
        }
        candidate
    }
}
