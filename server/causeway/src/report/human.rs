//! The report for people. It is always styled; the stream drops the styles where they are not wanted.

use std::collections::HashSet;
use std::io::{self, Write};

use annotate_snippets::renderer::{AnsiColor, Style};
use annotate_snippets::{Group, Level, Origin, Renderer};
use causeway_ide::{Report, Verdict};
use causeway_source::{Code, Diagnostic, Severity, quoted, visible, visible_lines};

use super::excerpt::{MOST_PLACES, excerpts};
use crate::inputs::{Inputs, extensions};

pub fn write_report(output: &mut impl Write, inputs: &Inputs, report: &Report) -> io::Result<()> {
    write_diagnostics(output, inputs, &report.diagnostics)?;
    for unit in &report.units {
        let file = inputs.snapshot.file(unit.span.file).map(|file| inputs.name(&file)).unwrap_or_default();
        let (style, verdict) = (style(unit.verdict), unit.verdict.name());
        writeln!(output, "{}: {} is {style}{verdict}{style:#}", visible(&file), quoted(&unit.name))?;
        let nearby = report.diagnostics.iter().filter(|diagnostic| diagnostic.span.file == unit.span.file);
        let notes = nearby.flat_map(|diagnostic| &diagnostic.notes);
        for premise in unit.premises.iter().filter(|premise| !notes.clone().any(|note| note.ends_with(*premise))) {
            writeln!(output, "  it is assumed that {}", visible(premise))?;
        }
    }
    if inputs.files.is_empty() {
        writeln!(output, "nothing to check: found no {}", extensions())?;
    } else if report.units.is_empty() {
        writeln!(output, "nothing to check: found no module")?;
    }
    Ok(())
}

/// The first of each code points to its entry in the manual.
pub fn write_diagnostics(output: &mut impl Write, inputs: &Inputs, diagnostics: &[Diagnostic]) -> io::Result<()> {
    let renderer = Renderer::styled();
    let mut explained = HashSet::new();
    diagnostics.iter().try_for_each(|diagnostic| {
        let pointer =
            explained.insert(diagnostic.code).then(|| format!("see `causeway codes {}`", diagnostic.code.name()));
        let group = group(inputs, diagnostic).elements(pointer.map(|pointer| Level::NOTE.message(pointer)));
        writeln!(output, "{}\n", renderer.render(&[group]))
    })
}

fn group(inputs: &Inputs, diagnostic: &Diagnostic) -> Group<'static> {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information => Level::INFO,
        Severity::Hint => Level::HELP,
    };
    let mut group = Group::with_title(level.primary_title(visible(&diagnostic.message)).id(diagnostic.code.name()));
    group = if diagnostic.code == Code::UnreadableFile {
        group
            .elements(inputs.snapshot.file(diagnostic.span.file).map(|file| Origin::path(visible(&inputs.name(&file)))))
    } else {
        group.elements(excerpts(inputs, diagnostic))
    };
    let left_out = (diagnostic.related.len() + 1).saturating_sub(MOST_PLACES);
    let omission =
        (left_out > 0).then(|| format!("`--format json` lists the places that are left out here: {left_out} more"));
    group
        .elements(omission.iter().chain(&diagnostic.notes).map(|note| Level::NOTE.message(visible_lines(note))))
        .elements(diagnostic.help.iter().map(|help| Level::HELP.message(visible_lines(help))))
}

fn style(verdict: Verdict) -> Style {
    let colour = match verdict {
        Verdict::Acyclic | Verdict::Constructive => AnsiColor::Green,
        Verdict::NonConstructive | Verdict::Invalid => AnsiColor::Red,
        Verdict::Unknown => AnsiColor::Yellow,
    };
    colour.on_default().bold()
}
