//! `causeway simulate`.

use std::fs;
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;

use causeway_circuit::{Design, Dialect, Event, Stop};

use crate::arguments::Simulate;
use crate::inputs::Inputs;
use crate::report::harmless;
use crate::status::{Failure, Status};
use crate::trace::{self, Lines};
use crate::unit::{fail_with, with_design};

pub fn run(arguments: Simulate) -> Result<Status, Failure> {
    let (name, reader): (_, Box<dyn BufRead>) = match arguments.inputs.filter(|path| path != Path::new("-")) {
        Some(path) => {
            let name = path.display().to_string();
            let file = fs::File::open(path).map_err(|error| Failure(format!("cannot read `{name}`: {error}")))?;
            (name, Box::new(BufReader::new(file)))
        }
        None => ("standard input".into(), Box::new(io::stdin().lock())),
    };
    with_design(&arguments.unit, |inputs, design| replay(design, Lines::new(reader), &name, inputs))
}

/// Answers each line before it reads the next, so that a person or a program can converse with it.
fn replay(design: &Design, lines: Lines, trace_name: &str, inputs: &Inputs) -> Result<Status, Failure> {
    let (mut machine, mut instant) = (design.start(), 0);
    let parse = if design.dialect == Dialect::Circuit { trace::parse_nets } else { trace::parse };
    for (line, number) in lines.zip(1_u64..) {
        let bad_line = |reason: String| Failure(format!("{trace_name}, line {number}: {reason}"));
        let Some(events) = parse(&line.map_err(bad_line)?).map_err(bad_line)? else { continue };
        instant += 1;
        match machine.react(&events) {
            Ok(outputs) => {
                if let Err(error) = print(&events, outputs.iter().map(Event::to_string)) {
                    return Status::Clean.after_writing(Err(error));
                }
            }
            Err(Stop::Unsettled) => {
                let written = print(&events, ["!causality-error".to_owned()].into_iter()).and_then(|()| {
                    writeln!(io::stderr(), "error: instant {instant} does not settle; `causeway check` shows the cycle")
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
    writeln!(io::stdout(), "{}", harmless(&words.join(" ")))
}
