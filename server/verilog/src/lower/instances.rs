//! Instances of modules, with their names and ports, and of modules whose insides are not known.

use causeway_circuit::{Instance, InstanceId, Lit, Port, Signal, SignalId, SignalKind, Vector};
use causeway_source::{Code, Diagnostic, Span};
use compact_str::{CompactString, format_compact};
use rustc_hash::{FxHashMap, FxHashSet};

use super::nets::Net;
use super::places::Origin;
use super::{Frame, Lowering};
use crate::Module;
use crate::json::{Bit, Body, Cell, Direction, Name};

pub(super) struct UnknownCell<'a> {
    pub name: CompactString,
    pub span: Span,
    /// Each a position in [`Lowering::nets`], and its direction if that is known.
    pub pins: Vec<(usize, Option<Direction>, Origin<'a>)>,
}

impl<'a> Lowering<'a> {
    /// `shared` has the nets of the instance around it that its `inout` ports are.
    pub(super) fn frame(
        &mut self,
        body: &'a Body,
        module: &'a Module,
        instance: Instance,
        shared: &FxHashMap<Bit, usize>,
    ) -> Frame<'a> {
        let branches = body.cells.iter().filter(|(name, _)| name.starts_with("$procmux"));
        let mut frame = Frame {
            body,
            module,
            instance: InstanceId(self.design.instances.len() as u32),
            nets: shared.clone(),
            values: FxHashMap::default(),
            initial: FxHashMap::default(),
            branches: branches.flat_map(|(_, cell)| cell.bits("Y")).copied().collect(),
        };
        self.design.instances.push(instance);
        self.scopes.push((module, self.design.signals.len()));
        let is_users = |name: &str| !name.starts_with('$') && !name.contains("$func$");
        let mut names: Vec<_> = body.netnames.iter().filter(|(name, _)| is_users(name)).collect();
        names.sort_by_cached_key(|(name, _)| {
            module.declaration(module.spelling(name)).map_or(u32::MAX, |word| word.span.start)
        });
        names.into_iter().for_each(|(text, name)| self.declare(&mut frame, text, name));
        frame
    }

    fn declare(&mut self, frame: &mut Frame<'a>, text: &'a str, name: &Name) {
        let (module, first) = (frame.module, SignalId(self.design.signals.len() as u32));
        let spelling = module.spelling(text);
        let written = module.declaration(spelling).map(|word| word.span);
        let declaration = written.or_else(|| self.lines(&name.attributes)).unwrap_or(module.name_span);
        let kind = match frame.body.ports.get(text).map(|port| port.direction) {
            Some(Direction::Input) => SignalKind::Input,
            Some(Direction::Output) => SignalKind::Output,
            Some(Direction::Inout) => SignalKind::InputOutput,
            None => SignalKind::Local,
        };
        let is_inside = |dot: usize| frame.body.cells.get(&text[..dot]).is_some_and(|cell| !self.is_interface(cell));
        if text.match_indices('.').any(|(dot, _)| is_inside(dot)) {
            self.refuse_reference(module, text);
        }
        let is_root = frame.instance == InstanceId(0);
        for (position, &bit) in name.bits.iter().enumerate() {
            let (signal, index) = (SignalId(self.design.signals.len() as u32), name.index(position));
            if is_root && kind == SignalKind::Input {
                let wire = self.design.circuit.add_input();
                self.design.inputs.push(Port { signal, wire });
                frame.nets.insert(bit, self.nets.len());
                self.nets.push(Net::new(wire, module));
            }
            let net = self.net(frame, bit);
            let net = &mut self.nets[net];
            if net.signal.is_none() {
                (net.signal, net.spelling, net.index) = (Some(signal), spelling, index);
                net.is_read |= is_root && kind != SignalKind::Local;
            }
            let is_scalar = name.bits.len() == 1 && index == 0;
            self.design.signals.push(Signal {
                name: if is_scalar { text.into() } else { format_compact!("{text}[{index}]") },
                declaration,
                instance: frame.instance,
                kind,
                wire: net.wire,
                ready: None,
                alive: Lit::TRUE,
            });
            frame.initial.extend(name.attributes.bit("init", position).map(|value| (bit, value)));
        }
        self.design.aliases.extend((!name.bits.is_empty()).then_some((declaration, first)));
        if name.bits.len() > 1 {
            self.design.vectors.push(Vector { name: text.into(), first, width: name.bits.len() });
        }
    }

    pub(super) fn instance(&mut self, outer: &mut Frame<'a>, name: &'a str, cell: &'a Cell) {
        let module_name = cell.kind.strip_prefix("$paramod").and_then(|rest| rest.split('\\').nth(1));
        let module_name = module_name.unwrap_or(&cell.kind);
        let lines = self.lines(&cell.attributes);
        let word = outer.module.nearest(outer.module.spelling(name), lines);
        let span = word.map(|word| word.span).or(lines).unwrap_or(outer.module.name_span);
        let (module, instance, statement) = (outer.module, outer.instance, word.map_or(span, |word| word.statement));
        let origin = |port: &'a str| Origin::Port { module, instance, statement, span, port };
        let found = self.netlist.modules.get(&cell.kind);
        let Some(body) = found.filter(|body| !body.attributes.is_set("blackbox")) else {
            if found.is_none() {
                let message =
                    format!("there is no module named `{module_name}`, so loops through it cannot be decided");
                self.warn(Code::UnknownModule, span, message, "put its file in the workspace, or name it too");
            }
            return self.unknown_cell(outer, cell, module_name, span, &origin);
        };
        let ports = || cell.connections.iter().filter_map(|(port, bits)| Some((port, body.ports.get(port)?, bits)));
        for port in cell.connections.keys().filter(|port| !body.ports.contains_key(*port)) {
            let message = match port.strip_prefix('$') {
                Some(position) => format!("`{module_name}` has fewer than {position} ports"),
                None => format!("`{module_name}` has no port named `{port}`"),
            };
            self.errors.push(Diagnostic::new(Code::InterfaceMismatch, span, message));
        }
        let mut shared = FxHashMap::default();
        for (_, port, bits) in ports().filter(|(_, port, _)| port.direction == Direction::Inout) {
            shared.extend(port.bits.iter().zip(bits).map(|(&inner, &bit)| (inner, self.pin(outer, bit))));
        }
        let text = self.text_of(body, module_name).unwrap_or(module);
        let mut inner =
            self.frame(body, text, Instance { name: name.into(), span, parent: Some(instance), number: None }, &shared);
        for (label, port, bits) in ports() {
            for (&formal, &actual) in port.bits.iter().zip(bits) {
                let ((from, read), (to, driven)) = match port.direction {
                    Direction::Input => ((&mut *outer, actual), (&mut inner, formal)),
                    Direction::Output => ((&mut inner, formal), (&mut *outer, actual)),
                    Direction::Inout => continue,
                };
                let value = self.read(from, read);
                self.drive(to, driven, value, origin(label));
            }
        }
        self.pending.push_back(inner);
    }

    pub(super) fn unknown_cell(
        &mut self,
        frame: &mut Frame<'a>,
        cell: &'a Cell,
        name: &str,
        span: Span,
        origin: &dyn Fn(&'a str) -> Origin<'a>,
    ) {
        let (mut pins, mut seen) = (Vec::new(), FxHashSet::default());
        for (port, bits) in &cell.connections {
            let direction = cell.port_directions.get(port).copied();
            for &bit in bits.iter().filter(|bit| matches!(bit, Bit::Net(_))) {
                let net = self.pin(frame, bit);
                pins.extend(seen.insert((net, port)).then(|| (net, direction, origin(port))));
            }
        }
        self.unknown_cells.push(UnknownCell { name: name.into(), span, pins });
    }

    /// A net for a bit that may be read as well as driven.
    fn pin(&mut self, frame: &mut Frame<'a>, bit: Bit) -> usize {
        let known = match bit {
            Bit::Constant(_) if !frame.nets.contains_key(&bit) => Some((self.read(frame, bit), Origin::Logic(None))),
            _ => frame.values.remove(&bit),
        };
        let net = self.net(frame, bit);
        known.into_iter().for_each(|(value, origin)| self.drive(frame, bit, value, origin));
        self.nets[net].is_read = true;
        net
    }

    fn is_interface(&self, cell: &Cell) -> bool {
        self.netlist.modules.get(&cell.kind).is_some_and(|body| body.attributes.is_set("is_interface"))
    }

    /// Yosys takes a name that it cannot follow for a new net, which would hide a loop.
    pub(super) fn refuse_reference(&mut self, module: &Module, name: &str) {
        let word = module.mentions(module.spelling(name)).find(|word| word.is_label);
        let reason = format!("Yosys does not follow the hierarchical name `{name}`");
        self.errors.extend(word.map(|word| self.sources.not_analysed(word.span, &reason)));
    }

    fn text_of(&self, body: &Body, name: &str) -> Option<&'a Module> {
        let lines = self.lines(&body.attributes);
        let modules = self.sources.files.iter().flat_map(|source| &source.outline.modules);
        let namesakes = modules.filter(|module| module.name == name);
        namesakes.min_by_key(|module| !lines.is_some_and(|lines| lines.overlaps(module.span))).map(|module| &**module)
    }
}
