//! What a netlist says, whatever its format. Every mention of a net keeps its place.

use std::ops::Range;
use std::sync::Arc;

use causeway_source::{Diagnostic, Directive, Span};
use compact_str::CompactString;
use rustc_hash::FxHashMap;

use crate::revise::VersionLink;

#[derive(Clone, Debug, Default)]
pub struct Netlist {
    pub models: Vec<Arc<Model>>,
    /// The files that `.search` names.
    pub searched: Vec<Name>,
}

#[derive(Clone, Debug, Default)]
pub struct Name {
    pub text: CompactString,
    pub span: Span,
}

/// A position in [`Model::nets`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NetId(pub u32);

impl NetId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mention {
    pub net: NetId,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Model {
    /// A model with no header takes its file's name, and an empty span at its start.
    pub name: Name,
    pub span: Span,
    /// Each with its first mention, and in the order of those.
    pub nets: Vec<Name>,
    pub net_named: FxHashMap<CompactString, NetId>,
    pub inputs: Vec<Mention>,
    pub outputs: Vec<Mention>,
    pub gates: Vec<Gate>,
    pub latches: Vec<Latch>,
    pub cells: Vec<Cell>,
    /// The operands of all gates.
    pub reads: Vec<Mention>,
    /// The functions of all gates.
    pub steps: Vec<Step>,
    /// Only its ports are known.
    pub is_black_box: bool,
    /// It has a state table, from which nets and gates may have been made up.
    pub(crate) has_table: bool,
    /// Its inputs are the nets that nothing drives.
    pub(crate) lists_no_inputs: bool,
    /// Its outputs are the nets that nothing reads.
    pub(crate) lists_no_outputs: bool,
    /// Where an output of this network is 1, the model's output of that name does not matter.
    pub dont_cares: Option<Box<Model>>,
    /// Each with the statement that it speaks of.
    pub directives: Vec<(Directive, Span)>,
    pub diagnostics: Vec<Diagnostic>,
    pub(crate) version_link: VersionLink,
}

#[derive(Clone, Debug)]
pub struct Gate {
    pub output: Mention,
    /// The whole statement, with its table.
    pub span: Span,
    pub reads: Range<u32>,
    pub steps: Range<u32>,
    /// It is given by its truth table, so there are no written gates to go by.
    pub is_atomic: bool,
}

impl Gate {
    /// A reader ties off `vdd` or `$true` with a gate that has no text but the name. Such gates come last.
    pub fn is_tied_off(&self) -> bool {
        self.span == self.output.span
    }
}

/// A gate's function, in postfix order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Read(NetId),
    Not,
    /// Of this many values. With none, it is 1.
    And(u32),
    Or(u32),
    Xor(u32),
}

impl Step {
    pub fn constant(value: bool) -> Step {
        if value { Step::And(0) } else { Step::Or(0) }
    }
}

#[derive(Clone, Debug)]
pub struct Latch {
    pub input: Mention,
    pub output: Mention,
    pub initial: Option<bool>,
    /// Its type, such as `re`, and its clock.
    pub control: Option<(CompactString, Mention)>,
}

/// An instance of another model, or of a cell from a library.
#[derive(Clone, Debug)]
pub struct Cell {
    pub model: Name,
    /// From `.cname`.
    pub alias: Option<CompactString>,
    /// A `.gate` or `.mlatch`, whose last pin is its output.
    pub is_from_library: bool,
    pub pins: Vec<(Name, Mention)>,
    pub span: Span,
}

impl Model {
    pub fn net(&self, id: NetId) -> &Name {
        &self.nets[id.index()]
    }

    pub fn reads_of(&self, gate: &Gate) -> &[Mention] {
        &self.reads[gate.reads.start as usize..gate.reads.end as usize]
    }

    pub fn steps_of(&self, gate: &Gate) -> &[Step] {
        &self.steps[gate.steps.start as usize..gate.steps.end as usize]
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// The capacity for a list that edits change in place. Were it full, the first to add an item would copy it all.
pub(crate) fn with_room_to_grow(length: usize) -> usize {
    length + length / 8
}
