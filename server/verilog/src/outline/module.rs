//! One module as it is written. A position is that of a token, counted from the module's first.

use causeway_source::{Diagnostic, Directive, Span};
use compact_str::CompactString;
use rustc_hash::{FxHashMap, FxHashSet};

use super::side_effects::SideEffect;
use super::words::Word;
use crate::preprocess::Obstacle;
use crate::token::Token;

pub(crate) type Range = std::ops::Range<usize>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ModuleKind {
    #[default]
    Module,
    Interface,
    Package,
    Primitive,
    /// One outside any module. It has no name.
    Declaration,
    /// One outside any module. It has the name of the module that it adds to.
    Bind,
}

#[derive(Default)]
pub struct Module {
    pub name: CompactString,
    pub name_span: Span,
    pub span: Span,
    pub kind: ModuleKind,
    /// It has no ports, and does what only a simulator can.
    pub is_testbench: bool,
    /// What it instantiates, and what may be a package or an interface.
    pub uses: Vec<(CompactString, Span)>,
    /// What a [`ModuleKind::Declaration`] declares. Nothing, for an `import`.
    pub provides: Vec<CompactString>,
    pub obstacles: Vec<Obstacle>,
    pub directive_errors: Vec<Diagnostic>,
    /// In the order of the tokens.
    pub words: Vec<Word>,
    pub(super) positions: FxHashMap<CompactString, Vec<usize>>,
    pub(crate) tokens: Vec<Token>,
    /// Each with the code that it speaks of.
    pub(crate) directives: Vec<(Directive, Span)>,
    /// What every reader is given in place of some tokens, mostly because they are no hardware.
    pub(crate) changes: Vec<Change>,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) ports: Vec<Port>,
    /// The position after the header.
    pub(crate) body: usize,
    pub(crate) declarations: Vec<Declaration>,
    pub(crate) instantiations: Vec<Instantiation>,
    pub(crate) blocks: Vec<Block>,
    pub(crate) side_effects: Vec<SideEffect>,
    pub(crate) wide_gates: Vec<WideGates>,
    /// The value of each net that is a supply, and else of each that is pulled.
    pub(crate) supplies: FxHashMap<CompactString, bool>,
    pub(crate) pulls: FxHashMap<CompactString, bool>,
    pub(crate) subroutines: Vec<Subroutine>,
    /// The variables that have a value from the start.
    pub(crate) initialised: FxHashSet<CompactString>,
    /// Those that start at 0 if they are given none.
    pub(crate) two_state: FxHashSet<CompactString>,
    /// The variables that a block without a clock assigns, each with whether that is an `always_latch`.
    pub(crate) unclocked: FxHashMap<CompactString, bool>,
    /// It is empty, or marked as a black box.
    pub(crate) is_opaque: bool,
    /// No port can carry a value out of it, and it assigns no hierarchical name.
    pub only_listens: bool,
    /// A block without a clock triggers a named event.
    pub(super) has_level_trigger: bool,
    pub(crate) has_strict_nets: bool,
    /// It is certain not to be SystemVerilog.
    pub(crate) has_syntax_error: bool,
}

#[derive(Clone)]
pub(crate) struct Change {
    pub range: Range,
    pub text: &'static str,
}

pub(crate) struct Parameter {
    pub name: usize,
    /// Empty if there is none, and then where an `=` would stand.
    pub default: Range,
    pub is_local: bool,
}

/// An entry in the list of the header.
pub(crate) struct Port {
    pub range: Range,
    pub name: usize,
    /// The name of its type, if that may be an interface.
    pub interface: Option<usize>,
}

/// Of nets, variables or one port.
pub(crate) struct Declaration {
    pub start: usize,
    pub names: Vec<usize>,
    /// Those that may have fields, elements or named values.
    pub structured_names: Vec<usize>,
    pub dimensions: Vec<Range>,
    /// Of variables, from the `=` on.
    pub initial_values: Vec<Range>,
}

pub(crate) struct Instantiation {
    /// From the name of the module to the semicolon.
    pub range: Range,
    /// Where the `bind` before it starts.
    pub bind: Option<usize>,
    /// It stands in a generate construct.
    pub is_generated: bool,
    pub overrides: Vec<Connection>,
    pub instances: Vec<Instance>,
}

/// A statement of `buf`s or `not`s, of which one has several outputs.
pub(crate) struct WideGates {
    pub range: Range,
    /// Each output, with its input.
    pub pins: Vec<(Range, Range)>,
}

pub(crate) struct Instance {
    pub range: Range,
    pub has_name: bool,
    pub connections: Vec<Connection>,
    /// It has `.*`.
    pub has_wildcard: bool,
}

pub(crate) struct Connection {
    pub label: Option<usize>,
    pub value: Range,
}

/// A procedure, or a continuous assignment.
pub(crate) struct Block {
    pub kind: BlockKind,
    pub range: Range,
    /// The position after its keyword and its sensitivity list.
    pub body: usize,
    /// It is all that a generate construct holds.
    pub stands_alone: bool,
    /// All of it has been removed. Such a block is kept only while its module is parsed.
    pub is_void: bool,
    /// It waits within its body, or does something else that has no meaning as gates.
    pub is_behavioural: bool,
    /// Its sensitivity list has only named events.
    pub is_event_driven: bool,
    /// What it writes can follow the names here at once.
    pub transparent: Range,
    pub writes: Vec<usize>,
    pub images: Vec<Image>,
    pub reset_by_operator: Option<ResetByOperator>,
}

/// The one statement of a block with two edges, if that is `target test ? if_true : if_false`.
#[derive(Clone)]
pub(crate) struct ResetByOperator {
    /// With the operator that assigns it.
    pub target: Range,
    pub test: Range,
    pub if_true: Range,
    pub if_false: Range,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BlockKind {
    Initial,
    Assignment,
    Combinational,
    /// `always_latch`.
    Latch,
    Clocked,
}

/// A call of `$readmemh` or `$readmemb`.
pub(crate) struct Image {
    pub statement: Range,
    pub file: Range,
    pub memory: usize,
}

/// A function or a task.
pub(crate) struct Subroutine {
    pub name: CompactString,
    pub range: Range,
    pub writes: Vec<usize>,
    pub is_behavioural: bool,
}

impl Module {
    /// The first mention of a name, which stands for all its bits in all instances.
    pub fn declaration(&self, name: &str) -> Option<&Word> {
        self.mentions(name).find(|word| !word.is_label)
    }

    pub fn mentions(&self, name: &str) -> impl Iterator<Item = &Word> + use<'_> {
        self.positions.get(name).into_iter().flatten().map(|&position| &self.words[position])
    }

    /// Other than by `bind`.
    pub fn instantiates(&self, name: &str) -> bool {
        self.instantiations.iter().any(|found| found.bind.is_none() && self.text(found.range.start) == name)
    }

    pub fn has_parameter(&self, name: &str) -> bool {
        self.parameters.iter().any(|parameter| !parameter.is_local && self.text(parameter.name) == name)
    }

    pub(crate) fn text(&self, at: usize) -> &str {
        self.tokens.get(at).map_or("", |token| &token.text)
    }

    pub(crate) fn span_at(&self, at: usize) -> Span {
        self.tokens.get(at).map_or(self.name_span, |token| token.span)
    }

    /// How the text spells what Yosys calls `stage[2].carry` or `table[3]`.
    pub(crate) fn spelling<'a>(&self, name: &'a str) -> &'a str {
        if self.positions.contains_key(name) {
            return name;
        }
        let last = name.rsplit('.').next().unwrap_or(name);
        last.split('[').next().unwrap_or(last)
    }

    pub(crate) fn words_in(&self, range: &Range) -> &[Word] {
        let before = |end: usize| self.words.partition_point(|word| word.at < end);
        self.words.get(before(range.start)..before(range.end)).unwrap_or_default()
    }

    pub(crate) fn block_at(&self, at: usize) -> Option<&Block> {
        let block = self.blocks.get(self.blocks.partition_point(|block| block.range.end <= at))?;
        block.range.contains(&at).then_some(block)
    }

    /// Not so an `initial` block or a declaration.
    pub(crate) fn is_logic_at(&self, at: usize) -> bool {
        self.block_at(at).is_some_and(|block| block.kind != BlockKind::Initial)
    }

    pub(crate) fn instantiation_at(&self, at: usize) -> Option<&Instantiation> {
        let found = self.instantiations.get(self.instantiations.partition_point(|found| found.range.end <= at))?;
        found.range.contains(&at).then_some(found)
    }

    /// The functions and tasks that some tokens call, at any depth.
    pub(crate) fn called_in(&self, range: &Range) -> Vec<&Subroutine> {
        let (mut called, mut pending) = (Vec::<&Subroutine>::new(), vec![range]);
        while let Some(range) = pending.pop() {
            for subroutine in &self.subroutines {
                let is_new = !called.iter().any(|known| std::ptr::eq(*known, subroutine));
                if is_new && self.mentions(&subroutine.name).any(|word| range.contains(&word.at)) {
                    called.push(subroutine);
                    pending.push(&subroutine.range);
                }
            }
        }
        called
    }

    /// A line, with the whole of the assignments that touch it.
    pub(super) fn with_assignments(&self, line: Span) -> Span {
        let statements = self.words.iter().filter(|word| line.contains(word.span)).map(|word| &word.statement);
        let assigned = statements.flat_map(|statement| self.words_in(statement));
        assigned.filter(|word| word.is_written && word.span.file == line.file).fold(line, |so_far, word| Span {
            start: so_far.start.min(word.span.start),
            end: so_far.end.max(word.span.end),
            ..so_far
        })
    }
}
