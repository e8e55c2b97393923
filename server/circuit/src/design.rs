//! A circuit together with the origins of its wires: all that the rest of Causeway knows about a unit.

use causeway_source::{Diagnostic, Span};
use compact_str::CompactString;
use rustc_hash::FxHashMap;

use crate::{AppliedReset, Circuit, Data, Lit, Lookback, Machine, Protocol, Race, Region, Wire};

/// Stateful assumptions count as contradictory when no run of this many instants satisfies them.
const ASSUMPTION_HORIZON: usize = 32;

pub struct Design {
    pub name: CompactString,
    /// The name in the unit's header.
    pub span: Span,
    pub dialect: Dialect,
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
    /// For SCEst and SCL.
    pub protocol: Option<Protocol>,
    /// 1 in the instant in which a program terminates.
    pub ends: Lit,
    /// In the order of their sites.
    pub pins: Vec<Pin>,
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
}

/// The words that messages use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Signals are present or absent in an instant.
    Esterel,
    /// Nets are 0 or 1 in a cycle.
    Circuit,
}

/// What must settle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Observe {
    #[default]
    All,
    /// The outputs, and whatever is stored for the next instant.
    Outputs,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct InstanceId(pub u32);

/// One use of a module.
#[derive(Clone, Debug)]
pub struct Instance {
    pub name: CompactString,
    /// Where it is instantiated.
    pub span: Span,
    pub parent: Option<InstanceId>,
    /// Tells it from others of the same name and parent. Counted from 1.
    pub number: Option<usize>,
}

impl Instance {
    pub fn number_namesakes(instances: &mut [Instance]) {
        let mut namesakes: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for (position, instance) in instances.iter().enumerate() {
            namesakes.entry((instance.parent, instance.name.clone())).or_default().push(position);
        }
        for positions in namesakes.values().filter(|positions| positions.len() > 1) {
            positions.iter().zip(1..).for_each(|(&position, number)| instances[position].number = Some(number));
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SignalId(pub u32);

/// A name of the user's. A local signal has one of these for each incarnation that can live in an instant.
#[derive(Clone, Debug)]
pub struct Signal {
    pub name: CompactString,
    pub declaration: Span,
    pub instance: InstanceId,
    pub kind: SignalKind,
    /// 1 when it is present.
    pub wire: Wire,
    /// For a valued signal: 1 once its value is known.
    pub ready: Option<Wire>,
    /// 1 in the instants in which this incarnation exists.
    pub alive: Lit,
}

#[derive(Clone, Debug)]
pub enum Memory {
    /// 1 in the first instant.
    Start,
    /// Control waits in this statement. The numbers of its pauses follow the order of its instances.
    Pause { span: Span, number: usize },
    /// Whether a signal was present so many instants ago.
    Presence { name: CompactString, age: usize },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SignalKind {
    Input,
    Output,
    InputOutput,
    /// The incarnation that was declared in an earlier instant.
    Local,
    /// An incarnation whose declaration is entered in this instant.
    FreshLocal,
    Trap,
}

/// A place in the source at which a signal is used, and the wire that carries that use.
#[derive(Clone, Debug)]
pub struct Site {
    pub wire: Wire,
    pub role: Role,
    pub span: Span,
    pub signal: SignalId,
    /// What the signal is called at this place.
    pub name: CompactString,
    pub instance: InstanceId,
    /// 1 when control is at this place.
    pub reached: Lit,
    /// It is reached through a loop that has started again in this instant.
    pub after_restart: bool,
    /// The innermost one around it: a position in [`Design::regions`].
    pub region: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// The wire is the signal's presence.
    Test(TestKind),
    /// The wire is 1 once the value can be read. For a Boolean variable, it is the value.
    Read,
    /// The wire is 1 when the emission runs.
    Emit,
    /// The wire is 1 once the emission has computed a value that had to wait for other values.
    EmitValue,
    /// The wire is a net, and the place is where a gate or a port drives it.
    Drive,
    /// The wire is 1 once an assignment or a `set` has given a value of its own.
    Write,
    /// The wire is 1 once an assignment has combined the variable with something.
    Update,
    /// The wire is 1 when `unemit` runs.
    Withdraw,
}

impl Role {
    pub fn is_reading(self) -> bool {
        matches!(self, Role::Test(_) | Role::Read)
    }

    pub fn is_writing(self) -> bool {
        !self.is_reading() && self != Role::Drive
    }
}

/// A place at which a gate or a port reads a net.
#[derive(Clone, Copy, Debug)]
pub struct Pin {
    /// A position in [`Design::sites`].
    pub site: u32,
    pub signal: SignalId,
    pub span: Span,
}

/// An output of a cell whose insides are not known. It waits for all the cell's inputs, and then takes any value.
#[derive(Clone, Debug)]
pub struct UnknownOutput {
    pub wire: Wire,
    /// The input that chooses the value.
    pub free: Wire,
    pub cell: CompactString,
    pub span: Span,
    /// It is not even known that the pin is an output.
    pub is_guessed: bool,
    /// It is no cell, but a net that is tri-state or has several drivers.
    pub is_bus: bool,
}

/// Consecutive signals that have one name, the least significant first.
#[derive(Clone, Debug)]
pub struct Vector {
    pub name: CompactString,
    pub first: SignalId,
    pub width: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TestKind {
    Branch,
    Await,
    /// `abort`, and the older `watching` and `upto`.
    StrongAbort,
    /// `every` and `loop ... each`, which abort their bodies strongly.
    Restart,
    WeakAbort,
    Suspend,
}

#[derive(Clone, Copy, Debug)]
pub struct Port {
    pub signal: SignalId,
    pub wire: Wire,
}

/// A test on data, which the circuit leaves free.
#[derive(Clone, Debug)]
pub struct Choice {
    pub input: Wire,
    pub span: Span,
    /// What it means when the input is 0 and when it is 1, such as "`x > 0` is true".
    pub meanings: [String; 2],
}

/// Something that must never happen.
#[derive(Clone, Debug)]
pub struct Check {
    pub violated: Lit,
    pub kind: CheckKind,
}

#[derive(Clone, Debug)]
pub enum CheckKind {
    /// Two emissions in an instant, in any of these incarnations of a signal.
    SingleWriter(Vec<SignalId>),
    Assertion {
        span: Span,
        text: String,
    },
    /// Any of these makes the unit non-constructive.
    Races(Vec<Race>),
    /// An instantaneous loop, closed by this `goto`, goes round more often than the circuit shows.
    Overrun(Span),
    /// The odd one out: it *must* happen. It marks a run that the assumptions let last for this many instants.
    RunLasts(usize),
}

#[derive(Clone, Debug)]
pub struct Assumption {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Waiver {
    pub span: Span,
    /// The line whose loops are meant.
    pub subject: Span,
}

impl Design {
    pub fn new(name: CompactString, span: Span, dialect: Dialect, data: Box<dyn Data>) -> Design {
        Design {
            name,
            span,
            dialect,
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
            protocol: None,
            ends: Lit::FALSE,
            pins: Vec::new(),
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
        let before = |position: usize| self.pins.partition_point(|pin| (pin.site as usize) < position);
        &self.pins[before(position)..before(position.saturating_add(1))]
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
