//! The modules of one file, and the files that it includes.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use causeway_source::Span;
use causeway_verilog::{Module, Outline};
use rustc_hash::FxHashSet;

use crate::file::Syntax;
use crate::hierarchy::{Definition, Index};
use crate::search::without_dots;
use crate::{File, Language, Snapshot};

pub(crate) struct Parsed {
    pub(super) outline: Outline,
    index: Index<Module>,
}

impl Parsed {
    pub fn new(file: &File) -> Option<Parsed> {
        let outline = Outline::new(file.id, file.document.as_str())?;
        // Namesakes in one file are the branches of an `ifdef`, between which Yosys chooses.
        let mut names = FxHashSet::default();
        let modules = outline.modules.iter().filter(|module| names.insert(module.name.clone())).cloned().collect();
        Some(Parsed { outline, index: Index::new(modules) })
    }

    pub(super) fn of(file: &File) -> Option<&Parsed> {
        if let Syntax::Verilog(parsed) = file.syntax().ok()? { Some(parsed) } else { None }
    }
}

impl Definition for Module {
    const PLURAL: &str = "modules";

    fn name(&self) -> (&str, Span) {
        (&self.name, self.name_span)
    }

    fn span(&self) -> Span {
        self.span
    }

    fn uses(&self) -> Vec<(&str, Span)> {
        self.uses.iter().map(|(name, span)| (name.as_str(), *span)).collect()
    }

    fn belongs_in(file: &File) -> bool {
        file.language == Some(Language::Verilog)
    }

    fn index(file: &File) -> Option<&Index<Module>> {
        Some(&Parsed::of(file)?.index)
    }

    fn included_by(snapshot: &Snapshot, file: &Arc<File>) -> Vec<Arc<File>> {
        includes(snapshot, file, file).into_iter().map(|(_, file)| file).collect()
    }
}

/// The includes that are found: beside the file, in the `include` folders of the unit, or at the top of the workspace.
pub(super) fn includes(snapshot: &Snapshot, file: &File, unit: &File) -> Vec<(Span, Arc<File>)> {
    let Some(parsed) = Parsed::of(file).filter(|parsed| !parsed.outline.includes.is_empty()) else { return Vec::new() };
    let roots = &snapshot.workspace.folders;
    let mut folders: Vec<PathBuf> = file.location.folder().map(Path::to_owned).into_iter().collect();
    for folder in snapshot.settings_for(unit).0.include.unwrap_or_default() {
        folders.extend(roots.iter().map(|root| root.join(&folder)).chain(folder.is_absolute().then(|| folder.clone())));
    }
    folders.extend(unit.location.folder().map(Path::to_owned).into_iter().chain(roots.iter().cloned()));
    let find = |&span: &Span| {
        let name = file.document.as_str().get(span.range())?.trim_matches('"');
        let load = |folder: &PathBuf| snapshot.load_as(&without_dots(&folder.join(name)), Some(Language::Verilog));
        Some((span, folders.iter().map(load).find(|found| found.source().is_ok())?))
    };
    parsed.outline.includes.iter().filter_map(find).collect()
}
