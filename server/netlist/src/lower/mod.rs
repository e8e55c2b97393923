//! From linked models to the circuit. Every net of every instance has a wire of its own.
//!
//! An instance's wires are those of the nets that no gate drives, and then for each gate, in the order of the text, those
//! of its function and that of its net. So an edit changes one range of wires, and most wires read only earlier ones.

mod atomic;
mod cells;
mod claims;
pub(crate) mod function;
mod patch;

use std::ops::Range;

use causeway_circuit::{
    CircuitWording, Design, Instance, InstanceId, Lit, NetData, Pin, Port, Role, Signal, SignalId, SignalKind, Site,
    Wire,
};
use causeway_source::{Code, Diagnostic, Span};
use rustc_hash::FxHashSet;

use crate::link::{Driver, LinkedModel};
use crate::model::{Gate, Mention, Model, Name, NetId, with_room_to_grow};

const MAX_SIZE: u64 = 30_000_000;

/// How a gate with an unsettled input behaves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Gates {
    /// Like the ANDs and ORs in which it is written.
    #[default]
    AsWritten,
    /// It settles as soon as all completions of its inputs agree.
    Atomic,
}

struct Lowering<'a> {
    design: Design,
    gates: Gates,
    /// They are built as written first, to see which of their inputs can be ⊥.
    atomic_gates: Vec<(Frame<'a>, &'a Gate)>,
    claims: claims::Claims,
    errors: Vec<Diagnostic>,
}

/// One instance of a model. Its nets are consecutive signals.
#[derive(Clone, Copy)]
struct Frame<'a> {
    model: &'a Model,
    instance: InstanceId,
    first_signal: u32,
}

impl Frame<'_> {
    fn signal(self, net: NetId) -> SignalId {
        SignalId(self.first_signal + net.0)
    }
}

/// Translates a valid model, with all that it instantiates. It can still be too large, or have a wrong directive.
///
/// `earlier` is a design that is no longer needed. It is patched if it is that of the model's version before, and
/// otherwise lends its memory.
pub fn compile(root: &LinkedModel, gates: Gates, earlier: Option<Design>) -> Result<Design, Vec<Diagnostic>> {
    let name = &root.model.name;
    if root.size > MAX_SIZE {
        let message =
            format!("`{}` has more than {MAX_SIZE} nets and operators once its instances are expanded", name.text);
        return Err(vec![Diagnostic::new(Code::LimitExceeded, name.span, message)]);
    }
    let design = Design::new(name.text.clone(), name.span, &CircuitWording, Box::new(NetData));
    let mut lowering =
        Lowering { design, gates, atomic_gates: Vec::new(), claims: claims::Claims::default(), errors: Vec::new() };
    let frame =
        lowering.frame(&root.model, Instance { name: name.text.clone(), span: name.span, parent: None, number: None });
    let is_regular = gates == Gates::AsWritten && patch::is_regular(&root.model);
    match earlier.and_then(|earlier| lowering.take_over(earlier, &root.model, is_regular)) {
        Some(revision) => lowering.patch(frame, root, revision),
        None => lowering.build(frame, root),
    }
    lowering.design.patching.basis =
        (is_regular && lowering.atomic_gates.is_empty()).then_some(root.model.version_link.version);
    let mut listed = FxHashSet::default();
    for output in &root.model.outputs {
        let port = Port { signal: frame.signal(output.net), wire: lowering.wire(frame, output.net) };
        if listed.insert(output.net) {
            lowering.design.outputs.push(port);
        } else {
            lowering.design.nets.repeated_outputs.push(port.wire);
        }
    }
    lowering.exclude_dont_cares(frame);
    lowering.make_atomic();
    lowering.finish_claims(frame);
    Instance::number_namesakes(&mut lowering.design.instances);
    if lowering.errors.is_empty() { Ok(lowering.design) } else { Err(lowering.errors) }
}

impl<'a> Lowering<'a> {
    /// The inputs of any instance but the root are left for the caller to drive.
    fn build(&mut self, frame: Frame<'a>, linked: &'a LinkedModel) {
        let model = frame.model;
        self.design.signals.reserve(with_room_to_grow(model.nets.len()));
        self.design.sites.reserve(with_room_to_grow(model.gates.len()));
        self.design.nets.pins.reserve(with_room_to_grow(model.reads.len()));
        self.design.circuit.reserve(with_room_to_grow(model.steps.len()));
        self.name_nets(frame, linked, 0);
        self.add_sources(frame, linked);
        let end = self.design.circuit.wire_count();
        self.place_gates(frame, &model.gates, end..end);
        self.gates(frame, &model.gates, end);
        self.connect(frame, linked);
    }

    /// Gives wires to the nets that no gate drives.
    fn add_sources(&mut self, frame: Frame, linked: &LinkedModel) {
        let model = frame.model;
        for input in model.inputs.iter().filter(|_| frame.instance == InstanceId::default()) {
            self.make_free(frame.signal(input.net));
        }
        for latch in &model.latches {
            self.signal_mut(frame.signal(latch.output.net)).wire = self.design.circuit.add_register(latch.initial);
        }
        for (&driver, net) in linked.drivers.iter().zip((0..).map(NetId)) {
            match driver {
                Driver::Gate(_) => {}
                Driver::Missing => self.make_free(frame.signal(net)),
                _ if self.wire(frame, net) == Wire(0) => {
                    self.signal_mut(frame.signal(net)).wire = self.design.circuit.declare()
                }
                _ => {}
            }
        }
    }

    /// Adds the signals of the nets from `first` on, with no wires yet.
    fn name_nets(&mut self, frame: Frame, linked: &LinkedModel, first: usize) {
        let signal = |(net, driver): (&Name, &Driver)| Signal {
            name: net.text.clone(),
            declaration: driver.span().unwrap_or(net.span),
            instance: frame.instance,
            kind: kind_of(*driver),
            wire: Wire(0),
            ready: None,
            alive: Lit::TRUE,
        };
        self.design.signals.extend(frame.model.nets[first..].iter().zip(&linked.drivers[first..]).map(signal));
    }

    /// Gives the gates their wires in the place of `replaced`.
    fn place_gates(&mut self, frame: Frame, gates: &[Gate], replaced: Range<usize>) {
        let mut count = 0;
        for gate in gates {
            count += function::size(frame.model.steps_of(gate)) + 1;
            self.signal_mut(frame.signal(gate.output.net)).wire = Wire((replaced.start + count - 1) as u32);
        }
        self.design.circuit.make_room(replaced, count);
    }

    /// The gates have been placed from the wire `first` on.
    fn gates(&mut self, frame: Frame<'a>, gates: &'a [Gate], first: usize) {
        let mut next = Wire(first as u32);
        for gate in gates {
            self.gate(frame, gate, Some(next));
            next = Wire(self.wire(frame, gate.output.net).0 + 1);
        }
    }

    fn gate(&mut self, frame: Frame<'a>, gate: &'a Gate, place: Option<Wire>) {
        let Design { circuit, signals, .. } = &mut self.design;
        let wire_of = |net: NetId| signals[frame.signal(net).0 as usize].wire.lit();
        let value = circuit.build_at(place, |circuit| function::build(circuit, frame.model.steps_of(gate), wire_of));
        self.drive(frame.signal(gate.output.net), value, gate.output.span, frame.instance);
        frame.model.reads_of(gate).iter().for_each(|read| self.pin(frame, read));
        if gate.is_atomic || self.gates == Gates::Atomic {
            self.atomic_gates.push((frame, gate));
        }
    }

    /// All that comes after the gates.
    fn connect(&mut self, frame: Frame<'a>, linked: &'a LinkedModel) {
        let model = frame.model;
        for output in &model.outputs {
            let kind = &mut self.signal_mut(frame.signal(output.net)).kind;
            *kind = if matches!(kind, SignalKind::Local | SignalKind::Output) {
                SignalKind::Output
            } else {
                SignalKind::InputOutput
            };
        }
        for latch in &model.latches {
            let (register, next) = (self.wire(frame, latch.output.net), self.wire(frame, latch.input.net));
            self.design.circuit.set_next(register, next.lit());
        }
        for (cell, target) in model.cells.iter().zip(&linked.targets) {
            self.cell(frame, &linked.drivers, cell, target.as_deref());
        }
        self.read_claims(frame);
    }

    fn frame(&mut self, model: &'a Model, instance: Instance) -> Frame<'a> {
        self.design.instances.push(instance);
        let instance = InstanceId(self.design.instances.len() as u32 - 1);
        Frame { model, instance, first_signal: self.design.signals.len() as u32 }
    }

    /// `span` lies in `instance`, which for a port is not the signal's own.
    fn drive(&mut self, signal: SignalId, value: Lit, span: Span, instance: InstanceId) {
        let Signal { wire, ref name, .. } = *self.design.signal(signal);
        let name = name.clone();
        self.design.circuit.define(wire, value);
        self.design.sites.push(Site {
            wire,
            role: Role::Drive,
            span,
            signal,
            name,
            instance,
            reached: Lit::TRUE,
            after_restart: false,
            region: None,
        });
    }

    /// Adds an operand to the last site.
    fn pin(&mut self, frame: Frame, read: &Mention) {
        let site = self.design.sites.len() as u32 - 1;
        self.design.nets.pins.push(Pin { site, signal: frame.signal(read.net), span: read.span });
    }

    fn make_free(&mut self, signal: SignalId) {
        if self.design.signal(signal).wire == Wire(0) {
            let wire = self.design.circuit.add_input();
            self.signal_mut(signal).wire = wire;
            self.design.inputs.push(Port { signal, wire });
        }
    }

    fn wire(&self, frame: Frame, net: NetId) -> Wire {
        self.design.signal(frame.signal(net)).wire
    }

    fn signal_mut(&mut self, id: SignalId) -> &mut Signal {
        &mut self.design.signals[id.0 as usize]
    }
}

/// Until the outputs are marked.
fn kind_of(driver: Driver) -> SignalKind {
    if matches!(driver, Driver::Input(_)) { SignalKind::Input } else { SignalKind::Local }
}
