//! `causeway export`.

use std::io::{self, Write};

use causeway_analysis::judged_circuit;
use causeway_circuit::{AigerForm, Design, Picture, write_aiger, write_blif, write_dot, write_svg};
use causeway_source::{Code, Diagnostic};

use crate::arguments::{Export, OneUnit, Target};
use crate::disk::write_whole;
use crate::inputs::Inputs;
use crate::status::{Failure, Status};
use crate::unit::{fail_with, refuse, with_design};

pub fn run(arguments: Export) -> Result<Status, Failure> {
    let path = arguments.output.filter(|path| path.as_os_str() != "-");
    if let Some(path) = path
        .as_ref()
        .filter(|path| arguments.unit.files.iter().any(|file| same_file::is_same_file(file, path).unwrap_or(false)))
    {
        return Err(Failure(format!("`{}` is an input, and would be lost", path.display())));
    }
    let is_text = path.as_ref().and_then(|path| path.extension()).is_some_and(|end| end.eq_ignore_ascii_case("aag"));
    let deliver = |write: &dyn Fn(&mut Vec<u8>) -> io::Result<()>| {
        let mut bytes = Vec::new();
        Status::Clean.after_writing(write(&mut bytes).and_then(|()| match &path {
            Some(path) => write_whole(path, &bytes),
            None => io::stdout().write_all(&bytes),
        }))
    };
    let (unit, form) = (&arguments.unit, if is_text { AigerForm::Text } else { AigerForm::Binary });
    match arguments.to {
        Target::Blif => with_whole_design(unit, |_, design| deliver(&|bytes| write_blif(design, bytes))),
        Target::Aiger => with_whole_design(unit, |inputs, design| match judged_circuit(design) {
            Ok(circuit) => deliver(&|bytes| write_aiger(design, &circuit, form, bytes)),
            Err(unknown_loops) => fail_with(inputs, &unknown_loops),
        }),
        Target::Dot => with_pictures(unit, |pictures| deliver(&|bytes| write_dot(pictures, bytes))),
        Target::Svg => with_pictures(unit, |pictures| deliver(&|bytes| write_svg(pictures, bytes))),
    }
}

fn with_whole_design(
    unit: &OneUnit,
    work: impl FnOnce(&Inputs, &Design) -> Result<Status, Failure>,
) -> Result<Status, Failure> {
    with_design(unit, |inputs, design| {
        let Some((.., cut)) = design.overrun() else { return work(inputs, design) };
        fail_with(
            inputs,
            &[Diagnostic::new(Code::InstantaneousLoop, cut, "a loop that need not pause has no circuit to export")],
        )
    })
}

fn with_pictures(unit: &OneUnit, work: impl FnOnce(&[Picture]) -> Result<Status, Failure>) -> Result<Status, Failure> {
    let inputs = Inputs::gather(&unit.files, unit.flags.0.clone(), true)?.with_listed_files(unit.may_be_listed());
    match inputs.analysis.pictures(&inputs.files, unit.main.as_deref(), &|file| inputs.name(file)) {
        Ok((pictures, 0)) => work(&pictures),
        Ok((pictures, left_out)) => {
            let _ = writeln!(io::stderr(), "note: {left_out} more loops are not drawn");
            work(&pictures)
        }
        Err(reason) => refuse(&inputs, reason),
    }
}
