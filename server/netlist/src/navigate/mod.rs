//! The part of bench, BLIF and eqn in the editor features.

mod complete;
mod nets;
mod rename;
mod words;

use std::sync::Arc;

use causeway_analysis::names::{Candidate, Colour, Entity, Names, Navigation, names_of};
use causeway_source::Span;
use causeway_workspace::cache::Dependencies;
use causeway_workspace::{File, Hierarchy, Snapshot, definitions};

use crate::model::Model;
use crate::units::linked;
use crate::{Format, LinkedModel, Linker};

pub(crate) struct NetlistNames;

fn table(snapshot: &Snapshot, file: &File, add: impl Fn(&mut Names, &LinkedModel)) -> Names {
    let hierarchy = Hierarchy::<Model>::new(snapshot);
    let mut linker = Linker::new(&hierarchy);
    let mut names = Names::default();
    for model in definitions::<Model>(file) {
        add(&mut names, &linked(snapshot, &mut linker, model));
    }
    names
}

impl Navigation for NetlistNames {
    fn dependencies(&self, snapshot: &Snapshot, file: &Arc<File>) -> Dependencies {
        Hierarchy::<Model>::new(snapshot).dependencies(file)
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
        words::lexemes(Format::of(file), file)
    }

    fn complete<'a>(&self, snapshot: &Snapshot, file: &Arc<File>, before: &'a str) -> (&'a str, Vec<Candidate>) {
        complete::complete(Format::of(file), snapshot, file, &|| names_of(self, snapshot, file), before)
    }

    fn check_name(&self, snapshot: &Snapshot, file: &File, entity: &Entity, name: &str) -> Result<(), String> {
        rename::check_name(Format::of(file), snapshot, file, entity, name)
    }
}
