//! The workspace and what is known about it. No LSP types, and no I/O of its own.
//!
//! A [`Workspace`] takes changes, and its [`Snapshot`]s answer questions, on a thread with a stack of [`STACK_SIZE`].

mod check;
mod diagnose;
mod disk;
mod esterel;
mod explain;
mod file;
mod findings;
mod fix;
mod guard;
mod heritage;
mod hierarchy;
mod language;
mod ledger;
mod navigate;
mod netlist;
mod ordered;
mod outcome;
mod plan;
mod progress;
mod search;
mod settings;
mod snapshot;
mod store;
mod verilog;
mod workspace;

pub use causeway_netlist::{Format, Gates};
pub use causeway_prove::Budget;
pub use causeway_source::STACK_SIZE;
pub use check::{NoDesign, Report, Unit};
pub use diagnose::Diagnosis;
pub use disk::{Disk, Stamp};
pub use explain::{Hover, Lens, LoopView, Patience, Timeline, ValueHint};
pub use file::{File, Location};
pub use findings::{Verdict, judged_circuit};
pub use fix::{Action, Declined, Fix, FixKind, Purpose, Rewrite};
pub use guard::guarded;
pub use language::Language;
pub use navigate::{Candidate, Colour, Completion, Match, Outline, Reference, Role, Symbol, SymbolKind, Token};
pub use ordered::CheckEvent;
pub use plan::UnknownMain;
pub use settings::{FileLists, SETTINGS_FILE, Settings};
pub use snapshot::Snapshot;
pub use verilog::Yosys;
pub use workspace::{Work, Workspace};
