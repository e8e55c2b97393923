//! The state that changes: folders, settings and unsaved buffers. Every change is cheap; snapshots do the analysis.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use causeway_source::{ColumnUnit, Document, FileId, Position};
use rustc_hash::FxHashMap;

use crate::store::Store;
use crate::{Disk, File, Language, Location, Settings, Snapshot, Yosys};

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
    /// Without it, Verilog is not analysed.
    pub yosys: Option<Arc<dyn Yosys>>,
    pub(crate) buffers: FxHashMap<FileId, Arc<File>>,
    pub(crate) store: Arc<Store>,
}

/// What has been done so far. Tests guard the speed by these counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Work {
    pub solver_calls: u64,
    pub goals_examined: u64,
    pub wires_lowered: u64,
    /// Of the buffers that are open.
    pub netlist_bytes_parsed: u64,
}

impl Workspace {
    pub fn new(disk: impl Disk + 'static) -> Workspace {
        Workspace {
            folders: Vec::new(),
            settings: Settings::default(),
            named_files: Vec::new(),
            keeps_designs: true,
            yosys: None,
            buffers: FxHashMap::default(),
            store: Arc::new(Store::new(Box::new(disk))),
        }
    }

    /// Until it is closed, the buffer stands for whatever the disk has there.
    pub fn open(&mut self, location: Location, language: Language, text: String) -> FileId {
        let id = self.store.id(&location);
        self.buffers.insert(id, Arc::new(File::opened(id, location, language, text)));
        id
    }

    /// Replaces a range of a buffer or, with no range, all of it.
    pub fn edit(&mut self, id: FileId, range: Option<Range<Position>>, unit: ColumnUnit, text: String) {
        let Some(buffer) = self.buffers.get_mut(&id) else { return };
        self.store.proofs.note_edit();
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
        self.store.forget(path);
    }

    /// `on_read` hears of each file that any snapshot reads from the disk, or finds there and cannot read.
    /// Only the first call counts.
    pub fn report_reads(&self, on_read: impl Fn(&Path) + Send + Sync + 'static) {
        self.store.on_read.get_or_init(|| Box::new(on_read));
    }

    /// Whether a file that was read is now different on the disk, or gone.
    pub fn has_changed_on_disk(&self, path: &Path) -> bool {
        self.store.has_changed(path)
    }

    pub fn work(&self) -> Work {
        let heritages = self.buffers.values().filter_map(|buffer| buffer.heritage.as_ref());
        Work {
            solver_calls: self.store.proofs.solver_calls(),
            goals_examined: self.store.proofs.goals_examined(),
            wires_lowered: self.store.wires_lowered.load(Ordering::Relaxed),
            netlist_bytes_parsed: heritages.map(|heritage| heritage.history.bytes_parsed() as u64).sum(),
        }
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot::new(self.clone())
    }
}
