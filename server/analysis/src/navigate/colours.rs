//! What each part of the text is, for an editor to colour.

use std::ops::Range;
use std::sync::Arc;

use causeway_source::{ColumnUnit, Position, Span};
use causeway_workspace::File;

use crate::analysis::Analysis;
use crate::names::{Colour, Exposure, Occurrence, Role};

pub struct Token {
    pub start: Position,
    /// In columns.
    pub length: u32,
    pub colour: Colour,
}

/// Counts lines and columns in one pass, which is far quicker than looking up each part of a large file.
fn placed(text: &str, parts: Vec<(Span, Colour)>, unit: ColumnUnit) -> Vec<Token> {
    let width = |part: &str| match unit {
        ColumnUnit::Utf8 => part.len() as u32,
        ColumnUnit::Utf16 => part.encode_utf16().count() as u32,
        ColumnUnit::Character => part.chars().count() as u32,
    };
    let (mut start, mut done) = (Position::default(), 0);
    let token = |(span, colour): (Span, Colour)| {
        let mut passed = text.get(done..span.start as usize)?;
        while let Some(rest) = passed.find(['\n', '\r']).and_then(|end| passed.get(end..)) {
            passed = rest.strip_prefix("\r\n").or(rest.get(1..))?;
            start = Position { line: start.line + 1, column: 0 };
        }
        start.column += width(passed);
        done = span.start as usize;
        Some(Token { start, length: width(text.get(span.range())?), colour })
    };
    parts.into_iter().filter_map(token).collect()
}

impl Analysis {
    /// The parts that overlap `bytes`, in order. None holds a line break, and no two overlap.
    pub fn colours(&self, file: &Arc<File>, bytes: Range<usize>, unit: ColumnUnit) -> Vec<Token> {
        let (names, wanted) = (self.names(file), Span::new(file.id, bytes));
        let colour = |&Occurrence { span, entity, role }: &Occurrence| {
            let entity = &names[entity];
            let colour = Colour::Name {
                kind: entity.kind,
                is_in_interface: entity.exposure != Exposure::Local,
                is_declaration: entity.declaration == Some(span),
                is_written: role == Role::Write,
                is_predefined: entity.declaration.is_none(),
            };
            (span, colour)
        };
        let mut parts: Vec<_> =
            names.occurrences.iter().filter(|found| found.span.overlaps(wanted)).map(colour).collect();
        for (span, colour) in self.navigation(file).map(|language| language.lexemes(file)).unwrap_or_default() {
            let mut start = span.start as usize;
            for line in file.document.as_str().get(span.range()).unwrap_or_default().split(['\n', '\r']) {
                let part = Span::new(file.id, start..start + line.len());
                parts.extend((!line.is_empty() && part.overlaps(wanted)).then_some((part, colour)));
                start += line.len() + 1;
            }
        }
        // The sort is stable, so a net that is spelt like a keyword stays a net.
        parts.sort_by_key(|(span, _)| span.start);
        parts.dedup_by(|later, earlier| later.0.start < earlier.0.end);
        placed(file.document.as_str(), parts, unit)
    }
}
