//! The JSON report. Scripts rely on it: add fields, never rename one.

use std::io::{self, Write};

use causeway_ide::{Report, Unit};
use causeway_source::{ColumnUnit, Diagnostic, Span};
use serde_json::{Value, json};

use crate::inputs::Inputs;

pub fn write_report(output: &mut impl Write, inputs: &Inputs, report: &Report) -> io::Result<()> {
    let units: Vec<_> = report.units.iter().map(|each| unit(inputs, each)).collect();
    let diagnostics: Vec<_> = report.diagnostics.iter().map(|each| diagnostic(inputs, each)).collect();
    writeln!(output, "{:#}", json!({"version": 1, "units": units, "diagnostics": diagnostics}))
}

fn unit(inputs: &Inputs, unit: &Unit) -> Value {
    let fields = [
        ("name", json!(unit.name)),
        ("verdict", json!(unit.verdict.name())),
        ("witness", json!(unit.witness)),
        ("unsettled", json!(unit.unsettled)),
        ("assumed", json!(unit.premises)),
    ];
    placed(inputs, unit.span, fields)
}

fn diagnostic(inputs: &Inputs, diagnostic: &Diagnostic) -> Value {
    let related = diagnostic.related.iter().map(|step| placed(inputs, step.span, [("message", json!(step.message))]));
    let fields = [
        ("severity", json!(diagnostic.severity.name())),
        ("code", json!(diagnostic.code.name())),
        ("message", json!(diagnostic.message)),
        ("label", json!(diagnostic.label)),
        ("related", related.collect()),
        ("notes", json!(diagnostic.notes)),
        ("help", json!(diagnostic.help)),
        ("witness", json!(diagnostic.witness)),
    ];
    placed(inputs, diagnostic.span, fields)
}

fn placed(inputs: &Inputs, span: Span, fields: impl IntoIterator<Item = (&'static str, Value)>) -> Value {
    let place = inputs.snapshot.file(span.file).map(|file| {
        let [start, end] =
            [span.start, span.end].map(|offset| file.text().position(offset as usize, ColumnUnit::Character));
        [
            ("file", json!(inputs.name(&file))),
            ("line", json!(start.line + 1)),
            ("column", json!(start.column + 1)),
            ("end_line", json!(end.line + 1)),
            ("end_column", json!(end.column + 1)),
        ]
    });
    place.into_iter().flatten().chain(fields).collect()
}
