//! A fix, or the reason why there is none.

use causeway_source::Edits;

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
