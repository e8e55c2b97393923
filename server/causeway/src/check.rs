//! `causeway check`.

use std::io::{self, BufWriter, Write};

use causeway_analysis::{CheckEvent, Report};
use causeway_prove::Budget;
use causeway_workspace::Verdict;

use crate::arguments::{Check, Format};
use crate::flags::has_file_lists;
use crate::inputs::Inputs;
use crate::progress::showing_progress;
use crate::report::{human, json, sarif};
use crate::status::{Failure, Status};

pub fn run(arguments: Check) -> Result<Status, Failure> {
    let (settings, here) = (arguments.flags.0.clone(), [".".into()]);
    let paths = if arguments.paths.is_empty() && !has_file_lists(&settings) { &here } else { &arguments.paths[..] };
    let inputs = Inputs::gather(paths, settings, false)?.with_listed_files(true);
    let mut output = BufWriter::new(anstream::AutoStream::auto(io::stdout()));
    let is_streamed = matches!(arguments.format, Format::Human);
    let (mut printer, mut written) = (human::Printer::new(&inputs), Ok(()));
    let report = showing_progress(is_streamed, |progress| {
        inputs.analysis.check(&inputs.files, arguments.main.as_deref(), &Budget::unlimited(), &mut |event| {
            match event {
                CheckEvent::Progress { awaited, done, total } => progress.update(awaited, done, total),
                CheckEvent::Result { diagnostics, unit } if is_streamed && written.is_ok() => {
                    written = progress.hidden_during(|| {
                        printer.write_result(&mut output, diagnostics, unit).and_then(|()| output.flush())
                    });
                }
                // After a closed pipe the check goes on, since the status depends on all units.
                CheckEvent::Result { .. } => {}
            }
        })
    })?;
    let written = written.and_then(|()| match arguments.format {
        Format::Human => printer.write_summary(&mut output, &report.units),
        Format::Json => json::write_report(&mut output, &inputs, &report),
        Format::Sarif => sarif::write_report(&mut output, &inputs, &report),
    });
    status(&report).after_writing(written.and_then(|()| output.flush()))
}

fn status(report: &Report) -> Status {
    let has = |verdict| report.units.iter().any(|unit| unit.verdict == verdict);
    match Status::of(&report.diagnostics) {
        Status::Clean | Status::Undecided if has(Verdict::Invalid) || has(Verdict::NonConstructive) => Status::Errors,
        Status::Clean if has(Verdict::Unknown) => Status::Undecided,
        status => status,
    }
}
