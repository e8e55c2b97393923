//! The `causeway` binary: the command line and the language server, both thin, both over `causeway_analysis`.

mod arguments;
mod check;
mod disk;
mod explain;
mod export;
mod fix;
mod flags;
mod help;
mod inputs;
mod lsp;
mod manual;
mod progress;
mod report;
mod simulate;
mod status;
mod trace;
mod unit;

use std::io::Write;
use std::process::ExitCode;

use causeway_languages::LANGUAGES;
use causeway_source::visible;

use crate::arguments::{Arguments, Command};
use crate::status::{Failure, Status};

fn main() -> ExitCode {
    let command = Arguments::read().command;
    let thread = std::thread::Builder::new().stack_size(causeway_source::STACK_SIZE).spawn(|| match command {
        Command::Check(arguments) => check::run(arguments),
        Command::Simulate(arguments) => simulate::run(arguments),
        Command::Explain(arguments) => explain::run(arguments),
        Command::Fix(arguments) => fix::run(arguments),
        Command::Export(arguments) => export::run(arguments),
        Command::Lsp { stdio: _ } => lsp::run(),
        Command::Codes { code } => help::codes(code),
        Command::Completions { shell } => help::completions(shell),
    });
    let result = match thread.map(|thread| thread.join()) {
        Ok(Ok(result)) => result,
        Ok(Err(_)) => Err(Failure("this is a fault in Causeway; please report it, with the message above".into())),
        Err(error) => Err(Failure(format!("cannot start a thread: {error}"))),
    };
    LANGUAGES.toolchains().for_each(|toolchain| toolchain.stop());
    let status = result.unwrap_or_else(|Failure(message)| {
        // There is nowhere left to report a failure to write this.
        let _ = writeln!(std::io::stderr(), "error: {}", visible(&message));
        Status::Unusable
    });
    ExitCode::from(status as u8)
}
