//! The workspace at one moment. The disk is read on demand, but a file never changes once a snapshot has seen it.

use std::path::Path;
use std::sync::Arc;

use causeway_source::{Document, Edits, FileId, Span};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::cache::Slots;
use crate::file::{File, FileType, FileTypes, Location};
use crate::settings::Setting;
use crate::unit::Plan;
use crate::workspace::Workspace;

pub struct Snapshot {
    pub workspace: Workspace,
    pub frontends: &'static Frontends,
    /// For what all questions about this moment share.
    pub cache: Slots,
    files: Mutex<FxHashMap<FileId, Arc<File>>>,
}

/// All that this crate is told of the languages.
pub struct Frontends {
    pub file_types: FileTypes,
    pub settings: Vec<&'static Setting>,
    /// Each with the types of the files that it is given.
    pub planners: Vec<(&'static [FileType], &'static dyn Planner)>,
}

/// A language's static checks, which also tell the units of its files.
pub trait Planner: Sync {
    fn plan_files(&self, snapshot: &Snapshot, files: &[Arc<File>]) -> Plan;
    /// Empty if nothing has that name.
    fn plan_main(&self, snapshot: &Snapshot, files: &[Arc<File>], main: &str) -> Plan;
    /// For the units of other files that use this one.
    fn plan_users(&self, snapshot: &Snapshot, file: &Arc<File>) -> Plan;
    /// The place in `file` that brings the module around `span` into its designs.
    fn use_leading_to(&self, snapshot: &Snapshot, file: &File, span: Span) -> Option<Span>;
}

impl Snapshot {
    pub fn new(workspace: Workspace, frontends: &'static Frontends) -> Snapshot {
        Snapshot { files: Mutex::new(workspace.buffers.clone()), workspace, frontends, cache: Slots::default() }
    }

    /// The workspace as it would be after the edits. The edited files become buffers, and keep their encodings.
    pub fn with_edits(&self, edits: &Edits) -> Snapshot {
        let files = edits.files().into_iter().filter_map(|id| self.file(id));
        self.with_files(files.map(|file| (edits.apply(file.id, file.document.as_str()), file.file_type, file)))
    }

    /// The workspace as it would be if a file were in another language.
    pub fn read_as(&self, id: FileId, file_type: &'static FileType) -> Snapshot {
        self.with_files(self.file(id).map(|file| (file.document.as_str().to_owned(), Some(file_type), file)))
    }

    fn with_files(
        &self,
        changed: impl IntoIterator<Item = (String, Option<&'static FileType>, Arc<File>)>,
    ) -> Snapshot {
        let (mut workspace, mut files) = (self.workspace.clone(), self.files.lock().clone());
        for (text, file_type, file) in changed {
            let mut edited = File::new(file.id, file.location.clone(), file_type, Document::new(text));
            edited.encoding = file.encoding;
            workspace.buffers.insert(file.id, Arc::new(edited));
        }
        files.extend(workspace.buffers.clone());
        Snapshot { files: Mutex::new(files), ..Snapshot::new(workspace, self.frontends) }
    }

    /// A buffer, or a file that was loaded. The file of any span in this snapshot's results is one.
    pub fn file(&self, id: FileId) -> Option<Arc<File>> {
        self.files.lock().get(&id).cloned()
    }

    /// How a command that is run in the project's folder names the file of a place.
    pub fn path_in_project(&self, place: Span) -> Option<String> {
        let file = self.file(place.file)?;
        let path = file.location.path()?;
        let inner = self.workspace.folders.iter().rev().find_map(|folder| path.strip_prefix(folder).ok());
        Some(inner.map_or_else(|| file.name(), |inner| inner.display().to_string()))
    }

    /// What a result that used the definition at `span` depends on.
    pub fn dependency(&self, span: Span) -> (u64, u32) {
        (self.file(span.file).map_or(u64::MAX, |file| file.revision), span.start)
    }

    /// The buffer or else the file at `path`. One that cannot be read says so when it is checked.
    pub fn load(&self, path: &Path) -> Arc<File> {
        self.load_as(path, None)
    }

    /// `fallback` is the language, if the extension tells none.
    pub fn load_as(&self, path: &Path, fallback: Option<&'static FileType>) -> Arc<File> {
        let vfs = &self.workspace.vfs;
        let id = vfs.id(&Location::Path(path.into()));
        self.file(id).unwrap_or_else(|| {
            let file = vfs.file(path, self.frontends.file_types.of_path(path).or(fallback));
            self.files.lock().entry(id).or_insert(file).clone()
        })
    }
}
