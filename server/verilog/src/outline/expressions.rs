//! The few forms of expression that are looked for among a module's tokens.

use super::cursor::Cursor;
use super::module::{Block, Module, Range};
use super::words::Word;
use crate::token::Kind;

/// In tokens.
const LONGEST_BRANCH: usize = 200;

/// `vector[left:right]`.
pub(crate) struct RangeSelect {
    pub vector: Range,
    pub left: Range,
    pub right: Range,
}

impl Module {
    /// Where a name with its fields and indices starts, such as `a[i].b`, given its last token.
    fn path_start(&self, last: usize) -> Option<usize> {
        let (mut start, mut depth) = (last, 0);
        loop {
            depth += i32::from(self.text(start) == "]") - i32::from(self.text(start) == "[");
            let is_name = self.tokens.get(start)?.is_name();
            if depth == 0 && is_name && !matches!(self.text(start.wrapping_sub(1)), "." | "::") {
                return Some(start);
            }
            (depth > 0 || is_name || matches!(self.text(start), "." | "::" | "[")).then_some(())?;
            start = start.checked_sub(1)?;
        }
    }

    /// With what it is a field of, as in `offer.valid`. `None` for a port of an instance.
    pub fn dotted_name(&self, word: &Word) -> Option<String> {
        let name: String = (self.path_start(word.at)?..=word.at).map(|at| self.text(at)).collect();
        // An index that is no number could be any.
        let is_open = |(at, _): &(usize, &str)| {
            name[at + 1..].split(']').next().is_some_and(|index| index.parse::<i64>().is_err())
        };
        Some(name[..name.match_indices('[').find(is_open).map_or(name.len(), |(at, _)| at)].to_owned())
    }

    /// Whether a block gives a variable a value before any test, and before anything reads it.
    pub(crate) fn starts_by_setting(&self, block: &Block, name: &str) -> bool {
        let Some(first) = self.mentions(name).find(|word| block.range.contains(&word.at)) else { return false };
        let (before, reads) = (block.body..first.statement.end, |range: &Range| {
            self.mentions(name).filter(|word| range.contains(&word.at)).count()
        });
        self.text(first.at + 1) == "="
            && reads(&before) == 1
            && before
                .clone()
                .all(|at| matches!(self.tokens[at].fixed(), "begin") || self.tokens[at].kind != Kind::Keyword)
            && self.called_in(&before).iter().all(|called| reads(&called.range) == 0)
    }

    /// Whether an expression is just the name of an unpacked array.
    pub(crate) fn is_whole_array(&self, expression: &Range) -> bool {
        let is_array = |&name: &usize| self.text(name) == self.text(expression.start) && self.text(name + 1) == "[";
        expression.len() == 1
            && self.declarations.iter().flat_map(|declaration| &declaration.structured_names).any(is_array)
    }

    pub(crate) fn range_selects(&self, block: &Block) -> Vec<RangeSelect> {
        let cursor = Cursor::new(&self.tokens);
        let select = |open: usize| {
            let (start, end) = (self.path_start(open - 1)?, cursor.after(open));
            let colon = cursor.colon_in(&(open + 1..end - 1))?;
            let is_declaration = cursor.is_name(end) || self.text(end) == "[";
            (!is_declaration).then_some(RangeSelect {
                vector: start..open,
                left: open + 1..colon,
                right: colon + 1..end - 1,
            })
        };
        block.range.clone().filter(|&at| self.text(at) == "[").filter_map(select).collect()
    }

    /// The `?:`s in a block that have the same text in both branches, each by the second.
    pub(crate) fn equal_branches(&self, block: &Block) -> Vec<Range> {
        let cursor = Cursor::new(&self.tokens);
        let second_branch = |question: usize| {
            let first = std::iter::successors(Some(question + 1), |&at| {
                Some(cursor.after(at)).filter(|&next| next < block.range.end)
            });
            let colon = first.take(LONGEST_BRANCH).find(|&at| matches!(self.text(at), ":" | "?" | ";"))?;
            let second = colon + 1..2 * colon - question;
            let is_same = second
                .clone()
                .zip(question + 1..)
                .all(|(own, other)| self.text(own) == self.text(other) && self.text(own) != "'");
            let is_whole = self.text(colon) == ":" && matches!(self.text(second.end), ";" | ")" | "," | "}");
            (is_same && is_whole && !self.words_in(&second).is_empty()).then_some(second)
        };
        block.range.clone().filter(|&at| self.text(at) == "?").filter_map(second_branch).collect()
    }
}
