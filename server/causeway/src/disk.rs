//! The real file system.

use std::path::{Path, PathBuf};
use std::{fs, io};

use causeway_ide::{Disk, Language, Stamp};
use ignore::WalkBuilder;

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
        walk(folder).flatten().collect()
    }
}

/// The source files under a folder that are neither hidden nor ignored. Links to folders are not followed.
pub fn walk(folder: &Path) -> impl Iterator<Item = Result<PathBuf, ignore::Error>> + use<> {
    sources(WalkBuilder::new(folder).require_git(false))
}

fn sources(walker: &mut WalkBuilder) -> impl Iterator<Item = Result<PathBuf, ignore::Error>> + use<> {
    let paths = walker.sort_by_file_name(Ord::cmp).build().map(|entry| entry.map(ignore::DirEntry::into_path));
    paths.filter(|path| path.as_ref().map_or(true, |path| Language::of_path(path).is_some() && path.is_file()))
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
