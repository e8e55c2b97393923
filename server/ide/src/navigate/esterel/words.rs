//! Cuts any text into Esterel's words, whether or not it parses.

use std::sync::LazyLock;

use causeway_source::Span;

use crate::File;
use crate::navigate::Colour;

/// The grammar's own, so that the two cannot differ.
pub(super) static KEYWORDS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let grammar = causeway_esterel::language();
    let ids = (0..grammar.node_kind_count() as u16)
        .filter(|id| grammar.node_kind_is_visible(*id) && !grammar.node_kind_is_named(*id));
    ids.filter_map(|id| grammar.node_kind_for_id(id)).filter(|word| is_name(word)).map(str::to_owned).collect()
});

pub(super) fn is_keyword(word: &str) -> bool {
    KEYWORDS.iter().any(|keyword| keyword == word)
}

pub(super) fn continues_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

pub(super) fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| !first.is_ascii_digit()) && word.chars().all(continues_name)
}

/// Each with its offset. A comment or a string is one word.
pub(super) fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let start = text.len() - rest.len();
        let length = match rest.chars().next()? {
            '%' if rest.starts_with("%{") => block_comment_length(rest),
            '%' => rest.find(['\n', '\r']),
            '"' => rest.match_indices(['"', '\n', '\r']).nth(1).map(|(end, _)| end + 1),
            _ if rest.starts_with("??") || rest.starts_with(":=") => Some(2),
            first if continues_name(first) => rest.find(|character| !continues_name(character)),
            first => Some(first.len_utf8()),
        };
        let word;
        (word, rest) = rest.split_at_checked(length.unwrap_or(rest.len()))?;
        Some((start, word))
    })
}

fn block_comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut offset) = (0, 0);
    loop {
        let (change, length) = match text.as_bytes().get(offset..offset + 2)? {
            b"%{" => (1, 2),
            b"}%" => (-1, 2),
            _ => (0, 1),
        };
        (depth, offset) = (depth + change, offset + length);
        if depth == 0 {
            return Some(offset);
        }
    }
}

pub(super) fn lexemes(file: &File) -> Vec<(Span, Colour)> {
    let lexeme = |(start, word): (usize, &str)| {
        let colour = match word.chars().next()? {
            '%' => Colour::Comment,
            '"' => Colour::String,
            '0'..='9' => Colour::Number,
            _ => is_keyword(word).then_some(Colour::Keyword)?,
        };
        Some((Span::new(file.id, start..start + word.len()), colour))
    };
    words(file.document.as_str()).filter_map(lexeme).collect()
}
