//! All that is kept between edits. Whatever is reused, the result is that of a fresh reading.
//!
//! | What | Where | Key | When it goes |
//! | --- | --- | --- | --- |
//! | A file of the disk | [`WorkspaceCache::files`] | Its path and stamp | It is reported as changed, or read again |
//! | The paths under a folder | [`WorkspaceCache::folders`] | The folder | Any file is reported as changed |
//! | The prover's answers, and its last witnesses and invariants | [`WorkspaceCache::proofs`] | A hash of the logic | Unused for two generations of at most 2 MB |
//! | What another program answered | A [`Latest`] in [`WorkspaceCache::others`] | A hash of its job | Past 512 jobs or 256 MB |
//! | A parser's state, for the next version | [`FileCache::buffer`] | None | The buffer is closed |
//! | The design that the next one is patched from | [`LastDesign`] in [`FileCache::buffer`] | The unit's name | It is patched, or its unit is gone |
//! | A unit's outcome, with its dead code and fixes | [`OutcomeCache`] in [`FileCache::version`] | Its place, [`Dependencies`] and settings | Its file is edited |
//! | A file's table of names | A [`Memo`] in [`FileCache::version`] | Its [`Dependencies`] | The file is edited |
//! | A file after preprocessing | A [`Latest`] in [`FileCache::version`] | Its macros and includes | The file is edited, or past eight |
//!
//! A version of a file also holds its own syntax. [`CheckedDefinitions`] lasts only as long as one snapshot.

mod checked;
mod last_design;
mod latest;
mod memo;
mod slots;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use causeway_source::Span;
pub use checked::CheckedDefinitions;
pub use last_design::LastDesign;
pub use latest::Latest;
pub use memo::Memo;
pub use slots::Slots;

use crate::disk::Stamp;
use crate::settings::Settings;

/// The revision of the file, and the offset, of every definition that went into a result.
pub type Dependencies = Vec<(u64, u32)>;

/// By the place of the unit's name.
pub type OutcomeCache<Outcome> = Memo<Span, (Dependencies, Settings), Arc<Outcome>>;

pub struct WorkspaceCache<File> {
    pub files: Memo<PathBuf, Stamp, Arc<File>>,
    pub folders: Memo<PathBuf, (), Arc<[PathBuf]>>,
    pub proofs: causeway_prove::Cache,
    pub others: Slots,
    /// Those that no cache has spared. Tests guard the speed by it.
    pub wires_lowered: AtomicU64,
}

#[derive(Default)]
pub struct FileCache {
    pub version: Slots,
    /// Each version of a buffer hands it on to the next. `None` for a file of the disk.
    pub buffer: Option<Arc<Slots>>,
}

impl FileCache {
    /// For a file that is no buffer, it is new and is not kept.
    pub fn of_buffer<T: Default + Send + Sync + 'static>(&self) -> Arc<T> {
        self.buffer.as_ref().map(|slots| slots.get()).unwrap_or_default()
    }
}

impl<File> Default for WorkspaceCache<File> {
    fn default() -> Self {
        let (files, folders, proofs, others, wires_lowered) = Default::default();
        WorkspaceCache { files, folders, proofs, others, wires_lowered }
    }
}
