//! Each mention of a name, and whether it is assigned there. This chooses places, and never affects a loop's logic.

use causeway_source::Span;
use compact_str::CompactString;

use super::tokens::Token;

const GATES: [&str; 12] =
    ["and", "nand", "or", "nor", "xor", "xnor", "not", "buf", "bufif0", "bufif1", "notif0", "notif1"];

pub struct Word {
    pub name: CompactString,
    pub span: Span,
    /// It follows a dot, as the port of an instance does.
    pub is_label: bool,
    pub(crate) is_written: bool,
    /// The bit that is selected, if that is a plain number.
    pub(crate) index: Option<i64>,
    pub(crate) statement: Span,
}

pub(super) fn words(tokens: &[Token]) -> Vec<Word> {
    let statements = tokens.split_inclusive(|token| matches!(token.text, ";" | "begin" | "end"));
    statements.flat_map(words_of_statement).collect()
}

fn words_of_statement(tokens: &[Token]) -> Vec<Word> {
    let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else { return Vec::new() };
    let text = |position: usize| tokens.get(position).map_or("", |token| token.text);
    let mut words: Vec<Word> = Vec::new();
    // The words that an `=` would assign, were it to come next.
    let mut targets: Vec<usize> = Vec::new();
    let (mut round, mut square, mut curly, mut is_gate, mut in_value) = (0, 0, 0, false, false);
    for (position, token) in tokens.iter().enumerate() {
        let previous = text(position.wrapping_sub(1));
        match token.text {
            "(" => round += 1,
            ")" => round -= 1,
            "[" => square += 1,
            "]" => square -= 1,
            "{" | "'{" => {
                curly += 1;
                targets.clear();
            }
            "}" => curly -= 1,
            "," if round == 0 && curly == 0 => in_value = false,
            "=" | "<=" | "|=" | "&=" | "^=" | "+=" | "-=" if round == 0 && square == 0 && !in_value => {
                targets.drain(..).for_each(|target| words[target].is_written = true);
                in_value = true;
            }
            name if token.is_name => {
                if square == 0 && previous != "." {
                    targets.truncate(if curly == 0 { 0 } else { targets.len() });
                    targets.push(words.len());
                }
                let has_index = text(position + 1) == "[" && text(position + 3) == "]";
                words.push(Word {
                    name: name.into(),
                    span: token.span,
                    is_label: previous == ".",
                    is_written: is_gate && round == 1 && previous == "(",
                    index: text(position + 2).parse().ok().filter(|_| has_index),
                    statement: first.span.to(last.span),
                });
            }
            keyword => is_gate |= round == 0 && GATES.contains(&keyword),
        }
    }
    words
}
