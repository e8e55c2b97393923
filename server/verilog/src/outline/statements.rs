//! Statements. One that only prints, checks or waits is removed.

use causeway_source::Code;

use super::FULL_CASE;
use super::items::Parser;
use super::module::{BlockKind, Image, Range};
use crate::token::Kind;

pub(super) const ASSIGNMENTS: [&str; 14] =
    ["=", "<=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", "<<<=", ">>>="];

/// That of a compound statement is the greatest among its parts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    /// It is empty, or a declaration.
    None,
    Removed,
    Kept,
}

impl Parser<'_> {
    pub fn statements(&mut self) -> Effect {
        let mut effect = Effect::None;
        while !self.cursor.is_at_end() {
            effect = effect.max(self.statement(false));
        }
        effect
    }

    pub fn statement(&mut self, is_required: bool) -> Effect {
        if !self.descend() {
            return Effect::Kept;
        }
        let (start, changes) = (self.cursor.at, self.module.changes.len());
        self.attributes();
        if self.cursor.is_name(self.cursor.at) && self.cursor.fixed(self.cursor.at + 1) == ":" {
            self.cursor.at += 2;
        }
        let effect = self.plain_statement();
        self.cursor.at = self.cursor.at.max(start + 1);
        if effect == Effect::Removed {
            self.module.changes.truncate(changes);
            self.change(start..self.cursor.at, if is_required { ";" } else { "" });
        }
        self.depth -= 1;
        effect
    }

    fn plain_statement(&mut self) -> Effect {
        let start = self.cursor.at;
        if let keyword @ ("unique" | "unique0" | "priority") = self.cursor.peek() {
            self.cursor.at += 1;
            self.procedure.full_if = Some(self.cursor.at).filter(|_| keyword != "unique0");
            self.change(
                start..start + 1,
                if keyword != "unique0" && self.cursor.peek() != "if" { FULL_CASE } else { "" },
            );
        }
        match self.cursor.peek() {
            ";" => {
                self.cursor.at += 1;
                Effect::None
            }
            keyword @ ("begin" | "fork") => {
                self.cursor.at += 1;
                self.cursor.skip_label();
                let effect = self.statements();
                self.cursor.has_error |=
                    !["end", "join", "join_any", "join_none"].iter().any(|end| self.cursor.eat(end));
                self.cursor.skip_label();
                self.procedure.is_behavioural |= keyword == "fork" && effect == Effect::Kept;
                effect
            }
            "if" => self.conditional(),
            "case" | "casez" | "casex" | "randcase" => self.case(start),
            "for" | "foreach" | "while" | "repeat" | "forever" | "do" => self.repetition(),
            "#" | "##" | "@" | "wait" => self.timed_statement(),
            "assert" | "assume" | "cover" | "restrict" | "expect" => self.assertion(),
            _ => self.simple_statement(),
        }
    }

    fn conditional(&mut self) -> Effect {
        let follows_else = self.procedure.elses.last() == Some(&(self.cursor.at - 1));
        let is_in_chain = follows_else || self.procedure.elses.is_empty() && self.procedure.open_ifs == 0;
        let (start, is_full) = (self.cursor.at, self.procedure.full_if == Some(self.cursor.at));
        self.cursor.at += 1;
        self.cursor.brackets();
        self.procedure.open_ifs += 1;
        let mut effect = self.statement(true);
        if self.cursor.eat("else") {
            self.procedure.elses.extend(is_in_chain.then_some(self.cursor.at - 1));
            self.procedure.full_if = is_full.then_some(self.cursor.at);
            effect = effect.max(self.statement(true));
        } else if is_full {
            self.change(start..start, FULL_CASE);
        }
        self.procedure.open_ifs -= 1;
        effect
    }

    fn case(&mut self, start: usize) -> Effect {
        if !self.cursor.eat("randcase") {
            self.cursor.at += 1;
            self.cursor.brackets();
        }
        self.cursor.at += usize::from(matches!(self.cursor.peek(), "inside" | "matches"));
        if self.attributes().any(|at| self.cursor.is(at, Kind::Pragma)) {
            self.change(start..start, FULL_CASE);
        }
        let mut effect = Effect::None;
        while !self.cursor.is_at_end() {
            self.cursor.case_label();
            effect = effect.max(self.statement(true));
        }
        self.cursor.expect("endcase");
        effect
    }

    fn repetition(&mut self) -> Effect {
        let (start, keyword, waits) = (self.cursor.at, self.cursor.peek(), self.procedure.waits());
        self.cursor.at += 1;
        let header = if matches!(keyword, "forever" | "do") { start..start } else { self.cursor.brackets() };
        let effect = self.statement(true);
        if keyword == "do" {
            self.cursor.simple();
        }
        // A function may count in the header of a loop that is otherwise empty.
        if effect == Effect::Removed && self.procedure.kind.is_some() {
            return effect;
        }
        let is_counted = |&at: &usize| {
            let next = self.cursor.fixed(at + 1);
            self.cursor.is_name(at) && (next != "<=" && ASSIGNMENTS.contains(&next) || matches!(next, "++" | "--"))
        };
        self.procedure.writes.extend(header.filter(is_counted));
        self.procedure.writes_after_waiting |= self.procedure.waits() > waits;
        if keyword == "forever" && self.procedure.waits() == waits && self.procedure.kind.is_some() {
            self.obstruct(Code::Undecided, start, "this loop never waits, so time stands still".into());
        }
        Effect::Kept
    }

    fn timed_statement(&mut self) -> Effect {
        let start = self.cursor.at;
        self.timing_control();
        self.change(start..self.cursor.at, "");
        self.statement(true).max(Effect::Removed)
    }

    fn timing_control(&mut self) {
        self.simulates = true;
        match self.cursor.peek() {
            "@" => {
                let list = self.event();
                self.procedure.events += 1;
                self.procedure.edge_events += usize::from(self.count_edges(&list) == (1, 1));
            }
            "wait" => {
                self.cursor.at = self.cursor.after(self.cursor.at + 1);
                self.procedure.events += 1;
            }
            _ => {
                self.cursor.delay();
                self.procedure.delays += 1;
            }
        }
    }

    /// What its action does is no hardware either.
    fn assertion(&mut self) -> Effect {
        let can_fail = !matches!(self.cursor.peek(), "cover" | "restrict");
        while !self.cursor.is_at_end() && !matches!(self.cursor.peek(), "(" | ";") {
            self.cursor.at += 1;
        }
        self.cursor.at = self.cursor.after(self.cursor.at);
        let outer = std::mem::take(&mut self.procedure);
        if !self.cursor.eat(";") {
            if self.cursor.peek() != "else" {
                self.statement(true);
            }
            if can_fail && self.cursor.eat("else") {
                self.statement(true);
            }
        }
        self.procedure = outer;
        Effect::Removed
    }

    fn simple_statement(&mut self) -> Effect {
        let (keyword, range) = (self.cursor.peek(), self.cursor.simple());
        let callee = range.start + if keyword == "void" { 3 } else { 0 };
        let task = self.cursor.tokens.get(callee).filter(|token| token.kind == Kind::SystemName);
        match task.map(|task| task.text.as_str()) {
            Some("$readmemh" | "$readmemb") => return self.image(range, callee),
            Some(name) if name != "$cast" => {
                self.simulates = true;
                return Effect::Removed;
            }
            _ if matches!(keyword, "->" | "->>" | "event") || self.is_simulation_name(callee) => {
                let is_on_an_edge = matches!(self.procedure.kind, Some(BlockKind::Clocked | BlockKind::Initial));
                self.module.has_level_trigger |= keyword.starts_with("->") && !is_on_an_edge;
                return Effect::Removed;
            }
            _ => {}
        }
        let outermost = self.cursor.outermost(&range);
        let operator = outermost.iter().copied().find(|&at| ASSIGNMENTS.contains(&self.cursor.fixed(at)));
        let is_declaration =
            matches!(keyword, "reg" | "integer" | "logic" | "int" | "bit" | "real" | "string" | "input");
        if is_declaration && operator.is_none() {
            return Effect::None;
        }
        match operator {
            Some(operator) => self.assignment(operator),
            None => self.simulates |= self.procedure.kind == Some(BlockKind::Initial),
        }
        self.procedure.is_behavioural |= matches!(keyword, "assign" | "deassign" | "force" | "release");
        // What is forced follows its expression from then on.
        self.procedure.events += usize::from(matches!(keyword, "assign" | "force"));
        self.procedure.writes_after_waiting |= self.procedure.waits() > 0;
        self.procedure.writes.extend(self.targets(&range));
        self.statements.push(range.start..self.cursor.at);
        Effect::Kept
    }

    fn assignment(&mut self, operator: usize) {
        if self.procedure.kind == Some(BlockKind::Initial) && self.cursor.fixed(operator) == "<=" {
            self.change(operator..operator + 1, "=");
        }
        if matches!(self.cursor.fixed(operator + 1), "#" | "@") {
            let end = std::mem::replace(&mut self.cursor.at, operator + 1);
            self.timing_control();
            self.change(operator + 1..self.cursor.at, "");
            self.cursor.at = end;
        }
    }

    /// The names that a simple statement may write: in a call, any argument.
    pub fn targets(&self, statement: &Range) -> Vec<usize> {
        let cursor = &self.cursor;
        let operator = cursor.outermost(statement).into_iter().find(|&at| ASSIGNMENTS.contains(&cursor.fixed(at)));
        let next = |&at: &usize| Some(if cursor.fixed(at) == "[" { cursor.after(at) } else { at + 1 });
        let positions = std::iter::successors(Some(statement.start), next);
        let positions = positions.take_while(|&at| at < operator.unwrap_or(statement.end));
        positions.filter(|&at| cursor.is_name(at) && cursor.fixed(at.wrapping_sub(1)) != ".").collect()
    }

    fn image(&mut self, statement: Range, callee: usize) -> Effect {
        if let [file, memory, ..] = &self.cursor.split_at_commas(&(callee + 2..statement.end - 1))[..]
            && self.cursor.is_name(memory.start)
        {
            let statement = statement.start..self.cursor.at;
            self.procedure.writes.push(memory.start);
            self.procedure.images.push(Image { statement, file: file.clone(), memory: memory.start });
        }
        self.procedure.is_behavioural |= self.procedure.kind.is_some_and(|kind| kind != BlockKind::Initial);
        self.procedure.writes_after_waiting |= self.procedure.waits() > 0;
        Effect::Kept
    }
}
