//! From Yosys's cells to the circuit. Every named bit of every instance has a wire of its own.

mod arithmetic;
mod cells;
mod claims;
mod instances;
mod nets;
mod operators;
mod order;
mod places;
mod simulation;
mod size;
mod storage;

use std::collections::VecDeque;

use causeway_circuit::{Design, Dialect, Instance, InstanceId, Lit, Port, SignalId, SignalKind, Wire};
use causeway_netlist::NetData;
use causeway_source::{Code, Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::json::{Bit, Body, Netlist};
use crate::{Module, Sources};
use nets::{Driver, Net};
use places::Origin;

const MOST_WIRES: usize = 10_000_000;
const MOST_INSTANCES: usize = 500_000;

struct Lowering<'a> {
    sources: &'a Sources<'a>,
    netlist: &'a Netlist,
    design: Design,
    nets: Vec<Net<'a>>,
    /// The wires that may be `z`.
    floating: FxHashSet<Wire>,
    unknown_cells: Vec<instances::UnknownCell<'a>>,
    flip_flops: Vec<storage::FlipFlop>,
    /// The instances whose cells are still to be translated.
    pending: VecDeque<Frame<'a>>,
    /// The text of each instance, and its first signal.
    scopes: Vec<(&'a Module, usize)>,
    errors: Vec<Diagnostic>,
    is_too_large: bool,
}

/// One instance of a module.
struct Frame<'a> {
    body: &'a Body,
    module: &'a Module,
    instance: InstanceId,
    /// The bits that have a name, or are read before they are computed: positions in [`Lowering::nets`].
    nets: FxHashMap<Bit, usize>,
    /// The other bits.
    values: FxHashMap<Bit, (Lit, Origin<'a>)>,
    initial: FxHashMap<Bit, bool>,
    /// The bits that a branch of an `if` or a `case` computes.
    branches: FxHashSet<Bit>,
}

fn too_large(top: &Module) -> Vec<Diagnostic> {
    let message = format!("`{}` has more than {MOST_WIRES} wires or {MOST_INSTANCES} instances", top.name);
    vec![Diagnostic::new(Code::LimitExceeded, top.name_span, message)]
}

pub(crate) fn lower(sources: &Sources, netlist: &Netlist) -> Result<Design, Vec<Diagnostic>> {
    let top = sources.top;
    let Some(body) = netlist.modules.values().find(|body| body.attributes.is_set("top")) else {
        return Err(vec![sources.not_analysed(top.name_span, "Yosys returned no module of that name")]);
    };
    if size::exceeds(netlist, body) {
        return Err(too_large(top));
    }
    let mut lowering = Lowering {
        sources,
        netlist,
        design: Design::new(top.name.clone(), top.name_span, Dialect::Circuit, Box::new(NetData)),
        nets: Vec::new(),
        floating: FxHashSet::default(),
        unknown_cells: Vec::new(),
        flip_flops: Vec::new(),
        pending: VecDeque::new(),
        scopes: Vec::new(),
        errors: Vec::new(),
        is_too_large: false,
    };
    let instance = Instance { name: top.name.clone(), span: top.name_span, parent: None, number: None };
    let root = lowering.frame(body, top, instance, &FxHashMap::default());
    lowering.pending.push_back(root);
    while let Some(mut frame) = lowering.pending.pop_front() {
        for (name, cell) in order::cells_in_order(&frame) {
            lowering.cell(&mut frame, name, cell);
            if !lowering.has_room_for(0) {
                return Err(too_large(top));
            }
        }
    }
    lowering.finish()
}

impl<'a> Lowering<'a> {
    fn finish(mut self) -> Result<Design, Vec<Diagnostic>> {
        self.connect_unknown_cells();
        self.resolve_nets();
        self.read_waivers();
        self.add_sites();
        let is_output = |kind| matches!(kind, SignalKind::Output | SignalKind::InputOutput);
        let own = self.design.signals.iter().zip(0..).take_while(|(signal, _)| signal.instance == InstanceId(0));
        let outputs = own.filter(|(signal, _)| is_output(signal.kind));
        self.design.outputs = outputs.map(|(signal, id)| Port { signal: SignalId(id), wire: signal.wire }).collect();
        // Every clock ticks during the reset, so registers get the choice to hold only afterwards.
        self.apply_reset();
        self.separate_clocks();
        self.read_claims();
        self.errors.dedup_by_key(|error| error.span);
        if self.errors.is_empty() { Ok(self.design) } else { Err(self.errors) }
    }

    fn has_room_for(&mut self, wires: usize) -> bool {
        self.is_too_large |= self.design.circuit.wire_count().saturating_add(wires) > MOST_WIRES;
        !self.is_too_large
    }

    fn read(&mut self, frame: &mut Frame<'a>, bit: Bit) -> Lit {
        match (bit, frame.values.get(&bit)) {
            (Bit::Constant(digit @ ('0' | '1')), _) => Lit::constant(digit == '1'),
            (Bit::Constant(digit), _) => {
                let free = self.design.circuit.add_input();
                self.floating.extend((digit == 'z').then_some(free));
                free.lit()
            }
            (_, Some(&(value, _))) => value,
            (_, None) => {
                let net = self.net(frame, bit);
                self.nets[net].is_read = true;
                self.nets[net].wire.lit()
            }
        }
    }

    fn read_all(&mut self, frame: &mut Frame<'a>, bits: &[Bit]) -> Vec<Lit> {
        bits.iter().map(|&bit| self.read(frame, bit)).collect()
    }

    fn drive(&mut self, frame: &mut Frame<'a>, bit: Bit, value: Lit, origin: Origin<'a>) {
        match frame.nets.get(&bit) {
            Some(&net) => self.nets[net].drivers.push(Driver { value, origin }),
            None => drop(frame.values.insert(bit, (value, origin))),
        }
    }

    fn net(&mut self, frame: &mut Frame<'a>, bit: Bit) -> usize {
        *frame.nets.entry(bit).or_insert_with(|| {
            self.nets.push(Net::new(self.design.circuit.declare(), frame.module));
            self.nets.len() - 1
        })
    }

    fn warn(&mut self, code: Code, span: Span, message: String, help: &str) {
        let warning = Diagnostic::new(code, span, message).with_help(help);
        if !self.design.warnings.iter().any(|known| (known.code, known.span) == (code, span)) {
            self.design.warnings.push(Diagnostic { severity: causeway_source::Severity::Warning, ..warning });
        }
    }
}
