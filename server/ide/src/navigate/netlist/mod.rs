//! The part of bench, BLIF and eqn in the editor features.

mod complete;
mod nets;
mod rename;
mod words;

use std::sync::Arc;

use causeway_netlist::model::Model;
use causeway_netlist::{Format, LinkedModel, Linker};
use causeway_source::Span;

use super::languages::{Navigation, ingredients};
use super::names::{Entity, Names};
use super::{Candidate, Colour};
use crate::hierarchy::{Hierarchy, definitions};
use crate::{File, Snapshot};

pub(super) struct Netlist(pub Format);

fn table(snapshot: &Snapshot, file: &File, add: impl Fn(&mut Names, &LinkedModel)) -> Names {
    let hierarchy = Hierarchy::<Model>::new(snapshot);
    let mut linker = Linker::new(&hierarchy);
    let mut names = Names::default();
    for model in definitions::<Model>(file) {
        add(&mut names, &snapshot.linked(&mut linker, model));
    }
    names
}

impl Navigation for Netlist {
    fn ingredients(&self, snapshot: &Snapshot, file: &Arc<File>) -> Vec<(u64, Span)> {
        ingredients::<Model>(snapshot, file)
    }

    fn names(&self, snapshot: &Snapshot, file: &Arc<File>) -> Names {
        table(snapshot, file, |names, linked| nets::add(names, snapshot, file, linked))
    }

    fn unread_names(&self, snapshot: &Snapshot, file: &Arc<File>, most: usize) -> Option<Names> {
        let is_simple =
            definitions::<Model>(file).iter().all(|model| model.dont_cares.is_none() && model.cells.is_empty());
        is_simple.then(|| table(snapshot, file, |names, linked| nets::add_unread(names, file, linked, most)))
    }

    fn neighbours(&self, snapshot: &Snapshot, file: &Arc<File>) -> Vec<Arc<File>> {
        Hierarchy::<Model>::new(snapshot).visible_files(file)
    }

    fn lexemes(&self, file: &File) -> Vec<(Span, Colour)> {
        words::lexemes(self.0, file)
    }

    fn complete<'a>(&self, snapshot: &Snapshot, file: &Arc<File>, before: &'a str) -> (&'a str, Vec<Candidate>) {
        complete::complete(self.0, snapshot, file, before)
    }

    fn check_name(&self, snapshot: &Snapshot, file: &File, entity: &Entity, name: &str) -> Result<(), String> {
        rename::check_name(self.0, snapshot, file, entity, name)
    }
}
