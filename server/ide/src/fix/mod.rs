//! Fixes. Each is proposed as edits, and offered only once the edited text has been parsed and proved.

mod actions;
mod acyclic;
mod acyclic_netlist;
mod equivalence;
mod patient;
mod plain;
mod remedies;
mod versions;
mod waiver;
mod whole_file;

use causeway_source::Edits;

pub(crate) use actions::RememberedFixes;
pub use actions::{Action, Purpose};
pub use whole_file::Rewrite;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FixKind {
    Versions,
    Delay,
    WeakAbort,
    Acyclic,
    Waiver,
}

#[derive(Clone, Debug)]
pub struct Fix {
    pub kind: FixKind,
    pub title: String,
    pub edits: Edits,
}

/// Why there is no fix, as a clause for the user.
pub type Declined = String;
