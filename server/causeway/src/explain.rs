//! `causeway explain`.

use std::io::{self, Write};

use causeway_analysis::TimeLimit;
use causeway_prove::Budget;
use causeway_source::{Diagnostic, visible};

use crate::arguments::Explain;
use crate::inputs::Inputs;
use crate::status::{Failure, Status};
use crate::unit::fail_with;

pub fn run(arguments: Explain) -> Result<Status, Failure> {
    let inputs = Inputs::one_file(&arguments.file, arguments.flags.0.clone())?;
    let (analysis, name) = (&inputs.analysis, &arguments.signal);
    let texts: Vec<String> =
        inputs.files.iter().flat_map(|file| analysis.explain(file, name, TimeLimit::Full)).collect();
    let mut errors = analysis.check(&inputs.files, None, &Budget::unlimited(), &mut |_| {})?.diagnostics;
    errors.retain(|diagnostic: &Diagnostic| diagnostic.is_error() && diagnostic.witness.is_none());
    if texts.is_empty() && errors.is_empty() {
        let near = inputs.files.iter().find_map(|file| analysis.nearest_signal(file, name));
        let advice = near.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
        return Err(Failure(format!("`{}` declares nothing named `{name}`{advice}", arguments.file.display())));
    }
    let text = texts.join("\n\n===\n\n");
    let written = text.lines().try_for_each(|line| writeln!(io::stdout(), "{}", visible(line)));
    // Without a valid design there is little to say, and the errors tell why.
    if errors.is_empty() { Status::Clean.after_writing(written) } else { fail_with(&inputs, &errors) }
}
