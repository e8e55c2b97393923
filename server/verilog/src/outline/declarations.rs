//! Parameters, ports, nets and variables.

use causeway_source::Code;
use rustc_hash::FxHashSet;

use super::items::Parser;
use super::module::{Declaration, ModuleKind, Parameter, Port, Range};
use super::statements::Effect;
use crate::keywords::NET_TYPES;
use crate::token::Kind;

const TWO_STATE_TYPES: [&str; 5] = ["bit", "byte", "shortint", "int", "longint"];

/// What stands between two commas.
struct Declarator {
    name: usize,
    /// The tokens before the name, less what is inside brackets.
    data_type: Vec<usize>,
    dimensions: Vec<Range>,
    is_array: bool,
    /// From the `=` on.
    value: Range,
}

impl Parser<'_> {
    fn declarator(&self, range: &Range) -> Option<Declarator> {
        let cursor = &self.cursor;
        let mut tokens = cursor.outermost(range);
        let value = tokens.iter().copied().find(|&at| cursor.fixed(at) == "=").unwrap_or(range.end)..range.end;
        tokens.retain(|&at| at < value.start && !cursor.is(at, Kind::Attribute));
        let name = tokens.iter().copied().rfind(|&at| cursor.is_name(at))?;
        let brackets = tokens.iter().filter(|&&at| cursor.fixed(at) == "[");
        let dimensions: Vec<Range> = brackets.map(|&at| at..cursor.after(at)).collect();
        let is_array = dimensions.iter().any(|dimension| dimension.start > name);
        tokens.retain(|&at| at < name);
        Some(Declarator { name, data_type: tokens, dimensions, is_array, value })
    }

    fn has_keyword(&self, data_type: &[usize], keywords: &[&str]) -> bool {
        data_type.iter().any(|&at| keywords.contains(&self.cursor.fixed(at)))
    }

    pub fn parameters(&mut self, list: &Range) {
        let mut is_local = false;
        for range in self.cursor.split_at_commas(list) {
            is_local = self.cursor.fixed(range.start) == "localparam"
                || is_local && self.cursor.fixed(range.start) != "parameter";
            let Some(Declarator { name, value, .. }) = self.declarator(&range) else { continue };
            let default = value.end.min(value.start + 1)..value.end;
            self.module.parameters.push(Parameter { name, default, is_local: is_local || self.depth > 1 });
        }
    }

    pub fn ports(&mut self, list: &Range) {
        let (mut data_type, mut names) = (Vec::new(), FxHashSet::default());
        for range in self.cursor.split_at_commas(list).into_iter().filter(|range| !range.is_empty()) {
            let Some(declarator) = self.declarator(&range) else {
                self.module.ports.push(Port { name: range.start, range, interface: None });
                continue;
            };
            if !declarator.data_type.is_empty() {
                data_type.clone_from(&declarator.data_type);
            }
            let interface = data_type
                .first()
                .copied()
                .filter(|&at| self.cursor.is_name(at) || self.cursor.fixed(at) == "interface");
            let name = &self.cursor.tokens[declarator.name].text;
            if !names.insert(name) {
                self.obstruct(
                    Code::Undecided,
                    declarator.name,
                    format!("two ports that are both `{name}` are not modelled"),
                );
            }
            self.module.ports.push(Port { range: range.clone(), name: declarator.name, interface });
            if interface.is_none() && !data_type.is_empty() && self.cursor.fixed(range.start) != "." {
                self.declare(range.start, &data_type, vec![declarator]);
            }
        }
    }

    pub fn declaration(&mut self) -> Effect {
        let range = self.cursor.simple();
        let entries = self.cursor.split_at_commas(&range);
        let declarators: Vec<Declarator> = entries.iter().filter_map(|entry| self.declarator(entry)).collect();
        let Some(mut data_type) = declarators.first().map(|first| first.data_type.clone()) else { return Effect::Kept };
        if self.holds_no_bits(&data_type, &declarators) {
            let names = declarators.iter().map(|declarator| self.cursor.tokens[declarator.name].text.clone());
            self.simulation_variables.extend(names.clone());
            self.simulation_names.extend(names);
            return Effect::Removed;
        }
        let is_net = self.has_keyword(&data_type, &NET_TYPES);
        if let Some(delay) = data_type.iter().position(|&at| is_net && self.cursor.fixed(at) == "#") {
            let end = std::mem::replace(&mut self.cursor.at, data_type[delay]);
            let removed = self.cursor.delay();
            self.change(removed, "");
            data_type.truncate(delay);
            self.cursor.at = end;
        }

        self.declare(range.start, &data_type, declarators);
        Effect::Kept
    }

    /// Such as a real number, a queue or an object.
    fn holds_no_bits(&self, data_type: &[usize], declarators: &[Declarator]) -> bool {
        let cursor = &self.cursor;
        let is_object =
            data_type.iter().any(|&at| cursor.is_name(at) && self.simulation_names.contains(&cursor.tokens[at].text));
        let is_dynamic = |declarator: &Declarator| {
            let is_unsized = |dimension: &Range| matches!(cursor.fixed(dimension.start + 1), "$" | "]" | "*");
            declarator.dimensions.iter().any(is_unsized)
                || cursor.fixed(declarator.value.start + 1) == "new" && !declarator.value.is_empty()
        };
        let is_real = self.has_keyword(data_type, &["real", "realtime", "shortreal"]);
        let is_shared =
            self.module.kind != ModuleKind::Module || self.has_keyword(data_type, &["input", "output", "inout"]);
        is_object || declarators.iter().all(is_dynamic) || is_real && !is_shared
    }

    /// slang has none of these nets, so each becomes a plain one with a value of its own.
    fn note_pull(&mut self, data_type: &[usize], declarators: &[Declarator]) {
        let is_pulled = |&at: &usize| matches!(self.cursor.fixed(at), "supply0" | "supply1" | "tri0" | "tri1");
        let Some(at) = data_type.iter().copied().find(is_pulled) else { return };
        let keyword = self.cursor.fixed(at);
        let values =
            declarators.iter().map(|found| (self.cursor.tokens[found.name].text.clone(), keyword.ends_with('1')));
        if keyword.starts_with("tri") { &mut self.module.pulls } else { &mut self.module.supplies }.extend(values);
        self.has_logic = true;
        self.change(at..at + 1, "wire");
    }

    fn declare(&mut self, start: usize, data_type: &[usize], declarators: Vec<Declarator>) {
        self.note_pull(data_type, &declarators);
        let packed = data_type.iter().filter(|&&at| self.cursor.fixed(at) == "[").count();
        let is_structured = packed > 1
            || self.has_keyword(data_type, &["struct", "enum", "type"])
            || data_type.iter().any(|&at| self.cursor.is_name(at));
        let is_variable = !self.has_keyword(data_type, &NET_TYPES) && !self.has_keyword(data_type, &["input"]);
        self.has_output |= self.has_keyword(data_type, &["output", "inout", "ref"]);
        let mut declaration = Declaration {
            start,
            names: Vec::new(),
            structured_names: Vec::new(),
            dimensions: Vec::new(),
            initial_values: Vec::new(),
        };
        for Declarator { name, dimensions, is_array, value, .. } in declarators {
            declaration.structured_names.extend((is_structured || is_array).then_some(name));
            declaration.names.push(name);
            declaration.dimensions.extend(dimensions);
            self.has_logic |= !value.is_empty();
            let is_two_state = self.has_keyword(data_type, &TWO_STATE_TYPES);
            self.module.two_state.extend((is_variable && is_two_state).then(|| self.cursor.tokens[name].text.clone()));
            if is_variable && (!value.is_empty() || is_two_state) {
                self.module.initialised.insert(self.cursor.tokens[name].text.clone());
                declaration.initial_values.extend((!value.is_empty()).then_some(value));
            }
        }
        self.module.declarations.push(declaration);
    }
}
