//! Defaults of the top's parameters that are not meant to be used.

use causeway_source::Diagnostic;

use crate::outline::{Parameter, Range};
use crate::token::Kind;
use crate::{Module, Unit};

/// No vector is meant to be this wide, and a reader would take minutes to say so.
const ABSURD_WIDTH: u128 = 1 << 20;
const DEEPEST_SEARCH: usize = 8;
const MOST_NAMES: usize = 4;

fn advice(name: &str) -> String {
    format!("give it a value, as in `-G {name}=8`, or under `parameters` in causeway.toml")
}

impl Unit {
    fn defaults(&self) -> impl Iterator<Item = (&Parameter, &str)> {
        let named = self.top.parameters.iter().map(|parameter| (parameter, self.top.text(parameter.name)));
        named.filter(|(parameter, name)| !parameter.is_local && self.value_of(name).is_none())
    }

    /// One that is missing, or that would make a vector millions of bits wide.
    pub(super) fn unusable_default(&self) -> Option<Diagnostic> {
        self.defaults().find_map(|(parameter, name)| {
            let reason = match self.top.absurd_value(parameter) {
                _ if parameter.default.is_empty() => format!("its parameter `{name}` has no default"),
                Some(value) if self.is_width(&self.top, name, 0) => {
                    format!(
                        "the default of `{name}` is {value} as a number, and would make a vector that many bits wide"
                    )
                }
                _ => return None,
            };
            Some(self.not_analysed(self.top.span_at(parameter.name), &reason).with_help(advice(name)))
        })
    }

    /// Names the defaults that may be why the unit cannot be elaborated.
    pub(crate) fn advice_on_parameters(&self) -> Option<String> {
        let is_suspect = |parameter: &Parameter| {
            let written: String = parameter.default.clone().map(|at| self.top.text(at)).collect();
            let is_flag = matches!(self.top.text(parameter.name - 1), "bit" | "logic" | "]");
            !is_flag && matches!(written.as_str(), "0" | "'0" | "32'd0" | "-1" | "logic")
                || self.top.absurd_value(parameter).is_some()
        };
        let names: Vec<&str> = self.defaults().filter(|(found, _)| is_suspect(found)).map(|(_, name)| name).collect();
        let (listed, more) =
            (names[..names.len().min(MOST_NAMES)].join("`, `"), if names.len() > MOST_NAMES { ", ..." } else { "" });
        Some(format!("if a default is only a placeholder (`{listed}`{more}), {}", advice(names.first()?)))
    }

    /// A count of 0 is seldom meant, and can close a loop that no real use of the module has.
    pub(crate) fn premise_on_parameters(&self) -> Option<String> {
        let is_zero = |parameter: &Parameter| {
            let written: String = parameter.default.clone().map(|at| self.top.text(at)).collect();
            let is_count = [2, 1].map(|back| self.top.text(parameter.name.wrapping_sub(back))) == ["int", "unsigned"];
            is_count && matches!(written.as_str(), "0" | "'0" | "32'd0")
        };
        let names: Vec<&str> = self.defaults().filter(|(found, _)| is_zero(found)).map(|(_, name)| name).collect();
        names.first().map(|_| {
            format!("these parameters are 0, as by default, since no `-G` sets them: `{}`", names.join("`, `"))
        })
    }

    /// Whether a parameter, give or take plain arithmetic, is the width of a vector here or in an instance.
    fn is_width(&self, module: &Module, name: &str, depth: usize) -> bool {
        let is_packed = |dimension: &Range| {
            module.tokens.get(dimension.end).is_some_and(|next| next.is_name() || next.fixed() == "[")
        };
        let mut dimensions = module.declarations.iter().flat_map(|declaration| &declaration.dimensions);
        let mut derived = module.parameters.iter().filter(|parameter| module.grows_with(&parameter.default, name));
        let mut passed_on = module.instantiations.iter().flat_map(|found| {
            let inner = self.part(module.text(found.range.start));
            let given = found.overrides.iter().enumerate().filter(|(_, given)| module.grows_with(&given.value, name));
            given.filter_map(move |(position, given)| {
                let by_position = || Some(inner?.text(inner?.parameters.get(position)?.name));
                Some((inner?, given.label.map(|at| module.text(at)).or_else(by_position)?))
            })
        });
        dimensions.any(|dimension| is_packed(dimension) && module.grows_with(dimension, name))
            || depth < DEEPEST_SEARCH
                && (derived.any(|parameter| self.is_width(module, module.text(parameter.name), depth + 1))
                    || passed_on.any(|(inner, name)| self.is_width(inner, name, depth + 1)))
    }
}

impl Module {
    fn absurd_value(&self, parameter: &Parameter) -> Option<u128> {
        let written: String =
            parameter.default.clone().map(|at| self.text(at)).filter(|text| !["(", ")"].contains(text)).collect();
        let (digits, kind) = (written.replace('_', "").to_ascii_lowercase(), self.text(parameter.name - 1));
        let value = match written.strip_prefix('"') {
            _ if kind == "]" || kind == "string" => return None,
            Some(text) => text
                .trim_end_matches('"')
                .bytes()
                .fold(0_u128, |value, byte| value.saturating_mul(256).saturating_add(byte.into())),
            None if kind == "unsigned" && ["-1", "'1"].contains(&digits.as_str()) => u32::MAX.into(),
            None => match digits.split_once("'h") {
                Some((_, digits)) => u128::from_str_radix(digits, 16).ok()?,
                None => digits.rsplit("'d").next()?.parse().ok()?,
            },
        };
        (value >= ABSURD_WIDTH).then_some(value)
    }

    fn grows_with(&self, expression: &Range, name: &str) -> bool {
        let is_plain = |at: usize| match self.tokens[at].kind {
            Kind::Number => true,
            Kind::Name => self.text(at + 1) != "(" && (self.text(at) != name || self.text(at - 1) != "-"),
            _ => {
                matches!(self.text(at), "+" | "-" | "*" | "(" | ")" | ":")
                    || at == expression.start
                    || at + 1 == expression.end
            }
        };
        expression.clone().any(|at| self.text(at) == name)
            && expression.clone().all(is_plain)
            && self.tokens[expression.start].kind != Kind::SystemName
    }
}
