//! `causeway check`.

use std::io::{self, BufWriter, Write};

use causeway_ide::{Budget, Report, Verdict};

use crate::arguments::{Check, Format};
use crate::inputs::Inputs;
use crate::progress::showing_progress;
use crate::report::{human, json, sarif};
use crate::status::{Failure, Status};

pub fn run(arguments: Check) -> Result<Status, Failure> {
    let inputs = Inputs::gather(&arguments.paths, arguments.flags.settings(), false)?;
    let report = showing_progress(|on_start| {
        inputs.snapshot.check(&inputs.files, arguments.main.as_deref(), &Budget::unlimited(), on_start)
    })?;
    let mut output = BufWriter::new(anstream::AutoStream::auto(io::stdout().lock()));
    let written = match arguments.format {
        Format::Human => human::write_report(&mut output, &inputs, &report),
        Format::Json => json::write_report(&mut output, &inputs, &report),
        Format::Sarif => sarif::write_report(&mut output, &inputs, &report),
    };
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
