//! `causeway export`.

use std::io::{self, Write};

use causeway_circuit::{AigerForm, write_aiger, write_blif};
use causeway_ide::judged_circuit;

use crate::arguments::{Export, Target};
use crate::disk::{normalise, write_whole};
use crate::status::{Failure, Status};
use crate::unit::{fail_with, with_design};

pub fn run(arguments: Export) -> Result<Status, Failure> {
    let path = arguments.output.filter(|path| path.as_os_str() != "-");
    if let Some(path) =
        path.as_ref().filter(|path| arguments.unit.files.iter().any(|file| normalise(file) == normalise(path)))
    {
        return Err(Failure(format!("`{}` is an input, and would be lost", path.display())));
    }
    let is_text = path.as_ref().and_then(|path| path.extension()).is_some_and(|end| end.eq_ignore_ascii_case("aag"));
    with_design(&arguments.unit, |inputs, design| {
        let mut bytes = Vec::new();
        let written = match arguments.to {
            Target::Blif => write_blif(design, &mut bytes),
            Target::Aiger => match judged_circuit(design) {
                Ok(circuit) => {
                    write_aiger(design, &circuit, if is_text { AigerForm::Text } else { AigerForm::Binary }, &mut bytes)
                }
                Err(unknown_loops) => return fail_with(inputs, &unknown_loops),
            },
        };
        Status::Clean.after_writing(written.and_then(|()| match &path {
            Some(path) => write_whole(path, &bytes),
            None => io::stdout().write_all(&bytes),
        }))
    })
}
