//! The files of one unit, and their way through Yosys.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use causeway_circuit::Design;
use causeway_prove::Budget;
use causeway_source::{Diagnostic, FileId, Span};
use causeway_verilog::{Failure, Job, Module, Source, Sources};
use rustc_hash::FxHashSet;

use super::parsed::{Parsed, includes};
use crate::{File, Settings, Snapshot};

/// A short time limit is meant for proofs, and must leave time to read the design.
const LEAST_TIME: Duration = Duration::from_secs(10);

/// Runs Yosys, which this crate cannot do itself.
pub trait Yosys: Send + Sync {
    /// Returns the job's result file. Stops after `limit`, or once `budget` is cancelled.
    fn run(&self, program: Option<&Path>, job: &Job, limit: Duration, budget: &Budget) -> Result<Vec<u8>, Failure>;
}

/// For each include, the file that it means.
type Includes = Vec<(Span, FileId)>;

pub(crate) struct Unit {
    top: Arc<Module>,
    files: Vec<(Arc<File>, Includes)>,
    yosys: Option<Arc<dyn Yosys>>,
}

impl Unit {
    /// The first of `parts` is `top`.
    pub(super) fn new(snapshot: &Snapshot, top: Arc<Module>, parts: &[Arc<Module>]) -> Unit {
        let mut seen = FxHashSet::default();
        let ids = parts.iter().map(|part| part.span.file).filter(|&id| seen.insert(id));
        let mut found: Vec<Arc<File>> = ids.filter_map(|id| snapshot.file(id)).collect();
        let mut files = Vec::new();
        while let Some(file) = found.get(files.len()).cloned() {
            let included = includes(snapshot, &file, &found[0]);
            files.push((file, included.iter().map(|(span, file)| (*span, file.id)).collect()));
            found.extend(included.into_iter().map(|(_, file)| file).filter(|file| seen.insert(file.id)));
        }
        Unit { top, files, yosys: snapshot.workspace.yosys.clone() }
    }

    pub(super) fn files(&self) -> impl Iterator<Item = &Arc<File>> {
        self.files.iter().map(|(file, _)| file)
    }

    pub fn design(&self, settings: &Settings, budget: &Budget) -> Result<Design, Vec<Diagnostic>> {
        let sources = self.files.iter().filter_map(|(file, includes)| {
            Some(Source {
                file: file.id,
                text: file.document.as_str(),
                outline: &Parsed::of(file)?.outline,
                may_be_plain: !file.name().to_ascii_lowercase().ends_with(".sv"),
                includes,
            })
        });
        let run = |job: &Job| {
            let yosys = self.yosys.as_ref().ok_or(Failure::NotInstalled)?;
            yosys.run(settings.yosys.as_deref(), job, settings.time_limit().max(LEAST_TIME), budget)
        };
        Sources::new(&self.top, sources.collect()).compile(settings.defines.as_deref().unwrap_or_default(), &run)
    }
}
