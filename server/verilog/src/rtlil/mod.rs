//! RTLIL, the form in which Yosys writes a design: modules of word-level cells and processes, over numbered bits.

mod parse;

use compact_str::CompactString;
pub use parse::version_in;
pub(crate) use parse::{Unreadable, parse};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Netlist {
    /// That of Yosys, as far as it has said.
    pub version: Vec<u32>,
    pub bodies: Vec<Body>,
    pub by_name: FxHashMap<CompactString, usize>,
}

/// A module with values for its parameters. The names that the user chose have lost their backslash.
#[derive(Default)]
pub(crate) struct Body {
    pub name: CompactString,
    pub lines: Option<Lines>,
    pub bit_count: u32,
    /// In the order of their bits.
    pub wires: Vec<Wire>,
    pub memories: Vec<Memory>,
    pub cells: Vec<Cell>,
    pub processes: Vec<Process>,
    pub connections: Vec<Assignment>,
}

/// The first and the last, in the text that Yosys was given.
#[derive(Clone, Copy)]
pub(crate) struct Lines(pub u32, pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Bit {
    Net(u32),
    Zero,
    One,
    X,
    Z,
    /// In a pattern, it matches anything.
    Any,
}

/// The least significant comes first.
pub(crate) type Bits = Vec<Bit>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Input,
    Output,
    Inout,
}

#[derive(Default)]
pub(crate) struct Wire {
    pub name: CompactString,
    pub is_users: bool,
    pub first: u32,
    pub width: u32,
    pub offset: i64,
    pub is_ascending: bool,
    pub is_signed: bool,
    pub direction: Option<Direction>,
    pub lines: Option<Lines>,
    pub initial: Bits,
    /// What `$typename` says of it, if that was asked.
    pub type_name: Option<String>,
}

pub(crate) struct Memory {
    pub name: CompactString,
    pub width: usize,
    pub size: usize,
    pub offset: i64,
    pub lines: Option<Lines>,
}

#[derive(Default)]
pub(crate) struct Cell {
    pub kind: CompactString,
    pub name: CompactString,
    pub lines: Option<Lines>,
    /// Those that are numbers or strings, as written.
    pub parameters: Vec<(CompactString, CompactString)>,
    pub ports: Vec<(CompactString, Bits)>,
}

pub(crate) struct Assignment {
    pub target: Bits,
    pub value: Bits,
}

#[derive(Default)]
pub(crate) struct Process {
    pub lines: Option<Lines>,
    pub root: Case,
    pub triggers: Vec<Trigger>,
}

/// Its assignments come before its switches, and a later one wins. Each reads the values that wires end up with.
#[derive(Default)]
pub(crate) struct Case {
    /// None for the default.
    pub patterns: Vec<Bits>,
    pub assignments: Vec<Assignment>,
    pub switches: Vec<Switch>,
}

pub(crate) struct Switch {
    pub lines: Option<Lines>,
    pub selector: Bits,
    /// The user says that some case always matches.
    pub is_full: bool,
    pub cases: Vec<Case>,
}

/// A `sync` rule.
pub(crate) struct Trigger {
    pub event: Event,
    pub updates: Vec<Assignment>,
    pub writes: Vec<MemoryWrite>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Event {
    Always,
    Start,
    /// To this level.
    Edge(Bit, bool),
    Other,
}

#[derive(Clone)]
pub(crate) struct MemoryWrite {
    pub memory: CompactString,
    pub address: Bits,
    pub data: Bits,
    pub enables: Bits,
}

impl Bit {
    pub fn of(value: bool) -> Bit {
        if value { Bit::One } else { Bit::Zero }
    }

    pub fn constant(self) -> Option<bool> {
        matches!(self, Bit::Zero | Bit::One).then_some(self == Bit::One)
    }

    pub fn net(self) -> Option<u32> {
        if let Bit::Net(net) = self { Some(net) } else { None }
    }
}

impl Body {
    pub fn wire_of(&self, bit: u32) -> Option<&Wire> {
        self.wires.get(self.wires.partition_point(|wire| wire.bits().end <= bit))
    }

    /// Whether the user has named a bit.
    pub fn is_users(&self, bit: u32) -> bool {
        self.wire_of(bit).is_some_and(|wire| wire.is_users)
    }
}

impl Wire {
    pub fn bits(&self) -> std::ops::Range<u32> {
        self.first..self.first + self.width
    }

    /// The index that the source gives to the bit at this position.
    pub fn index(&self, position: u32) -> i64 {
        self.offset + i64::from(if self.is_ascending { self.width - 1 - position } else { position })
    }
}

impl Cell {
    pub fn bits(&self, port: &str) -> &[Bit] {
        self.ports.iter().find(|(name, _)| name == port).map_or(&[], |(_, bits)| bits)
    }

    pub fn parameter(&self, name: &str) -> &str {
        self.parameters.iter().find(|(own, _)| own == name).map_or("", |(_, value)| value)
    }

    /// `None` if it is not there.
    pub fn flag(&self, name: &str) -> Option<bool> {
        Some(self.parameter(name)).filter(|value| !value.is_empty()).map(|value| value.ends_with('1'))
    }

    pub fn number(&self, name: &str) -> u64 {
        let value = self.parameter(name);
        value
            .split_once('\'')
            .map_or(value.parse().ok(), |(_, digits)| u64::from_str_radix(digits, 2).ok())
            .unwrap_or(0)
    }
}
