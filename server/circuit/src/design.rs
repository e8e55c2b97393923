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
    pub wording: &'static dyn Wording,
    pub circuit: Circuit,
    /// The first is the unit itself.
    pub instances: Vec<Instance>,
    pub signals: Vec<Signal>,
    pub sites: Vec<Site>,
    /// The free wires that stand for the unit's inputs, in the order of their declarations.
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    pub observe: Observe,
    /// What only the translation could see.
    pub warnings: Vec<Diagnostic>,
    pub data: Box<dyn Data>,
    pub control: Control,
    pub nets: Nets,
    pub claims: Claims,
    pub patching: Patching,
}

/// Of a program: where its control is, and in which order its statements come. Empty for a circuit.
#[derive(Default)]
pub struct Control {
    /// Each statement of a program, with every wire that starts it.
    pub statements: Vec<(Span, Lit)>,
    /// What the registers of a program remember.
    pub memories: Vec<(Wire, Memory)>,
    pub regions: Vec<Region>,
    pub loops: Vec<LoopId>,
    /// 1 in the instant in which a program terminates.
    pub ends: Lit,
    pub choices: Vec<Choice>,
    /// The declarations, in the modules that are run, that stand for signals from outside.
    pub aliases: Vec<(Span, SignalId)>,
    /// If its threads take turns at shared names.
    pub protocol: Option<Protocol>,
}

/// Of a circuit: its vectors, pins, cells, reset and clocks. Empty for a program.
#[derive(Default)]
pub struct Nets {
    /// In the order of their signals.
    pub vectors: Vec<Vector>,
    /// In the order of their sites.
    pub pins: Vec<Pin>,
    /// The pins that lie on no loop are not known.
    pub has_only_loop_pins: bool,
    /// One for each further time that the source lists an output. Other tools count those as ports.
    pub repeated_outputs: Vec<Wire>,
    pub unknown_outputs: Vec<UnknownOutput>,
    pub reset: Option<AppliedReset>,
    /// The quoted names of the inputs that say which clocks tick, if not all do in every cycle.
    pub clock_edges: Vec<String>,
}

/// What must be shown besides that it settles, and what is taken for granted or excused.
#[derive(Default)]
pub struct Claims {
    pub checks: Vec<Check>,
    pub assumptions: Vec<Assumption>,
    pub waivers: Vec<Waiver>,
    /// What the verdict takes for granted although the user did not write it.
    pub premises: Vec<String>,
}

/// For a language that patches the design of one version into that of the next.
#[derive(Default)]
pub struct Patching {
    /// The version of the source, if the front end can patch this design into that of the next.
    pub basis: Option<u64>,
    /// How many wires were not lowered, but taken from the design of the version before.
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
            wording,
            circuit: Circuit::default(),
            instances: Vec::new(),
            signals: Vec::new(),
            warnings: Vec::new(),
            sites: Vec::new(),
            inputs: Vec::new(),
            outputs: Vec::new(),
            observe: Observe::All,
            data,
            control: Control::default(),
            nets: Nets::default(),
            claims: Claims::default(),
            patching: Patching::default(),
        }
    }

    pub fn dialect(&self) -> Dialect {
        self.wording.dialect()
    }

    /// In a circuit, a net's name with the instances around it, as in `arbiter.grant`.
    pub fn full_name(&self, id: SignalId) -> String {
        let signal = self.signal(id);
        let outwards =
            std::iter::successors(Some(self.instance(signal.instance)), |inner| Some(self.instance(inner.parent?)));
        let around = outwards.filter(|instance| instance.parent.is_some() && self.dialect() == Dialect::Circuit);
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
        let vector =
            self.nets.vectors.get(self.nets.vectors.partition_point(|vector| vector.first <= bit).checked_sub(1)?)?;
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
        let later = &self.nets.pins[self.nets.pins.partition_point(|pin| (pin.site as usize) < position)..];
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
            self.claims.assumptions.push(assumption);
        }
        let instants = if is_stateful { ASSUMPTION_HORIZON } else { 1 };
        let lasted = (1..instants).fold(Lit::TRUE, |earlier, _| self.circuit.delay(earlier));
        self.claims.checks.push(Check { violated: lasted, kind: CheckKind::RunLasts(instants) });
    }
}
