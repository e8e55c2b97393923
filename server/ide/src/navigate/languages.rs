//! What the editor features need from a language, and the cache of each file's names.

use std::sync::Arc;

use causeway_source::Span;
use parking_lot::Mutex;

use super::names::{Entity, Names};
use super::{Candidate, Colour, esterel, netlist};
use crate::hierarchy::{Definition, Hierarchy, definitions};
use crate::{File, Language, Snapshot};

/// The versions and places of the definitions that a table was built from.
type Ingredients = Vec<(u64, Span)>;

pub(super) trait Navigation {
    fn ingredients(&self, snapshot: &Snapshot, file: &Arc<File>) -> Ingredients;
    fn names(&self, snapshot: &Snapshot, file: &Arc<File>) -> Names;
    /// A table of the first so many names that are not read, if that is much cheaper than the whole.
    fn unread_names(&self, _: &Snapshot, _: &Arc<File>, _most: usize) -> Option<Names> {
        None
    }
    /// The files that may use the definitions of this one, itself included.
    fn neighbours(&self, snapshot: &Snapshot, file: &Arc<File>) -> Vec<Arc<File>>;
    /// The keywords, comments and literals.
    fn lexemes(&self, file: &File) -> Vec<(Span, Colour)>;
    /// Given the text before the cursor: the part of a word that ends it, and what may stand there.
    fn complete<'a>(&self, snapshot: &Snapshot, file: &Arc<File>, before: &'a str) -> (&'a str, Vec<Candidate>);
    /// Why an entity of `file` cannot take that name, whatever other names there are.
    fn check_name(&self, snapshot: &Snapshot, file: &File, entity: &Entity, name: &str) -> Result<(), String>;
}

pub(super) fn navigation(file: &File) -> Option<Box<dyn Navigation>> {
    Some(match file.language? {
        language @ (Language::Esterel | Language::Scest | Language::Scl) => {
            Box::new(esterel::Esterel(language.flavour()?))
        }
        Language::Netlist(format) => Box::new(netlist::Netlist(format)),
        Language::Verilog => return None,
    })
}

pub(super) fn ingredients<D: Definition>(snapshot: &Snapshot, file: &File) -> Ingredients {
    let reachable = Hierarchy::<D>::new(snapshot).reachable(definitions(file));
    reachable.iter().map(|found| (snapshot.revision(found.span().file), found.span())).collect()
}

#[derive(Default)]
pub(crate) struct NamesCache(Mutex<Option<(Ingredients, Arc<Names>)>>);

impl Snapshot {
    pub(super) fn names(&self, file: &Arc<File>) -> Arc<Names> {
        let Some(navigation) = navigation(file) else { return Arc::default() };
        let ingredients = navigation.ingredients(self, file);
        if let Some((_, names)) = file.names.0.lock().as_ref().filter(|(known, _)| *known == ingredients) {
            return names.clone();
        }
        let names = Arc::new(navigation.names(self, file).finished());
        *file.names.0.lock() = Some((ingredients, names.clone()));
        names
    }
}
