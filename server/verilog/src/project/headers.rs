//! Finds the file that an `include` or a `$readmemh` names, and the one that defines a macro.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use causeway_source::holds_word;
use causeway_workspace::{File, FileType, Scope, Snapshot, without_dots};

use super::parsed::{Parsed, VERILOG};

/// Beside the file, in one of the folders, or else anywhere in the workspace if that leaves no doubt.
pub(super) fn find_include(snapshot: &Snapshot, from: &File, name: &str, folders: &[PathBuf]) -> Option<Arc<File>> {
    find_file(snapshot, from, name, folders, Some(VERILOG)).or_else(|| {
        let namesakes = namesakes(snapshot, from, name);
        let (first, others) = namesakes.split_first()?;
        others.iter().all(|other| other.document.as_str() == first.document.as_str()).then(|| first.clone())
    })
}

pub(super) fn find_file(
    snapshot: &Snapshot,
    from: &File,
    name: &str,
    folders: &[PathBuf],
    file_type: Option<&'static FileType>,
) -> Option<Arc<File>> {
    let folders = from.location.folder().into_iter().chain(folders.iter().map(PathBuf::as_path));
    let disk = snapshot.workspace.disk();
    folders.map(|folder| folder.join(name)).find_map(|path| {
        let path = if disk.exists(&path) { disk.resolve(&path) } else { without_dots(&path) };
        Some(snapshot.load_as(&path, file_type)).filter(|found| found.is_readable())
    })
}

/// The files of the workspace whose paths end so.
pub(super) fn namesakes(snapshot: &Snapshot, from: &File, name: &str) -> Vec<Arc<File>> {
    let ending: PathBuf =
        Path::new(name).components().filter(|part| matches!(part, std::path::Component::Normal(_))).collect();
    let paths = verilog_paths(snapshot, from).into_iter().filter(|path| !name.is_empty() && path.ends_with(&ending));
    paths.map(|path| snapshot.load_as(&path, Some(VERILOG))).filter(|file| file.is_readable()).collect()
}

/// The nearest files that may define a macro. Headers come before the files that have modules.
pub(super) fn definers(snapshot: &Snapshot, from: &Arc<File>, name: &str) -> Vec<Arc<File>> {
    let defines = |file: &Arc<File>| {
        let is_candidate =
            file.id != from.id && file.file_type == Some(VERILOG) && holds_word(file.document.as_str(), name);
        is_candidate && file.parsed::<Parsed>().is_some_and(|parsed| parsed.source.may_define_macro(name))
    };
    let everywhere =
        || verilog_paths(snapshot, from).iter().map(|path| snapshot.load_as(path, Some(VERILOG))).collect();
    let levels = [Scope::Named].into_iter().chain(from.location.folder().map(|folder| Scope::Folder(folder.into())));
    let levels = levels.map(|scope| snapshot.files_of(scope).to_vec()).chain(std::iter::once_with(everywhere));
    let mut found = levels.map(|files: Vec<Arc<File>>| Vec::from_iter(files.into_iter().filter(defines)));
    let mut found = found.find(|files| !files.is_empty()).unwrap_or_default();
    let is_header = |file: &Arc<File>| file.parsed::<Parsed>().is_some_and(|parsed| parsed.source.is_header());
    if found.iter().any(is_header) {
        found.retain(is_header);
    }
    found
}

/// Of the sources and the headers in the workspace.
fn verilog_paths(snapshot: &Snapshot, from: &File) -> Vec<PathBuf> {
    let project = snapshot.settings_file(from).and_then(|file| file.location.folder().map(Path::to_owned));
    let all = snapshot
        .workspace
        .folders
        .iter()
        .chain(&project)
        .flat_map(|folder| snapshot.workspace.paths_under(folder).to_vec());
    let is_verilog = |path: &PathBuf| snapshot.frontends.file_types.of_source_or_header(path) == Some(VERILOG);
    let mut paths: Vec<PathBuf> = all.filter(is_verilog).collect();
    paths.sort_unstable();
    paths.dedup();
    paths
}
