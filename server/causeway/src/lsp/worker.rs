//! The threads that analyse the open files, away from the handlers.
//!
//! One takes the document that was edited last and another takes the rest, so that neither a hard proof nor many open
//! files keep the other side waiting.

use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, OnceLock};
use std::time::Duration;
use std::{io, thread};

use causeway_ide::{Budget, Diagnosis, File, STACK_SIZE};
use causeway_source::Diagnostic;
use tokio::sync::mpsc::UnboundedSender;

use super::convert::View;
use super::headroom::Headroom;
use super::publisher::{Results, Update};
use super::render::Renderer;
use super::session::OpenDocument;

/// Until then the cores are left to the client, which is reading the results.
const IDLE_AFTER: Duration = Duration::from_millis(30);

pub struct Job {
    pub view: View,
    /// Cancelled as soon as the view is out of date.
    pub budget: Budget,
    /// Freeing old versions takes time, so they are kept until this one has its results.
    pub _outdated: Vec<Arc<File>>,
}

impl Job {
    /// The document that was edited last, while the job is current.
    fn latest(&self) -> Option<Arc<File>> {
        self.view.snapshot.file(self.view.documents.first()?.id).filter(|_| !self.budget.is_cancelled())
    }
}

/// A job as both threads see it.
struct Shared {
    job: Job,
    /// For the document that was edited last. The other thread finds and renders them while the proofs run.
    usage_hints: OnceLock<Vec<Diagnostic>>,
    renderer: Renderer,
}

pub struct Workers([Sender<Arc<Shared>>; 2]);

impl Workers {
    pub fn start(updates: &UnboundedSender<Update>) -> io::Result<Workers> {
        let start = |analyse: fn(&Assignment), when_idle: fn(&Job)| {
            let (sender, jobs) = channel::<Arc<Shared>>();
            let updates = updates.clone();
            let work = move || {
                let (mut next, mut headroom) = (jobs.recv().ok(), Headroom::default());
                while let Some(shared) = next {
                    let Shared { job, usage_hints, renderer } = &*shared;
                    analyse(&Assignment { job, usage_hints, renderer, updates: &updates });
                    next = jobs.recv_timeout(IDLE_AFTER).ok();
                    if next.is_none() {
                        when_idle(job);
                        headroom.renew(job.latest().map_or(0, |file| file.text().byte_count()), &job.budget);
                    }
                    drop(shared);
                    next = next.or_else(|| jobs.recv().ok());
                }
            };
            thread::Builder::new().name("analysis".into()).stack_size(STACK_SIZE).spawn(work).map(|_| sender)
        };
        Ok(Workers([start(analyse_latest, prepare_for_next_edit)?, start(analyse_others, |_| {})?]))
    }

    pub fn assign(&self, job: Job) {
        let job = Arc::new(Shared { job, usage_hints: OnceLock::new(), renderer: Renderer::default() });
        for worker in &self.0 {
            // Sending fails only while the process is ending.
            let _ = worker.send(job.clone());
        }
    }
}

fn analyse_latest(assignment: &Assignment) {
    for document in assignment.documents().take(1) {
        let diagnostics = assignment.prove(document);
        assignment.add_dead_code(document, diagnostics);
    }
}

fn prepare_for_next_edit(job: &Job) {
    job.latest().inspect(|file| job.view.snapshot.prepare_for_mending(file, &job.budget));
}

/// All are looked at before any is proved, so that none keeps its old diagnostics while it waits for its turn.
fn analyse_others(assignment: &Assignment) {
    for latest in assignment.documents().take(1) {
        assignment.renderer.render(&assignment.job.view, assignment.usage_hints(latest).iter());
    }
    let known: Vec<_> =
        assignment.documents().skip(1).map(|document| (document, assignment.recall(document))).collect();
    let proved: Vec<_> =
        known.into_iter().map(|(document, known)| (document, known.or_else(|| assignment.prove(document)))).collect();
    proved.into_iter().for_each(|(document, diagnostics)| assignment.add_dead_code(document, diagnostics));
}

struct Assignment<'a> {
    job: &'a Job,
    usage_hints: &'a OnceLock<Vec<Diagnostic>>,
    renderer: &'a Renderer,
    updates: &'a UnboundedSender<Update>,
}

impl Assignment<'_> {
    fn documents(&self) -> impl Iterator<Item = &OpenDocument> {
        self.job.view.documents.iter().take_while(|_| !self.job.budget.is_cancelled())
    }

    /// Sends what is known without a proof, and returns it if that was all.
    fn recall(&self, document: &OpenDocument) -> Option<Vec<Diagnostic>> {
        let snapshot = &self.job.view.snapshot;
        self.conclude(document, snapshot.diagnose_without_proving(&snapshot.file(document.id)?))
    }

    fn prove(&self, document: &OpenDocument) -> Option<Vec<Diagnostic>> {
        let Job { view, budget, .. } = self.job;
        let file = view.snapshot.file(document.id).filter(|_| !budget.is_cancelled())?;
        self.conclude(
            document,
            view.snapshot.diagnose(&file, budget, &|early| self.send(Update::Early, document, early)),
        )
    }

    fn conclude(
        &self,
        document: &OpenDocument,
        Diagnosis { mut diagnostics, verdict, is_complete }: Diagnosis,
    ) -> Option<Vec<Diagnostic>> {
        if !is_complete || self.job.budget.is_cancelled() {
            self.send(Update::Early, document, &diagnostics);
            return None;
        }
        diagnostics.extend(self.usage_hints(document));
        self.send(|results| Update::Complete(results, verdict), document, &diagnostics);
        Some(diagnostics)
    }

    fn usage_hints(&self, document: &OpenDocument) -> Vec<Diagnostic> {
        let View { snapshot, documents, .. } = &self.job.view;
        let find = || snapshot.file(document.id).map(|file| snapshot.usage_hints(&file)).unwrap_or_default();
        let is_latest = documents.first().is_some_and(|latest| latest.id == document.id);
        if is_latest { self.usage_hints.get_or_init(find).clone() } else { find() }
    }

    /// These hints take proofs of their own, which must not hold up the verdict.
    fn add_dead_code(&self, document: &OpenDocument, diagnostics: Option<Vec<Diagnostic>>) {
        let Job { view, budget, .. } = self.job;
        let (Some(file), Some(mut diagnostics)) = (view.snapshot.file(document.id), diagnostics) else { return };
        diagnostics.extend(view.snapshot.dead_code(&file, budget));
        self.send(Update::WithDeadCode, document, &diagnostics);
    }

    fn send(&self, update: impl FnOnce(Results) -> Update, document: &OpenDocument, diagnostics: &[Diagnostic]) {
        let fault = document.fault.iter().filter(|fault| diagnostics.iter().all(|found| found.code != fault.code));
        let diagnostics = self.renderer.render(&self.job.view, diagnostics.iter().chain(fault));
        let results = Results { document: document.clone(), diagnostics, budget: self.job.budget.clone() };
        // Sending fails only while the process is ending.
        let _ = self.updates.send(update(results));
    }
}
