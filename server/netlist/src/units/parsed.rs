//! The models of one file, and how they are found from others.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use causeway_source::{FileId, Span};
use causeway_workspace::cache::LastDesign;
use causeway_workspace::{Definition, File, FileType, Hierarchy, Index, Snapshot, Syntax, without_dots};
use rustc_hash::FxHashSet;

use crate::model::{Model, Name, Netlist};
use crate::{Chunks, Format, History, Library, read};

/// In the order of [`Format`].
pub(crate) static FILE_TYPES: [FileType; 3] = [
    FileType {
        ids: &["bench"],
        extensions: &["bench"],
        header_extensions: &[],
        comment_mark: "#",
        parse: Parsed::boxed,
    },
    FileType {
        ids: &["blif"],
        extensions: &["blif", "eblif"],
        header_extensions: &[],
        comment_mark: "#",
        parse: Parsed::boxed,
    },
    FileType { ids: &["eqn"], extensions: &["eqn"], header_extensions: &[], comment_mark: "#", parse: Parsed::boxed },
];

impl Format {
    /// For a file in one of these formats.
    pub(crate) fn of(file: &File) -> Format {
        [Format::Bench, Format::Eqn]
            .into_iter()
            .find(|own| file.file_type == Some(own.file_type()))
            .unwrap_or(Format::Blif)
    }

    fn file_type(self) -> &'static FileType {
        &FILE_TYPES[self as usize]
    }
}

struct Parsed {
    index: Index<Model>,
    searched: Vec<Name>,
    bytes_parsed: usize,
}

impl Parsed {
    fn boxed(file: &File) -> Option<Box<dyn Syntax>> {
        let (text, stem, format) = (file.document.as_str(), file.stem(), Format::of(file));
        let history = file.cache.of_buffer::<History>();
        let Netlist { models, searched } = match file.cache.buffer {
            Some(_) => history.read(file.id, text, &stem, format)?,
            None => read(file.id, text, &stem, format, &Chunks::default())?,
        };
        file.cache.of_buffer::<LastDesign>().retain(|name| models.iter().any(|model| model.name.text == name));
        Some(Box::new(Parsed { index: Index::new(models), searched, bytes_parsed: history.bytes_parsed() }))
    }
}

impl Syntax for Parsed {
    fn definitions(&self) -> Vec<&str> {
        self.index.names()
    }

    fn bytes_parsed(&self) -> usize {
        self.bytes_parsed
    }
}

impl Definition for Model {
    const PLURAL: &str = "models";
    const FILE_TYPES: &[FileType] = &FILE_TYPES;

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

    fn index(file: &File) -> Option<&Index<Model>> {
        Some(&file.parsed::<Parsed>()?.index)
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
        snapshot.load_as(&without_dots(&folder.join(name.text.trim_matches('"'))), Some(Format::Blif.file_type()))
    };
    file.parsed::<Parsed>().iter().flat_map(|parsed| &parsed.searched).map(|name| (name.span, load(name))).collect()
}
