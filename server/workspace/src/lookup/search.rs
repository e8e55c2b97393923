//! Which files are searched for a name, and in which order. The same for every language.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use causeway_source::in_batches;

use crate::cache::Memo;
use crate::file::{File, Location};
use crate::snapshot::Snapshot;

pub type Files = Arc<[Arc<File>]>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Scope {
    Named,
    Folder(PathBuf),
    /// With the folder of the nearest settings file, which marks a project.
    Workspace(Option<PathBuf>),
    /// Last, so that a scratch copy of a module does not clash with the original.
    Buffers,
}

impl Snapshot {
    /// The other files that `from` can see, level by level, nearest first. A level is read only when it is reached.
    pub fn levels_around<'a>(&'a self, from: &'a Arc<File>) -> impl Iterator<Item = Files> + 'a {
        let project = || self.settings_file(from).and_then(|file| file.location.folder().map(Path::to_owned));
        let scopes = [Scope::Named]
            .into_iter()
            .chain(from.location.folder().map(|folder| Scope::Folder(folder.into())))
            .chain(std::iter::once_with(move || Scope::Workspace(project())))
            .chain([Scope::Buffers]);
        scopes.map(|scope| self.files_of(scope))
    }

    pub fn files_of(&self, scope: Scope) -> Files {
        self.cache.get::<Memo<Scope, (), Files>>().get_or_compute(scope.clone(), (), || self.read_files(&scope))
    }

    fn read_files(&self, scope: &Scope) -> Files {
        let workspace = &self.workspace;
        let buffer_paths = workspace.buffers.values().filter_map(|buffer| buffer.location.path()).map(Path::to_owned);
        let mut paths = BTreeSet::new();
        match scope {
            Scope::Named => paths.extend(workspace.named_files.iter().cloned()),
            Scope::Folder(folder) => {
                paths.extend(workspace.disk().sources_in(folder));
                paths.extend(buffer_paths.filter(|path| path.parent() == Some(folder)));
            }
            Scope::Workspace(project) => {
                let folders = || workspace.folders.iter().chain(project);
                let found = folders().flat_map(|folder| workspace.paths_under(folder).to_vec());
                paths.extend(found.filter(|path| self.frontends.file_types.of_path(path).is_some()));
                paths.extend(buffer_paths.filter(|path| folders().any(|folder| path.starts_with(folder))));
            }
            Scope::Buffers => {
                let mut buffers: Vec<_> = workspace.buffers.values().cloned().collect();
                buffers.sort_by_key(|buffer| buffer.id);
                return buffers.into();
            }
        }
        let paths = Vec::from_iter(paths);
        // The numbers of files order some results, and so must not depend on timing.
        paths.iter().for_each(|path| _ = workspace.vfs.id(&Location::Path(path.clone())));
        in_batches(&paths, |path| self.load(path)).into()
    }
}

pub fn without_dots(path: &Path) -> PathBuf {
    path.components().fold(PathBuf::new(), |mut plain, component| {
        if component != Component::ParentDir || !plain.pop() {
            plain.push(component);
        }
        plain
    })
}
