//! The part of Esterel, SCEst and SCL in the editor features.

mod complete;
mod complete_scl;
mod declarations;
mod uses;
mod words;

use std::sync::Arc;

use causeway_esterel::Checker;
use causeway_esterel::ast::{Flavour, Module};
use causeway_source::Span;

use super::languages::{Navigation, ingredients};
use super::names::{Entity, Names};
use super::{Candidate, Colour, SymbolKind};
use crate::hierarchy::{Hierarchy, definitions};
use crate::{File, Snapshot};

pub(super) struct Esterel(pub Flavour);

impl Navigation for Esterel {
    fn ingredients(&self, snapshot: &Snapshot, file: &Arc<File>) -> Vec<(u64, Span)> {
        ingredients::<Module>(snapshot, file)
    }

    fn names(&self, snapshot: &Snapshot, file: &Arc<File>) -> Names {
        let hierarchy = Hierarchy::<Module>::new(snapshot);
        let mut checker = Checker::new(&hierarchy);
        let mut names = Names::default();
        for module in definitions::<Module>(file) {
            uses::add(&mut names, snapshot, file, &snapshot.checked(&mut checker, module));
        }
        names
    }

    fn neighbours(&self, snapshot: &Snapshot, file: &Arc<File>) -> Vec<Arc<File>> {
        Hierarchy::<Module>::new(snapshot).visible_files(file)
    }

    fn lexemes(&self, file: &File) -> Vec<(Span, Colour)> {
        words::lexemes(self.0, file)
    }

    fn complete<'a>(&self, snapshot: &Snapshot, file: &Arc<File>, before: &'a str) -> (&'a str, Vec<Candidate>) {
        complete::complete(self.0, snapshot, file, before)
    }

    fn check_name(&self, _: &Snapshot, _: &File, entity: &Entity, name: &str) -> Result<(), String> {
        let may_have_dot = self.0 == Flavour::Scl && entity.kind == SymbolKind::Label;
        if !words::is_name(name.strip_prefix('.').filter(|_| may_have_dot).unwrap_or(name)) {
            return Err("a name has only letters, digits and `_`, and does not start with a digit".into());
        }
        if words::is_keyword(self.0, name) { Err("that is a keyword".into()) } else { Ok(()) }
    }
}
