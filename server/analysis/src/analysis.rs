//! A snapshot together with the languages. The modules above this one add the questions that it answers.

use std::ops::Deref;
use std::sync::Arc;

use causeway_prove::Budget;
use causeway_source::Edits;
use causeway_workspace::{File, Snapshot, Workspace};

use crate::language::Languages;
use crate::names::{Names, Naming, Navigation, names_of};

pub struct Analysis {
    snapshot: Snapshot,
    pub(crate) languages: &'static Languages,
    /// Ends the examinations that questions start.
    pub(crate) lifetime: Budget,
}

impl Analysis {
    pub fn new(workspace: &Workspace, languages: &'static Languages) -> Analysis {
        Analysis {
            snapshot: Snapshot::new(workspace.clone(), &languages.frontends),
            languages,
            lifetime: Budget::unlimited(),
        }
    }

    /// `lifetime` is to be cancelled when the snapshot is out of date.
    pub fn lasting(self, lifetime: Budget) -> Analysis {
        Analysis { lifetime, ..self }
    }

    pub(crate) fn after(&self, edits: &Edits) -> Analysis {
        Analysis { snapshot: self.with_edits(edits), languages: self.languages, lifetime: self.lifetime.clone() }
    }

    pub(crate) fn naming(&self, file: &File) -> Option<Naming> {
        Some(self.languages.of(file)?.naming())
    }

    pub(crate) fn navigation(&self, file: &File) -> Option<&'static dyn Navigation> {
        if let Naming::Table(navigation) = self.naming(file)? { Some(navigation) } else { None }
    }

    pub(crate) fn names(&self, file: &Arc<File>) -> Arc<Names> {
        self.navigation(file).map(|navigation| names_of(navigation, self, file)).unwrap_or_default()
    }
}

impl Deref for Analysis {
    type Target = Snapshot;

    fn deref(&self) -> &Snapshot {
        &self.snapshot
    }
}
