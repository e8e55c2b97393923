//! Gives each net its value, once all its drivers are known.

use causeway_circuit::{Gate, InstanceId, Lit, Port, SignalId, SignalKind, UnknownKind, Wire};
use causeway_source::{Code, Diagnostic};

use super::Lowering;
use super::places::Origin;
use crate::Module;

pub(super) struct Net<'a> {
    pub wire: Wire,
    pub signal: Option<SignalId>,
    /// The one that declares it.
    pub module: &'a Module,
    /// The one in which it is found: another, for a member of an interface.
    pub user: &'a Module,
    /// Its name in the module's text, and its first index there.
    pub spelling: &'a str,
    pub index: i64,
    pub drivers: Vec<Driver<'a>>,
    /// Its value if nothing drives it.
    pub default: Option<bool>,
    pub readers: u32,
    /// The text has an assignment to it.
    pub is_assigned: bool,
    /// A block without a clock assigns it, so it may keep its own value.
    pub may_hold: bool,
    /// An assignment to it has a `z`, of which Yosys often makes an `x`.
    pub may_float: bool,
    /// A procedure drives it, so no port can.
    pub is_variable: bool,
    pub is_latch: bool,
    /// An `always_latch` assigns it.
    pub is_meant_latch: bool,
    /// An unknown cell drives it, and has set its wire.
    pub is_unknown: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Driver<'a> {
    pub value: Lit,
    pub origin: Origin<'a>,
    /// The net on the other side, if it is a port.
    pub link: Option<usize>,
}

impl<'a> Net<'a> {
    pub fn new(wire: Wire, module: &'a Module) -> Net<'a> {
        Net {
            wire,
            signal: None,
            module,
            user: module,
            spelling: "",
            index: 0,
            drivers: Vec::new(),
            default: None,
            readers: 0,
            is_assigned: false,
            may_hold: true,
            may_float: false,
            is_variable: false,
            is_latch: false,
            is_meant_latch: false,
            is_unknown: false,
        }
    }
}

impl Lowering<'_> {
    pub(super) fn resolve_nets(&mut self) {
        for position in 0..self.nets.len() {
            let Net { wire, signal, readers, is_unknown, default, ref drivers, module, .. } = self.nets[position];
            let named = signal.map(|signal| self.design.signal(signal));
            let is_pad = named.is_some_and(|pad| pad.instance == InstanceId(0) && pad.kind == SignalKind::InputOutput);
            let may_float = drivers.iter().any(|driver| self.floating.contains(&driver.value.wire()));
            let is_input = matches!(self.design.circuit.gate(wire), Gate::Input(_));
            match (drivers.first().map(|driver| driver.value), signal) {
                _ if is_unknown => {}
                (Some(_), Some(signal)) if is_input => {
                    let message = format!("`{}` is an input, but is also driven here", self.design.full_name(signal));
                    self.errors.push(Diagnostic::new(Code::MultipleDrivers, self.place(position, &[]).span, message));
                }
                (Some(_), _) if readers > 0 && (is_pad || may_float && signal.is_some() || drivers.len() > 1) => {
                    let name = signal.map_or(module.name.clone(), |signal| self.design.full_name(signal).into());
                    let free =
                        self.add_unknown(position, name, self.place(position, &[]).span, false, UnknownKind::Bus);
                    self.leave_open(position, free);
                }
                (Some(value), _) => {
                    self.floating.extend((may_float && signal.is_none()).then_some(wire));
                    self.define(position, value);
                }
                (None, _) if is_input => {}
                (None, _) => match default {
                    Some(value) => self.define(position, Lit::constant(value)),
                    None if readers == 0 => {}
                    None => {
                        let free = self.design.circuit.add_input();
                        self.design.circuit.define(wire, free.lit());
                        self.design.inputs.extend(signal.map(|signal| Port { signal, wire: free }));
                    }
                },
            }
            let net = &self.nets[position];
            // The counter of a `for` in a branch keeps its value too, but nothing reads it.
            if net.is_latch && !net.is_meant_latch && net.readers > 0 && signal.is_some() {
                let message = format!("`{}` is not assigned in every branch, so a latch holds its value", net.spelling);
                let help = "assign it a default at the start of the block, or write `always_latch` if a latch is meant";
                self.warn(Code::InferredLatch, self.place(position, &[]).span, message, help);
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
}
