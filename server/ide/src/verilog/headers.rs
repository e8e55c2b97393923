//! Finds the file that an `include` or a `$readmemh` names, and the one that defines a macro.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Parsed;
use crate::file::holds_word;
use crate::search::{Scope, without_dots};
use crate::{File, Language, Snapshot};

impl Snapshot {
    /// Beside the file, in one of the folders, or else anywhere in the workspace if that leaves no doubt.
    pub(super) fn find_include(&self, from: &File, name: &str, folders: &[PathBuf]) -> Option<Arc<File>> {
        self.find_file(from, name, folders, Some(Language::Verilog)).or_else(|| {
            let namesakes = self.namesakes(from, name);
            let (first, others) = namesakes.split_first()?;
            others.iter().all(|other| other.document.as_str() == first.document.as_str()).then(|| first.clone())
        })
    }

    pub(super) fn find_file(
        &self,
        from: &File,
        name: &str,
        folders: &[PathBuf],
        language: Option<Language>,
    ) -> Option<Arc<File>> {
        let folders = from.location.folder().into_iter().chain(folders.iter().map(PathBuf::as_path));
        let disk = &self.workspace.store.disk;
        folders.map(|folder| folder.join(name)).find_map(|path| {
            let path = if disk.exists(&path) { disk.resolve(&path) } else { without_dots(&path) };
            Some(self.load_as(&path, language)).filter(|found| found.is_readable())
        })
    }

    /// The files of the workspace whose paths end so.
    pub(super) fn namesakes(&self, from: &File, name: &str) -> Vec<Arc<File>> {
        let ending: PathBuf =
            Path::new(name).components().filter(|part| matches!(part, std::path::Component::Normal(_))).collect();
        let paths = self.verilog_paths(from).into_iter().filter(|path| !name.is_empty() && path.ends_with(&ending));
        paths.map(|path| self.load_as(&path, Some(Language::Verilog))).filter(|file| file.is_readable()).collect()
    }

    /// The nearest files that may define a macro. Headers come before the files that have modules.
    pub(super) fn definers(&self, from: &Arc<File>, name: &str) -> Vec<Arc<File>> {
        let defines = |file: &Arc<File>| {
            let is_candidate = file.id != from.id
                && file.language == Some(Language::Verilog)
                && holds_word(file.document.as_str(), name);
            is_candidate && Parsed::of(file).is_some_and(|parsed| parsed.source.may_define_macro(name))
        };
        let everywhere =
            || self.verilog_paths(from).iter().map(|path| self.load_as(path, Some(Language::Verilog))).collect();
        let levels =
            [Scope::Named].into_iter().chain(from.location.folder().map(|folder| Scope::Folder(folder.into())));
        let levels = levels.map(|scope| self.files_of(scope).to_vec()).chain(std::iter::once_with(everywhere));
        let mut found = levels.map(|files: Vec<Arc<File>>| Vec::from_iter(files.into_iter().filter(defines)));
        let mut found = found.find(|files| !files.is_empty()).unwrap_or_default();
        let is_header = |file: &Arc<File>| Parsed::of(file).is_some_and(|parsed| parsed.source.is_header());
        if found.iter().any(is_header) {
            found.retain(is_header);
        }
        found
    }

    /// Of the sources and the headers in the workspace.
    fn verilog_paths(&self, from: &File) -> Vec<PathBuf> {
        let project = self.settings_file(from).and_then(|file| file.location.folder().map(Path::to_owned));
        let (store, folders) = (&self.workspace.store, self.workspace.folders.iter().chain(&project));
        let all = folders.flat_map(|folder| [store.sources_under(folder), store.headers_under(folder)]);
        let is_verilog = |path: &&PathBuf| Language::of_path(path).is_none_or(|language| language == Language::Verilog);
        let mut paths: Vec<PathBuf> =
            all.flat_map(|paths| paths.iter().filter(is_verilog).cloned().collect::<Vec<_>>()).collect();
        paths.sort_unstable();
        paths.dedup();
        paths
    }
}
