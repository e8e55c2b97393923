//! The tokens of one file, and its outlines under the macros that it has met.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use causeway_source::FileId;
use causeway_workspace::cache::Latest;
use causeway_workspace::{File, FileType, Snapshot, Syntax};
use parking_lot::Mutex;

use crate::{Macros, Outline, Source};

const MOST_OUTLINES: usize = 8;

pub(crate) static FILE_TYPES: [FileType; 1] = [FileType {
    ids: &["verilog", "systemverilog"],
    extensions: &["v", "sv"],
    header_extensions: &["vh", "svh"],
    comment_mark: "//",
    parse: Parsed::boxed,
}];
pub(super) static VERILOG: &FileType = &FILE_TYPES[0];

pub(super) struct Parsed {
    pub(super) source: Arc<Source>,
    outlines: Arc<Latest<Expansion>>,
}

pub(super) struct Expansion {
    pub outline: Outline,
    /// No other has the same, so it stands for all that went into the outline.
    pub serial: u64,
    macros: u64,
    /// Each `include`: its file, the name in it, and the revision of what that was found to be.
    includes: Vec<(FileId, String, Option<u64>)>,
}

impl Syntax for Parsed {
    fn definitions(&self) -> Vec<&str> {
        self.source.definitions.iter().map(|name| name.as_str()).collect()
    }
}

impl Parsed {
    fn boxed(file: &File) -> Option<Box<dyn Syntax>> {
        let name = file.name().to_ascii_lowercase();
        let may_be_plain = !name.ends_with(".sv") && !name.ends_with(".svh");
        Some(Box::new(Parsed {
            source: Arc::new(Source::new(file.id, file.document.as_str(), may_be_plain)),
            outlines: file.cache.version.get(),
        }))
    }

    pub(super) fn expand(
        &self,
        snapshot: &Snapshot,
        macros: &Macros,
        find_include: &dyn Fn(&File, &str) -> Option<Arc<File>>,
    ) -> Arc<Expansion> {
        static SERIALS: AtomicU64 = AtomicU64::new(0);
        let find = |from: FileId, name: &str| find_include(&*snapshot.file(from)?, name);
        let still_holds = |known: &Expansion| {
            let is_same =
                |(from, name, revision): &(FileId, String, _)| find(*from, name).map(|file| file.revision) == *revision;
            known.macros == macros.fingerprint() && known.includes.iter().all(is_same)
        };
        if let Some(known) = self.outlines.find(still_holds) {
            return known;
        }
        let includes = Mutex::new(Vec::new());
        let outline = Outline::new(&self.source, macros.clone(), &|from, name| {
            let found = find(from, name);
            includes.lock().push((from, name.to_owned(), found.as_ref().map(|file| file.revision)));
            Some(found?.parsed::<Parsed>()?.source.clone())
        });
        let (serial, mut includes) = (SERIALS.fetch_add(1, Ordering::Relaxed), includes.into_inner());
        includes.sort_unstable();
        includes.dedup();
        let expansion = Arc::new(Expansion { outline, serial, macros: macros.fingerprint(), includes });
        self.outlines.keep(&expansion, MOST_OUTLINES, 0, |_| 0);
        expansion
    }
}
