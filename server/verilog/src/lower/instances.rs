//! Instances of modules, and their ports.

use causeway_circuit::{Instance, InstanceId};
use causeway_source::{Code, Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::names::components;
use super::nets::Driver;
use super::places::Origin;
use super::{Frame, Lowering, Slot};
use crate::job::{Place, UNKNOWN_CELL};
use crate::logic::Source;
use crate::rtlil::{Bit, Cell, Direction, Wire};
use crate::{Module, ModuleKind};

/// Where an instance is made.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    /// From its name to the end of its connections.
    pub place: Place<'a>,
    pub span: Span,
    pub parent: InstanceId,
}

impl<'a> Site<'a> {
    pub fn origin(self, port: &'a str) -> Origin<'a> {
        Origin::Port { site: self, port }
    }
}

impl<'a> Lowering<'a> {
    /// `shared` has the bits of its `inout` ports, each with the net of the instance around it that it is.
    pub(super) fn frame(
        &mut self,
        body: usize,
        module: &'a Module,
        instance: Instance,
        shared: &[(u32, usize)],
    ) -> Frame<'a> {
        let logic = &self.logic[body];
        let mut frame = Frame {
            body: &self.netlist.bodies[body],
            logic,
            module,
            instance: InstanceId(self.design.instances.len() as u32),
            slots: vec![Slot::Unread; logic.bit_count()],
            unfinished: Vec::new(),
            outputs: FxHashMap::default(),
            conditions: vec![None; logic.conditions.len()],
            memories: FxHashMap::default(),
        };
        shared.iter().for_each(|&(bit, net)| frame.attach(bit, net));
        self.design.instances.push(instance);
        self.declare_all(&mut frame);
        frame
    }

    pub(super) fn add_instances(&mut self, frame: &mut Frame<'a>) {
        let logic = frame.logic;
        // What a port may drive needs its net before anything reads it.
        for cell in &logic.instances {
            let outputs = self
                .ports(cell)
                .into_iter()
                .filter(|(port, _)| port.is_none_or(|port| port.direction != Some(Direction::Input)));
            for (port, bit) in
                outputs.flat_map(|(port, bits)| bits.iter().filter_map(move |bit| Some((port, bit.net()?))))
            {
                // slang converts the type of an `inout` in one direction only.
                let is_converted =
                    port.is_some_and(|port| port.direction == Some(Direction::Inout)) && !frame.body.is_users(bit);
                let is_copy =
                    |&other: &u32| logic.drivers(other).any(|driver| driver.source == Source::Copy(Bit::Net(bit)));
                let actual = (0..frame.body.bit_count).take_while(|_| is_converted).find(is_copy).unwrap_or(bit);
                frame.slots[bit as usize] = Slot::Net(self.net(frame, actual) as u32);
            }
        }
        for cell in &logic.instances {
            if self.has_room_for(0) {
                self.instance(frame, cell);
            }
        }
    }

    /// For each connection, the port that the module has for it.
    fn ports(&self, cell: &'a Cell) -> Vec<(Option<&'a Wire>, &'a [Bit])> {
        let body = self.netlist.by_name.get(&cell.kind).filter(|_| !cell.kind.starts_with(UNKNOWN_CELL));
        let wires =
            body.iter().flat_map(|&&body| &self.netlist.bodies[body].wires).filter(|wire| wire.direction.is_some());
        let by_name: FxHashMap<&str, &Wire> = wires.map(|wire| (wire.name.as_str(), wire)).collect();
        cell.ports.iter().map(|(name, bits)| (by_name.get(name.as_str()).copied(), &bits[..])).collect()
    }

    fn site(&self, frame: &Frame<'a>, cell: &Cell) -> Site<'a> {
        let found = self.text.place(cell.lines);
        let module = found.map_or(frame.module, |place| place.module);
        let name = if module.declaration(&cell.name).is_some() {
            &cell.name
        } else {
            components(&cell.name).next_back().unwrap_or_default()
        };
        let at = found.map(|place| place.start).or_else(|| Some(module.declaration(name)?.at)).unwrap_or(0);
        let instances = module.instantiation_at(at).map_or(&[][..], |found| &found.instances);
        let is_meant = |start: usize| module.text(start) == name || name.strip_prefix(':') == Some(&start.to_string());
        let own = instances.iter().find(|instance| is_meant(instance.range.start)).or(instances.first());
        let range = own.map_or(at..at + 1, |instance| instance.range.clone());
        let place = Place { module, start: range.start, end: range.end };
        Site { place, span: module.span_at(range.start), parent: frame.instance }
    }

    /// `read_verilog` copies the nets of an interface into the module around it, and does not connect them.
    fn members(&mut self, outer: &mut Frame<'a>, cell: &Cell, body: usize, site: Site) -> Vec<(u32, usize)> {
        let mut shared = Vec::new();
        for member in self.netlist.bodies[body].wires.iter().filter(|wire| wire.is_users) {
            let name = format!("{}.{}", cell.name, member.name);
            match outer.body.wires.iter().find(|copy| copy.name == name) {
                Some(copy) if copy.width == member.width => {
                    shared.extend(member.bits().zip(copy.bits()).map(|(inner, bit)| (inner, self.net(outer, bit))));
                }
                Some(_) => self.refuse(site.span, "Yosys loses the parameters of this interface"),
                None => {}
            }
        }
        shared
    }

    fn instance(&mut self, outer: &mut Frame<'a>, cell: &'a Cell) {
        let (site, ports) = (self.site(outer, cell), self.ports(cell));
        let Some(&body) = self.netlist.by_name.get(&cell.kind).filter(|_| !cell.kind.starts_with(UNKNOWN_CELL)) else {
            return self.undefined_instance(outer, cell, site);
        };
        // A module that `read_verilog` has derived has no place, and a name such as `$paramod\name\WIDTH=8`.
        let name = cell.kind.strip_prefix("$paramod").and_then(|rest| rest.split('\\').nth(1)).unwrap_or(&cell.kind);
        let by_name = || self.unit.part(name).or_else(|| self.unit.part(name.split('$').next()?));
        let Some(text) = self.text.place(self.netlist.bodies[body].lines).map(|place| place.module).or_else(by_name)
        else {
            return self.refuse(site.span, "Yosys gives a module here that is not in the text");
        };
        // An interface brings all its members, whichever the modport has.
        let strangers =
            cell.ports.iter().zip(&ports).filter(|((name, _), (port, _))| port.is_none() && !name.contains('.'));
        for ((name, _), _) in strangers {
            let message = match name.strip_prefix('$') {
                Some(position) => format!("`{}` has fewer than {position} ports", text.name),
                None => format!("`{}` has no port named `{name}`", text.name),
            };
            self.errors.push(Diagnostic::new(Code::InterfaceMismatch, site.span, message));
        }
        let ports: Vec<(&Wire, &[Bit])> = ports.into_iter().filter_map(|(port, bits)| Some((port?, bits))).collect();
        if text.is_opaque && text.kind == ModuleKind::Module {
            let pins = ports.iter().map(|(port, bits)| (port.direction, *bits, site.origin(&port.name)));
            return self.unknown_cell(outer, &text.name, site.span, pins.collect());
        }
        let mut shared = Vec::new();
        if text.kind == ModuleKind::Interface {
            // `read_verilog` leaves an instance behind for each interface port too.
            if self.unit.interface_ports(outer.module).any(|port| port == cell.name) && outer.instance != InstanceId(0)
            {
                return;
            }
            shared = self.members(outer, cell, body, site);
        }
        for (port, bits) in ports.iter().filter(|(port, _)| port.direction == Some(Direction::Inout)) {
            shared.extend(port.bits().zip(*bits).filter_map(|(inner, bit)| Some((inner, self.net(outer, bit.net()?)))));
        }
        let instance =
            Instance { name: cell.name.clone(), span: site.span, parent: Some(outer.instance), number: None };
        let mut inner = self.frame(body, text, instance, &shared);
        for (port, bits) in ports {
            for (formal, &actual) in port.bits().zip(bits) {
                let ((from, read), (to, driven)) = match (port.direction, actual) {
                    (Some(Direction::Output), Bit::Net(actual)) => {
                        ((&mut inner, Bit::Net(formal)), (&mut *outer, actual))
                    }
                    (Some(Direction::Output), _) | (Some(Direction::Inout), Bit::Net(_)) => continue,
                    _ => ((&mut *outer, actual), (&mut inner, formal)),
                };
                let value = self.read(from, read);
                let link = read.net().and_then(|bit| {
                    if let Slot::Net(net) = from.slots[bit as usize] { Some(net as usize) } else { None }
                });
                let driven = self.net(to, driven);
                self.nets[driven].drivers.push(Driver { value, origin: site.origin(&port.name), link });
            }
        }
        self.pending.push_back(inner);
    }
}
