//! The nets of a model, their mentions, and how its cells connect them.

use causeway_analysis::names::{Entity, EntityId, Exposure, Names, Role, SymbolKind};
use causeway_source::{Directive, DirectiveKind, Span};
use causeway_workspace::{File, Snapshot};
use rustc_hash::FxHashSet;

use crate::model::{Cell, Mention, Model, NetId};
use crate::{Driver, LinkedModel};

/// Only the first `most` nets that nothing reads, of a model with no cells and no don't-cares.
pub(super) fn add_unread(names: &mut Names, file: &File, linked: &LinkedModel, most: usize) {
    let model = &linked.model;
    note_errors(names, linked);
    let mut is_read = vec![model.is_black_box; model.nets.len()];
    let clocks = model.latches.iter().filter_map(|latch| Some(&latch.control.as_ref()?.1));
    let latched = model.latches.iter().map(|latch| &latch.input).chain(clocks);
    model.reads.iter().chain(&model.outputs).chain(latched).for_each(|read| is_read[read.net.index()] = true);
    let in_directives = model.directives.iter().flat_map(|(directive, _)| mentions_in(model, directive));
    in_directives.for_each(|read| is_read[read.net.index()] = true);
    let unread = is_read.into_iter().zip((0..).map(NetId)).filter(|(is_read, _)| !is_read);
    unread.filter_map(|(_, net)| declare_net(names, file, linked, net)).take(most).for_each(drop);
}

pub(super) fn add(names: &mut Names, snapshot: &Snapshot, file: &File, linked: &LinkedModel) {
    let model = &linked.model;
    let owner = declare_model(names, model);
    if let Some(span) = file.spelling(&model.name.text, model.name.span) {
        names.mention(span, owner, Role::Mention);
        names.blocks.push(model.span);
    }
    note_errors(names, linked);
    let entities = (0..model.nets.len() as u32).map(|net| declare_net(names, file, linked, NetId(net))).collect();
    let mut nets = Nets { names, file, entities };
    nets.gates_and_ports(model);
    if model.is_black_box {
        nets.entities.iter().flatten().for_each(|port| nets.names.note_use(*port, Role::Read));
    }
    for (cell, target) in model.cells.iter().zip(&linked.targets) {
        nets.cell(snapshot, linked, cell, target.as_deref());
    }
    let in_directives = model.directives.iter().flat_map(|(directive, _)| mentions_in(model, directive));
    in_directives.for_each(|read| nets.mention(&read, Role::Read));
    if let Some(network) = &model.dont_cares {
        nets.dont_cares(model, network, owner);
    }
}

fn note_errors(names: &mut Names, linked: &LinkedModel) {
    names.errors += linked.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
    names.damaged.extend(linked.model.has_errors().then_some(linked.model.span));
}

fn mentions_in(model: &Model, Directive { kind, span, argument }: &Directive) -> Vec<Mention> {
    let named = match kind {
        DirectiveKind::Assume(formula) | DirectiveKind::Assert(formula) => formula.names(),
        DirectiveKind::Reset if argument != "none" => {
            let name = argument.trim_start_matches(['!', '~']).trim_start();
            vec![(name, Span { start: span.end - name.len() as u32, ..*span })]
        }
        DirectiveKind::Reset | DirectiveKind::Allow => Vec::new(),
    };
    named.into_iter().filter_map(|(name, span)| Some(Mention { net: *model.net_named.get(name)?, span })).collect()
}

fn declare_model(names: &mut Names, model: &Model) -> EntityId {
    names.declared_at(model.name.span).unwrap_or_else(|| {
        let entity = Entity::new(&model.name.text, SymbolKind::Model, Some(model.name.span), model.span);
        names.declare(Entity { description: format!("model {}", model.name.text).into(), ..entity })
    })
}

/// `file` holds the model. A net that the text does not name, such as a state bit of a table, is left out.
fn declare_net(names: &mut Names, file: &File, linked: &LinkedModel, net: NetId) -> Option<EntityId> {
    let (model, driver) = (&linked.model, *linked.drivers.get(net.index())?);
    let name = model.net(net);
    let declaration = driver.span().into_iter().chain([name.span]).find_map(|span| file.spelling(&name.text, span))?;
    let is_input = linked.port(&name.text).map(|(_, is_input)| is_input);
    let exposure =
        is_input.map_or(Exposure::Local, |is_input| if is_input { Exposure::Input } else { Exposure::Output });
    let (kind, description) = match (driver, exposure) {
        (Driver::Latch(_), Exposure::Output) => (SymbolKind::Register, "output register"),
        (Driver::Latch(_), _) => (SymbolKind::Register, "register"),
        (_, Exposure::Input) => (SymbolKind::Net, "input net"),
        (_, Exposure::Output) => (SymbolKind::Net, "output net"),
        (Driver::Missing, _) => (SymbolKind::Net, "undriven net"),
        _ => (SymbolKind::Net, "net"),
    };
    let owner = Some(declare_model(names, model));
    let entity = Entity::new(&name.text, kind, Some(declaration), model.span);
    Some(names.declare(Entity { exposure, owner, description: description.into(), ..entity }))
}

struct Nets<'a> {
    names: &'a mut Names,
    file: &'a File,
    /// For each net.
    entities: Vec<Option<EntityId>>,
}

impl Nets<'_> {
    fn entity(&self, net: NetId) -> Option<EntityId> {
        *self.entities.get(net.index())?
    }

    fn mention(&mut self, mention: &Mention, role: Role) {
        let Some(entity) = self.entity(mention.net) else { return };
        match self.file.spelling(&self.names[entity].name, mention.span) {
            Some(span) => self.names.mention(span, entity, role),
            None => self.names.note_use(entity, role),
        }
    }

    fn gates_and_ports(&mut self, model: &Model) {
        model.inputs.iter().chain(&model.outputs).for_each(|port| self.mention(port, Role::Mention));
        // An input may also be an output, and then it is used.
        for output in &model.outputs {
            self.entity(output.net).into_iter().for_each(|entity| self.names.note_use(entity, Role::Read));
        }
        model.reads.iter().for_each(|read| self.mention(read, Role::Read));
        for gate in &model.gates {
            if !gate.is_tied_off() {
                self.mention(&gate.output, Role::Write);
                self.names.blocks.push(gate.span);
            } else if let Some(tied_off) = self.entity(gate.output.net) {
                self.names[tied_off].kind = SymbolKind::Constant;
                self.names[tied_off].description = "constant net".into();
            }
        }
        for latch in &model.latches {
            self.mention(&latch.output, Role::Write);
            self.mention(&latch.input, Role::Read);
            latch.control.iter().for_each(|(_, clock)| self.mention(clock, Role::Read));
        }
    }

    fn cell(&mut self, snapshot: &Snapshot, linked: &LinkedModel, cell: &Cell, target: Option<&LinkedModel>) {
        self.names.blocks.push(cell.span);
        let target = target.and_then(|target| Some((target, snapshot.file(target.model.span.file)?)));
        if let Some((target, _)) = &target {
            let model = declare_model(self.names, &target.model);
            self.names.mention(cell.model.span, model, Role::Mention);
        }
        for (pin, actual) in &cell.pins {
            let role = match linked.drivers.get(actual.net.index()) {
                Some(Driver::Cell(span)) if *span == actual.span => Role::Write,
                _ => Role::Read,
            };
            self.mention(actual, role);
            let formal = target
                .as_ref()
                .and_then(|(target, file)| declare_net(self.names, file, target, target.port(&pin.text)?.0));
            if let (Some(formal), Some(actual)) = (formal, self.entity(actual.net)) {
                self.names.mention(pin.span, formal, Role::Mention);
                self.names.connect(actual, formal, false);
            }
        }
    }

    /// The network's nets are the model's, by name, but for those that it drives and that are no ports.
    fn dont_cares(&mut self, model: &Model, network: &Model, owner: EntityId) {
        let mut entities = Vec::new();
        let driven: FxHashSet<NetId> = network.gates.iter().map(|gate| gate.output.net).collect();
        for (net, id) in network.nets.iter().zip((0..).map(NetId)) {
            let shared = model.net_named.get(&net.text).and_then(|net| self.entity(*net));
            let port = shared.filter(|entity| self.names[*entity].exposure != Exposure::Local || !driven.contains(&id));
            let own = Entity::new(&net.text, SymbolKind::Net, Some(net.span), network.span);
            let own = Entity { owner: Some(owner), description: "don't-care net".into(), ..own };
            entities.push(port.or_else(|| Some(self.names.declare(own))));
        }
        self.entities = entities;
        self.gates_and_ports(network);
        // The network's outputs need not be listed again.
        self.entities.iter().flatten().for_each(|entity| self.names.note_use(*entity, Role::Read));
    }
}
