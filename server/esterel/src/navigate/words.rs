//! Cuts any text into the words of Esterel, SCEst or SCL, whether or not it parses.

use causeway_analysis::names::Colour;
use causeway_source::Span;
use causeway_workspace::File;

use crate::ast::Flavour;
use crate::syntax::keywords;

pub(super) fn is_keyword(flavour: Flavour, word: &str) -> bool {
    keywords(flavour).any(|keyword| keyword == word)
}

pub(super) fn is_comment(flavour: Flavour, word: &str) -> bool {
    if flavour == Flavour::Scl { word.starts_with("//") || word.starts_with("/*") } else { word.starts_with('%') }
}

pub(super) fn continues_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

pub(super) fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| !first.is_ascii_digit()) && word.chars().all(continues_name)
}

/// Each with its offset. A comment or a string is one word.
pub(super) fn words(flavour: Flavour, text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let start = text.len() - rest.len();
        let length = match rest.chars().next()? {
            '/' if flavour == Flavour::Scl && rest.starts_with("/*") => rest.get(2..)?.find("*/").map(|end| end + 4),
            '/' if is_comment(flavour, rest) => rest.find(['\n', '\r']),
            '%' | '"' if flavour == Flavour::Scl => Some(1),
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

pub(super) fn lexemes(flavour: Flavour, file: &File) -> Vec<(Span, Colour)> {
    let lexeme = |(start, word): (usize, &str)| {
        let colour = match word.chars().next()? {
            _ if is_comment(flavour, word) => Colour::Comment,
            '"' => Colour::String,
            '0'..='9' => Colour::Number,
            _ => is_keyword(flavour, word).then_some(Colour::Keyword)?,
        };
        Some((Span::new(file.id, start..start + word.len()), colour))
    };
    words(flavour, file.document.as_str()).filter_map(lexeme).collect()
}
