//! The words of a netlist's text, whether or not it parses.

use causeway_analysis::names::Colour;
use causeway_source::Span;
use causeway_workspace::File;

use crate::Format;

pub(super) fn ends_name(format: Format, character: char) -> bool {
    let punctuation = match format {
        Format::Bench => "#=(),",
        Format::Blif => "#=",
        Format::Eqn => "#=();'\"!~*&+|^",
    };
    character.is_whitespace() || punctuation.contains(character)
}

/// Comments, the keywords that start a line, and the kinds of gates.
pub(super) fn lexemes(format: Format, file: &File) -> Vec<(Span, Colour)> {
    let (keywords, gates) = (format.keywords(), format.gate_kinds());
    let (mut found, mut start) = (Vec::new(), 0);
    for line in file.document.as_str().split(['\n', '\r']) {
        let code = line.split('#').next().unwrap_or_default();
        let mut add_first_word = |part: &str, known: &[&str]| {
            let part = part.trim_start();
            let word = part.split(|character| ends_name(format, character)).next().unwrap_or_default();
            let offset = start + code.len() - part.len();
            if known.iter().any(|known| known.eq_ignore_ascii_case(word)) {
                found.push((Span::new(file.id, offset..offset + word.len()), Colour::Keyword));
            }
        };
        add_first_word(code, &keywords);
        add_first_word(code.split_once('=').unwrap_or_default().1, &gates);
        if code.len() < line.len() {
            found.push((Span::new(file.id, start + code.len()..start + line.len()), Colour::Comment));
        }
        start += line.len() + 1;
    }
    found
}
