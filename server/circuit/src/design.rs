//! A circuit together with the origins of its wires: all that the rest of Causeway knows about a unit.

use causeway_source::Span;
use compact_str::CompactString;
use rustc_hash::FxHashMap;

use crate::{Circuit, Data, Lit, Machine, Wire};

/// Stateful assumptions count as contradictory when no run of this many instants satisfies them.
const ASSUMPTION_HORIZON: usize = 32;

pub struct Design {
    pub name: CompactString,
    /// The name in the unit's header.
    pub span: Span,
    pub circuit: Circuit,
    /// The first is the unit itself.
    pub instances: Vec<Instance>,
    pub signals: Vec<Signal>,
    pub sites: Vec<Site>,
    /// The free wires that stand for the unit's inputs, in the order of their declarations.
    pub inputs: Vec<Port>,
    pub choices: Vec<Choice>,
    pub checks: Vec<Check>,
    pub assumptions: Vec<Assumption>,
    pub waivers: Vec<Waiver>,
    pub data: Box<dyn Data>,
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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// The wire is the signal's presence.
    Test(TestKind),
    /// The wire is 1 once the value can be read.
    Read,
    /// The wire is 1 when the emission runs.
    Emit,
    /// The wire is 1 once the emission has computed a value that had to wait for other values.
    EmitValue,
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
        let is_stateful = self.circuit.depends_on_state(conditions.iter().map(|(condition, _)| condition.wire()));
        for (condition, assumption) in conditions {
            self.circuit.assume(condition);
            self.assumptions.push(assumption);
        }
        let instants = if is_stateful { ASSUMPTION_HORIZON } else { 1 };
        let lasted = (1..instants).fold(Lit::TRUE, |earlier, _| self.circuit.delay(earlier));
        self.checks.push(Check { violated: lasted, kind: CheckKind::RunLasts(instants) });
    }
}
