//! The threads that analyse the open files, away from the handlers.
//!
//! One takes the document that was edited last and another takes the rest, so that neither a hard proof nor many open
//! files keep the other side waiting.

use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};
use std::{io, thread};

use causeway_ide::{Budget, Diagnosis, STACK_SIZE};
use causeway_source::Diagnostic;
use tokio::sync::mpsc::UnboundedSender;

use super::convert::View;
use super::publisher::{Results, Update};
use super::session::OpenDocument;

pub struct Job {
    pub view: View,
    /// Cancelled as soon as the view is out of date.
    pub budget: Budget,
}

pub struct Workers([Sender<Arc<Job>>; 2]);

impl Workers {
    pub fn start(updates: &UnboundedSender<Update>) -> io::Result<Workers> {
        let start = |analyse: fn(&Assignment)| {
            let (sender, jobs) = channel::<Arc<Job>>();
            let updates = updates.clone();
            let work = move || jobs.iter().for_each(|job| analyse(&Assignment { job: &job, updates: &updates }));
            thread::Builder::new().name("analysis".into()).stack_size(STACK_SIZE).spawn(work).map(|_| sender)
        };
        Ok(Workers([start(analyse_latest)?, start(analyse_others)?]))
    }

    pub fn assign(&self, job: Job) {
        let job = Arc::new(job);
        for worker in &self.0 {
            // Sending fails only while the process is ending.
            let _ = worker.send(job.clone());
        }
    }
}

fn analyse_latest(assignment: &Assignment) {
    assignment.documents().take(1).for_each(|document| assignment.prove(document));
}

/// All are looked at before any is proved, so that none keeps its old diagnostics while it waits for its turn.
fn analyse_others(assignment: &Assignment) {
    let unfinished: Vec<_> = assignment.documents().skip(1).filter(|document| !assignment.recall(document)).collect();
    unfinished.into_iter().for_each(|document| assignment.prove(document));
}

struct Assignment<'a> {
    job: &'a Job,
    updates: &'a UnboundedSender<Update>,
}

impl Assignment<'_> {
    fn documents(&self) -> impl Iterator<Item = &OpenDocument> {
        self.job.view.documents.iter().take_while(|_| !self.job.budget.is_cancelled())
    }

    /// Sends what is known without a proof, and says whether that was all.
    fn recall(&self, document: &OpenDocument) -> bool {
        let snapshot = &self.job.view.snapshot;
        let Some(file) = snapshot.file(document.id) else { return true };
        let Diagnosis { diagnostics, is_complete } = snapshot.diagnose_without_proving(&file);
        self.send(document, &diagnostics, is_complete);
        is_complete
    }

    fn prove(&self, document: &OpenDocument) {
        let Job { view, budget } = self.job;
        let Some(file) = view.snapshot.file(document.id).filter(|_| !budget.is_cancelled()) else { return };
        let diagnosis = view.snapshot.diagnose(&file, budget, &|early| self.send(document, early, false));
        self.send(document, &diagnosis.diagnostics, diagnosis.is_complete);
    }

    fn send(&self, document: &OpenDocument, diagnostics: &[Diagnostic], is_complete: bool) {
        let snapshot = &self.job.view.snapshot;
        let finished = snapshot.file(document.id).filter(|_| is_complete && !self.job.budget.is_cancelled());
        let hints = finished.map(|file| snapshot.usage_hints(&file)).unwrap_or_default();
        let diagnostics =
            diagnostics.iter().chain(&hints).map(|diagnostic| self.job.view.diagnostic(diagnostic)).collect();
        let results = Results { document: document.clone(), diagnostics, budget: self.job.budget.clone() };
        // Sending fails only while the process is ending.
        let _ = self.updates.send(if is_complete { Update::Complete(results) } else { Update::Early(results) });
    }
}
