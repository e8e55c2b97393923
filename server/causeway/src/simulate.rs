//! `causeway simulate`.

use std::fs;
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;

use causeway_circuit::{Design, Dialect, Event, Machine, Stop, Waveform};
use causeway_languages::LANGUAGES;
use causeway_source::visible;
use causeway_workspace::SETTINGS_FILE;
use same_file::Handle;

use crate::arguments::Simulate;
use crate::disk::write_whole;
use crate::inputs::Inputs;
use crate::status::{Failure, Status};
use crate::trace::{self, Lines};
use crate::unit::{fail_with, with_design};

pub fn run(arguments: Simulate) -> Result<Status, Failure> {
    let trace = arguments.inputs.as_deref().filter(|&path| path != Path::new("-"));
    if let Some(path) = &arguments.vcd {
        check_destination(path, trace)?;
    }
    let (name, reader): (_, Box<dyn BufRead>) = match trace {
        Some(path) => {
            let name = path.display().to_string();
            let file = fs::File::open(path).map_err(|error| Failure(format!("cannot read `{name}`: {error}")))?;
            (name, Box::new(BufReader::new(file)))
        }
        None => ("standard input".into(), Box::new(io::stdin().lock())),
    };
    with_design(&arguments.unit, |inputs, design| {
        // A waveform is of one circuit, so it needs the largest from the start.
        let larger =
            std::iter::successors(Some(design), |design| arguments.vcd.as_ref().and_then(|_| design.data.unrolled()));
        let design = larger.last().unwrap_or(design);
        let (mut machine, lines) = (design.start(), Lines::new(reader));
        let Some(path) = &arguments.vcd else {
            return replay(design, &mut *machine, lines, &name, inputs, |_| Ok(()));
        };
        let (mut dump, unwritten) =
            (Vec::new(), |error: io::Error| Failure(format!("cannot write the waveform: {error}")));
        let mut waveform = Waveform::start(design, &*machine, &mut dump).map_err(unwritten)?;
        let status =
            replay(design, &mut *machine, lines, &name, inputs, |machine| waveform.record(machine).map_err(unwritten));
        write_whole(path, &dump).map_err(unwritten).and(status)
    })
}

/// Any source or settings file counts as an input, since a module may be looked up in a file that was not named.
fn check_destination(path: &Path, trace: Option<&Path>) -> Result<(), Failure> {
    if path == Path::new("-") {
        return Err(Failure("standard output holds the trace; give `--vcd` a file".into()));
    }
    let Some(target) = fs::canonicalize(path).ok().filter(|target| target.is_file()) else { return Ok(()) };
    let is_source = |path: &Path| LANGUAGES.file_types().of_path(path).is_some() || path.ends_with(SETTINGS_FILE);
    let reading = match trace {
        Some(trace) => trace.is_file().then(|| Handle::from_path(trace).ok()).flatten(),
        None => Handle::stdin().ok(),
    };
    if is_source(path) || is_source(&target) || reading.is_some() && reading == Handle::from_path(&target).ok() {
        return Err(Failure(format!("`{}` is a source, the settings or the trace, and would be lost", path.display())));
    }
    Ok(())
}

/// Answers each line before it reads the next, so that a person or a program can converse with it.
fn replay(
    design: &Design,
    machine: &mut dyn Machine,
    lines: Lines,
    trace_name: &str,
    inputs: &Inputs,
    mut record: impl FnMut(&dyn Machine) -> Result<(), Failure>,
) -> Result<Status, Failure> {
    if !design.nets.clock_edges.is_empty() {
        let edges = visible(&design.nets.clock_edges.join(", ")).to_string();
        writeln!(io::stderr(), "note: a register updates only on the lines that list its clock's edge: {edges}").ok();
    }
    let mut instant = 0;
    let parse = if design.dialect() == Dialect::Circuit { trace::parse_nets } else { trace::parse };
    for (line, number) in lines.zip(1_u64..) {
        let bad_line = |reason: String| Failure(format!("{trace_name}, line {number}: {reason}"));
        let Some(events) = parse(&line.map_err(bad_line)?).map_err(bad_line)? else { continue };
        instant += 1;
        let reaction = machine.react(&events);
        if matches!(reaction, Ok(_) | Err(Stop::Unsettled)) {
            record(machine)?;
        }
        match reaction {
            Ok(outputs) => {
                if let Err(error) = print(&events, outputs.iter().map(Event::to_string)) {
                    return Status::Clean.after_writing(Err(error));
                }
            }
            Err(Stop::Unsettled) => {
                let written = print(&events, ["!causality-error".to_owned()].into_iter()).and_then(|()| {
                    writeln!(io::stderr(), "error: instant {instant} does not settle; `causeway check` shows why")
                });
                return Status::Errors.after_writing(written);
            }
            Err(Stop::BadInput(reason)) => return Err(bad_line(reason)),
            Err(Stop::Failed(diagnostic)) => {
                let note = format!("the run stopped in instant {instant}, at line {number} of {trace_name}");
                return fail_with(inputs, &[diagnostic.with_note(note)]);
            }
        }
    }
    Ok(Status::Clean)
}

fn print(inputs: &[Event], outputs: impl Iterator<Item = String>) -> io::Result<()> {
    let words: Vec<_> = inputs.iter().map(Event::to_string).chain(["=>".to_owned()]).chain(outputs).collect();
    writeln!(io::stdout(), "{}", visible(&words.join(" ")))
}
