//! The real file system.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::{fs, io};

use causeway_languages::LANGUAGES;
use causeway_workspace::{Disk, Stamp};
use ignore::{DirEntry, WalkBuilder};

pub struct RealDisk;

impl Disk for RealDisk {
    fn stamp(&self, path: &Path) -> io::Result<Stamp> {
        let metadata = fs::metadata(path)?;
        if !metadata.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        Ok(Stamp { length: metadata.len(), modified: metadata.modified().ok() })
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        fs::read(path)
    }

    fn sources_in(&self, folder: &Path) -> Vec<PathBuf> {
        sources(WalkBuilder::new(folder).standard_filters(false).hidden(true).max_depth(Some(1))).flatten().collect()
    }

    fn sources_under(&self, folder: &Path) -> Vec<PathBuf> {
        let is_wanted = |path: &Path| LANGUAGES.file_types().of_source_or_header(path).is_some();
        files(WalkBuilder::new(folder).require_git(false), is_wanted).flatten().collect()
    }

    fn exists(&self, path: &Path) -> bool {
        path.exists()
    }

    fn resolve(&self, path: &Path) -> PathBuf {
        normalise(path)
    }

    fn allows_programs(&self) -> bool {
        true
    }

    fn variable(&self, name: &str) -> Option<String> {
        std::env::var(name).ok()
    }
}

/// The source files under a folder that are neither hidden nor ignored. Links to folders are not followed.
pub fn walk(folder: &Path) -> impl Iterator<Item = Result<PathBuf, ignore::Error>> + use<> {
    sources(WalkBuilder::new(folder).require_git(false))
}

fn sources(walker: &mut WalkBuilder) -> impl Iterator<Item = Result<PathBuf, ignore::Error>> + use<> {
    files(walker, |path| LANGUAGES.file_types().of_path(path).is_some())
}

fn files(
    walker: &mut WalkBuilder,
    is_wanted: fn(&Path) -> bool,
) -> impl Iterator<Item = Result<PathBuf, ignore::Error>> + use<> {
    let is_file = |entry: &DirEntry| entry.file_type().is_some_and(|kind| kind.is_file()) || entry.path().is_file();
    let entries = walker.sort_by_file_name(Ord::cmp).build();
    let wanted =
        entries.filter(move |entry| entry.as_ref().map_or(true, |entry| is_wanted(entry.path()) && is_file(entry)));
    wanted.map(|entry| entry.map(DirEntry::into_path))
}

/// The one spelling of a path that the workspace uses. A file need not exist, and a link to one keeps its own name.
pub fn normalise(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let resolved = match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) if !path.is_dir() => dunce::canonicalize(folder).map(|folder| folder.join(name)),
        _ => dunce::canonicalize(&path),
    };
    resolved.unwrap_or(path)
}

/// Replaces a file in one step, so that a failure leaves it as it was. A link is followed, and permissions are kept.
pub fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let write = || {
        let Some(old) = fs::metadata(path).ok().filter(fs::Metadata::is_file) else { return fs::write(path, bytes) };
        if old.permissions().readonly() {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        let target = fs::canonicalize(path)?;
        let mut new = tempfile::NamedTempFile::new_in(target.parent().unwrap_or(&target))?;
        new.write_all(bytes)?;
        new.as_file().set_permissions(old.permissions())?;
        new.as_file().sync_all()?;
        new.persist(target).map(drop).map_err(io::Error::from)
    };
    write().map_err(|error| io::Error::other(format!("`{}`: {error}", path.display())))
}
