//! The threads that analyse the open files, away from the handlers.
//!
//! One takes the document that was edited last and another takes the rest, so that neither a hard proof nor many open
//! files keep the other side waiting.

use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};
use std::{io, thread};

use causeway_analysis::Diagnosis;
use causeway_prove::Budget;
use causeway_source::{Diagnostic, STACK_SIZE};
use tokio::sync::mpsc::UnboundedSender;

use super::publisher::{Results, Update};
use super::view::{OpenDocument, View};

pub struct Job {
    pub view: View,
    /// Cancelled as soon as the view is out of date.
    pub budget: Budget,
}

pub struct Workers([Sender<Arc<Job>>; 2]);

impl Workers {
    pub fn start(updates: &UnboundedSender<Update>) -> io::Result<Workers> {
        let start = |analyse: fn(&Assignment)| {
            let ((sender, jobs), updates) = (channel::<Arc<Job>>(), updates.clone());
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
    for document in assignment.documents().take(1) {
        let diagnostics = assignment.prove(document);
        assignment.add_dead_code(document, diagnostics);
    }
}

/// All are looked at before any is proved, so that none keeps its old diagnostics while it waits for its turn.
fn analyse_others(assignment: &Assignment) {
    let known: Vec<_> =
        assignment.documents().skip(1).map(|document| (document, assignment.recall(document))).collect();
    let proved: Vec<_> =
        known.into_iter().map(|(document, known)| (document, known.or_else(|| assignment.prove(document)))).collect();
    proved.into_iter().for_each(|(document, diagnostics)| assignment.add_dead_code(document, diagnostics));
}

struct Assignment<'a> {
    job: &'a Job,
    updates: &'a UnboundedSender<Update>,
}

impl Assignment<'_> {
    fn documents(&self) -> impl Iterator<Item = &OpenDocument> {
        self.job.view.documents.iter().take_while(|_| !self.job.budget.is_cancelled())
    }

    /// Sends what is known without a proof, and returns it if that was all.
    fn recall(&self, document: &OpenDocument) -> Option<Vec<Diagnostic>> {
        let analysis = &self.job.view.analysis;
        self.conclude(document, analysis.diagnose_without_proving(&analysis.file(document.id)?))
    }

    fn prove(&self, document: &OpenDocument) -> Option<Vec<Diagnostic>> {
        let Job { view, budget, .. } = self.job;
        let file = view.analysis.file(document.id).filter(|_| !budget.is_cancelled())?;
        self.conclude(
            document,
            view.analysis.diagnose(&file, budget, &|early| self.send(Update::Early, document, early)),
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
        let analysis = &self.job.view.analysis;
        diagnostics.extend(analysis.usage_hints(&analysis.file(document.id)?));
        self.send(|results| Update::Complete(results, verdict), document, &diagnostics);
        Some(diagnostics)
    }

    /// These hints take proofs of their own, which must not hold up the verdict.
    fn add_dead_code(&self, document: &OpenDocument, diagnostics: Option<Vec<Diagnostic>>) {
        let Job { view, budget, .. } = self.job;
        let (Some(file), Some(mut diagnostics)) = (view.analysis.file(document.id), diagnostics) else { return };
        diagnostics.extend(view.analysis.dead_code(&file, budget));
        self.send(Update::WithDeadCode, document, &diagnostics);
    }

    fn send(&self, update: impl FnOnce(Results) -> Update, document: &OpenDocument, diagnostics: &[Diagnostic]) {
        let fault = document.fault.iter().filter(|fault| diagnostics.iter().all(|found| found.code != fault.code));
        let diagnostics = diagnostics.iter().chain(fault).map(|found| self.job.view.diagnostic(found)).collect();
        let results = Results { document: document.clone(), diagnostics, budget: self.job.budget.clone() };
        // Sending fails only while the process is ending.
        let _ = self.updates.send(update(results));
    }
}
