//! Finds the selects whose indices depend on nets or variables.

use rustc_hash::FxHashMap;

use super::cursor::Cursor;
use super::module::{BlockKind, Module, Range};
use super::statements::ASSIGNMENTS;
use super::words::Word;

pub(crate) struct VariableSelect {
    /// From the name to the last bracket.
    pub range: Range,
    /// What stands in each pair of brackets.
    pub indices: Vec<Range>,
    /// The left and the right one of each unpacked dimension, or its size alone.
    pub bounds: Vec<(Range, Option<Range>)>,
    /// Where a statement assigns it: from the operator to the semicolon.
    pub assignment: Option<Range>,
}

impl Module {
    pub(crate) fn variable_selects(&self) -> Vec<VariableSelect> {
        let mut declared = FxHashMap::<&str, Vec<usize>>::default();
        for declaration in self.declarations.iter().filter(|found| self.text(found.start) != "genvar") {
            declaration.names.iter().for_each(|&at| declared.entry(self.text(at)).or_default().push(at));
        }
        let selected = self.words.iter().filter(|word| !word.is_label && self.text(word.at + 1) == "[");
        selected.filter_map(|word| self.variable_select(word, &declared)).collect()
    }

    fn variable_select(&self, word: &Word, declared: &FxHashMap<&str, Vec<usize>>) -> Option<VariableSelect> {
        let declaration = *declared.get(word.name.as_str())?.iter().rfind(|&&at| at <= word.at)?;
        let (indices, block) = (self.brackets_after(word.at), self.block_at(word.at));
        let range = word.at..indices.last()?.end + 1;
        let is_argument = |inner: &Word| self.subroutines.iter().any(|found| found.range.contains(&inner.at));
        let mut inner = self.words_in(&range).iter().skip(1);
        let is_variable = inner.any(|inner| declared.contains_key(inner.name.as_str()) || is_argument(inner));
        let is_logic = block.is_none_or(|block| block.kind != BlockKind::Initial && word.at >= block.body);
        let bounds: Vec<_> = self.brackets_after(declaration).iter().map(|inside| self.bounds(inside)).collect();
        let is_word = indices.len() >= bounds.len() && self.text(range.end) != ".";
        (declaration != word.at && is_variable && is_logic && is_word).then_some(())?;

        let writes = block.map(|block| &block.writes).into_iter();
        let mut writes = writes.chain(self.subroutines.iter().map(|found| &found.writes));
        if !word.is_written && !writes.any(|writes| writes.contains(&word.at)) {
            return Some(VariableSelect { range, indices, bounds, assignment: None });
        }
        let is_statement = ASSIGNMENTS.contains(&self.text(range.end))
            && block.is_none_or(|block| block.kind != BlockKind::Assignment)
            && self.text(word.at - 1) != "(";
        let end = (range.end..self.tokens.len()).find(|&at| self.text(at) == ";").filter(|_| is_statement)?;
        Some(VariableSelect { assignment: Some(range.end..end), range, indices, bounds })
    }

    pub(crate) fn brackets_after(&self, name: usize) -> Vec<Range> {
        let cursor = Cursor::new(&self.tokens);
        let opening = std::iter::successors(Some(name + 1), |&at| Some(cursor.after(at)));
        opening.take_while(|&at| self.text(at) == "[").map(|at| at + 1..(cursor.after(at) - 1).max(at + 1)).collect()
    }

    fn bounds(&self, inside: &Range) -> (Range, Option<Range>) {
        match Cursor::new(&self.tokens).colon_in(inside) {
            Some(colon) => (inside.start..colon, Some(colon + 1..inside.end)),
            None => (inside.clone(), None),
        }
    }
}
