//! All that this crate asks of the outside world.

use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// Changes when a file does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    pub length: u64,
    pub modified: Option<SystemTime>,
}

/// Paths are absolute, and each file is always given by the same one.
pub trait Disk: Send + Sync {
    /// Fails unless `path` is a regular file.
    fn stamp(&self, path: &Path) -> io::Result<Stamp>;
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
    /// The source files directly in a folder, sorted.
    fn sources_in(&self, folder: &Path) -> Vec<PathBuf>;
    /// The source files and headers at any depth that are neither hidden nor ignored, sorted.
    fn sources_under(&self, folder: &Path) -> Vec<PathBuf>;

    /// Whether there is a file or a folder.
    fn exists(&self, path: &Path) -> bool {
        self.stamp(path).is_ok()
    }

    /// The one path by which a file or a folder is known.
    fn resolve(&self, path: &Path) -> PathBuf {
        path.into()
    }

    /// Whether a language may run another program to read its files.
    fn allows_programs(&self) -> bool {
        false
    }

    /// Of the environment.
    fn variable(&self, _name: &str) -> Option<String> {
        None
    }
}
