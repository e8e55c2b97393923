//! For the commands that work on one unit: finding it, and saying why there is none.

use causeway_analysis::NoDesign;
use causeway_circuit::Design;
use causeway_source::Diagnostic;

use crate::arguments::OneUnit;
use crate::inputs::{Inputs, listed};
use crate::report::human;
use crate::status::{Failure, Status};

pub fn with_design(
    unit: &OneUnit,
    work: impl FnOnce(&Inputs, &Design) -> Result<Status, Failure>,
) -> Result<Status, Failure> {
    let inputs = Inputs::gather(&unit.files, unit.flags.0.clone(), false)?.with_listed_files(unit.may_be_listed());
    match inputs.analysis.design(&inputs.files, unit.main.as_deref()) {
        Ok(design) => work(&inputs, &design),
        Err(reason) => refuse(&inputs, reason),
    }
}

pub fn refuse(inputs: &Inputs, reason: NoDesign) -> Result<Status, Failure> {
    match reason {
        NoDesign::UnknownMain(unknown) => Err(unknown.into()),
        NoDesign::Choice(names) if names.is_empty() => Err(Failure("there is no module or model".into())),
        NoDesign::Choice(names) => Err(Failure(format!("choose the unit with `--main`: one of {}", listed(&names)))),
        NoDesign::Invalid(diagnostics) => fail_with(inputs, &diagnostics),
    }
}

pub fn fail_with(inputs: &Inputs, diagnostics: &[Diagnostic]) -> Result<Status, Failure> {
    Status::of(diagnostics).after_writing(human::write_diagnostics(&mut anstream::stderr(), inputs, diagnostics))
}
