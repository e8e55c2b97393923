//! One open file in a workspace with an empty disk, and beside it the text that it should hold.

use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use causeway_analysis::Analysis;
use causeway_languages::LANGUAGES;
use causeway_prove::Budget;
use causeway_source::{ColumnUnit, Diagnostic, FileId, Text};
use causeway_workspace::{Disk, Location, Stamp, Verdict, Workspace};

struct EmptyDisk;

impl Disk for EmptyDisk {
    fn stamp(&self, _: &Path) -> io::Result<Stamp> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn sources_in(&self, _: &Path) -> Vec<PathBuf> {
        Vec::new()
    }

    fn sources_under(&self, _: &Path) -> Vec<PathBuf> {
        Vec::new()
    }
}

pub struct Buffer {
    pub workspace: Workspace,
    pub id: FileId,
    pub text: String,
}

impl Buffer {
    pub fn open(name: &str, text: &str) -> Buffer {
        let (mut workspace, path) = (Workspace::new(EmptyDisk), Path::new("/project").join(name));
        let language = LANGUAGES.file_types().of_path(&path).unwrap();
        Buffer { id: workspace.open(Location::Path(path), language, text.into()), workspace, text: text.into() }
    }

    pub fn splice(&mut self, bytes: Range<usize>, new: &str) {
        let position = |offset| Text::new(&self.text).position(offset, ColumnUnit::Utf8);
        self.workspace.edit(self.id, Some(position(bytes.start)..position(bytes.end)), ColumnUnit::Utf8, new.into());
        self.text.replace_range(bytes, new);
    }

    pub fn diagnose(&self) -> (Vec<Diagnostic>, Option<Verdict>) {
        let analysis = Analysis::new(&self.workspace, &LANGUAGES);
        let diagnosis = analysis.diagnose(&analysis.file(self.id).unwrap(), &Budget::unlimited(), &|_| {});
        (diagnosis.diagnostics, diagnosis.verdict)
    }
}
