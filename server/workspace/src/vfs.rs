//! The virtual file system that all snapshots share: the numbers of files, and their texts as the disk has them.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use causeway_source::{FileId, LARGEST_FILE, Refusal, decode};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::cache::WorkspaceCache;
use crate::disk::Disk;
use crate::file::{File, FileType, Location};

type OnRead = Box<dyn Fn(&Path) + Send + Sync>;

pub(crate) struct Vfs {
    pub disk: Box<dyn Disk>,
    pub cache: WorkspaceCache<File>,
    pub on_read: OnceLock<OnRead>,
    ids: Mutex<FxHashMap<Location, FileId>>,
}

impl Vfs {
    pub fn new(disk: Box<dyn Disk>) -> Vfs {
        Vfs { disk, cache: WorkspaceCache::default(), on_read: OnceLock::new(), ids: Mutex::default() }
    }

    pub fn id(&self, location: &Location) -> FileId {
        let mut ids = self.ids.lock();
        let next = FileId(ids.len() as u32);
        *ids.entry(location.clone()).or_insert(next)
    }

    /// The file as it is on the disk now. It is read again only if its stamp has changed.
    pub fn file(&self, path: &Path, file_type: Option<&'static FileType>) -> Arc<File> {
        let new_file =
            |content| Arc::new(File::from_disk(self.id(&Location::Path(path.into())), path, file_type, content));
        let stamp = match self.disk.stamp(path) {
            Ok(stamp) => stamp,
            Err(error) => return new_file(Err(error.to_string())),
        };
        if let Some(file) = self.cache.files.get(&path.into(), &stamp) {
            return file;
        }
        let file = match (stamp.length <= LARGEST_FILE).then(|| self.disk.read(path)) {
            None => new_file(Err(Refusal::TooLarge.to_string())),
            Some(Err(error)) => new_file(Err(error.to_string())),
            Some(Ok(bytes)) => {
                let file = new_file(decode(&bytes).map_err(|refusal| refusal.to_string()));
                self.cache.files.insert(path.into(), stamp, file.clone(), |_| true);
                file
            }
        };
        self.on_read.get().inspect(|on_read| on_read(path));
        file
    }
}
