//! From the paths on a command line to files in a workspace, and back to the names that the user knows them by.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use causeway_analysis::Analysis;
use causeway_languages::LANGUAGES;
use causeway_source::{ColumnUnit, Diagnostic, FileId, quoted};
use causeway_workspace::{File, Location, Settings, UnknownMain, Workspace};

use crate::disk::{RealDisk, normalise, walk};
use crate::flags::has_file_lists;
use crate::status::Failure;

const MOST_NAMES_LISTED: usize = 12;

pub struct Inputs {
    pub analysis: Analysis,
    pub files: Vec<Arc<File>>,
    /// Those that the lists of the flags name.
    listed: Vec<Arc<File>>,
    spellings: HashMap<FileId, PathBuf>,
    current_folder: PathBuf,
}

impl Inputs {
    pub fn one_file(path: &Path, settings: Settings) -> Result<Inputs, Failure> {
        if path.is_dir() {
            return Err(Failure(format!("`{}` is a folder; name one file", path.display())));
        }
        Inputs::gather(&[path.to_owned()], settings, true)
    }

    pub fn gather(paths: &[PathBuf], settings: Settings, keeps_designs: bool) -> Result<Inputs, Failure> {
        let mut workspace = Workspace::new(RealDisk);
        (workspace.settings, workspace.keeps_designs) = (settings, keeps_designs);
        let mut spelled = Vec::new();
        for path in paths {
            if path.is_dir() {
                workspace.folders.push(normalise(path));
                for found in walk(path) {
                    let found =
                        found.map_err(|error| Failure(format!("cannot search `{}`: {error}", path.display())))?;
                    spelled.push((
                        found.strip_prefix(".").unwrap_or(&found).to_owned(),
                        workspace.folders.last().cloned(),
                    ));
                }
            } else if LANGUAGES.file_types().of_path(path).is_some() {
                workspace.named_files.push(normalise(path));
                spelled.push((path.clone(), None));
            } else {
                return Err(Failure(match path.metadata() {
                    Ok(_) => format!("cannot tell the language of `{}`: expected {}", path.display(), extensions()),
                    Err(error) => format!("cannot read `{}`: {error}", path.display()),
                }));
            }
        }
        let found: Vec<&Path> = spelled.iter().map(|(path, _)| path.as_path()).collect();
        LANGUAGES.toolchains().for_each(|toolchain| toolchain.start(&workspace.settings, &found));
        let current_folder = normalise(Path::new("."));
        let is_project = current_folder.parent().is_some();
        let is_inside =
            workspace.named_files.iter().chain(&workspace.folders).any(|path| path.starts_with(&current_folder));
        if is_project && (is_inside || has_file_lists(&workspace.settings)) {
            workspace.folders.push(current_folder.clone());
        }

        let (files, listed, spellings) = Default::default();
        let mut inputs =
            Inputs { analysis: Analysis::new(&workspace, &LANGUAGES), files, listed, spellings, current_folder };
        for toolchain in LANGUAGES.toolchains() {
            let listed = toolchain.listed_files(&inputs.analysis);
            inputs.listed.extend(listed.map_err(|(lists, errors)| inputs.list_failure(&lists, &errors))?);
        }
        let mut seen = HashSet::new();
        for (path, folder) in spelled {
            let file = inputs.analysis.load(&normalise(&path));
            inputs.spellings.entry(file.id).or_insert(path);
            let files = match folder.zip(LANGUAGES.of(&file).and_then(|language| language.toolchain())) {
                Some((folder, toolchain)) => toolchain.files_for(&inputs.analysis, file, &folder),
                None => vec![file],
            };
            inputs.files.extend(files.into_iter().filter(|file| seen.insert(file.id)));
        }
        Ok(inputs)
    }

    /// If they are wanted, they come first, as they do for a simulator.
    pub fn with_listed_files(mut self, are_wanted: bool) -> Inputs {
        let mut seen = HashSet::new();
        let listed = self.listed.iter().filter(|_| are_wanted);
        self.files = listed.chain(&self.files).filter(|file| seen.insert(file.id)).cloned().collect();
        self
    }

    pub fn has_testbench(&self) -> bool {
        let toolchain = |file: &File| LANGUAGES.of(file)?.toolchain();
        self.files
            .iter()
            .any(|file| toolchain(file).is_some_and(|toolchain| toolchain.has_testbench(&self.analysis, file)))
    }

    fn list_failure(&self, unreadable: &[PathBuf], errors: &[Diagnostic]) -> Failure {
        let placed = errors.iter().filter_map(|error| {
            let file = self.analysis.file(error.span.file)?;
            let line = file.text().position(error.span.start as usize, ColumnUnit::Character).line + 1;
            Some(format!("{}:{line}: {}", self.name(&file), error.message))
        });
        let mut reasons =
            unreadable.iter().map(|list| format!("cannot read the file list `{}`", list.display())).chain(placed);
        Failure(reasons.next().unwrap_or_default())
    }

    /// As the user wrote it or else, where possible, from the current folder.
    pub fn name(&self, file: &File) -> String {
        match (self.spellings.get(&file.id), &file.location) {
            (Some(spelling), _) => spelling.display().to_string(),
            (None, Location::Path(path)) => {
                path.strip_prefix(&self.current_folder).unwrap_or(path).display().to_string()
            }
            (None, Location::Untitled(name)) => name.clone(),
        }
    }
}

/// Those of all languages, as words for a message.
pub fn extensions() -> String {
    let all: Vec<_> =
        LANGUAGES.file_types().0.iter().flat_map(|own| own.extensions).map(|end| format!(".{end}")).collect();
    format!("{} files", listed(&all))
}

pub fn listed(names: &[String]) -> String {
    let shown: Vec<_> = names.iter().take(MOST_NAMES_LISTED).map(|name| quoted(name)).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

impl From<UnknownMain> for Failure {
    fn from(unknown: UnknownMain) -> Failure {
        let advice = match unknown.nearest {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None if unknown.names.is_empty() => "they hold none at all".into(),
            None => format!("they hold {}", listed(&unknown.names)),
        };
        Failure(format!("the files hold no module `{}`; {advice}", unknown.main))
    }
}
