//! Instances of modules and of gates.

use super::items::Parser;
use super::module::{Connection, Instance, Instantiation, Range, WideGates};

impl Parser<'_> {
    pub fn is_at_instantiation(&self) -> bool {
        self.starts_instantiation(self.cursor.at)
    }

    fn starts_instantiation(&self, start: usize) -> bool {
        let cursor = &self.cursor;
        let mut at = if cursor.fixed(start + 1) == "#" { cursor.after(start + 2) } else { start + 1 };
        at += usize::from(cursor.is_name(at));
        while cursor.fixed(at) == "[" {
            at = cursor.after(at);
        }
        cursor.is_name(start) && cursor.fixed(at) == "("
    }

    pub fn bind(&mut self) {
        let start = self.cursor.at;
        let whole = self.cursor.simple();
        let is_module =
            |&at: &usize| at > start + 1 && self.cursor.fixed(at + 1) != "[" && self.starts_instantiation(at);
        if let Some(module) = self.cursor.outermost(&whole).into_iter().find(is_module) {
            self.cursor.at = module;
            self.instantiation(Some(start));
        }
    }

    pub fn instantiation(&mut self, bind: Option<usize>) {
        let whole = self.cursor.simple();
        let (mut rest, mut overrides) = (whole.start + 1, Vec::new());
        if self.cursor.fixed(rest) == "#" {
            let end = self.cursor.after(rest + 1);
            (overrides, rest) = (self.connections(&(rest + 2..end - 1)).0, end);
        }
        let instance = |range: Range| {
            let open = self.cursor.outermost(&range).into_iter().rfind(|&at| self.cursor.fixed(at) == "(")?;
            let (connections, has_wildcard) = self.connections(&(open + 1..self.cursor.after(open) - 1));
            Some(Instance { has_name: self.cursor.is_name(range.start), range, connections, has_wildcard })
        };
        let instances = self.cursor.split_at_commas(&(rest..whole.end)).into_iter().filter_map(instance).collect();
        self.has_logic = true;
        self.module.instantiations.push(Instantiation {
            range: whole.start..self.cursor.at,
            bind,
            is_generated: self.depth > 1,
            overrides,
            instances,
        });
    }

    /// And whether there is a `.*`.
    fn connections(&self, list: &Range) -> (Vec<Connection>, bool) {
        let (cursor, mut has_wildcard) = (&self.cursor, false);
        let mut connection = |range: Range| match (cursor.fixed(range.start), cursor.fixed(range.start + 1)) {
            (".", "*") => {
                has_wildcard = true;
                None
            }
            (".", _) if range.len() > 3 => {
                Some(Connection { label: Some(range.start + 1), value: range.start + 3..range.end - 1 })
            }
            (".", _) => Some(Connection { label: Some(range.start + 1), value: range.start + 1..range.end }),
            _ => Some(Connection { label: None, value: range }),
        };
        (cursor.split_at_commas(list).into_iter().filter_map(&mut connection).collect(), has_wildcard)
    }

    pub fn gates(&mut self) {
        let (start, keyword) = (self.cursor.at, self.cursor.peek());
        self.cursor.at += 1;
        self.strength_and_delay();
        let (list, cursor) = (self.cursor.simple(), &self.cursor);
        let terminals = |gate: &Range| {
            let open = cursor.outermost(gate).into_iter().rfind(|&at| cursor.fixed(at) == "(")?;
            Some(cursor.split_at_commas(&(open + 1..cursor.after(open) - 1)))
        };
        let gates: Vec<Vec<Range>> = match keyword {
            "buf" | "not" => cursor.split_at_commas(&list).iter().filter_map(terminals).collect(),
            _ => Vec::new(),
        };
        if gates.iter().any(|terminals| terminals.len() > 2) {
            let pins = gates.iter().filter_map(|terminals| terminals.split_last());
            let pins = pins
                .flat_map(|(input, outputs)| outputs.iter().map(|output| (output.clone(), input.clone())))
                .collect();
            self.module.wide_gates.push(WideGates { range: start..self.cursor.at, pins });
        }
        self.has_logic = true;
    }

    /// Neither changes what a net waits for, and a net with several drivers is not modelled.
    pub fn strength_and_delay(&mut self) {
        let start = self.cursor.at;
        let is_strength =
            ["supply", "strong", "pull", "weak"].iter().any(|stem| self.cursor.fixed(start + 1).starts_with(stem));
        if self.cursor.peek() == "(" && is_strength && !self.cursor.fixed(start + 3).starts_with("highz") {
            self.cursor.brackets();
        }
        if self.cursor.peek() == "#" {
            self.cursor.delay();
        }
        if self.cursor.at > start {
            self.change(start..self.cursor.at, "");
        }
    }
}
