//! The header and the items of a module.

use causeway_source::{Code, Diagnostic};
use compact_str::CompactString;
use rustc_hash::FxHashSet;

use super::cursor::Cursor;
use super::module::{BlockKind, Change, Module, ModuleKind, Range};
use super::procedures::Procedure;
use super::statements::Effect;
use super::words::words;
use crate::keywords::{GATES, SWITCHES};
use crate::preprocess::Obstacle;
use crate::token::{Kind, Token};

const DEEPEST_NESTING: usize = 20_000;

pub(super) struct Parser<'a> {
    pub cursor: Cursor<'a>,
    pub module: Module,
    /// The one that is being parsed.
    pub procedure: Procedure,
    /// Named events, functions that are imported from C, classes and the like, and variables that hold no bits.
    pub simulation_names: FxHashSet<CompactString>,
    /// The imported functions that have outputs.
    pub foreign_writers: Vec<CompactString>,
    /// Those of the simulation names that are variables, and so can carry a value from one block to another.
    pub simulation_variables: FxHashSet<CompactString>,
    /// Every assignment and call in a procedure.
    pub statements: Vec<Range>,
    pub has_logic: bool,
    pub has_output: bool,
    /// It waits, calls a system task, or calls any task at the start.
    pub simulates: bool,
    pub depth: usize,
}

/// `None` for what is no hardware, and for a module without a name.
pub(super) fn parse(tokens: Vec<Token>) -> Option<Module> {
    let (cursor, (module, procedure, simulation_names)) = (Cursor::new(&tokens), Default::default());
    let mut parser = Parser {
        cursor,
        module,
        procedure,
        simulation_names,
        foreign_writers: Vec::new(),
        simulation_variables: FxHashSet::default(),
        statements: Vec::new(),
        has_logic: false,
        has_output: false,
        simulates: false,
        depth: 0,
    };
    let name = parser.definition()?;
    let Parser { cursor, mut module, has_logic, has_output, simulates, foreign_writers, statements, .. } = parser;
    let (first, last, name_span) = (tokens.first()?.span, tokens.last()?.span, tokens.get(name)?.span);
    module.name_span = name_span;
    module.span = if [first.file, last.file] == [name_span.file; 2] { first.to(last) } else { name_span };
    module.words = words(&tokens, if module.kind == ModuleKind::Declaration { 0 } else { name + 1 });
    for (position, word) in module.words.iter().enumerate() {
        module.positions.entry(word.name.clone()).or_default().push(position);
    }
    module.has_syntax_error = cursor.has_error;
    let has = |keyword: &str| tokens.iter().any(|token| token.fixed() == keyword);
    let stimulates = !module.instantiations.is_empty() && (has("initial") || has("bind"));
    // One that a C++ harness clocks has ports, but it too loads a program into its design and asks the simulator about it.
    let mut images = module.blocks.iter().flat_map(|block| &block.images);
    let is_harness = images.any(|image| tokens.get(image.memory + 1).is_some_and(|next| next.fixed() == "."))
        && tokens.iter().any(|token| matches!(token.text.as_str(), "$finish" | "$value$plusargs" | "$test$plusargs"));
    module.is_testbench =
        module.kind == ModuleKind::Module && (is_harness || module.ports.is_empty() && (simulates || stimulates));
    module.is_opaque |= !has_logic;
    let is_port =
        |name: &str| module.ports.iter().any(|port| tokens.get(port.name).is_some_and(|own| own.text == name));
    let writes_outwards =
        module.words.iter().any(|word| word.is_written && (word.is_label || !has_output && is_port(&word.name)));
    module.only_listens = !has_output && !writes_outwards && module.ports.iter().all(|port| port.interface.is_none());
    module.tokens = tokens;
    module.finish(&foreign_writers, &statements);
    module.omit_writers_of_large_arrays();
    Some(module)
}

impl Module {
    fn finish(&mut self, foreign_writers: &[CompactString], statements: &[Range]) {
        // A task that nothing calls is often meant for a testbench.
        let tasks = self.subroutines.iter().filter(|found| self.text(found.range.start) == "task");
        let uncalled = tasks.filter(|task| self.mentions(&task.name).all(|word| task.range.contains(&word.at)));
        let removals: Vec<Change> = uncalled.map(|task| Change { range: task.range.clone(), text: "" }).collect();
        self.changes.extend(removals.into_iter().filter(|_| self.kind == ModuleKind::Module));
        let mut is_removed = vec![false; self.tokens.len()];
        self.changes.iter().flat_map(|change| change.range.clone()).for_each(|at| is_removed[at] = true);
        let scopes = self.words.iter().filter(|word| !is_removed[word.at] && self.text(word.at + 1) == "::");
        let instantiated = self.instantiations.iter().map(|found| found.range.start);
        let interfaces = self.ports.iter().filter_map(|port| port.interface);
        let uses = scopes.map(|word| word.at).chain(interfaces).chain(instantiated).map(|at| &self.tokens[at]);
        let mut seen = FxHashSet::default();
        let uses = uses.filter(|token| token.is_name() && seen.insert(&token.text));
        self.uses = uses.map(|token| (token.text.clone(), token.span)).collect();
        for value in self.declarations.iter().flat_map(|declaration| &declaration.initial_values) {
            let before = self.words.partition_point(|word| word.at < value.start);
            self.words[..before]
                .iter_mut()
                .rfind(|word| word.is_written)
                .into_iter()
                .for_each(|word| word.is_written = false);
        }
        self.remove_tallies(&is_removed, statements);
        self.find_side_effects(&is_removed, foreign_writers);
        for position in 0..self.blocks.len() {
            let called = self.called_in(&self.blocks[position].range);
            let waits = called.iter().any(|subroutine| subroutine.is_behavioural);
            let block = &self.blocks[position];
            if matches!(block.kind, BlockKind::Combinational | BlockKind::Latch) {
                let writes = block.writes.iter().chain(called.iter().flat_map(|subroutine| &subroutine.writes));
                let names: Vec<CompactString> = writes.map(|&at| self.text(at).into()).collect();
                names
                    .into_iter()
                    .for_each(|name| *self.unclocked.entry(name).or_default() |= block.kind == BlockKind::Latch);
            }
            let block = &mut self.blocks[position];
            if block.is_event_driven {
                block.transparent = if self.has_level_trigger { 0..self.tokens.len() } else { 0..0 };
            }
            if waits {
                (block.is_behavioural, block.transparent) = (true, block.range.clone());
            }
        }
    }
}

impl Parser<'_> {
    /// Returns the position of its name.
    fn definition(&mut self) -> Option<usize> {
        self.module.is_opaque = self.attributes().any(|at| self.cursor.tokens[at].text == "blackbox");
        self.module.kind = match self.cursor.peek() {
            "module" | "macromodule" => ModuleKind::Module,
            "interface" if self.cursor.fixed(self.cursor.at + 1) != "class" => ModuleKind::Interface,
            "package" => ModuleKind::Package,
            "primitive" => ModuleKind::Primitive,
            _ => return self.loose_item(),
        };
        self.cursor.at += 1 + usize::from(matches!(self.cursor.fixed(self.cursor.at + 1), "automatic" | "static"));
        let name = self.cursor.at;
        self.module.name = self.cursor.tokens.get(name).filter(|token| token.is_name())?.text.clone();
        self.cursor.at += 1;
        if self.module.kind != ModuleKind::Primitive {
            self.header();
            while self.cursor.at < self.cursor.tokens.len() && !self.is_at_module_end() {
                self.items();
                self.cursor.has_error |= !self.is_at_module_end();
                self.cursor.at += usize::from(!self.is_at_module_end());
            }
        }
        Some(name)
    }

    fn is_at_module_end(&self) -> bool {
        matches!(self.cursor.peek(), "endmodule" | "endinterface" | "endpackage")
    }

    fn loose_item(&mut self) -> Option<usize> {
        let (start, keyword) = (self.cursor.at, self.cursor.peek());
        self.item(false);
        let is_removed = self.module.changes.iter().any(|change| change.range.contains(&start));
        if keyword == "bind" {
            (self.module.kind, self.module.name) = (ModuleKind::Bind, self.cursor.tokens.get(start + 1)?.text.clone());
            return Some(start + 1);
        }
        self.module.kind = ModuleKind::Declaration;
        let (cursor, all) = (&self.cursor, start..self.cursor.tokens.len());
        let is_enum = all.clone().any(|at| cursor.fixed(at) == "enum");
        let candidates = if is_enum { all.collect() } else { cursor.outermost(&all) };
        let is_declared =
            |&at: &usize| cursor.is_name(at) && matches!(cursor.fixed(at + 1), "=" | "," | ";" | "}" | "[" | "(");
        let declared = candidates.into_iter().filter(is_declared).map(|at| cursor.tokens[at].text.clone());
        self.module.provides = match (keyword, self.module.subroutines.first()) {
            ("import", _) => Vec::new(),
            (_, Some(subroutine)) => vec![subroutine.name.clone()],
            _ => declared.collect(),
        };
        (!is_removed && keyword != "extern" && (keyword == "import" || !self.module.provides.is_empty()))
            .then_some(start)
    }

    fn header(&mut self) {
        while self.cursor.peek() == "import" {
            self.cursor.simple();
        }
        if self.cursor.eat("#") {
            let list = self.cursor.brackets();
            self.parameters(&list);
        }
        if self.cursor.peek() == "(" {
            let list = self.cursor.brackets();
            self.ports(&list);
        }
        self.cursor.expect(";");
        self.module.body = self.cursor.at;
    }

    pub fn attributes(&mut self) -> Range {
        let start = self.cursor.at;
        while self.cursor.is(self.cursor.at, Kind::Attribute) || self.cursor.is(self.cursor.at, Kind::Pragma) {
            self.cursor.at += 1;
        }
        start..self.cursor.at
    }

    fn items(&mut self) {
        while !self.cursor.is_at_end() {
            self.item(false);
        }
    }

    /// Whether there is room for one more level, which the caller must then give back.
    pub fn descend(&mut self) -> bool {
        if self.depth == DEEPEST_NESTING {
            let message = format!("this is nested more than {DEEPEST_NESTING} levels deep");
            self.obstruct(Code::LimitExceeded, self.cursor.at, message);
            self.cursor.at = self.cursor.tokens.len();
        }
        self.depth += usize::from(!self.cursor.is_at_end());
        self.cursor.has_error |= self.cursor.is_at_end();
        !self.cursor.is_at_end()
    }

    pub fn obstruct(&mut self, code: Code, at: usize, message: String) {
        let token = self.cursor.tokens.get(at).or(self.cursor.tokens.last());
        self.module
            .obstacles
            .extend(token.map(|token| Obstacle::Other(Box::new(Diagnostic::new(code, token.span, message)))));
    }

    pub fn change(&mut self, range: Range, text: &'static str) {
        let end = range.end.min(self.cursor.tokens.len());
        self.module.changes.push(Change { range: range.start.min(end)..end, text });
    }

    /// One that `stands_alone` is all that a generate construct holds.
    fn item(&mut self, stands_alone: bool) {
        if !self.descend() {
            return;
        }
        let (start, changes) = (self.cursor.at, self.module.changes.len());
        self.attributes();
        if self.cursor.is_name(self.cursor.at) && self.cursor.fixed(self.cursor.at + 1) == ":" {
            self.cursor.at += 2;
        }
        if self.plain_item(stands_alone) == Effect::Removed {
            self.module.changes.truncate(changes);
            self.change(start..self.cursor.at, if stands_alone { "begin end" } else { "" });
        }
        self.cursor.at = self.cursor.at.max(start + 1);
        self.depth -= 1;
    }

    fn plain_item(&mut self, stands_alone: bool) -> Effect {
        let (start, keyword) = (self.cursor.at, self.cursor.peek());
        match keyword {
            _ if self.cursor.skip_simulation_block() => {
                let name = (start..self.cursor.at).take(3).find(|&at| self.cursor.is_name(at));
                self.simulation_names
                    .extend(name.filter(|_| keyword != "specify").map(|at| self.cursor.tokens[at].text.clone()));
                return Effect::Removed;
            }
            "module" | "macromodule" | "interface" => {
                self.obstruct(Code::Undecided, start, "a module inside another is not modelled".into());
                self.cursor.at = self.cursor.tokens.len();
            }
            "modport" => {
                let is_for_testbench = self.cursor.simple().any(|at| self.cursor.fixed(at) == "clocking");
                return if is_for_testbench { Effect::Removed } else { Effect::Kept };
            }
            ";" => {
                self.cursor.at += 1;
                return Effect::Removed;
            }
            "generate" | "begin" | "if" | "for" | "case" => self.generate_construct(),
            "always" | "always_comb" | "always_ff" | "always_latch" | "initial" => return self.block(stands_alone),
            "assign" => self.continuous_assignment(stands_alone),
            "function" | "task" => self.subroutine(),
            "final" | "assert" | "assume" | "cover" | "restrict" => {
                self.cursor.eat("final");
                self.statement(true);
                return Effect::Removed;
            }
            "import" | "export" if self.cursor.is(start + 1, Kind::String) => return self.simulation_declaration(),
            "event" | "timeunit" | "timeprecision" | "default" | "virtual" | "chandle" => {
                return self.simulation_declaration();
            }
            "typedef" if self.cursor.fixed(start + 1) == "class" => return self.simulation_declaration(),
            "" if self.cursor.is(start, Kind::SystemName) => return self.simulation_declaration(),
            "parameter" | "localparam" => {
                let list = self.cursor.simple();
                self.parameters(&list);
            }
            "alias" => {
                self.obstruct(Code::Undecided, start, "`alias` is not modelled".into());
                self.cursor.simple();
            }
            "bind" => self.bind(),
            _ if GATES.contains(&keyword) => self.gates(),
            _ if SWITCHES.contains(&keyword) || self.is_at_instantiation() => self.instantiation(None),
            "typedef" | "import" | "export" | "genvar" | "defparam" | "let" | "specparam" => {
                self.cursor.simple();
            }
            _ => return self.declaration(),
        }
        Effect::Kept
    }

    fn simulation_declaration(&mut self) -> Effect {
        let (keyword, range) = (self.cursor.peek(), self.cursor.simple());
        let is_declared = |&at: &usize| self.cursor.is_name(at) && matches!(self.cursor.fixed(at + 1), "(" | "," | ";");
        let names =
            self.cursor.outermost(&range).into_iter().filter(is_declared).map(|at| self.cursor.tokens[at].text.clone());
        let names: Vec<CompactString> =
            names.filter(|_| matches!(keyword, "import" | "event" | "chandle" | "virtual")).collect();
        let has_outputs = range.clone().any(|at| matches!(self.cursor.fixed(at), "output" | "inout"));
        // Other modules call what a package imports. If that returns nothing, an empty function does as well.
        let function =
            range.clone().find(|&at| self.cursor.fixed(at) == "function" && self.cursor.fixed(at + 1) == "void");
        if let Some(function) = function.filter(|_| !has_outputs && self.module.kind == ModuleKind::Package) {
            self.change(range.start..function, "");
            self.change(self.cursor.at..self.cursor.at, "endfunction");
            return Effect::Kept;
        }
        self.foreign_writers.extend(names.iter().filter(|_| has_outputs).cloned());
        self.simulation_names.extend(names);
        Effect::Removed
    }

    fn generate_construct(&mut self) {
        let keyword = self.cursor.peek();
        self.cursor.at += 1;
        match keyword {
            "generate" | "begin" => {
                self.cursor.skip_label();
                self.items();
                self.cursor.expect(if keyword == "begin" { "end" } else { "endgenerate" });
                self.cursor.skip_label();
            }
            "case" => {
                self.cursor.brackets();
                while !self.cursor.is_at_end() {
                    self.cursor.case_label();
                    self.item(true);
                }
                self.cursor.expect("endcase");
            }
            _ => {
                self.cursor.brackets();
                self.item(true);
                if keyword == "if" && self.cursor.eat("else") {
                    self.item(true);
                }
            }
        }
    }
}
