//! Finds the large arrays that no reader takes for memories. Each would become a million multiplexers, after minutes.

use super::module::{BlockKind, Module, Range};
use crate::token::Kind;

const MOST_WORDS: i64 = 4096;
const DEEPEST_PARAMETER: usize = 16;
/// From the loosest to the tightest.
const OPERATORS: [&[&str]; 4] = [&["<<"], &["+", "-"], &["*", "/"], &["**"]];

impl Module {
    /// A clocked block that writes one with `=`, or in a task, is left out of the model.
    pub(super) fn omit_writers_of_large_arrays(&mut self) {
        let arrays = self.declarations.iter().flat_map(|declaration| &declaration.structured_names);
        let large: Vec<&str> =
            arrays.filter(|&&name| self.words_of(name) > Some(MOST_WORDS)).map(|&name| self.text(name)).collect();
        let is_large = |at: &usize| large.contains(&self.text(*at));
        let is_blocking = |&at: &usize| {
            let operator = self.tokens[at..].iter().map(|token| token.fixed()).find(|text| matches!(*text, "=" | "<="));
            operator == Some("=")
        };
        let clocked =
            self.blocks.iter().enumerate().filter(|(_, block)| block.kind == BlockKind::Clocked && !large.is_empty());
        let writers = clocked.filter(|(_, block)| {
            block.writes.iter().filter(|at| is_large(at)).any(is_blocking)
                || self.called_in(&block.range).iter().flat_map(|task| &task.writes).any(is_large)
        });
        for position in writers.map(|(position, _)| position).collect::<Vec<_>>() {
            self.blocks[position].is_behavioural = true;
        }
    }

    /// With the defaults of the parameters.
    fn words_of(&self, name: usize) -> Option<i64> {
        let close = (name + 1..self.tokens.len())
            .take_while(|_| self.text(name + 1) == "[")
            .find(|&at| self.text(at) == "]")?;
        match (name + 2..close).find(|&at| self.text(at) == ":") {
            Some(colon) => {
                self.estimate(name + 2..colon, 0)?.checked_sub(self.estimate(colon + 1..close, 0)?)?.checked_abs()
            }
            None => self.estimate(name + 2..close, 0),
        }
    }

    fn estimate(&self, range: Range, depth: usize) -> Option<i64> {
        let mut nesting = 0;
        let is_outermost = |&at: &usize| {
            nesting += i32::from(self.text(at) == "(") - i32::from(self.text(at) == ")");
            nesting == 0
        };
        let outermost: Vec<usize> = range.clone().filter(is_outermost).collect();
        let operator =
            OPERATORS.iter().find_map(|level| outermost.iter().copied().rfind(|&at| level.contains(&self.text(at))));
        let first = self.tokens.get(range.start).filter(|_| !range.is_empty() && depth < DEEPEST_PARAMETER)?;
        let Some(at) = operator else {
            return match first.kind {
                Kind::Number => self.text(range.end - 1).trim_start_matches("'d").replace('_', "").parse().ok(),
                Kind::Symbol => self.estimate(range.start + 1..range.end - 1, depth + 1),
                _ => self.estimate(
                    self.parameters.iter().find(|found| self.text(found.name) == first.text)?.default.clone(),
                    depth + 1,
                ),
            };
        };
        let (left, right) = (self.estimate(range.start..at, depth + 1)?, self.estimate(at + 1..range.end, depth + 1)?);
        match self.text(at) {
            "+" => left.checked_add(right),
            "-" => left.checked_sub(right),
            "*" => left.checked_mul(right),
            "/" => left.checked_div(right),
            "**" => left.checked_pow(right.try_into().ok()?),
            _ => left.checked_mul(2_i64.checked_pow(right.try_into().ok()?)?),
        }
    }
}
