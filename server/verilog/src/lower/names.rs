//! Gives each bit that the user has named a net and a signal, called as the user would call it.

use std::rc::Rc;
use std::sync::Arc;

use causeway_circuit::{InstanceId, Lit, Port, Signal, SignalId, SignalKind, Vector, Wire};
use causeway_source::Span;
use compact_str::{CompactString, format_compact};

use super::claims::Declared;
use super::layout::{Field, fields};
use super::nets::Net;
use super::{Frame, Lowering, Slot};
use crate::job::Place;
use crate::rtlil::{self, Direction};
use crate::{Module, ModuleKind, Word};

/// The names between the dots, without their indices.
pub(super) fn components(name: &str) -> impl DoubleEndedIterator<Item = &str> {
    name.split('.').map(|component| component.split('[').next().unwrap_or(component))
}

impl<'a> Lowering<'a> {
    pub(super) fn declare_all(&mut self, frame: &mut Frame<'a>) {
        let is_local = |place: Place| place.module.subroutines.iter().any(|found| found.range.contains(&place.start));
        let placed = frame.body.wires.iter().map(|wire| (wire, self.text.place(wire.lines)));
        let is_shown = |(wire, place): &(&rtlil::Wire, Option<Place>)| {
            wire.is_users && !components(&wire.name).any(|name| name.starts_with(':')) && !place.is_some_and(is_local)
        };
        let mut wires: Vec<_> = placed.filter(is_shown).collect();
        let own = frame.module;
        wires.sort_by_cached_key(|(wire, _)| {
            let mut mentioned = [wire.name.as_str()].into_iter().chain(components(&wire.name).rev());
            (mentioned.find_map(|name| own.declaration(name)).map_or(usize::MAX, |word| word.at), &wire.name)
        });
        let declared =
            wires.into_iter().map(|(wire, place)| self.declare(frame, wire, place.map_or(own, |place| place.module)));
        let declared = declared.collect();
        self.add_scopes(frame, declared);
    }

    /// `module` is the one that declares it: another than the frame's for a member of an interface, or in a flat design.
    fn declare(&mut self, frame: &mut Frame<'a>, wire: &'a rtlil::Wire, module: &'a Module) -> Declared<'a> {
        let (first, spelling) = (SignalId(self.design.signals.len() as u32), module.spelling(&wire.name));
        let declaration =
            module.declaration(spelling).map_or_else(|| self.span_of(wire.lines, module), |word| word.span);
        let is_member = module.kind == ModuleKind::Interface && !std::ptr::eq(module, frame.module);
        if self.invented_names.contains(wire.name.as_str()) {
            self.refuse_reference(frame.module, wire);
        }
        let kind = match wire.direction {
            Some(Direction::Input) => SignalKind::Input,
            Some(Direction::Output) => SignalKind::Output,
            Some(Direction::Inout) => SignalKind::InputOutput,
            None => SignalKind::Local,
        };
        let is_root = frame.instance == InstanceId(0);
        // Any module that has been dissolved into this one may assign a member of an interface.
        let others = if is_member { &self.unit.parts[..] } else { &[] };
        let writers = || [module].into_iter().chain(others.iter().map(|part| &**part));
        let unclocked =
            || writers().flat_map(|part| components(&wire.name).filter_map(|name| part.unclocked.get(name)));
        let (may_hold, is_meant_latch) = (unclocked().next().is_some(), unclocked().any(|&is_meant| is_meant));
        let is_assigned = module.mentions(spelling).any(|word| word.is_written)
            || is_member && assigns_member(frame.module, &wire.name);
        let floats = |word: &Word| {
            let is_tri_state = |keyword: &str| {
                ["bufif", "notif"].iter().any(|stem| keyword.starts_with(stem)) || keyword.ends_with("mos")
            };
            is_tri_state(module.tokens[word.statement.start].fixed())
                || module.tokens[word.at..word.statement.end].iter().any(|token| token.is_high_impedance())
        };
        let may_float = module.mentions(spelling).any(|word| word.is_written && floats(word));
        let user = if is_member { frame.module } else { module };
        let mut bits = wire.bits();
        for field in self.fields_of(wire).iter() {
            let (name, start) = (format_compact!("{}{}", wire.name, field.path), self.design.signals.len());
            let mut wires = Vec::new();
            for (index, bit) in field.indices().zip(&mut bits) {
                let signal = SignalId((start + wires.len()) as u32);
                if is_root && kind == SignalKind::Input && frame.slots[bit as usize] == Slot::Unread {
                    let input = self.design.circuit.add_input();
                    self.design.inputs.push(Port { signal, wire: input });
                    self.nets.push(Net::new(input, module));
                    frame.attach(bit, self.nets.len() - 1);
                }
                let net = self.net(frame, bit);
                let net = &mut self.nets[net];
                if net.signal.is_none() {
                    let first_index =
                        field.path.strip_prefix('[').and_then(|rest| rest.split(']').next()?.parse().ok());
                    let index = first_index.or(index).unwrap_or(0);
                    (net.signal, net.spelling, net.index) = (Some(signal), spelling, index);
                    (net.module, net.user, net.is_assigned, net.is_meant_latch) =
                        (module, user, is_assigned, is_meant_latch);
                    net.readers += u32::from(is_root && kind != SignalKind::Local);
                }
                (net.may_hold, net.may_float) = (may_hold, net.may_float || may_float);
                wires.push((index, net.wire));
            }
            self.add_signals(frame.instance, &name, wires.into_iter(), declaration, kind, field.named_values.clone());
        }
        let outer =
            components(&wire.name).rev().nth(1).filter(|_| is_member).and_then(|name| frame.module.declaration(name));
        let places = [declaration].into_iter().chain(outer.map(|word| word.span));
        self.design.control.aliases.extend(places.filter(|_| wire.width > 0).map(|place| (place, first)));
        Declared { wire, module, first }
    }

    fn fields_of(&mut self, wire: &'a rtlil::Wire) -> Rc<[Field]> {
        let known = wire.type_name.as_deref().and_then(|name| {
            self.layouts.entry(name).or_insert_with(|| fields(name, wire.width).map(Rc::from)).clone()
        });
        known.unwrap_or_else(|| {
            let bounds =
                (wire.width > 1 || wire.offset != 0).then(|| (wire.index(0), wire.index(wire.width.max(1) - 1)));
            Rc::new([Field { path: "".into(), bounds, named_values: None }])
        })
    }

    /// For the bits of one vector, each with its index, or for a scalar.
    pub(super) fn add_signals(
        &mut self,
        instance: InstanceId,
        name: &CompactString,
        bits: impl Iterator<Item = (Option<i64>, Wire)>,
        declaration: Span,
        kind: SignalKind,
        named_values: Option<Arc<[(u128, CompactString)]>>,
    ) {
        let first = self.design.signals.len();
        self.design.signals.extend(bits.map(|(index, wire)| {
            let name = index.map_or_else(|| name.clone(), |index| format_compact!("{name}[{index}]"));
            Signal { name, declaration, instance, kind, wire, ready: None, alive: Lit::TRUE }
        }));
        let width = self.design.signals.len() - first;
        if width > 1 || width == 1 && named_values.is_some() {
            self.design.nets.vectors.push(Vector {
                name: name.clone(),
                first: SignalId(first as u32),
                width,
                named_values,
            });
        }
    }

    /// `read_verilog` takes a name that it cannot follow for a new net, which would hide a loop.
    fn refuse_reference(&mut self, module: &Module, wire: &rtlil::Wire) {
        let root = components(&wire.name).next().unwrap_or_default();
        let is_interface = |at: usize| self.unit.is_interface(module.text(at));
        let mut instances = module
            .instantiations
            .iter()
            .filter(|found| is_interface(found.range.start))
            .flat_map(|found| &found.instances);

        let is_member = wire.direction.is_some()
            || instances.any(|instance| module.text(instance.range.start) == root)
            || self.unit.interface_ports(module).any(|port| port == root);
        let word = module.mentions(module.spelling(&wire.name)).find(|word| word.is_label);
        if let Some(word) = word.filter(|_| !is_member) {
            self.refuse(word.span, &format!("Yosys does not follow the hierarchical name `{}`", wire.name));
        }
    }
}

/// Whether a statement assigns `bus.valid`, and not just a namesake in another interface.
fn assigns_member(module: &Module, name: &str) -> bool {
    let mut names = components(name).rev();
    let (member, outer) = (names.next().unwrap_or_default(), names.next().unwrap_or_default());
    let mut writes = module.mentions(member).filter(|word| word.is_written);
    writes.any(|word| module.words_in(&word.statement).iter().any(|other| other.is_written && other.name == outer))
}
