//! The fixes that a language can have. It has none unless it says so, and a waiver needs nothing of it.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use causeway_prove::Budget;
use causeway_source::{Edits, FileId, Span};
use causeway_workspace::{File, Snapshot};

use super::proposal::{Declined, Fix, FixKind};
use super::target::FixTarget;
use super::whole_file::Rewrite;

/// In an editor, so that a slow kind of fix does not crowd out the others.
pub const TIME_FOR_A_KIND: Duration = Duration::from_secs(4);
pub const NO_SUCH_FIX: &str = "this language has no such fix";

pub trait Fixes: Sync {
    /// For the failing loop through `places`, as it is seen in `file`. The best comes first.
    fn cures(&self, _target: &FixTarget, _places: &BTreeSet<Span>, _file: FileId) -> Vec<Fix> {
        Vec::new()
    }

    /// For every failing loop of the unit, of which there is at least one.
    fn cure_all(&self, _target: &FixTarget, _kind: FixKind) -> Result<Option<Fix>, Declined> {
        Err(NO_SUCH_FIX.into())
    }

    /// For a unit whose loops are all safe.
    fn without_loops(&self, _target: &FixTarget) -> Result<Edits, Declined> {
        Err(NO_SUCH_FIX.into())
    }

    /// Where a kind of fix stands for the conversion of a whole file into another language.
    fn convert(&self, _: &Snapshot, _: &Arc<File>, _: FixKind, _: &Budget) -> Option<Result<Rewrite, Declined>> {
        None
    }

    /// That conversion, if it is offered on these lines.
    fn conversion_at(&self, _: &Snapshot, _: &Arc<File>, _lines: Span, _: &Budget) -> Option<Fix> {
        None
    }
}
