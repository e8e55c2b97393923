//! A fault in one analysis must not end the server.
#![cfg(test)]

use std::io;
use std::path::{Path, PathBuf};

use causeway_analysis::Analysis;
use causeway_languages::LANGUAGES;
use causeway_prove::Budget;
use causeway_source::{Code, ColumnUnit};
use causeway_workspace::{Disk, Location, Stamp, Workspace};

/// Empty, but its first listing panics.
struct FaultyDisk(std::sync::atomic::AtomicBool);

impl Disk for FaultyDisk {
    fn stamp(&self, _: &Path) -> io::Result<Stamp> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn sources_in(&self, _: &Path) -> Vec<PathBuf> {
        assert!(self.0.swap(true, std::sync::atomic::Ordering::Relaxed));
        Vec::new()
    }

    fn sources_under(&self, _: &Path) -> Vec<PathBuf> {
        Vec::new()
    }
}

#[test]
fn a_panic_becomes_one_diagnostic_and_the_next_edit_works() {
    for body in ["run Other", "nothing"] {
        let mut workspace = Workspace::new(FaultyDisk(false.into()));
        let text = format!("module Main: {body} end module");
        let id = workspace.open(
            Location::Path("/project/main.strl".into()),
            LANGUAGES.file_types().with_id("esterel").unwrap(),
            text,
        );
        let codes = |analysis: Analysis| -> Vec<Code> {
            let diagnosis = analysis.diagnose(&analysis.file(id).unwrap(), &Budget::unlimited(), &|_| {});
            diagnosis.diagnostics.iter().map(|diagnostic| diagnostic.code).collect()
        };
        assert_eq!(codes(Analysis::new(&workspace, &LANGUAGES)), [Code::InternalError]);
        workspace.edit(id, None, ColumnUnit::Utf8, "module Main: emit Unheard end module".into());
        assert_eq!(codes(Analysis::new(&workspace, &LANGUAGES)), [Code::UnknownName]);
    }
}
