//! The workspace at one moment. The disk is read on demand, but a file never changes once a snapshot has seen it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use causeway_esterel::checked::CheckedModule;
use causeway_netlist::LinkedModel;
use causeway_prove::Budget;
use causeway_source::{Document, Edits, FileId, Span};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::search::{Files, Scope};
use crate::verilog::Projects;
use crate::{File, Language, Location, Workspace};

pub struct Snapshot {
    pub(crate) workspace: Workspace,
    /// Ends the analyses that questions start.
    pub(crate) lifetime: Budget,
    pub(crate) scopes: Mutex<FxHashMap<Scope, Files>>,
    pub(crate) settings_files: Mutex<FxHashMap<PathBuf, Option<Arc<File>>>>,
    pub(crate) verilog_projects: Projects,
    pub(crate) valid_modules: Valid<CheckedModule>,
    pub(crate) valid_models: Valid<LinkedModel>,
    files: Mutex<FxHashMap<FileId, Arc<File>>>,
}

/// The definitions that have passed the static checks, by the places of their names. What is said of a faulty one can
/// depend on where checking began, so that is not kept.
pub(crate) struct Valid<T>(Mutex<FxHashMap<Span, Arc<IfValid<T>>>>);

type IfValid<T> = OnceLock<Option<Arc<T>>>;

impl<T> Valid<T> {
    /// It waits for a thread that is checking the same definition, so `check` must not ask for one in its turn.
    pub fn recall_or(&self, name: Span, mut check: impl FnMut() -> Arc<T>, is_valid: impl Fn(&T) -> bool) -> Arc<T> {
        let (cell, mut own) = (self.0.lock().entry(name).or_default().clone(), None);
        let valid = cell.get_or_init(|| Some(own.insert(check()).clone()).filter(|checked| is_valid(checked)));
        // If another caller found it faulty, this one needs its own account of that.
        own.or_else(|| valid.clone()).unwrap_or_else(check)
    }
}

impl Snapshot {
    pub(crate) fn new(workspace: Workspace) -> Snapshot {
        let files = Mutex::new(workspace.buffers.clone());
        Snapshot {
            workspace,
            lifetime: Budget::unlimited(),
            scopes: Mutex::default(),
            settings_files: Mutex::default(),
            verilog_projects: Projects::default(),
            valid_modules: Valid(Mutex::default()),
            valid_models: Valid(Mutex::default()),
            files,
        }
    }

    /// `lifetime` is to be cancelled when the snapshot is out of date.
    pub fn lasting(self, lifetime: Budget) -> Snapshot {
        Snapshot { lifetime, ..self }
    }

    /// The workspace as it would be after the edits. The edited files become buffers, and keep their encodings.
    pub(crate) fn with_edits(&self, edits: &Edits) -> Snapshot {
        let files = edits.files().into_iter().filter_map(|id| self.file(id));
        self.with_files(files.map(|file| (edits.apply(file.id, file.document.as_str()), file.language, file)))
    }

    /// The workspace as it would be if a file were in another language.
    pub(crate) fn read_as(&self, id: FileId, language: Language) -> Snapshot {
        self.with_files(self.file(id).map(|file| (file.document.as_str().to_owned(), Some(language), file)))
    }

    fn with_files(&self, changed: impl IntoIterator<Item = (String, Option<Language>, Arc<File>)>) -> Snapshot {
        let (mut workspace, mut files) = (self.workspace.clone(), self.files.lock().clone());
        for (text, language, file) in changed {
            let mut edited = File::new(file.id, file.location.clone(), language, Document::new(text));
            edited.encoding = file.encoding;
            workspace.buffers.insert(file.id, Arc::new(edited));
        }
        files.extend(workspace.buffers.clone());
        Snapshot { files: Mutex::new(files), ..Snapshot::new(workspace) }
    }

    /// A buffer, or a file that was loaded. The file of any span in this snapshot's results is one.
    pub fn file(&self, id: FileId) -> Option<Arc<File>> {
        self.files.lock().get(&id).cloned()
    }

    /// The buffer or else the file at `path`. One that cannot be read says so when it is checked.
    pub fn load(&self, path: &Path) -> Arc<File> {
        self.load_as(path, None)
    }

    /// `fallback` is the language, if the extension tells none.
    pub(crate) fn load_as(&self, path: &Path, fallback: Option<Language>) -> Arc<File> {
        let store = &self.workspace.store;
        let id = store.id(&Location::Path(path.into()));
        self.file(id).unwrap_or_else(|| {
            let file = store.file(path, Language::of_path(path).or(fallback));
            self.files.lock().entry(id).or_insert(file).clone()
        })
    }
}
