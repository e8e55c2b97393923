//! The settings and file lists that Verilog files share, and the macros with which each file is read.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use causeway_analysis::ListFaults;
use causeway_source::{Code, Diagnostic, FileId};
use causeway_workspace::cache::Memo;
use causeway_workspace::{File, Files, Scope, Settings, Snapshot, without_dots};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::headers::{definers, find_include};
use super::parsed::{Expansion, Parsed, VERILOG};
use crate::settings::{DEFINES, Define, FILES, INCLUDE, PARAMETERS};
use crate::{FileList, Macros, Override, Surroundings};

/// How many other files may be read first for the macros that one file lacks.
const MOST_DEFINERS: usize = 8;

pub(super) struct Project {
    pub list: FileList,
    pub parameters: Vec<Override>,
    /// The files of the lists and then those of the command line. Each sees the macros of those before it.
    pub ordered: Vec<(Arc<File>, Arc<Expansion>)>,
    positions: FxHashMap<FileId, usize>,
    /// After all of those.
    macros: Macros,
    include: Vec<PathBuf>,
    /// By the folder.
    headers: Mutex<FxHashMap<PathBuf, Files>>,
}

impl Surroundings for Snapshot {
    fn text(&self, path: &Path) -> Option<(FileId, String)> {
        let file = self.load(&without_dots(path));
        Some((file.id, file.source().ok()?.to_owned()))
    }

    fn exists(&self, path: &Path) -> bool {
        self.workspace.disk().exists(path)
    }

    fn variable(&self, name: &str) -> Option<String> {
        self.workspace.disk().variable(name)
    }
}

pub(super) fn project_of(snapshot: &Snapshot, file: &File) -> Arc<Project> {
    let key = snapshot.settings_file(file).map(|settings| settings.id);
    snapshot.cache.get::<Memo<_, (), Arc<Project>>>().get_or_compute(key, (), || Arc::new(Project::new(snapshot, file)))
}

/// A list that cannot be read is given back.
fn file_list(snapshot: &Snapshot, settings: &Settings) -> (FileList, Vec<PathBuf>) {
    let mut list = FileList::default();
    let base =
        settings.base(&FILES).or(snapshot.workspace.folders.first().map(PathBuf::as_path)).unwrap_or(Path::new(""));
    let is_unreadable = |path: &&Path| !list.read(&without_dots(&base.join(path)), base, snapshot);
    let unreadable = settings.paths(&FILES).filter(is_unreadable).map(Path::to_owned).collect();
    for paths in [&mut list.sources, &mut list.library_files, &mut list.library_folders, &mut list.include] {
        paths.iter_mut().for_each(|path| *path = snapshot.workspace.disk().resolve(path));
    }
    (list, unreadable)
}

/// The sources that the lists of the flags name, or what is wrong with those: a list that cannot be read, or errors.
pub(crate) fn listed_files(snapshot: &Snapshot) -> Result<Vec<Arc<File>>, ListFaults> {
    match file_list(snapshot, &snapshot.workspace.settings) {
        (list, unreadable) if unreadable.is_empty() && list.errors.is_empty() => {
            Ok(list.sources.iter().map(|path| snapshot.load_as(path, Some(VERILOG))).collect())
        }
        (list, unreadable) => Err((unreadable, list.errors)),
    }
}

/// What stands for a file that was found in a folder. Where its project has lists, they say what the Verilog is:
/// all that they name if the folder holds the whole project, and else this file if they name it.
pub(crate) fn files_for(snapshot: &Snapshot, file: Arc<File>, folder: &Path) -> Vec<Arc<File>> {
    if file.file_type != Some(VERILOG) || !snapshot.settings_for(&file).0.has(&FILES) {
        return vec![file];
    }
    let project = project_of(snapshot, &file);
    let is_whole = snapshot
        .settings_file(&file)
        .is_some_and(|settings| settings.location.path().is_some_and(|path| path.starts_with(folder)));
    let listed = project.ordered.iter().map(|(listed, _)| listed).filter(|listed| is_whole || listed.id == file.id);
    if project.list.errors.is_empty() { listed.cloned().collect() } else { vec![file] }
}

impl Project {
    fn new(snapshot: &Snapshot, file: &File) -> Project {
        let (settings, roots) = (snapshot.settings_for(file).0, &snapshot.workspace.folders);
        let (mut list, unreadable) = file_list(snapshot, &settings);
        let place = snapshot.settings_file(file).map_or(file.start(), |settings| settings.start());
        let complaint = |path: &PathBuf| format!("cannot read the file list `{}`", path.display());
        list.errors
            .extend(unreadable.iter().map(|path| Diagnostic::new(Code::InvalidSettings, place, complaint(path))));
        let mut include = Vec::new();
        for folder in settings.paths(&INCLUDE) {
            let folder = &settings.base(&INCLUDE).unwrap_or(Path::new("")).join(folder);
            include
                .extend(roots.iter().map(|root| root.join(folder)).chain(folder.is_absolute().then(|| folder.clone())));
        }
        include.extend(list.include.iter().cloned());
        include.dedup();
        let mut project = Project {
            parameters: list
                .parameters
                .iter()
                .cloned()
                .chain(settings.texts(&PARAMETERS).filter_map(Override::parse))
                .collect(),
            macros: Macros::new(
                list.defines.iter().chain(&Vec::from_iter(settings.texts(&DEFINES).filter_map(Define::parse))),
            ),
            ordered: Vec::new(),
            positions: FxHashMap::default(),
            include,
            headers: Mutex::default(),
            list,
        };
        let listed = project.list.sources.iter().map(|path| snapshot.load_as(path, Some(VERILOG)));
        let named = snapshot.workspace.named_files.iter().map(|path| snapshot.load(path));
        let is_own = |named: &Arc<File>| {
            snapshot.settings_file(named).map(|own| own.id) == snapshot.settings_file(file).map(|own| own.id)
        };
        for file in
            listed.chain(named.filter(is_own)).filter(|file| file.file_type == Some(VERILOG)).collect::<Vec<_>>()
        {
            if let Some(expansion) =
                project.expand(snapshot, &file, Some(&project.macros), &file).filter(|_| !project.is_ordered(&file))
            {
                project.macros = expansion.outline.macros.clone();
                project.positions.insert(file.id, project.ordered.len());
                project.ordered.push((file, expansion));
            }
        }
        project
    }

    pub fn has_lists(&self) -> bool {
        !self.list.lists.is_empty()
    }

    pub fn is_ordered(&self, file: &File) -> bool {
        self.positions.contains_key(&file.id)
    }

    /// Where includes and images are looked for, if they are not beside the file that names them.
    pub fn folders(&self, snapshot: &Snapshot, unit: &File) -> Vec<PathBuf> {
        let around =
            unit.location.folder().map(Path::to_owned).into_iter().chain(snapshot.workspace.folders.iter().cloned());
        self.include.iter().cloned().chain(around).collect()
    }

    /// A file that has no place in the order `inherits` the macros of the one that needs it.
    pub fn expand(
        &self,
        snapshot: &Snapshot,
        file: &Arc<File>,
        inherits: Option<&Macros>,
        unit: &File,
    ) -> Option<Arc<Expansion>> {
        if let Some(&position) = self.positions.get(&file.id) {
            return Some(self.ordered[position].1.clone());
        }
        let folders = self.folders(snapshot, unit);
        let find = |from: &File, name: &str| find_include(snapshot, from, name, &folders);
        let read = |file: &File, macros: &Macros| Some(file.parsed::<Parsed>()?.expand(snapshot, macros, &find));
        let mut macros = inherits.unwrap_or(&self.macros).clone();
        if inherits.is_none() && !self.has_lists() {
            for header in self.headers_beside(snapshot, file).iter().filter(|header| header.id != file.id) {
                macros = read(header, &macros).map_or(macros, |header| header.outline.macros.clone());
            }
        }
        let mut expansion = read(file, &macros)?;
        for _ in 0..MOST_DEFINERS {
            let Some(name) = expansion.outline.undefined_macro() else { break };
            let if_all_agree = |files: Vec<Arc<File>>| {
                let after =
                    files.iter().filter_map(|other| read(other, &macros)).map(|other| other.outline.macros.clone());
                let after: Vec<Macros> = after.filter(|after| after.has(name)).collect();
                let is_clear = |first: &&Macros| {
                    after.iter().all(|other| other.fingerprint_of(name) == first.fingerprint_of(name))
                };
                after.first().filter(is_clear).cloned()
            };
            // Where headers disagree, the files beside it tell which one the project includes.
            let siblings = || {
                let all = file
                    .location
                    .folder()
                    .map(|folder| snapshot.files_of(Scope::Folder(folder.into())))
                    .unwrap_or_default();
                all.iter()
                    .filter(|other| other.id != file.id && other.document.as_str().contains("`include"))
                    .cloned()
                    .collect()
            };
            let found = if_all_agree(definers(snapshot, file, name)).or_else(|| if_all_agree(siblings()));
            let Some(found) = found.filter(|_| !macros.has(name)) else { break };
            macros = found;
            expansion = read(file, &macros)?;
        }
        Some(expansion)
    }

    /// The sources in its folder that have no module and that none includes. They are there to be read first.
    pub fn headers_beside(&self, snapshot: &Snapshot, file: &File) -> Files {
        let Some(folder) = file.location.folder() else { return Files::default() };
        if let Some(known) = self.headers.lock().get(folder) {
            return known.clone();
        }
        let siblings = snapshot.files_of(Scope::Folder(folder.into()));
        let is_header = |file: &&Arc<File>| {
            let (name, text) = (format!("{}\"", file.name()), file.document.as_str());
            let is_candidate = snapshot.frontends.file_types.of_path(Path::new(&file.name())) == Some(VERILOG)
                && (file.is_parsed() || !text.contains("endmodule"));
            is_candidate
                && file.parsed::<Parsed>().is_some_and(|parsed| parsed.source.is_header())
                && !siblings.iter().any(|other| other.id != file.id && other.document.as_str().contains(&name))
        };
        let headers: Files = siblings.iter().filter(is_header).cloned().collect();
        self.headers.lock().insert(folder.into(), headers.clone());
        headers
    }
}
