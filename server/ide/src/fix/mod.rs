//! Fixes. Each is proposed as edits, and offered only once the edited text has been parsed and proved.

mod acyclic;
mod equivalence;
mod patient;
mod versions;

use std::sync::Arc;

use causeway_prove::Budget;
use causeway_source::Edits;

use crate::{File, Snapshot};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FixKind {
    Versions,
    Acyclic,
}

#[derive(Clone, Debug)]
pub struct Fix {
    pub kind: FixKind,
    pub title: String,
    pub edits: Edits,
}

/// Why there is no fix, as a clause for the user.
pub type Declined = String;

impl Snapshot {
    /// The workspace with every failing loop of the file's units cured, or with every cycle removed.
    pub fn fixed(&self, file: &Arc<File>, kind: FixKind, budget: &Budget) -> Result<Snapshot, Declined> {
        let mut snapshot = self.with_edits(&Edits::default());
        for name in self.patients(file, budget)?.into_iter().map(|patient| patient.name) {
            let file = snapshot.file(file.id).ok_or("the file is gone")?;
            let Some(patient) = snapshot.patients(&file, budget)?.into_iter().find(|patient| patient.name == name)
            else {
                continue;
            };
            let fix = match kind {
                FixKind::Versions => patient.versions(None),
                FixKind::Acyclic => patient.acyclic(),
            };
            let fix = fix.map_err(|reason| format!("in `{name}`, {reason}"))?;
            drop(patient);
            snapshot = fix.map(|fix| snapshot.with_edits(&fix.edits)).unwrap_or(snapshot);
        }
        Ok(snapshot)
    }
}
