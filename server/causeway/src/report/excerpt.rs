//! The labelled source lines of a diagnostic.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{Annotation, AnnotationKind, Snippet};
use causeway_source::{ColumnUnit, Diagnostic, Position, Span, is_hidden, visible};
use causeway_workspace::File;

use super::has_steps;
use crate::inputs::Inputs;

/// Nobody follows a longer loop in a terminal.
pub const MOST_PLACES: usize = 24;

struct Label<'a> {
    kind: AnnotationKind,
    file: Arc<File>,
    start: Position,
    end: Position,
    text: Option<&'a str>,
}

/// Steps that share lines are hard to follow by their numbers alone, so then each that does not go down starts a new excerpt.
pub fn excerpts(inputs: &Inputs, diagnostic: &Diagnostic) -> Vec<Snippet<'static, Annotation<'static>>> {
    let label = |kind, span: Span, text| {
        let file = inputs.analysis.file(span.file)?;
        let Range { start, end } = span.range();
        let [start, end] = [start, end.max(start)].map(|offset| file.text().position(offset, ColumnUnit::Utf8));
        Some(Label { kind, file, start, end, text })
    };
    let steps =
        diagnostic.related.iter().filter_map(|step| label(AnnotationKind::Context, step.span, Some(&*step.message)));
    let first = label(AnnotationKind::Primary, diagnostic.span, diagnostic.label.as_deref());
    let labels: Vec<_> = first.into_iter().chain(steps).take(MOST_PLACES).collect();
    let lines: HashSet<_> = labels.iter().map(|label| (label.file.id, label.start.line)).collect();
    let is_ordered = labels.len() > lines.len().max(2) && has_steps(diagnostic);
    let can_share = |earlier: &Label, later: &Label| {
        earlier.file.id == later.file.id && (!is_ordered || earlier.end.line < later.start.line)
    };
    labels.chunk_by(can_share).filter_map(|labels| excerpt(inputs, labels)).collect()
}

fn excerpt(inputs: &Inputs, labels: &[Label]) -> Option<Snippet<'static, Annotation<'static>>> {
    let file = &labels.first()?.file;
    let offset = |position| file.text().offset(position, ColumnUnit::Utf8);
    let first_line = labels.iter().map(|label| label.start.line).min()?;
    let last_line = labels.iter().map(|label| label.end.line).max()?;
    let start = offset(Position { line: first_line, column: 0 });
    let end = offset(Position { line: last_line, column: u32::MAX });
    let annotations = labels.iter().map(|label| {
        label.kind.span(offset(label.start) - start..offset(label.end) - start).label(label.text.map(visible))
    });
    let snippet = Snippet::source(printable(&file.text().slice(start..end))).path(visible(&inputs.name(file)));
    Some(snippet.line_start(first_line as usize + 1).annotations(annotations))
}

/// Mends what the renderer does not: bare carriage returns, and the hidden characters above ASCII. No offset changes.
fn printable(source: &str) -> String {
    let following = source.chars().skip(1).map(Some).chain([None]);
    let mend = |(character, next)| match character {
        '\r' if next != Some('\n') => '\n',
        _ if is_hidden(character) && character.len_utf8() == 2 => '¿',
        _ if is_hidden(character) && character.len_utf8() == 3 => char::REPLACEMENT_CHARACTER,
        other => other,
    };
    source.chars().zip(following).map(mend).collect()
}
