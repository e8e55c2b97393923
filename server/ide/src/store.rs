//! What all snapshots share: the numbers of files, what was last read from the disk, and the prover's cache.

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicU64;
use std::sync::{Arc, OnceLock};

use causeway_prove::Cache;
use causeway_source::{FileId, LARGEST_FILE, Refusal, decode};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::verilog::Elaborations;
use crate::{Disk, File, Language, Location, Stamp};

type OnRead = Box<dyn Fn(&Path) + Send + Sync>;

/// The sources and the headers under a folder.
type Walk = [Arc<[PathBuf]>; 2];

pub(crate) struct Store {
    pub disk: Box<dyn Disk>,
    pub proofs: Cache,
    pub elaborations: Elaborations,
    pub wires_lowered: AtomicU64,
    pub on_read: OnceLock<OnRead>,
    ids: Mutex<FxHashMap<Location, FileId>>,
    files: Mutex<FxHashMap<PathBuf, (Stamp, Arc<File>)>>,
    /// Walking a large workspace is too slow to do at each keystroke.
    walks: Mutex<FxHashMap<PathBuf, Walk>>,
}

impl Store {
    pub fn new(disk: Box<dyn Disk>) -> Store {
        Store {
            disk,
            proofs: Cache::default(),
            elaborations: Elaborations::default(),
            wires_lowered: AtomicU64::new(0),
            on_read: OnceLock::new(),
            ids: Mutex::default(),
            files: Mutex::default(),
            walks: Mutex::default(),
        }
    }

    pub fn id(&self, location: &Location) -> FileId {
        let mut ids = self.ids.lock();
        let next = FileId(ids.len() as u32);
        *ids.entry(location.clone()).or_insert(next)
    }

    /// The file as it is on the disk now. It is read again only if its stamp has changed.
    pub fn file(&self, path: &Path, language: Option<Language>) -> Arc<File> {
        let new_file =
            |content| Arc::new(File::from_disk(self.id(&Location::Path(path.into())), path, language, content));
        let stamp = match self.disk.stamp(path) {
            Ok(stamp) => stamp,
            Err(error) => return new_file(Err(error.to_string())),
        };
        if let Some((_, file)) = self.files.lock().get(path).filter(|(known, _)| *known == stamp) {
            return file.clone();
        }
        let file = match (stamp.length <= LARGEST_FILE).then(|| self.disk.read(path)) {
            None => new_file(Err(Refusal::TooLarge.to_string())),
            Some(Err(error)) => new_file(Err(error.to_string())),
            Some(Ok(bytes)) => {
                let file = new_file(decode(&bytes).map_err(|refusal| refusal.to_string()));
                self.files.lock().insert(path.into(), (stamp, file.clone()));
                file
            }
        };
        self.on_read.get().inspect(|on_read| on_read(path));
        file
    }

    pub fn has_changed(&self, path: &Path) -> bool {
        let known = self.files.lock().get(path).map(|(stamp, _)| *stamp);
        known.is_some() && self.disk.stamp(path).ok() != known
    }

    pub fn sources_under(&self, folder: &Path) -> Arc<[PathBuf]> {
        self.walk(folder)[0].clone()
    }

    pub fn headers_under(&self, folder: &Path) -> Arc<[PathBuf]> {
        self.walk(folder)[1].clone()
    }

    fn walk(&self, folder: &Path) -> Walk {
        if let Some(paths) = self.walks.lock().get(folder) {
            return paths.clone();
        }
        let found = self.disk.sources_under(folder).into_iter();
        let (sources, headers): (Vec<_>, Vec<_>) = found.partition(|path| Language::of_path(path).is_some());
        let paths = [sources.into(), headers.into()];
        self.walks.lock().insert(folder.into(), paths.clone());
        paths
    }

    /// A stamp can miss a change, since clocks are coarse.
    pub fn forget(&self, path: &Path) {
        self.files.lock().retain(|known, _| !known.starts_with(path));
        self.walks.lock().clear();
    }
}
