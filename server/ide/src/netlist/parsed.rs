//! The models of one file, and how they are found from others.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use causeway_netlist::model::{Model, Name};
use causeway_netlist::{Chunks, Format, Library};
use causeway_source::{FileId, Span};
use rustc_hash::FxHashSet;

use crate::file::Syntax;
use crate::hierarchy::{Definition, Hierarchy, Index};
use crate::search::without_dots;
use crate::{File, Language, Snapshot};

pub(crate) struct Parsed {
    index: Index<Model>,
    searched: Vec<Name>,
}

impl Parsed {
    pub fn new(file: &File, format: Format) -> Option<Parsed> {
        let (text, stem) = (file.document.as_str(), file.stem());
        let netlist = match &file.heritage {
            Some(heritage) => heritage.history.read(file.id, text, &stem, format)?,
            None => causeway_netlist::read(file.id, text, &stem, format, &Chunks::default())?,
        };
        if let Some(heritage) = &file.heritage {
            heritage.retain(|name| netlist.models.iter().any(|model| model.name.text == name));
        }
        Some(Parsed { index: Index::new(netlist.models), searched: netlist.searched })
    }

    fn of(file: &File) -> Option<&Parsed> {
        if let Syntax::Netlist(parsed) = file.syntax().ok()? { Some(parsed) } else { None }
    }
}

impl Definition for Model {
    const PLURAL: &str = "models";

    fn name(&self) -> (&str, Span) {
        (&self.name.text, self.name.span)
    }

    fn span(&self) -> Span {
        self.span
    }

    fn uses(&self) -> Vec<(&str, Span)> {
        self.cells
            .iter()
            .filter(|cell| !cell.is_from_library)
            .map(|cell| (cell.model.text.as_str(), cell.model.span))
            .collect()
    }

    fn belongs_in(file: &File) -> bool {
        matches!(file.language, Some(Language::Netlist(_)))
    }

    fn index(file: &File) -> Option<&Index<Model>> {
        Some(&Parsed::of(file)?.index)
    }

    fn included_by(snapshot: &Snapshot, file: &Arc<File>) -> Vec<Arc<File>> {
        let (mut found, mut seen, mut done) = (vec![file.clone()], FxHashSet::from_iter([file.id]), 0);
        while let Some(next) = found.get(done).cloned() {
            found.extend(
                searched(snapshot, &next).into_iter().map(|(_, file)| file).filter(|file| seen.insert(file.id)),
            );
            done += 1;
        }
        found.split_off(1)
    }
}

impl Library for Hierarchy<'_, Model> {
    fn find(&self, from: FileId, name: &str) -> Vec<Arc<Model>> {
        self.candidates(from, name)
    }
}

/// The files that `.search` names, which are BLIF whatever their extension.
pub(super) fn searched(snapshot: &Snapshot, file: &File) -> Vec<(Span, Arc<File>)> {
    let folder =
        file.location.folder().or(snapshot.workspace.folders.first().map(PathBuf::as_path)).unwrap_or(Path::new(""));
    let load = |name: &Name| {
        snapshot
            .load_as(&without_dots(&folder.join(name.text.trim_matches('"'))), Some(Language::Netlist(Format::Blif)))
    };
    Parsed::of(file).iter().flat_map(|parsed| &parsed.searched).map(|name| (name.span, load(name))).collect()
}
