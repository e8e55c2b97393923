//! The commands and their flags.

use std::path::PathBuf;
use std::time::Duration;

use causeway_ide::Settings;
use clap::{Args, Parser, Subcommand, ValueEnum};

const EXIT_STATUSES: &str = "Exit status: 0 no errors; 1 errors found; 2 wrong usage or an unreadable file; \
    3 no errors, but something is undecided.";

#[derive(Parser)]
#[command(name = "causeway", version, about, after_help = EXIT_STATUSES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Check files and folders for causality errors
    #[command(after_help = EXIT_STATUSES)]
    Check(Check),
    /// Run a trace of inputs, and print it with its outputs
    Simulate(Simulate),
    /// Run the language server on standard input and output
    Lsp {
        /// Ignored; some editors pass it
        #[arg(long)]
        stdio: bool,
    },
}

#[derive(Args)]
pub struct Check {
    /// Files and folders
    #[arg(value_name = "PATH", default_value = ".")]
    pub paths: Vec<PathBuf>,
    /// Check only this module, with those that it runs
    #[arg(long, value_name = "NAME")]
    pub main: Option<String>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = Format::Human)]
    pub format: Format,
    /// Time for the proofs of each unit [default: from causeway.toml, or 30]
    #[arg(long, value_name = "SECONDS", value_parser = timeout, allow_negative_numbers = true)]
    pub timeout: Option<Duration>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Human,
    Json,
}

#[derive(Args)]
pub struct Simulate {
    /// The files of the program
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// The module to run, if there are several
    #[arg(long, value_name = "NAME")]
    pub main: Option<String>,
    /// A file with the inputs of one instant on each line [default: standard input]
    #[arg(long, value_name = "TRACE")]
    pub inputs: Option<PathBuf>,
}

fn timeout(text: &str) -> Result<Duration, &'static str> {
    Settings::timeout_of(text.parse().ok())
}
