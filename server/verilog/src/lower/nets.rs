//! Gives each net its value, once all its drivers are known.

use causeway_circuit::{Gate, InstanceId, Lit, Port, SignalId, SignalKind, UnknownOutput, Wire};
use causeway_source::{Code, Diagnostic, Span};
use compact_str::CompactString;

use super::Lowering;
use super::places::Origin;
use crate::Module;
use crate::json::Direction;

pub(super) struct Net<'a> {
    pub wire: Wire,
    pub signal: Option<SignalId>,
    pub module: &'a Module,
    /// Its name in the module's text, and its index there.
    pub spelling: &'a str,
    pub index: i64,
    pub drivers: Vec<Driver<'a>>,
    pub is_read: bool,
    /// It is a latch that no `always_latch` asks for.
    pub is_inferred_latch: bool,
    /// An unknown cell drives it, and has set its wire.
    is_unknown: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Driver<'a> {
    pub value: Lit,
    pub origin: Origin<'a>,
}

impl<'a> Net<'a> {
    pub fn new(wire: Wire, module: &'a Module) -> Net<'a> {
        Net {
            wire,
            signal: None,
            module,
            spelling: "",
            index: 0,
            drivers: Vec::new(),
            is_read: false,
            is_inferred_latch: false,
            is_unknown: false,
        }
    }
}

impl Lowering<'_> {
    /// A pin of unknown direction is an output if nothing else drives its net, and may be either if another such may.
    pub(super) fn connect_unknown_cells(&mut self) {
        let cells = std::mem::take(&mut self.unknown_cells);
        let mut claimants = vec![0_usize; self.nets.len()];
        let may_drive = |net: &Net, direction: Option<Direction>| {
            let is_driven = matches!(self.design.circuit.gate(net.wire), Gate::Input(_))
                || direction.is_none()
                    && net.drivers.iter().any(|driver| !self.floating.contains(&driver.value.wire()));
            direction != Some(Direction::Input) && !is_driven
        };
        let outputs: Vec<Vec<bool>> = cells
            .iter()
            .map(|cell| cell.pins.iter().map(|&(net, direction, _)| may_drive(&self.nets[net], direction)).collect())
            .collect();
        for (cell, outputs) in cells.iter().zip(&outputs) {
            cell.pins.iter().zip(outputs).for_each(|(pin, &is_output)| claimants[pin.0] += usize::from(is_output));
        }
        let is_shared: Vec<bool> =
            self.nets.iter().zip(claimants).map(|(net, claimants)| claimants + net.drivers.len() > 1).collect();
        for (cell, outputs) in cells.iter().zip(&outputs) {
            let pins = || cell.pins.iter().zip(outputs).enumerate();
            for (position, (&(net, direction, origin), _)) in pins().filter(|(_, (_, is_output))| **is_output) {
                let is_read = |other: usize, &(pin, direction, _): &(usize, _, _), is_output: bool| {
                    other != position && (!is_output || is_shared[pin] && direction != Some(Direction::Output))
                };
                let reads = pins().filter(|&(other, (pin, &is_output))| is_read(other, pin, is_output));
                let reads: Vec<Lit> = reads.map(|(_, (pin, _))| self.nets[pin.0].wire.lit()).collect();
                let value = self.once_settled(Lit::FALSE, &reads);
                self.nets[net].drivers.push(Driver { value, origin });
                if !std::mem::replace(&mut self.nets[net].is_unknown, true) {
                    self.add_unknown(net, cell.name.clone(), cell.span, direction.is_none() && is_shared[net], false);
                }
            }
        }
        for output in self.design.unknown_outputs.clone() {
            let net = self.nets.partition_point(|net| net.wire < output.wire);
            self.leave_open(net, output.free);
        }
    }

    pub(super) fn resolve_nets(&mut self) {
        for position in 0..self.nets.len() {
            let Net { wire, signal, is_read, is_unknown, ref drivers, .. } = self.nets[position];
            let named = signal.map(|signal| self.design.signal(signal));
            let is_pad = named.is_some_and(|pad| pad.instance == InstanceId(0) && pad.kind == SignalKind::InputOutput);
            let may_float = drivers.iter().any(|driver| self.floating.contains(&driver.value.wire()));
            match (drivers.first().map(|driver| driver.value), signal) {
                _ if is_unknown => {}
                (Some(_), Some(signal)) if matches!(self.design.circuit.gate(wire), Gate::Input(_)) => {
                    let message = format!("`{}` is an input, but is also driven here", self.design.full_name(signal));
                    self.errors.push(Diagnostic::new(Code::MultipleDrivers, self.place(position, &[]).0, message));
                }
                (Some(_), Some(signal)) if is_read && (is_pad || may_float || drivers.len() > 1) => {
                    let (name, span) = (self.design.full_name(signal).into(), self.place(position, &[]).0);
                    let free = self.add_unknown(position, name, span, false, true);
                    self.leave_open(position, free);
                }
                (Some(value), _) => self.define(position, value),
                (None, _) if is_read && !matches!(self.design.circuit.gate(wire), Gate::Input(_)) => {
                    if let Some(dotted) =
                        named.filter(|named| named.kind == SignalKind::Local && named.name.contains('.'))
                    {
                        self.refuse_reference(self.nets[position].module, &dotted.name.clone());
                    }
                    let free = self.design.circuit.add_input();
                    self.design.circuit.define(wire, free.lit());
                    self.design.inputs.extend(signal.map(|signal| Port { signal, wire: free }));
                }
                (None, _) => {}
            }
            let net = &self.nets[position];
            // The counter of a `for` in a branch is a latch to Yosys, but nothing reads it.
            if net.is_inferred_latch && net.is_read {
                let message = format!("`{}` is not assigned in every branch, so a latch holds its value", net.spelling);
                let help = "assign it a default at the start of the block, or write `always_latch` if a latch is meant";
                self.warn(Code::InferredLatch, self.place(position, &[]).0, message, help);
            }
        }
    }

    fn define(&mut self, net: usize, value: Lit) {
        let Net { wire, signal, .. } = self.nets[net];
        self.design.circuit.define(wire, value);
        if let (Gate::Register(_), Some(signal)) = (self.design.circuit.gate(value.wire()), signal)
            && !value.is_negated()
        {
            self.design.signals[signal.0 as usize].wire = value.wire();
        }
    }

    fn add_unknown(&mut self, net: usize, cell: CompactString, span: Span, is_guessed: bool, is_bus: bool) -> Wire {
        let (wire, free) = (self.nets[net].wire, self.design.circuit.add_input());
        self.design.unknown_outputs.push(UnknownOutput { wire, free, cell, span, is_guessed, is_bus });
        free
    }

    /// The net takes any value, once its drivers have settled.
    fn leave_open(&mut self, net: usize, free: Wire) {
        let drivers: Vec<Lit> = self.nets[net].drivers.iter().map(|driver| driver.value).collect();
        let value = self.once_settled(free.lit(), &drivers);
        self.design.circuit.define(self.nets[net].wire, value);
    }

    /// `value`, but ⊥ while any of `awaited` is.
    pub(super) fn once_settled(&mut self, value: Lit, awaited: &[Lit]) -> Lit {
        let circuit = &mut self.design.circuit;
        let settled: Vec<Lit> = awaited.iter().map(|&wire| circuit.has_settled(wire)).collect();
        let ready = circuit.all(settled);
        circuit.xor(value, !ready)
    }
}
