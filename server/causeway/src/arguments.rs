//! The commands and their flags.

use std::path::PathBuf;

use causeway_source::{Code, visible};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;

use crate::flags::{FILE_LISTS, SettingFlags};

const EXIT_STATUSES: &str = "Exit status: 0 no errors; 1 errors found; 2 wrong usage or an unreadable file; \
    3 no errors, but something is undecided.";

#[derive(Parser)]
#[command(name = "causeway", version, propagate_version = true, about, after_help = EXIT_STATUSES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

impl Arguments {
    /// Exits on wrong usage. That message repeats an argument, which may be a file's name that the shell filled in.
    pub fn read() -> Arguments {
        Arguments::try_parse().unwrap_or_else(|error| {
            let spelled_out = std::env::args_os().map(|argument| visible(&argument.to_string_lossy()));
            Arguments::try_parse_from(spelled_out).err().unwrap_or(error).exit()
        })
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Check files and folders for causality errors
    #[command(after_help = EXIT_STATUSES)]
    Check(Check),
    /// Run a trace of inputs, and print it with its outputs
    Simulate(Simulate),
    /// Print what the hover shows for a signal or a net
    Explain(Explain),
    /// Print the file with its loops cured, by a rewrite that is proved
    Fix(Fix),
    /// Write a unit's circuit, its safety problem, or a picture of its loops
    Export(Export),
    /// Run the language server on standard input and output
    Lsp {
        /// Ignored; some editors pass it
        #[arg(long)]
        stdio: bool,
    },
    /// Tell what a diagnostic code means, or list the codes
    Codes {
        /// Such as non-constructive
        #[arg(value_parser = code(), hide_possible_values = true)]
        code: Option<Code>,
    },
    /// Print a script that completes these commands in a shell
    Completions { shell: Shell },
}

#[derive(Args)]
pub struct Check {
    /// Files and folders [default: the files of the lists, or else the current folder]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Check only this module, with those that it runs
    #[arg(long, value_name = "NAME")]
    pub main: Option<String>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = Format::Human)]
    pub format: Format,
    #[command(flatten)]
    pub flags: SettingFlags,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    /// Excerpts of the source, for people
    Human,
    /// One object with the units and the diagnostics, for scripts
    Json,
    /// SARIF 2.1.0, for code scanning services
    Sarif,
}

#[derive(Args)]
pub struct OneUnit {
    /// The files of the design
    #[arg(value_name = "FILE", required_unless_present = FILE_LISTS)]
    pub files: Vec<PathBuf>,
    /// The module or model, if there are several
    #[arg(long, value_name = "NAME")]
    pub main: Option<String>,
    #[command(flatten)]
    pub flags: SettingFlags,
}

impl OneUnit {
    /// Files that are named without `--main` hold the unit, and the lists only add what it needs.
    pub fn may_be_listed(&self) -> bool {
        self.files.is_empty() || self.main.is_some()
    }
}

#[derive(Args)]
pub struct Explain {
    /// The file that declares it
    pub file: PathBuf,
    /// The name of a signal or a net
    pub signal: String,
    #[command(flatten)]
    pub flags: SettingFlags,
}

#[derive(Args)]
pub struct Fix {
    /// The file to rewrite
    pub file: PathBuf,
    /// The kind of rewrite
    #[arg(long, value_enum, default_value_t = Kind::Versions)]
    pub kind: Kind,
    /// Replace the files instead of printing the result
    #[arg(long, conflicts_with = "diff")]
    pub write: bool,
    /// Print the changes to every file as a unified diff
    #[arg(long)]
    pub diff: bool,
    #[command(flatten)]
    pub flags: SettingFlags,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Kind {
    /// Split signals into versions, so that a test does not wait for the emissions that follow it
    Versions,
    /// Test `pre(S)` or read `pre(?S)` at the fewest places, which delays by an instant
    Delay,
    /// Let a body that triggers its own abort finish the instant
    WeakAbort,
    /// Remove safe loops, for the tools that refuse them
    Acyclic,
}

#[derive(Args)]
pub struct Export {
    #[command(flatten)]
    pub unit: OneUnit,
    /// What to write
    #[arg(long, value_enum)]
    pub to: Target,
    /// Where to write it [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Target {
    /// The circuit, as one flat model
    Blif,
    /// A safety problem whose output rises when the design does not settle; as text if FILE ends in .aag
    Aiger,
    /// A picture of its loops, for Graphviz
    Dot,
    /// A picture of its loops
    Svg,
}

#[derive(Args)]
pub struct Simulate {
    #[command(flatten)]
    pub unit: OneUnit,
    /// A file with the inputs of one instant on each line [default: standard input]
    #[arg(long, value_name = "TRACE")]
    pub inputs: Option<PathBuf>,
    /// Also write the run, with all its signals, for a waveform viewer
    #[arg(long, value_name = "FILE")]
    pub vcd: Option<PathBuf>,
}

fn code() -> impl TypedValueParser<Value = Code> {
    PossibleValuesParser::new(Code::ALL.iter().map(|code| code.name()))
        .try_map(|name| Code::ALL.iter().copied().find(|code| code.name() == name).ok_or("there is no such code"))
}
