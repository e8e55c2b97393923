//! What is known only by its pins. Each output waits for every input, and then takes any value.

use causeway_circuit::{Gate, Lit, UnknownKind, UnknownOutput};
use causeway_source::{Code, Span};
use compact_str::CompactString;
use rustc_hash::FxHashSet;

use super::instances::Site;
use super::names::components;
use super::nets::{Driver, Net};
use super::places::Origin;
use super::{Frame, Lowering};
use crate::keywords::SWITCHES;
use crate::rtlil::{Bit, Cell, Direction};

pub(super) struct UnknownCell<'a> {
    /// `None` for a block, which goes by the nets that it drives.
    pub name: Option<CompactString>,
    pub kind: UnknownKind,
    pub span: Span,
    pub pins: Vec<Pin<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct Pin<'a> {
    /// A position in [`Lowering::nets`].
    pub net: usize,
    pub direction: Option<Direction>,
    pub origin: Origin<'a>,
}

/// Bits, with their direction if that is known.
pub(super) type Connection<'a> = (Option<Direction>, &'a [Bit], Origin<'a>);

impl<'a> Lowering<'a> {
    /// Of a module that is not found, of a primitive, or of a switch. Its ports are `p0`, `p1` and so on.
    pub(super) fn undefined_instance(&mut self, frame: &mut Frame<'a>, cell: &'a Cell, site: Site<'a>) {
        let module = site.place.module;
        let Some(written) = module.instantiation_at(site.place.start) else {
            return self.refuse(site.span, "Yosys gives an instance here that is not in the text");
        };
        let name = module.text(written.range.start);
        let (is_switch, is_primitive) = (SWITCHES.contains(&name), self.unit.part(name).is_some());
        let instance = written.instances.iter().find(|instance| instance.range.start == site.place.start);
        match self.unit.fault_of(name) {
            Some(reason) => self.errors.push(reason.clone()),
            None if instance.is_some_and(|instance| instance.has_wildcard) => {
                self.refuse(site.span, &format!("`{name}` is not found, so it is not known what `.*` connects"));
            }
            None if is_switch || is_primitive => {}
            None => {
                let message = format!("there is no module named `{name}`, so loops through it cannot be decided");
                self.warn(Code::UnknownModule, site.span, message, "put its file in the workspace, or name it too");
            }
        }
        let connection = |(port, bits): &'a (CompactString, Vec<Bit>)| {
            let number: usize = port.trim_start_matches('p').parse().unwrap_or(0);
            let direction = match number {
                0 | 1 if is_switch => Some(Direction::Inout),
                0 if is_primitive => Some(Direction::Output),
                _ => (is_switch || is_primitive).then_some(Direction::Input),
            };
            let label = instance.and_then(|instance| instance.connections.get(number)?.label);
            (direction, &bits[..], site.origin(label.map_or("", |at| module.text(at))))
        };
        self.unknown_cell(frame, name, site.span, cell.ports.iter().map(connection).collect());
        let connections = instance.iter().flat_map(|instance| &instance.connections);
        for interface in connections.filter_map(|pin| self.unit.interface_at(module, &pin.value)) {
            let members = frame
                .body
                .wires
                .iter()
                .filter(|wire| components(&wire.name).rev().skip(1).any(|outer| outer == interface));
            for bit in members.flat_map(|wire| wire.bits()) {
                let net = self.net(frame, bit);
                self.nets[net].readers += 1;
                self.unknown_cells
                    .last_mut()
                    .into_iter()
                    .for_each(|cell| cell.pins.push(Pin { net, direction: None, origin: site.origin("") }));
            }
        }
    }

    pub(super) fn unknown_operator(&mut self, frame: &mut Frame<'a>, cell: &'a Cell) -> Vec<Lit> {
        let (origin, span) = (Origin::Logic(self.text.place(cell.lines)), self.span_of(cell.lines, frame.module));
        let inputs = cell
            .ports
            .iter()
            .filter(|(port, _)| port != "Y")
            .map(|(_, bits)| (Some(Direction::Input), &bits[..], origin));
        self.unknown_cell(frame, cell.kind.trim_start_matches('$'), span, inputs.collect());
        let first = self.nets.len();
        self.nets.extend(
            cell.bits("Y").iter().map(|_| Net { readers: 1, ..Net::new(self.design.circuit.declare(), frame.module) }),
        );
        let outputs = (first..self.nets.len()).map(|net| Pin { net, direction: Some(Direction::Output), origin });
        self.unknown_cells.last_mut().into_iter().for_each(|cell| cell.pins.extend(outputs.clone()));
        self.nets[first..].iter().map(|net| net.wire.lit()).collect()
    }

    pub(super) fn unknown_cell(
        &mut self,
        frame: &mut Frame<'a>,
        name: &str,
        span: Span,
        connections: Vec<Connection<'a>>,
    ) {
        let mut pins = Vec::new();
        for (direction, bits, origin) in connections {
            let mut seen = FxHashSet::default();
            for bit in bits.iter().filter_map(|bit| bit.net()).filter(|&bit| seen.insert(bit)) {
                let net = self.net(frame, bit);
                self.nets[net].readers += 1;
                pins.push(Pin { net, direction, origin });
            }
        }
        self.unknown_cells.push(UnknownCell { name: Some(name.into()), kind: UnknownKind::Cell, span, pins });
    }

    /// A pin of unknown direction is an output if nothing else drives its net, and may be either if another such may.
    pub(super) fn connect_unknown_cells(&mut self) {
        let (mut cells, first_output) =
            (std::mem::take(&mut self.unknown_cells), self.design.nets.unknown_outputs.len());
        // What a block writes is often there only for a simulator, and nothing reads it.
        cells.iter_mut().for_each(|cell| cell.pins.retain(|pin| self.nets[pin.net].readers > 0));
        let may_drive = |pin: &Pin| {
            let net = &self.nets[pin.net];
            let is_driven = pin.direction.is_none() && net.drivers.iter().any(|driver| self.always_drives(driver));
            pin.direction != Some(Direction::Input)
                && !is_driven
                && !matches!(self.design.circuit.gate(net.wire), Gate::Input(_))
        };
        let roles: Vec<(Vec<Pin>, Vec<Pin>)> =
            cells.iter().map(|cell| cell.pins.iter().partition(|pin| may_drive(pin))).collect();
        let mut claimants: Vec<usize> = self.nets.iter().map(|net| net.drivers.len()).collect();
        roles.iter().flat_map(|(outputs, _)| outputs).for_each(|pin| claimants[pin.net] += 1);
        for (cell, (outputs, inputs)) in cells.iter().zip(&roles).filter(|(_, (outputs, _))| !outputs.is_empty()) {
            let inputs: Vec<Lit> = inputs.iter().map(|pin| self.nets[pin.net].wire.lit()).collect();
            let inputs_have_settled = self.have_settled(&inputs);
            let is_either = |pin: &Pin| claimants[pin.net] > 1 && pin.direction != Some(Direction::Output);
            let either: Vec<(usize, &Pin)> = outputs.iter().enumerate().filter(|(_, pin)| is_either(pin)).collect();
            for (position, pin) in outputs.iter().enumerate() {
                let others = either.iter().filter(|(other, _)| *other != position);
                let others: Vec<Lit> = others.map(|(_, other)| self.nets[other.net].wire.lit()).collect();
                let others_have_settled = self.have_settled(&others);
                let value = self.design.circuit.and(inputs_have_settled, others_have_settled);
                self.nets[pin.net].drivers.push(Driver { value, origin: pin.origin, link: None });
                if !std::mem::replace(&mut self.nets[pin.net].is_unknown, true) {
                    let name = cell.name.clone().unwrap_or_else(|| self.nets[pin.net].spelling.into());
                    self.add_unknown(pin.net, name, cell.span, pin.direction.is_none() && is_either(pin), cell.kind);
                }
            }
        }
        for position in first_output..self.design.nets.unknown_outputs.len() {
            let UnknownOutput { wire, free, .. } = self.design.nets.unknown_outputs[position];
            self.leave_open(self.nets.partition_point(|net| net.wire < wire), free.lit());
        }
    }

    /// Not so one that may float, even behind ports.
    fn always_drives(&self, driver: &Driver) -> bool {
        let mut behind = std::iter::successors(Some(driver), |driver| match &self.nets[driver.link?].drivers[..] {
            [only] => Some(only),
            _ => None,
        });
        behind.by_ref().take(64).all(|driver| !self.floating.contains(&driver.value.wire()))
    }

    /// Returns the input that chooses its value.
    pub(super) fn add_unknown(
        &mut self,
        net: usize,
        cell: CompactString,
        span: Span,
        is_guessed: bool,
        kind: UnknownKind,
    ) -> Lit {
        let (wire, free) = (self.nets[net].wire, self.design.circuit.add_input());
        self.design.nets.unknown_outputs.push(UnknownOutput { wire, free, cell, span, is_guessed, kind });
        free.lit()
    }

    /// The net takes any value, once its drivers have settled.
    pub(super) fn leave_open(&mut self, net: usize, free: Lit) {
        let drivers: Vec<Lit> = self.nets[net].drivers.iter().map(|driver| driver.value).collect();
        let have_settled = self.have_settled(&drivers);
        let value = self.design.circuit.xor(free, !have_settled);
        self.design.circuit.define(self.nets[net].wire, value);
    }

    /// 1, but ⊥ while any of them is.
    pub(super) fn have_settled(&mut self, awaited: &[Lit]) -> Lit {
        let circuit = &mut self.design.circuit;
        let settled: Vec<Lit> = awaited.iter().map(|&wire| circuit.has_settled(wire)).collect();
        circuit.all(settled)
    }
}
