//! Spells out the variable selects that `read_verilog` takes otherwise than the standard does.

use super::edits::{Edit, Editor, Piece, text};
use crate::outline::{Range, VariableSelect};

impl Editor<'_> {
    pub(super) fn spell_out_selects(&mut self) {
        for select in self.module.variable_selects() {
            match select.assignment.clone() {
                Some(assignment) => self.written(&select, assignment),
                None if !select.bounds.is_empty() => self.read(&select),
                None => {}
            }
        }
    }

    /// The reader would let an index that is out of range wrap around, or run into the next row.
    fn read(&mut self, select: &VariableSelect) {
        let (whole, guard) = (select.range.clone(), is_in_range(select));
        self.before(whole.start, [text("(")].into_iter().chain(guard).chain([text("?")]));
        self.after(whole.end - 1, [text(": $signed({$bits({"), Piece::Tokens(whole), text("}){1'bx}}))")]);
    }

    /// `assignment` runs from the operator to the semicolon.
    fn written(&mut self, select: &VariableSelect, assignment: Range) {
        let (operator, mut ending) = (assignment.start, vec![Piece::Tokens(assignment.end..assignment.end + 1)]);
        // Yosys 0.23 computes the value for some bits of a vector as if it were unsigned.
        if select.indices.len() > select.bounds.len() && matches!(self.module.text(operator), "=" | "<=") {
            self.after(operator, [text("{($bits({"), Piece::Tokens(select.range.clone()), text("}))'(")]);
            ending.insert(0, text(")}"));
        }
        if !select.bounds.is_empty() {
            self.before(select.range.start, [text("if")].into_iter().chain(is_in_range(select)));
            ending.push(text("else ;"));
        }
        self.edits.push(Edit { range: assignment.end..assignment.end + 1, pieces: ending });
    }

    /// The edit holds the token, so that it gives way together with its counterpart.
    fn before(&mut self, at: usize, pieces: impl IntoIterator<Item = Piece>) {
        let pieces = pieces.into_iter().chain([Piece::Tokens(at..at + 1)]).collect();
        self.edits.push(Edit { range: at..at + 1, pieces });
    }

    fn after(&mut self, at: usize, pieces: impl IntoIterator<Item = Piece>) {
        let pieces = [Piece::Tokens(at..at + 1)].into_iter().chain(pieces).collect();
        self.edits.push(Edit { range: at..at + 1, pieces });
    }
}

/// An index that is too narrow to leave its range is not compared, so the reader folds the whole test away.
/// In the templates, `I` is the index, and `L` and `R` are the bounds.
fn is_in_range(select: &VariableSelect) -> Vec<Piece> {
    let mut pieces = vec![text("(1'b1")];
    for (index, bounds) in select.indices.iter().zip(&select.bounds) {
        let template = match bounds {
            (_, Some(_)) => {
                "(L) < 0 || (R) < 0 || (L) * (R) == 0 && ((L) + (R) + 1) >> $bits({I}) != 0 ? 1'b1 : \
                 (L) < (R) ? {I} >= (L) && {I} <= (R) : {I} >= (R) && {I} <= (L)"
            }
            (_, None) => "(L) >> $bits({I}) != 0 ? 1'b1 : {I} < (L)",
        };
        pieces.push(text("&& ("));
        for part in template.split_inclusive(['I', 'L', 'R']) {
            let tokens = match part.chars().next_back() {
                Some('I') => Some(index.clone()),
                Some('L') => Some(bounds.0.clone()),
                Some('R') => bounds.1.clone(),
                _ => None,
            };
            pieces.push(text(part.trim_end_matches(['I', 'L', 'R'])));
            pieces.extend(tokens.map(Piece::Tokens));
        }
        pieces.push(text(")"));
    }
    pieces.push(text(")"));
    pieces
}
