//! From the logic of each module to one circuit. Every named bit of every instance has a wire of its own.

mod arithmetic;
mod claims;
mod clocks;
mod instances;
mod latches;
mod layout;
mod memories;
mod names;
mod nets;
mod omissions;
mod operators;
mod places;
mod ports;
mod selection;
mod simulation;
mod size;
mod tautology;
mod unknown;
mod values;

use std::collections::VecDeque;
use std::rc::Rc;

use causeway_circuit::{CircuitWording, Design, Instance, InstanceId, Lit, NetData, Wire};
use causeway_source::{Code, Diagnostic, Severity, Span, on_all_cores};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::job::{Reader, Text};
use crate::logic::Logic;
use crate::rtlil::{Body, Lines, Netlist};
use crate::{Module, Unit};
use nets::Net;

const MOST_WIRES: usize = 10_000_000;
pub(crate) const MOST_INSTANCES: usize = 500_000;

struct Lowering<'a> {
    unit: &'a Unit,
    text: &'a Text<'a>,
    netlist: &'a Netlist,
    /// One for each body.
    logic: &'a [Logic<'a>],
    reader: Reader,
    /// The names with a dot of which `read_verilog` has made new nets.
    invented_names: FxHashSet<&'a str>,
    design: Design,
    nets: Vec<Net<'a>>,
    /// The wires that may be `z`.
    floating: FxHashSet<Wire>,
    unknown_cells: Vec<unknown::UnknownCell<'a>>,
    flip_flops: Vec<clocks::FlipFlop>,
    /// The instances whose logic is still to be translated.
    pending: VecDeque<Frame<'a>>,
    scopes: Vec<claims::Scope<'a>>,
    layouts: FxHashMap<&'a str, Option<Rc<[layout::Field]>>>,
    /// For the condition under which a variable keeps its value: whether that may ever hold.
    can_hold: FxHashMap<Lit, bool>,
    /// How many more bits of memories may be modelled, each counted once for each port.
    memory_budget: usize,
    /// Of the values that are being built.
    depth: usize,
    /// A value is built only to see whether it is constant, so the nets in it do not count as read.
    is_probing: bool,
    errors: Vec<Diagnostic>,
    is_too_large: bool,
}

/// One instance of a module.
struct Frame<'a> {
    body: &'a Body,
    logic: &'a Logic<'a>,
    module: &'a Module,
    instance: InstanceId,
    /// One for each bit of the logic.
    slots: Vec<Slot>,
    /// The bits that have nets, and whose drivers are still to be built.
    unfinished: Vec<u32>,
    /// By the position of the cell. `None` while they are being built.
    outputs: FxHashMap<u32, Option<Rc<[Lit]>>>,
    conditions: Vec<Option<Lit>>,
    memories: FxHashMap<&'a str, memories::Contents>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Slot {
    /// A bit without a name is built when it is first read.
    Unread,
    Building,
    Value(Lit),
    /// A position in [`Lowering::nets`].
    Net(u32),
}

pub(crate) fn too_large(unit: &Unit) -> Vec<Diagnostic> {
    let message = format!("`{}` has more than {MOST_WIRES} wires or {MOST_INSTANCES} instances", unit.top.name);
    vec![Diagnostic {
        help: unit.advice_on_parameters(),
        ..Diagnostic::new(Code::LimitExceeded, unit.top.name_span, message)
    }]
}

pub(crate) fn lower(
    unit: &Unit,
    text: &Text,
    netlist: &Netlist,
    reader: Reader,
    log: &str,
) -> Result<Design, Vec<Diagnostic>> {
    let top = &*unit.top;
    let Some(&root) = netlist.by_name.get(unit.name_for_yosys()) else {
        return Err(vec![unit.not_analysed(top.name_span, "Yosys returned no module of that name")]);
    };
    if size::is_endless(netlist, root) {
        return Err(vec![unit.not_analysed(top.name_span, "one of its modules instantiates itself without end")]);
    }
    if size::exceeds(netlist, root) {
        return Err(too_large(unit));
    }
    let logic: Vec<Logic> = on_all_cores(&Vec::from_iter(&netlist.bodies), |&body| Logic::new(body, netlist, text));
    let invented =
        log.lines().filter_map(|line| line.split_once("Identifier `\\")?.1.strip_suffix("' is implicitly declared."));
    let mut lowering = Lowering {
        unit,
        text,
        netlist,
        logic: &logic,
        reader,
        invented_names: invented.filter(|name| name.contains('.')).collect(),
        design: Design::new(top.name.clone(), top.name_span, &CircuitWording, Box::new(NetData)),
        nets: Vec::new(),
        floating: FxHashSet::default(),
        unknown_cells: Vec::new(),
        flip_flops: Vec::new(),
        pending: VecDeque::new(),
        scopes: Vec::new(),
        layouts: FxHashMap::default(),
        can_hold: FxHashMap::default(),
        memory_budget: memories::BUDGET,
        depth: 0,
        is_probing: false,
        errors: Vec::new(),
        is_too_large: false,
    };
    let instance = Instance { name: top.name.clone(), span: top.name_span, parent: None, number: None };
    let root = lowering.frame(root, top, instance, &[]);
    lowering.pending.push_back(root);
    while let Some(mut frame) = lowering.pending.pop_front() {
        lowering.translate(&mut frame);
        if !lowering.has_room_for(0) {
            return Err(too_large(unit));
        }
    }
    lowering.finish()
}

impl<'a> Lowering<'a> {
    fn translate(&mut self, frame: &mut Frame<'a>) {
        for (lines, reason) in &frame.logic.obstacles {
            self.refuse(self.span_of(*lines, frame.module), reason);
        }
        self.add_omissions(frame);
        self.add_instances(frame);
        let mut done = 0;
        loop {
            while let Some(&bit) = frame.unfinished.get(done).filter(|_| self.has_room_for(0)) {
                self.add_drivers(frame, bit);
                done += 1;
            }
            if !self.write_a_memory(frame) {
                return;
            }
        }
    }

    fn finish(mut self) -> Result<Design, Vec<Diagnostic>> {
        self.collapse_ports();
        self.connect_unknown_cells();
        self.open_interface_ports();
        self.resolve_nets();
        self.read_waivers();
        self.add_sites();
        self.list_outputs();
        // Every clock ticks during the reset, so registers get the choice to hold only afterwards.
        self.apply_reset();
        self.separate_clocks();
        self.read_claims();
        self.accept_flat_names();
        self.design.claims.premises.extend(self.unit.premise_on_parameters());
        let mut seen = FxHashSet::default();
        self.errors.retain(|error| seen.insert(error.span));
        if self.errors.is_empty() { Ok(self.design) } else { Err(self.errors) }
    }

    fn has_room_for(&mut self, wires: usize) -> bool {
        self.is_too_large |= self.design.circuit.wire_count().saturating_add(wires) > MOST_WIRES;
        !self.is_too_large
    }

    /// Of the first token on those lines.
    fn span_of(&self, lines: Option<Lines>, module: &Module) -> Span {
        self.text.place(lines).map_or(module.name_span, |place| place.module.span_at(place.start))
    }

    fn refuse(&mut self, span: Span, reason: &str) {
        self.errors.push(self.unit.not_analysed(span, reason));
    }

    fn warn(&mut self, code: Code, span: Span, message: String, help: &str) {
        if !self.design.warnings.iter().rev().any(|known| (known.code, known.span) == (code, span)) {
            let warning = Diagnostic::new(code, span, message).with_help(help);
            self.design.warnings.push(Diagnostic { severity: Severity::Warning, ..warning });
        }
    }
}
