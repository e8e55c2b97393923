//! What the editor features need from a language, and the cache of each file's names.

use std::sync::Arc;

use causeway_source::Span;
use parking_lot::Mutex;

use super::names::Names;
use super::{esterel, netlist};
use crate::hierarchy::{Definition, Hierarchy, definitions};
use crate::{File, Language, Snapshot};

/// The versions and places of the definitions that a table was built from.
type Ingredients = Vec<(u64, Span)>;

pub(super) trait Navigation {
    fn ingredients(&self, snapshot: &Snapshot, file: &Arc<File>) -> Ingredients;
    fn names(&self, snapshot: &Snapshot, file: &Arc<File>) -> Names;
}

pub(super) fn navigation(file: &File) -> Option<&'static dyn Navigation> {
    Some(match file.language? {
        Language::Esterel => &esterel::Esterel,
        Language::Netlist(_) => &netlist::Netlist,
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
