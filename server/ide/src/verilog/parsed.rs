//! The tokens of one file, and its outlines under the macros that it has met.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use causeway_source::FileId;
use causeway_verilog::{Macros, Outline, Source};
use parking_lot::Mutex;

use crate::file::Syntax;
use crate::{File, Snapshot};

const MOST_OUTLINES: usize = 8;

pub(crate) struct Parsed {
    pub(super) source: Arc<Source>,
    /// The latest comes last.
    outlines: Mutex<Vec<Arc<Expansion>>>,
}

pub(super) struct Expansion {
    pub outline: Outline,
    /// No other has the same, so it stands for all that went into the outline.
    pub serial: u64,
    macros: u64,
    /// Each `include`: its file, the name in it, and the revision of what that was found to be.
    includes: Vec<(FileId, String, Option<u64>)>,
}

impl Parsed {
    pub fn new(file: &File) -> Parsed {
        let name = file.name().to_ascii_lowercase();
        let may_be_plain = !name.ends_with(".sv") && !name.ends_with(".svh");
        Parsed {
            source: Arc::new(Source::new(file.id, file.document.as_str(), may_be_plain)),
            outlines: Mutex::default(),
        }
    }

    pub(super) fn of(file: &File) -> Option<&Parsed> {
        if let Syntax::Verilog(parsed) = file.syntax().ok()? { Some(parsed) } else { None }
    }

    /// `folders` are where its includes are looked for, if they are not beside it.
    pub(super) fn expand(&self, snapshot: &Snapshot, macros: &Macros, folders: &[PathBuf]) -> Arc<Expansion> {
        static SERIALS: AtomicU64 = AtomicU64::new(0);
        let find = |from: FileId, name: &str| snapshot.find_include(&*snapshot.file(from)?, name, folders);
        let still_holds = |known: &Arc<Expansion>| {
            let is_same =
                |(from, name, revision): &(FileId, String, _)| find(*from, name).map(|file| file.revision) == *revision;
            known.macros == macros.fingerprint() && known.includes.iter().all(is_same)
        };
        let known = self.outlines.lock().clone();
        if let Some(known) = known.into_iter().rfind(still_holds) {
            return known;
        }
        let includes = Mutex::new(Vec::new());
        let outline = Outline::new(&self.source, macros.clone(), &|from, name| {
            let found = find(from, name);
            includes.lock().push((from, name.to_owned(), found.as_ref().map(|file| file.revision)));
            Some(Parsed::of(&*found?)?.source.clone())
        });
        let (serial, mut includes) = (SERIALS.fetch_add(1, Ordering::Relaxed), includes.into_inner());
        includes.sort_unstable();
        includes.dedup();
        let expansion = Arc::new(Expansion { outline, serial, macros: macros.fingerprint(), includes });
        let mut outlines = self.outlines.lock();
        let surplus = (outlines.len() + 1).saturating_sub(MOST_OUTLINES);
        outlines.drain(..surplus);
        outlines.push(expansion.clone());
        expansion
    }
}
