//! What code that the readers are not given may still write, and the variables that only such code needs.

use compact_str::CompactString;

use super::cursor::Cursor;
use super::module::{BlockKind, Change, Module, Range};

/// The system tasks and functions that write arguments, each with the first and the last of those.
const WRITERS: [(&str, usize, usize); 12] = [
    ("$cast", 0, 0),
    ("$sformat", 0, 0),
    ("$swrite", 0, 0),
    ("$swriteb", 0, 0),
    ("$swriteh", 0, 0),
    ("$fread", 0, 0),
    ("$fgets", 0, 0),
    ("$deposit", 0, 0),
    ("$value$plusargs", 1, 1),
    ("$fscanf", 2, usize::MAX),
    ("$sscanf", 2, usize::MAX),
    ("$from_myhdl", 0, usize::MAX),
];

/// Variables that get values which are not known.
pub(crate) struct SideEffect {
    /// The item that has it.
    pub item: Range,
    /// That is all that a generate construct holds.
    pub stands_alone: bool,
    pub writes: Vec<usize>,
    /// They can follow the names here at once.
    pub transparent: Range,
}

impl Module {
    /// `foreign` are the imported functions that have outputs.
    pub(super) fn find_side_effects(&mut self, is_removed: &[bool], foreign: &[CompactString]) {
        let blocks = self.blocks.iter().filter(|block| !block.is_behavioural);
        let effects = blocks.filter_map(|block| {
            let ranges = self.called_in(&block.range).into_iter().map(|called| &called.range).chain([&block.range]);
            let writes: Vec<usize> =
                ranges.flat_map(Range::clone).flat_map(|at| self.written_by(at, is_removed[at], foreign)).collect();
            let (item, stands_alone, transparent) =
                (block.range.clone(), block.stands_alone, block.transparent.clone());
            (!writes.is_empty()).then_some(SideEffect { item, stands_alone, writes, transparent })
        });
        self.side_effects = effects.collect();
        self.blocks.retain(|block| !block.is_void);
        self.follow_initial_values();
    }

    /// The names that a call may write, unless a reader sees to that.
    fn written_by(&self, call: usize, is_removed: bool, foreign: &[CompactString]) -> Vec<usize> {
        let (cursor, name) = (Cursor::new(&self.tokens), self.text(call));
        if matches!(name, "$random" | "$urandom" | "$urandom_range") && !is_removed {
            // They become `x`, of which a variable with two states makes 0.
            let earlier = self.words_in(&(0..call)).last().into_iter().flat_map(|word| self.words_in(&word.statement));
            return earlier
                .filter(|word| word.is_written && self.two_state.contains(&word.name))
                .map(|word| word.at)
                .collect();
        }
        if cursor.fixed(call + 1) != "(" || !is_removed && name != "$value$plusargs" {
            return Vec::new();
        }
        let has_outputs =
            |range: &Range| range.clone().any(|at| matches!(cursor.fixed(at), "output" | "inout" | "ref"));
        let is_writer = foreign.iter().any(|own| own == name)
            || self.subroutines.iter().any(|own| own.name == name && has_outputs(&own.range));
        let Some(&(_, first, last)) =
            WRITERS.iter().find(|(own, ..)| *own == name).or(is_writer.then_some(&("", 0, usize::MAX)))
        else {
            return Vec::new();
        };
        let arguments = cursor.split_at_commas(&(call + 2..cursor.after(call + 1) - 1)).into_iter().enumerate();
        let written = arguments.filter(|(position, _)| (first..=last).contains(position));
        written.map(|(_, argument)| argument.start).filter(|&at| cursor.is_name(at)).collect()
    }

    /// `logic x = a & b;` is only an initial value by the standard, but some tools take it for an assignment.
    fn follow_initial_values(&mut self) {
        for declaration in self.declarations.iter().filter(|declaration| declaration.start >= self.body) {
            for value in &declaration.initial_values {
                let Some(&name) = declaration.names.iter().rfind(|&&name| name < value.start) else { continue };
                let is_measured = value.clone().any(|at| matches!(self.text(at), "$bits" | "$size"));
                let reads_net = self.words_in(value).iter().any(|word| !word.is_label && self.is_net(&word.name));
                if reads_net && !is_measured && !self.mentions(self.text(name)).any(|word| word.is_written) {
                    let item = declaration.start..declaration.start;
                    self.side_effects.push(SideEffect {
                        item,
                        stands_alone: false,
                        writes: vec![name],
                        transparent: value.clone(),
                    });
                    self.changes.push(Change { range: value.clone(), text: "" });
                }
            }
        }
    }

    fn is_net(&self, name: &str) -> bool {
        let declares = |at: usize| {
            let declaration = self.declarations[..self.declarations.partition_point(|found| found.start <= at)].last();
            declaration.is_some_and(|found| found.names.contains(&at))
        };
        self.mentions(name).any(|word| declares(word.at))
    }

    /// Removes `errors = errors + 1` where nothing but the simulator ever looks at that number.
    pub(super) fn remove_tallies(&mut self, is_removed: &[bool], statements: &[Range]) {
        let is_number =
            |start: usize| start >= self.body && matches!(self.text(start), "integer" | "int" | "longint" | "time");
        let mut removals = Vec::new();
        for declaration in self.declarations.iter().filter(|declaration| is_number(declaration.start)) {
            for &name in &declaration.names {
                let counting = |at: usize| {
                    let statement = statements
                        .get(statements.partition_point(|found| found.end <= at))
                        .filter(|found| found.contains(&at))?;
                    let counts = statement.clone().any(|at| matches!(self.text(at), "+" | "++" | "+="));
                    let is_in_block = self.block_at(at).is_some_and(|block| block.kind != BlockKind::Assignment);
                    (is_in_block && self.text(statement.start) == self.text(name))
                        .then_some((statement.clone(), counts))
                };
                let uses = || self.mentions(self.text(name)).filter(|word| word.at != name);
                let updates: Option<Vec<(Range, bool)>> =
                    uses().filter(|word| !is_removed[word.at]).map(|word| counting(word.at)).collect();
                let is_for_show = self.initialised.contains(self.text(name)) || uses().any(|word| is_removed[word.at]);
                let counts = updates.into_iter().flatten().filter(|&(_, counts)| counts && is_for_show);
                removals.extend(counts.map(|(range, _)| Change { range, text: ";" }));
            }
        }
        self.changes.extend(removals);
    }
}
