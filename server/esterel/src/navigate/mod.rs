//! The part of Esterel, SCEst and SCL in the editor features.

mod complete;
mod complete_scl;
mod declarations;
mod uses;
mod words;

use std::sync::Arc;

use causeway_analysis::names::{Candidate, Colour, Entity, Names, Navigation, SymbolKind, names_of};
use causeway_source::Span;
use causeway_workspace::cache::Dependencies;
use causeway_workspace::{File, Hierarchy, Snapshot, definitions};

use crate::ast::{Flavour, Module};
use crate::check::Checker;
use crate::units::checked;

pub(crate) struct ProgramNames;

impl Navigation for ProgramNames {
    fn dependencies(&self, snapshot: &Snapshot, file: &Arc<File>) -> Dependencies {
        Hierarchy::<Module>::new(snapshot).dependencies(file)
    }

    fn names(&self, snapshot: &Snapshot, file: &Arc<File>) -> Names {
        let hierarchy = Hierarchy::<Module>::new(snapshot);
        let mut checker = Checker::new(&hierarchy);
        let (mut names, flavour) = (Names::default(), Flavour::of(file));
        (names.has_shared_variables, names.has_other_writes) = (flavour != Flavour::Esterel, flavour == Flavour::Scest);
        for module in definitions::<Module>(file) {
            uses::add(&mut names, snapshot, file, &checked(snapshot, &mut checker, module));
        }
        names
    }

    fn neighbours(&self, snapshot: &Snapshot, file: &Arc<File>) -> Vec<Arc<File>> {
        Hierarchy::<Module>::new(snapshot).visible_files(file)
    }

    fn lexemes(&self, file: &File) -> Vec<(Span, Colour)> {
        words::lexemes(Flavour::of(file), file)
    }

    fn complete<'a>(&self, snapshot: &Snapshot, file: &Arc<File>, before: &'a str) -> (&'a str, Vec<Candidate>) {
        complete::complete(Flavour::of(file), snapshot, file, &|| names_of(self, snapshot, file), before)
    }

    fn check_name(&self, _: &Snapshot, file: &File, entity: &Entity, name: &str) -> Result<(), String> {
        let may_have_dot = Flavour::of(file) == Flavour::Scl && entity.kind == SymbolKind::Label;
        if !words::is_name(name.strip_prefix('.').filter(|_| may_have_dot).unwrap_or(name)) {
            return Err("a name has only letters, digits and `_`, and does not start with a digit".into());
        }
        if words::is_keyword(Flavour::of(file), name) { Err("that is a keyword".into()) } else { Ok(()) }
    }
}
