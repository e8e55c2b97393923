//! One unit's way through Yosys, which is spared a text that it has read before.

use std::collections::VecDeque;
use std::hash::Hash;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use causeway_circuit::Design;
use causeway_prove::Budget;
use causeway_source::{BlockHasher, Diagnostic, FileId};
use causeway_verilog::{Failure, Job, Output};
use parking_lot::Mutex;
use rustc_hash::FxHashSet;

use super::lookup::Part;
use super::project::Project;
use crate::store::Store;
use crate::{File, Settings, Snapshot};

/// A short time limit is meant for proofs, and must leave time to read the design.
const LEAST_TIME: Duration = Duration::from_secs(10);
/// A large design gets a second more for each so many bytes.
const BYTES_IN_A_SECOND: usize = 10_000;
const MOST_BYTES_KEPT: usize = 256 << 20;
const MOST_JOBS_KEPT: usize = 512;
const MOST_IMAGES: usize = 64;

/// Runs Yosys, which this crate cannot do itself.
pub trait Yosys: Send + Sync {
    /// A job for the program on the `PATH` is likely to come soon.
    fn start_early(&self);

    /// Stops after `limit`, or once `budget` is cancelled.
    fn run(&self, program: Option<&Path>, job: &Job, limit: Duration, budget: &Budget) -> Result<Output, Failure>;
}

type Answer = Result<Arc<Output>, Failure>;

/// What Yosys has answered, by a hash of the job. The one that was needed last comes first.
#[derive(Default)]
pub(crate) struct Elaborations(Mutex<VecDeque<(u128, Answer)>>);

pub(crate) struct Unit {
    pub(super) text: causeway_verilog::Unit,
    /// With those that they include.
    pub(super) files: FxHashSet<FileId>,
    yosys: Option<Arc<dyn Yosys>>,
    /// A plain check asks nothing twice, and keeps nothing.
    store: Option<Arc<Store>>,
}

impl Unit {
    pub(super) fn new(
        snapshot: &Snapshot,
        project: &Project,
        file: &File,
        mut text: causeway_verilog::Unit,
        parts: &[Part],
    ) -> Unit {
        let (folders, mut seen) = (project.folders(snapshot, file), FxHashSet::default());
        let images =
            text.image_names().into_iter().filter(|(name, _)| seen.insert(name.clone())).filter_map(|(name, span)| {
                let image = snapshot.find_file(&*snapshot.file(span.file)?, &name, &folders, None)?;
                Some((name, image.source().ok()?.replace("\r\n", "\n").replace('\r', "\n")))
            });
        text.images = images.take(MOST_IMAGES).collect();
        let workspace = &snapshot.workspace;
        Unit {
            text,
            files: parts.iter().flat_map(|part| &part.expansion.outline.files).copied().collect(),
            yosys: workspace.yosys.clone(),
            store: workspace.keeps_designs.then(|| workspace.store.clone()),
        }
    }

    pub fn design(&self, settings: &Settings, budget: &Budget) -> Result<Design, Vec<Diagnostic>> {
        let run = |job: &Job| {
            let size: usize = job.files.iter().map(|(_, text)| text.len()).sum();
            let limit = settings.time_limit().max(LEAST_TIME) + Duration::from_secs((size / BYTES_IN_A_SECOND) as u64);
            let yosys = self.yosys.as_ref().ok_or(Failure::NotInstalled)?;
            yosys.run(settings.yosys.as_deref(), job, limit, budget).map(Arc::new)
        };
        self.text.compile(&|job| match &self.store {
            Some(store) => store.elaborations.recall_or(&(job, &settings.yosys), || run(job)),
            None => run(job),
        })
    }
}

impl Elaborations {
    fn recall_or(&self, job: &impl Hash, run: impl Fn() -> Answer) -> Answer {
        let mut hasher = BlockHasher::default();
        job.hash(&mut hasher);
        let key = hasher.digest();
        let known = self.0.lock().iter().find(|(own, _)| *own == key).map(|(_, answer)| answer.clone());
        let answer = known.unwrap_or_else(run);
        if matches!(answer, Ok(_) | Err(Failure::Refused(_))) {
            let (mut kept, mut bytes) = (self.0.lock(), 0);
            kept.retain(|(own, _)| *own != key);
            kept.push_front((key, answer.clone()));
            let fitting = kept.iter().take(MOST_JOBS_KEPT).take_while(|(_, answer)| {
                bytes += answer.as_ref().map_or(0, |output| output.result.len() + output.log.len());
                bytes <= MOST_BYTES_KEPT
            });
            let count = fitting.count();
            kept.truncate(count);
        }
        answer
    }
}
