//! `causeway codes` and `causeway completions`: the commands that tell of Causeway itself.

use std::io::{self, Write};

use causeway_source::Code;
use clap::CommandFactory;
use clap_complete::Shell;

use crate::arguments::Arguments;
use crate::manual;
use crate::status::{Failure, Status};

pub fn codes(code: Option<Code>) -> Result<Status, Failure> {
    let width = Code::ALL.iter().map(|code| code.name().len()).max().unwrap_or_default();
    let line = |&code: &Code| format!("{:width$}  {}\n", code.name(), manual::summary(code));
    print(code.map_or_else(|| Code::ALL.iter().map(line).collect(), manual::entry).as_bytes())
}

pub fn completions(shell: Shell) -> Result<Status, Failure> {
    // The generator panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), env!("CARGO_BIN_NAME"), &mut script);
    print(&script)
}

fn print(bytes: &[u8]) -> Result<Status, Failure> {
    Status::Clean.after_writing(io::stdout().write_all(bytes))
}
