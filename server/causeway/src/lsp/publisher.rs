//! Decides what the client is told, and when. All diagnostics go through here, so they arrive in order.
//!
//! Complete results go out at once. Early ones go out only when the rest keeps the user waiting, so that squiggles do
//! not flicker, and never in a form that could pass for "all clear".

use std::collections::HashMap;
use std::time::Duration;

use causeway_prove::Budget;
use causeway_source::Code;
use causeway_workspace::Verdict;
use tokio::sync::mpsc::UnboundedReceiver;
use tokio::time::{Instant, timeout_at};
use tower_lsp_server::Client;
use tower_lsp_server::ls_types::notification::PublishDiagnostics;
use tower_lsp_server::ls_types::{Diagnostic, DiagnosticSeverity, NumberOrString, PublishDiagnosticsParams, Uri};

use super::activity::Activity;
use super::client::ClientFeatures;
use super::convert::SERVER_NAME;
use super::transport::Connection;
use super::view::OpenDocument;

/// How long errors are held back in the hope that the rest follows.
const DELAY_WITH_ERRORS: Duration = Duration::from_millis(100);
/// How long the diagnostics of an older text may stay while nothing is known to be wrong with the new one.
const DELAY_WITHOUT_ERRORS: Duration = Duration::from_secs(1);

pub struct Results {
    pub document: OpenDocument,
    pub diagnostics: Vec<Diagnostic>,
    /// Cancelled once they are out of date.
    pub budget: Budget,
}

pub enum Update {
    Early(Results),
    Complete(Results, Option<Verdict>),
    /// The complete results again, with the hints that come last.
    WithDeadCode(Results),
    Closed(Uri),
    Initialized(ClientFeatures),
}

struct Held {
    results: Results,
    since: Instant,
}

impl Held {
    fn has_error(&self) -> bool {
        self.results.diagnostics.iter().any(|diagnostic| diagnostic.severity == Some(DiagnosticSeverity::ERROR))
    }

    fn due(&self) -> Instant {
        self.since + if self.has_error() { DELAY_WITH_ERRORS } else { DELAY_WITHOUT_ERRORS }
    }
}

struct Publisher {
    client: Client,
    connection: Connection,
    activity: Activity,
    shown: HashMap<Uri, (i32, Vec<Diagnostic>)>,
    held: HashMap<Uri, Held>,
}

pub async fn run(client: Client, connection: Connection, mut updates: UnboundedReceiver<Update>) {
    let activity = Activity::new(client.clone(), ClientFeatures::default());
    let mut publisher = Publisher { client, connection, activity, shown: HashMap::new(), held: HashMap::new() };
    loop {
        let received = match publisher.held.values().map(Held::due).min() {
            Some(due) => timeout_at(due, updates.recv()).await,
            None => Ok(updates.recv().await),
        };
        match received {
            Ok(Some(update)) => publisher.receive(update).await,
            Ok(None) => return,
            Err(_) => publisher.publish_overdue(),
        }
    }
}

impl Publisher {
    async fn receive(&mut self, update: Update) {
        match update {
            Update::Early(results) | Update::Complete(results, _) if results.budget.is_cancelled() => {}
            Update::Early(results) => {
                self.activity.begin(&results.document);
                let uri = results.document.uri.clone();
                let since = self.held.get(&uri).map_or_else(Instant::now, |earlier| earlier.since);
                self.held.insert(uri, Held { results, since });
            }
            Update::Complete(results, verdict) => {
                let document = results.document.clone();
                self.held.remove(&document.uri);
                if !self.lacks_only_dead_code(&results) {
                    self.publish(results);
                }
                self.activity.finish(&document, verdict).await;
            }
            Update::WithDeadCode(results) => self.publish(results),
            Update::Initialized(features) => self.activity = Activity::new(self.client.clone(), features),
            Update::Closed(uri) => {
                self.held.remove(&uri);
                self.activity.forget(&uri);
                self.shown.remove(&uri);
                self.connection.notify::<PublishDiagnostics>(&PublishDiagnosticsParams::new(uri, Vec::new(), None));
            }
        }
    }

    fn publish(&mut self, Results { document, diagnostics, budget }: Results) {
        let current = (document.version, diagnostics);
        if !budget.is_cancelled() && self.shown.get(&document.uri) != Some(&current) {
            let publication = PublishDiagnosticsParams::new(document.uri, current.1, Some(current.0));
            self.connection.notify::<PublishDiagnostics>(&publication);
            self.shown.insert(publication.uri, (current.0, publication.diagnostics));
        }
    }

    /// Publishing such results would make the hints flicker at each edit of another file.
    fn lacks_only_dead_code(&self, results: &Results) -> bool {
        self.shown.get(&results.document.uri).is_some_and(|(version, shown)| {
            *version == results.document.version
                && shown.iter().filter(|shown| shown.code != code(Code::DeadCode)).eq(&results.diagnostics)
        })
    }

    fn publish_overdue(&mut self) {
        let now = Instant::now();
        let overdue: Vec<_> = self.held.extract_if(|_, held| held.due() <= now).collect();
        for (_, mut held) in overdue {
            if !held.has_error() {
                held.results.diagnostics.push(still_checking());
            }
            self.publish(held.results);
        }
    }
}

fn code(code: Code) -> Option<NumberOrString> {
    Some(NumberOrString::String(code.name().into()))
}

fn still_checking() -> Diagnostic {
    Diagnostic {
        severity: Some(DiagnosticSeverity::INFORMATION),
        code: code(Code::Undecided),
        source: Some(SERVER_NAME.into()),
        message: "this file is still being checked; no error has been found so far".into(),
        ..Default::default()
    }
}
