//! The JSON report. Scripts rely on it: add fields, never rename one.

use std::io::{self, Write};

use causeway_analysis::{Report, UnitReport};
use causeway_source::{ColumnUnit, Diagnostic, Span, is_hidden};
use causeway_workspace::File;
use serde_json::{Value, json};

use crate::inputs::Inputs;

pub fn write_report(output: &mut impl Write, inputs: &Inputs, report: &Report) -> io::Result<()> {
    let units: Vec<_> = report.units.iter().map(|each| unit(inputs, each)).collect();
    let diagnostics: Vec<_> = report.diagnostics.iter().map(|each| diagnostic(inputs, each)).collect();
    write_value(output, &json!({"version": 1, "units": units, "diagnostics": diagnostics}))
}

/// Hidden characters are written as escapes: a parser gets them back, and a terminal never sees them.
pub(super) fn write_value(output: &mut impl Write, value: &Value) -> io::Result<()> {
    let mut text = String::new();
    for character in format!("{value:#}").chars() {
        if character != '\n' && is_hidden(character) {
            text += &format!("\\u{:04x}", u32::from(character));
        } else {
            text.push(character);
        }
    }
    writeln!(output, "{text}")
}

/// The line and column of the start, and of the end. They count from 1, and columns count characters.
pub(super) fn bounds(file: &File, span: Span) -> [u32; 4] {
    let [start, end] =
        [span.start, span.end].map(|offset| file.text().position(offset as usize, ColumnUnit::Character));
    [start.line, start.column, end.line, end.column].map(|count| count + 1)
}

fn unit(inputs: &Inputs, unit: &UnitReport) -> Value {
    let fields = [
        ("name", json!(unit.name)),
        ("verdict", json!(unit.verdict.name())),
        ("witness", json!(unit.witness)),
        ("witness_is_shortest", json!(unit.witness.as_ref().map(|_| !unit.witness_may_not_be_shortest))),
        ("unsettled", json!(unit.unsettled)),
        ("assumed", json!(unit.premises)),
    ];
    placed(inputs, unit.span, fields)
}

fn diagnostic(inputs: &Inputs, diagnostic: &Diagnostic) -> Value {
    let related =
        diagnostic.related.iter().map(|step| placed(inputs, step.span, [("message", json!(step.message.as_ref()))]));
    let fields = [
        ("severity", json!(diagnostic.severity.name())),
        ("code", json!(diagnostic.code.name())),
        ("message", json!(diagnostic.message)),
        ("label", json!(diagnostic.label)),
        ("related", related.collect()),
        ("notes", json!(diagnostic.notes)),
        ("help", json!(diagnostic.help)),
        ("witness", json!(diagnostic.witness)),
        ("witness_is_shortest", json!(diagnostic.witness.as_ref().map(|_| !diagnostic.witness_may_not_be_shortest))),
    ];
    placed(inputs, diagnostic.span, fields)
}

fn placed(inputs: &Inputs, span: Span, fields: impl IntoIterator<Item = (&'static str, Value)>) -> Value {
    let place = inputs.analysis.file(span.file).map(|file| {
        let [line, column, end_line, end_column] = bounds(&file, span);
        [
            ("file", json!(inputs.name(&file))),
            ("line", json!(line)),
            ("column", json!(column)),
            ("end_line", json!(end_line)),
            ("end_column", json!(end_column)),
        ]
    });
    place.into_iter().flatten().chain(fields).collect()
}
