//! A circuit together with the origins of its wires: all that the rest of Causeway knows about a unit.

use causeway_source::{Diagnostic, Span};
use compact_str::CompactString;

use crate::{
    AppliedReset, Assumption, Check, CheckKind, Choice, Circuit, Data, Dialect, Instance, InstanceId, Lit, Lookback,
    LoopId, Machine, Memory, Pin, Port, Protocol, Region, Signal, SignalId, Site, UnknownOutput, Vector, Waiver, Wire,
    Wording,
};

/// Stateful assumptions count as contradictory when no run of this many instants satisfies them.
const ASSUMPTION_HORIZON: usize = 32;

pub struct Design {
    pub name: CompactString,
    /// The name in the unit's header.
    pub span: Span,
    pub dialect: Dialect,
    pub wording: &'static dyn Wording,
    pub circuit: Circuit,
    /// The first is the unit itself.
    pub instances: Vec<Instance>,
    pub signals: Vec<Signal>,
    /// The declarations, in the modules that are run, that stand for signals from outside.
    pub aliases: Vec<(Span, SignalId)>,
    /// In the order of their signals.
    pub vectors: Vec<Vector>,
    pub sites: Vec<Site>,
    /// Each statement of a program, with every wire that starts it.
    pub statements: Vec<(Span, Lit)>,
    /// What the registers of a program remember.
    pub memories: Vec<(Wire, Memory)>,
    pub regions: Vec<Region>,
    pub loops: Vec<LoopId>,
    /// For SCEst and SCL.
    pub protocol: Option<Protocol>,
    /// 1 in the instant in which a program terminates.
    pub ends: Lit,
    /// In the order of their sites.
    pub pins: Vec<Pin>,
    /// The pins that lie on no loop are not known.
    pub has_only_loop_pins: bool,
    /// The free wires that stand for the unit's inputs, in the order of their declarations.
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    /// One for each further time that a netlist lists an output. Other tools count those as ports.
    pub repeated_outputs: Vec<Wire>,
    pub observe: Observe,
    pub choices: Vec<Choice>,
    pub unknown_outputs: Vec<UnknownOutput>,
    pub checks: Vec<Check>,
    pub assumptions: Vec<Assumption>,
    pub waivers: Vec<Waiver>,
    pub reset: Option<AppliedReset>,
    /// What the verdict takes for granted although the user did not write it.
    pub premises: Vec<String>,
    /// The quoted names of the inputs that say which clocks tick, if not all do in every cycle.
    pub clock_edges: Vec<String>,
    /// What only the translation could see.
    pub warnings: Vec<Diagnostic>,
    pub data: Box<dyn Data>,
    /// The version of the source, if the front end can patch this design into that of the next.
    pub basis: Option<u64>,
    /// How many wires were not lowered, but taken from the design of the version before or from another instance.
    pub kept_wires: usize,
}

/// What must settle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Observe {
    #[default]
    All,
    /// The outputs, and whatever is stored for the next instant.
    Outputs,
}

impl Design {
    pub fn new(name: CompactString, span: Span, wording: &'static dyn Wording, data: Box<dyn Data>) -> Design {
        Design {
            name,
            span,
            dialect: wording.dialect(),
            wording,
            circuit: Circuit::default(),
            instances: Vec::new(),
            signals: Vec::new(),
            aliases: Vec::new(),
            vectors: Vec::new(),
            warnings: Vec::new(),
            clock_edges: Vec::new(),
            sites: Vec::new(),
            statements: Vec::new(),
            memories: Vec::new(),
            regions: Vec::new(),
            loops: Vec::new(),
            protocol: None,
            ends: Lit::FALSE,
            pins: Vec::new(),
            has_only_loop_pins: false,
            inputs: Vec::new(),
            outputs: Vec::new(),
            repeated_outputs: Vec::new(),
            observe: Observe::All,
            choices: Vec::new(),
            unknown_outputs: Vec::new(),
            checks: Vec::new(),
            assumptions: Vec::new(),
            waivers: Vec::new(),
            reset: None,
            premises: Vec::new(),
            data,
            basis: None,
            kept_wires: 0,
        }
    }

    /// In a circuit, a net's name with the instances around it, as in `arbiter.grant`.
    pub fn full_name(&self, id: SignalId) -> String {
        let signal = self.signal(id);
        let outwards =
            std::iter::successors(Some(self.instance(signal.instance)), |inner| Some(self.instance(inner.parent?)));
        let around = outwards.filter(|instance| instance.parent.is_some() && self.dialect == Dialect::Circuit);
        around.fold(signal.name.to_string(), |inner, Instance { name, number, .. }| match number {
            Some(number) => format!("{name}#{number}.{inner}"),
            None => format!("{name}.{inner}"),
        })
    }

    /// With the instances around it.
    pub fn vector_name(&self, vector: &Vector) -> String {
        let bit = self.full_name(vector.first);
        format!("{}{}", bit.strip_suffix(self.signal(vector.first).name.as_str()).unwrap_or_default(), vector.name)
    }

    pub fn vector_of(&self, bit: SignalId) -> Option<&Vector> {
        let vector = self.vectors.get(self.vectors.partition_point(|vector| vector.first <= bit).checked_sub(1)?)?;
        (((bit.0 - vector.first.0) as usize) < vector.width).then_some(vector)
    }

    /// The wires that must settle. If they do, an instant counts as having settled.
    pub fn observed_wires(&self) -> Vec<Wire> {
        let wires_of = |signal: &Signal| [signal.wire].into_iter().chain(signal.ready);
        let stored = self.circuit.registers().iter().map(|register| register.next.wire());
        match self.observe {
            Observe::All => self.signals.iter().flat_map(wires_of).collect(),
            Observe::Outputs => {
                self.outputs.iter().flat_map(|port| wires_of(self.signal(port.signal))).chain(stored).collect()
            }
        }
    }

    /// The places at which the gate or the port of a site reads nets.
    pub fn pins_of(&self, site: &Site) -> &[Pin] {
        let position = self.sites.element_offset(site).unwrap_or(usize::MAX);
        let later = &self.pins[self.pins.partition_point(|pin| (pin.site as usize) < position)..];
        &later[..later.iter().take_while(|pin| pin.site as usize == position).count()]
    }

    pub fn signal(&self, id: SignalId) -> &Signal {
        &self.signals[id.0 as usize]
    }

    pub fn instance(&self, id: InstanceId) -> &Instance {
        &self.instances[id.0 as usize]
    }

    /// Runs the unit with real data.
    pub fn start(&self) -> Box<dyn Machine + '_> {
        self.data.start(self)
    }

    /// Restricts the runs to those in which each condition holds, and asks for proof that some run is left.
    pub fn assume(&mut self, conditions: Vec<(Lit, Assumption)>) {
        if conditions.is_empty() {
            return;
        }
        let is_read =
            self.circuit.wires_before(conditions.iter().map(|(condition, _)| condition.wire()), Lookback::Instant);
        let is_stateful = self.circuit.registers().iter().any(|register| is_read[register.wire.index()]);
        for (condition, assumption) in conditions {
            self.circuit.assume(condition);
            self.assumptions.push(assumption);
        }
        let instants = if is_stateful { ASSUMPTION_HORIZON } else { 1 };
        let lasted = (1..instants).fold(Lit::TRUE, |earlier, _| self.circuit.delay(earlier));
        self.checks.push(Check { violated: lasted, kind: CheckKind::RunLasts(instants) });
    }
}
