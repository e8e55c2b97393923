//! The report in SARIF 2.1.0, for code scanning services and their viewers.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::Path;

use causeway_analysis::{Report, UnitReport};
use causeway_source::{Code, Diagnostic, Severity, Span, visible_lines};
use serde_json::{Value, json};
use tower_lsp_server::ls_types::Uri;

use super::json::{bounds, write_value};
use super::{full_text, has_steps};
use crate::disk::normalise;
use crate::inputs::Inputs;
use crate::manual;

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const ROOT: &str = "%SRCROOT%";

struct Log<'a> {
    inputs: &'a Inputs,
    /// The URI of the current folder, with its final slash.
    root: String,
    rules: Vec<Code>,
}

pub fn write_report(output: &mut impl Write, inputs: &Inputs, report: &Report) -> io::Result<()> {
    let folder = address(&normalise(Path::new("."))).ok_or_else(|| io::Error::other("the current folder is gone"))?;
    let root = format!("{}/", folder.strip_suffix('/').unwrap_or(&folder));
    let codes: BTreeSet<Code> = report.diagnostics.iter().map(|diagnostic| diagnostic.code).collect();
    let is_whole = !codes.contains(&Code::UnreadableFile) && !codes.contains(&Code::InternalError);
    let log = Log { inputs, root, rules: codes.into_iter().collect() };
    let run = json!({
        "tool": {"driver": {
            "name": "Causeway",
            "version": env!("CARGO_PKG_VERSION"),
            "rules": Value::from_iter(log.rules.iter().copied().map(rule)),
        }},
        "invocations": [{"executionSuccessful": is_whole}],
        "originalUriBaseIds": {ROOT: {"uri": log.root}},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": Value::from_iter(report.diagnostics.iter().map(|diagnostic| log.result(diagnostic))),
        "properties": {"units": Value::from_iter(report.units.iter().map(|unit| log.unit(unit)))},
    });
    write_value(output, &json!({"$schema": SCHEMA, "version": "2.1.0", "runs": [run]}))
}

impl Log<'_> {
    fn result(&self, diagnostic: &Diagnostic) -> Value {
        let place = |span, text: &str| json!({"physicalLocation": self.place(span), "message": message(text)});
        let own = place(diagnostic.span, diagnostic.label.as_ref().unwrap_or(&diagnostic.message));
        let others = || diagnostic.related.iter().map(|step| place(step.span, &step.message));
        // The schema wants the related places to differ, and a loop may pass one twice.
        let numbered = others().zip(1..).map(|(mut place, number)| {
            place["id"] = json!(number);
            place
        });
        let mut result = json!({
            "ruleId": diagnostic.code.name(),
            "ruleIndex": self.rules.partition_point(|&code| code < diagnostic.code),
            "level": level(diagnostic.severity),
            "message": message(&full_text(diagnostic)),
            "locations": [own],
            "relatedLocations": Value::from_iter(numbered),
        });
        if has_steps(diagnostic) {
            let steps = [own].into_iter().chain(others()).map(|place| json!({"location": place}));
            result["codeFlows"] = json!([{"threadFlows": [{"locations": Value::from_iter(steps)}]}]);
        }
        if let Some(witness) = &diagnostic.witness {
            result["properties"] =
                json!({"witness": witness, "witnessIsShortest": !diagnostic.witness_may_not_be_shortest});
        }
        result
    }

    fn unit(&self, unit: &UnitReport) -> Value {
        let place = self.place(unit.span);
        json!({"name": unit.name, "verdict": unit.verdict.name(), "assumed": unit.premises, "physicalLocation": place})
    }

    fn place(&self, span: Span) -> Option<Value> {
        let file = self.inputs.analysis.file(span.file)?;
        let uri = address(file.location.path()?)?;
        let artifact = match uri.strip_prefix(&self.root) {
            Some(relative) => json!({"uri": relative, "uriBaseId": ROOT}),
            None => json!({"uri": uri}),
        };
        let [line, column, end_line, end_column] = bounds(&file, span);
        let region = json!({"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column});
        Some(json!({"artifactLocation": artifact, "region": region}))
    }
}

fn rule(code: Code) -> Value {
    let entry = with_braces_doubled(&manual::entry(code));
    let mut rule = json!({
        "id": code.name(),
        "shortDescription": message(&manual::summary(code)),
        "help": {"text": entry, "markdown": entry},
        "defaultConfiguration": {"level": level(code.usual_severity())},
    });
    if let Some(address) = manual::address(code) {
        rule["helpUri"] = json!(address.as_str());
    }
    rule
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information | Severity::Hint => "note",
    }
}

/// Even in plain text `[words](target)` is a link. Where none can form, a name such as `bus[3]` is left as it is.
fn message(text: &str) -> Value {
    let mut text = with_braces_doubled(&visible_lines(text));
    if text.contains("](") {
        text = text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]");
    }
    json!({"text": text})
}

/// Single ones are placeholders.
fn with_braces_doubled(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

fn address(path: &Path) -> Option<String> {
    Uri::from_file_path(path).map(|uri| uri.as_str().to_owned())
}
