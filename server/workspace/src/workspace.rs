//! The state that changes: folders, settings and unsaved buffers. Every change is cheap; snapshots do the analysis.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use causeway_source::{ColumnUnit, Document, FileId, Position};
use rustc_hash::FxHashMap;

use crate::cache::WorkspaceCache;
use crate::disk::Disk;
use crate::file::{File, FileType, Location};
use crate::settings::Settings;
use crate::vfs::Vfs;

#[derive(Clone)]
pub struct Workspace {
    /// Searched, at any depth, for modules that are not found nearer.
    pub folders: Vec<PathBuf>,
    /// From flags or the editor. They override `causeway.toml`.
    pub settings: Settings,
    /// The files named on the command line, which are searched before a file's own folder.
    pub named_files: Vec<PathBuf>,
    /// Hovers, pictures and fixes need the designs that were examined. A plain check is spared their memory.
    pub keeps_designs: bool,
    pub(crate) buffers: FxHashMap<FileId, Arc<File>>,
    pub(crate) vfs: Arc<Vfs>,
}

/// What has been done so far. Tests guard the speed by these counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Work {
    pub solver_calls: u64,
    pub goals_examined: u64,
    pub wires_lowered: u64,
    /// Of the buffers that are open.
    pub bytes_parsed: u64,
}

impl Workspace {
    pub fn new(disk: impl Disk + 'static) -> Workspace {
        Workspace {
            folders: Vec::new(),
            settings: Settings::default(),
            named_files: Vec::new(),
            keeps_designs: true,
            buffers: FxHashMap::default(),
            vfs: Arc::new(Vfs::new(Box::new(disk))),
        }
    }

    /// Until it is closed, the buffer stands for whatever the disk has there.
    pub fn open(&mut self, location: Location, file_type: &'static FileType, text: String) -> FileId {
        let id = self.vfs.id(&location);
        self.buffers.insert(id, Arc::new(File::opened(id, location, file_type, text)));
        id
    }

    /// Replaces a range of a buffer or, with no range, all of it.
    pub fn edit(&mut self, id: FileId, range: Option<Range<Position>>, unit: ColumnUnit, text: String) {
        self.cache().proofs.note_edit();
        let Some(buffer) = self.buffers.get_mut(&id) else { return };
        let document = match range {
            Some(range) => buffer.document.edited(range, unit, &text),
            None => Document::new(text),
        };
        *buffer = Arc::new(buffer.next_version(document));
    }

    pub fn close(&mut self, id: FileId) {
        self.buffers.remove(&id);
    }

    /// A file or a folder was created, changed or deleted.
    pub fn changed_on_disk(&mut self, path: &Path) {
        // A stamp can miss a change, since clocks are coarse.
        self.cache().files.forget(|known| known.starts_with(path));
        self.cache().folders.forget(|_| true);
    }

    /// `on_read` hears of each file that any snapshot reads from the disk, or finds there and cannot read.
    /// Only the first call counts.
    pub fn report_reads(&self, on_read: impl Fn(&Path) + Send + Sync + 'static) {
        self.vfs.on_read.get_or_init(|| Box::new(on_read));
    }

    /// Whether a file that was read is now different on the disk, or gone.
    pub fn has_changed_on_disk(&self, path: &Path) -> bool {
        self.cache().files.is_outdated(&path.into(), || self.disk().stamp(path).ok())
    }

    pub fn disk(&self) -> &dyn Disk {
        &*self.vfs.disk
    }

    pub fn cache(&self) -> &WorkspaceCache<File> {
        &self.vfs.cache
    }

    /// Of the sources and the headers. Walking a large workspace is too slow to do at each keystroke.
    pub fn paths_under(&self, folder: &Path) -> Arc<[PathBuf]> {
        self.cache().folders.get_or_compute(folder.into(), (), || self.disk().sources_under(folder).into())
    }

    pub fn work(&self) -> Work {
        let parsed =
            self.buffers.values().filter(|buffer| buffer.is_parsed()).filter_map(|buffer| buffer.syntax().ok());
        Work {
            solver_calls: self.cache().proofs.solver_calls(),
            goals_examined: self.cache().proofs.goals_examined(),
            wires_lowered: self.cache().wires_lowered.load(Ordering::Relaxed),
            bytes_parsed: parsed.map(|syntax| syntax.bytes_parsed() as u64).sum(),
        }
    }
}
