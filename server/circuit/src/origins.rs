//! What the wires of a design stand for in its source.

use std::sync::Arc;

use causeway_source::Span;
use compact_str::CompactString;
use rustc_hash::FxHashMap;

use crate::{Lit, RegionId, Wire};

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
    /// Control waits in this statement. Within an instance, the numbers of its pauses follow their order.
    Pause { span: Span, instance: InstanceId, number: usize },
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
    /// The innermost one around it.
    pub region: Option<RegionId>,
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
    Unemit,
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
    pub kind: UnknownKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnknownKind {
    Cell,
    /// A net that is tri-state or has several drivers.
    Bus,
    /// One that is too large to hold, or whose first contents are not known.
    Memory,
    /// A variable that is assigned by code with no meaning as gates.
    Behaviour,
}

impl UnknownKind {
    /// What is the matter, said after the name.
    pub fn complaint(self) -> &'static str {
        match self {
            UnknownKind::Cell => "computes what is not known",
            UnknownKind::Bus => "is tri-state or has several drivers",
            UnknownKind::Memory => "is a memory whose contents are not modelled",
            UnknownKind::Behaviour => "is assigned by code that is not modelled",
        }
    }
}

/// Consecutive signals that have one name, the least significant first.
#[derive(Clone, Debug)]
pub struct Vector {
    pub name: CompactString,
    pub first: SignalId,
    pub width: usize,
    /// Those of an enumeration.
    pub named_values: Option<Arc<[(u128, CompactString)]>>,
}

impl Vector {
    /// The names of the values that have these bits, of which some may be open.
    pub fn names_for(&self, bits: &[Option<bool>]) -> Vec<&str> {
        let fits = |value: u128| bits.iter().zip(0..u128::BITS).all(|(bit, at)| *bit != Some(value >> at & 1 == 0));
        let named = self.named_values.iter().flat_map(|values| values.iter());
        named.filter(|(value, _)| fits(*value)).map(|(_, name)| name.as_str()).collect()
    }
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
