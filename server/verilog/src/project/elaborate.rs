//! One unit's way through Yosys, which is spared a text that it has read before.

use std::hash::Hash;
use std::sync::Arc;
use std::time::Duration;

use causeway_circuit::Design;
use causeway_prove::Budget;
use causeway_source::{BlockHasher, Diagnostic, FileId};
use causeway_workspace::cache::{LastDesign, Latest};
use causeway_workspace::{File, Lower, Settings, Snapshot};
use rustc_hash::FxHashSet;

use super::headers::find_file;
use super::lookup::Part;
use super::setup::Project;
use crate::settings::YOSYS;
use crate::{Failure, Job, Output, yosys};

/// A short time limit is meant for proofs, and must leave time to read the design.
const LEAST_TIME: Duration = Duration::from_secs(10);
/// A large design gets a second more for each so many bytes.
const BYTES_IN_A_SECOND: usize = 10_000;
const MOST_BYTES_KEPT: usize = 256 << 20;
const MOST_JOBS_KEPT: usize = 512;
const MOST_IMAGES: usize = 64;

/// What Yosys has answered, with a hash of the job.
type Answers = Latest<(u128, Result<Arc<Output>, Failure>)>;

pub(super) struct Elaboration {
    pub text: crate::Unit,
    /// With those that they include.
    pub files: FxHashSet<FileId>,
    may_run_yosys: bool,
    /// A plain check asks nothing twice, and keeps nothing.
    answers: Option<Arc<Answers>>,
}

impl Elaboration {
    pub(super) fn new(
        snapshot: &Snapshot,
        project: &Project,
        file: &File,
        mut text: crate::Unit,
        parts: &[Part],
    ) -> Elaboration {
        let (folders, mut seen) = (project.folders(snapshot, file), FxHashSet::default());
        let images =
            text.image_names().into_iter().filter(|(name, _)| seen.insert(name.clone())).filter_map(|(name, span)| {
                let image = find_file(snapshot, &*snapshot.file(span.file)?, &name, &folders, None)?;
                Some((name, image.source().ok()?.replace("\r\n", "\n").replace('\r', "\n")))
            });
        text.images = images.take(MOST_IMAGES).collect();
        let workspace = &snapshot.workspace;
        Elaboration {
            text,
            files: parts.iter().flat_map(|part| &part.expansion.outline.files).copied().collect(),
            may_run_yosys: workspace.disk().allows_programs(),
            answers: workspace.keeps_designs.then(|| workspace.cache().others.get()),
        }
    }
}

impl Lower for Elaboration {
    fn lower(self: Arc<Self>, settings: &Settings, budget: &Budget, _: &LastDesign) -> Result<Design, Vec<Diagnostic>> {
        let program = settings.paths(&YOSYS).next();
        let run = |job: &Job| {
            let size: usize = job.files.iter().map(|(_, text)| text.len()).sum();
            let limit = settings.time_limit().max(LEAST_TIME) + Duration::from_secs((size / BYTES_IN_A_SECOND) as u64);
            if self.may_run_yosys {
                yosys::run(program, job, limit, budget).map(Arc::new)
            } else {
                Err(Failure::NotInstalled)
            }
        };
        self.text.compile(&|job| {
            let Some(answers) = &self.answers else { return run(job) };
            let mut hasher = BlockHasher::default();
            (job, program).hash(&mut hasher);
            let key = hasher.digest();
            let answer = answers.find(|(own, _)| *own == key).unwrap_or_else(|| Arc::new((key, run(job))));
            if matches!(answer.1, Ok(_) | Err(Failure::Refused(_))) {
                answers.keep(&answer, MOST_JOBS_KEPT, MOST_BYTES_KEPT, |(_, answer)| {
                    answer.as_ref().map_or(0, |output| output.result.len() + output.log.len())
                });
            }
            answer.1.clone()
        })
    }
}
