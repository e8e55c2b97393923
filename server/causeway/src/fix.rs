//! `causeway fix`.

use std::io::{self, Write};

use causeway_ide::{Budget, FixKind};

use crate::arguments::{Fix, Kind};
use crate::inputs::Inputs;
use crate::report::harmless;
use crate::status::{Failure, Status};

pub fn run(arguments: Fix) -> Result<Status, Failure> {
    let inputs = Inputs::one_file(&arguments.file, arguments.flags.settings())?;
    let kind = match arguments.kind {
        Kind::Versions => FixKind::Versions,
        Kind::Acyclic => FixKind::Acyclic,
    };
    let file = inputs.files.first().ok_or_else(|| Failure("there is no file".into()))?;
    match inputs.snapshot.fixed(file, kind, &Budget::unlimited()) {
        Ok(fixed) => {
            let text = fixed.file(file.id).map(|file| file.text().to_string()).unwrap_or_default();
            Status::Clean.after_writing(io::stdout().write_all(text.as_bytes()))
        }
        Err(reason) => {
            Status::Errors.after_writing(writeln!(io::stderr(), "error: there is no such fix: {}", harmless(&reason)))
        }
    }
}
