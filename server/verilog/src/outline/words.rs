//! Each mention of a name, and whether it is assigned there.

use causeway_source::Span;
use compact_str::CompactString;

use super::Range;
use crate::keywords::GATES;
use crate::token::Token;

pub struct Word {
    pub name: CompactString,
    pub span: Span,
    /// It follows a dot, as a field or the port of an instance does.
    pub is_label: bool,
    pub(crate) at: usize,
    pub(crate) is_written: bool,
    /// The bit that is selected, if that is a plain number.
    pub(crate) index: Option<i64>,
    pub(crate) statement: Range,
}

/// From the token at `start` on.
pub(super) fn words(tokens: &[Token], mut start: usize) -> Vec<Word> {
    let mut words = Vec::new();
    let rest = tokens.get(start..).unwrap_or_default();
    for statement in rest.split_inclusive(|token| matches!(token.fixed(), ";" | "begin" | "end")) {
        add_words(statement, start, &mut words);
        start += statement.len();
    }
    words
}

fn add_words(tokens: &[Token], start: usize, words: &mut Vec<Word>) {
    let fixed = |position: usize| tokens.get(position).map_or("", Token::fixed);
    // The words that an `=` would assign, were it to come next.
    let mut targets: Vec<usize> = Vec::new();
    let (mut round, mut square, mut curly, mut is_gate, mut in_value) = (0, 0, 0, false, false);
    for (position, token) in tokens.iter().enumerate() {
        let previous = fixed(position.wrapping_sub(1));
        match token.fixed() {
            "(" => round += 1,
            ")" => round -= 1,
            "[" => square += 1,
            "]" => square -= 1,
            "{" => {
                curly += 1;
                targets.clear();
            }
            "}" => curly -= 1,
            "," if round == 0 && curly == 0 => in_value = false,
            "=" | "<=" | "|=" | "&=" | "^=" | "+=" | "-=" if round == 0 && square == 0 && !in_value => {
                targets.drain(..).for_each(|target| words[target].is_written = true);
                in_value = true;
            }
            _ if token.is_name() => {
                if square == 0 {
                    targets.truncate(if curly == 0 && previous != "." { 0 } else { targets.len() });
                    targets.push(words.len());
                }
                let has_index = fixed(position + 1) == "[" && fixed(position + 3) == "]";
                words.push(Word {
                    name: token.text.clone(),
                    span: token.span,
                    at: start + position,
                    is_label: previous == ".",
                    is_written: is_gate && round == 1 && previous == "(",
                    index: tokens.get(position + 2).filter(|_| has_index).and_then(|index| index.text.parse().ok()),
                    statement: start..start + tokens.len(),
                });
            }
            keyword => is_gate |= round == 0 && !matches!(keyword, "") && GATES.contains(&keyword),
        }
    }
}
