//! What Causeway makes of a design, through one of its two readers.

use std::process::Command;

use super::design::Design;
use crate::support::binary::{self, Saved};
use crate::support::ensure;
use crate::support::trace::{self, Instant};

pub struct Reading {
    pub reader: &'static str,
    pub verdict: String,
    pub witness_length: Option<usize>,
    pub trace: Vec<Instant>,
}

impl Reading {
    pub fn new(reader: &'static str, design: &Design, stimulus: &[Vec<usize>]) -> Result<Reading, String> {
        let saved = Saved::named("top.sv", &design.text())?;
        let report = binary::check_with(&saved.path, &["--yosys", reader])?;
        let unit = report.with_verdict("accepted").or_else(|_| report.with_verdict("non-constructive"));
        let unit = unit.map_err(|_| format!("{reader} neither accepts nor rejects it: {report:?}"))?;

        let inputs =
            Saved::named("inputs.trace", &String::from_iter(stimulus.iter().map(|values| line(design, values))))?;
        let mut command = Command::new(env!("CARGO_BIN_EXE_causeway"));
        command.arg("simulate").arg(&saved.path).args(["--yosys", reader, "--inputs"]).arg(&inputs.path);
        let output = command.output().map_err(|error| format!("cannot run the binary: {error}"))?;
        let trace = trace::parse(&String::from_utf8_lossy(&output.stdout));
        let has_ended = trace.len() == stimulus.len() || trace.last().is_some_and(Instant::fails);
        ensure(has_ended, || format!("with {reader}, simulate stops: {}", String::from_utf8_lossy(&output.stderr)))?;
        Ok(Reading {
            reader,
            verdict: unit.verdict.clone(),
            witness_length: unit.witness.as_ref().map(Vec::len),
            trace,
        })
    }
}

fn line(design: &Design, values: &[usize]) -> String {
    let mut line = String::new();
    for (input, value) in design.inputs.iter().zip(values) {
        for bit in (0..input.width).filter(|bit| value >> bit & 1 == 1) {
            line += &if input.width == 1 { format!("{} ", input.name) } else { format!("{}[{bit}] ", input.name) };
        }
    }
    line + "=>\n"
}
