//! From the paths on a command line to files in a workspace, and back to the names that the user knows them by.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use causeway_ide::{File, Language, Location, Settings, Snapshot, UnknownMain};
use causeway_source::{FileId, quoted};

use crate::disk::{normalise, real_workspace, walk};
use crate::status::Failure;

const MOST_NAMES_LISTED: usize = 12;

pub struct Inputs {
    pub snapshot: Snapshot,
    pub files: Vec<Arc<File>>,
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
        let mut workspace = real_workspace();
        (workspace.settings, workspace.keeps_designs) = (settings, keeps_designs);
        let mut spelled = Vec::new();
        for path in paths {
            if path.is_dir() {
                workspace.folders.push(normalise(path));
                for found in walk(path) {
                    let found =
                        found.map_err(|error| Failure(format!("cannot search `{}`: {error}", path.display())))?;
                    spelled.push(found.strip_prefix(".").unwrap_or(&found).to_owned());
                }
            } else if Language::of_path(path).is_some() {
                workspace.named_files.push(normalise(path));
                spelled.push(path.clone());
            } else {
                return Err(Failure(match path.metadata() {
                    Ok(_) => format!("cannot tell the language of `{}`: expected {}", path.display(), extensions()),
                    Err(error) => format!("cannot read `{}`: {error}", path.display()),
                }));
            }
        }
        let current_folder = normalise(Path::new("."));
        let is_project = current_folder.parent().is_some();
        if is_project
            && workspace.named_files.iter().chain(&workspace.folders).any(|path| path.starts_with(&current_folder))
        {
            workspace.folders.push(current_folder.clone());
        }

        let mut inputs =
            Inputs { snapshot: workspace.snapshot(), files: Vec::new(), spellings: HashMap::new(), current_folder };
        for path in spelled {
            let file = inputs.snapshot.load(&normalise(&path));
            inputs.spellings.entry(file.id).or_insert_with(|| {
                inputs.files.push(file);
                path
            });
        }
        Ok(inputs)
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

/// Such as "`.strl` files".
pub fn extensions() -> String {
    let all: Vec<_> =
        Language::ALL.iter().flat_map(|language| language.extensions()).map(|end| format!(".{end}")).collect();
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
