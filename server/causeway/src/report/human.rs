//! The report for people. It is always styled; the stream drops the styles where they are not wanted.

use std::collections::HashSet;
use std::io::{self, Write};

use annotate_snippets::renderer::AnsiColor;
use annotate_snippets::{Group, Level, Origin, Renderer};
use causeway_analysis::UnitReport;
use causeway_source::{Code, Diagnostic, Severity, quoted, visible, visible_lines};
use causeway_workspace::Verdict;

use super::excerpt::{MOST_PLACES, excerpts};
use crate::inputs::{Inputs, extensions};

const SUMMARY_ORDER: [Verdict; 5] =
    [Verdict::Acyclic, Verdict::Constructive, Verdict::NonConstructive, Verdict::Unknown, Verdict::Invalid];

/// Writes a report piece by piece.
pub struct Printer<'a> {
    inputs: &'a Inputs,
    explained: HashSet<Code>,
    is_after_verdict: bool,
}

impl<'a> Printer<'a> {
    pub fn new(inputs: &'a Inputs) -> Printer<'a> {
        Printer { inputs, explained: HashSet::new(), is_after_verdict: false }
    }

    pub fn write_result(
        &mut self,
        output: &mut impl Write,
        diagnostics: &[&Diagnostic],
        unit: Option<&UnitReport>,
    ) -> io::Result<()> {
        diagnostics.iter().try_for_each(|diagnostic| self.write_diagnostic(output, diagnostic))?;
        let Some(unit) = unit else { return Ok(()) };
        let file = self.inputs.analysis.file(unit.span.file).map(|file| self.inputs.name(&file)).unwrap_or_default();
        writeln!(output, "{}: {} is {}", visible(&file), quoted(&unit.name), styled(unit.verdict))?;
        let notes = diagnostics.iter().flat_map(|diagnostic| &diagnostic.notes);
        for premise in unit.premises.iter().filter(|premise| !notes.clone().any(|note| note.ends_with(*premise))) {
            writeln!(output, "  it is assumed that {}", visible(premise))?;
        }
        self.is_after_verdict = true;
        Ok(())
    }

    pub fn write_summary(&self, output: &mut impl Write, units: &[UnitReport]) -> io::Result<()> {
        let counts = SUMMARY_ORDER.into_iter().filter_map(|verdict| {
            let count = units.iter().filter(|unit| unit.verdict == verdict).count();
            (count > 0).then(|| format!("{count} {}", styled(verdict)))
        });
        let counts = counts.collect::<Vec<_>>().join(", ");
        match units.len() {
            0 if self.inputs.files.is_empty() => writeln!(output, "nothing to check: found no {}", extensions()),
            0 if self.inputs.has_testbench() => {
                writeln!(output, "nothing to check: found only testbenches, and `--main` names none of them")
            }
            0 => writeln!(output, "nothing to check: found no module"),
            1 => writeln!(output, "1 unit: {counts}"),
            total => writeln!(output, "{total} units: {counts}"),
        }
    }

    /// The first of each code points to its entry in the manual.
    fn write_diagnostic(&mut self, output: &mut impl Write, diagnostic: &Diagnostic) -> io::Result<()> {
        if std::mem::take(&mut self.is_after_verdict) {
            writeln!(output)?;
        }
        let pointer =
            self.explained.insert(diagnostic.code).then(|| format!("see `causeway codes {}`", diagnostic.code.name()));
        let group = group(self.inputs, diagnostic).elements(pointer.map(|pointer| Level::NOTE.message(pointer)));
        writeln!(output, "{}\n", Renderer::styled().render(&[group]))
    }
}

pub fn write_diagnostics(output: &mut impl Write, inputs: &Inputs, diagnostics: &[Diagnostic]) -> io::Result<()> {
    let mut printer = Printer::new(inputs);
    diagnostics.iter().try_for_each(|diagnostic| printer.write_diagnostic(output, diagnostic))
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
            .elements(inputs.analysis.file(diagnostic.span.file).map(|file| Origin::path(visible(&inputs.name(&file)))))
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

fn styled(verdict: Verdict) -> String {
    let colour = match verdict {
        Verdict::Acyclic | Verdict::Constructive => AnsiColor::Green,
        Verdict::NonConstructive | Verdict::Invalid => AnsiColor::Red,
        Verdict::Unknown => AnsiColor::Yellow,
    };
    let style = colour.on_default().bold();
    format!("{style}{}{style:#}", verdict.name())
}
