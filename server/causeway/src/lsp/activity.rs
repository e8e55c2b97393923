//! Tells the client that a proof is keeping it waiting, and each file's verdict once that is known.

use std::collections::HashMap;
use std::time::Duration;

use causeway_workspace::Verdict;
use serde_json::{Value, json};
use tokio::sync::oneshot;
use tokio::time::timeout;
use tower_lsp_server::Client;
use tower_lsp_server::ls_types::notification::Notification;
use tower_lsp_server::ls_types::{ProgressToken, Uri};

use super::client::ClientFeatures;
use super::convert;
use super::view::OpenDocument;

/// A shorter wait is not worth a word.
const MOMENT: Duration = Duration::from_millis(200);

enum Status {}

impl Notification for Status {
    type Params = Value;
    const METHOD: &str = "causeway/status";
}

pub struct Activity {
    client: Client,
    features: ClientFeatures,
    /// Dropping an entry ends its report.
    waits: HashMap<Uri, oneshot::Sender<()>>,
    reports: i32,
}

impl Activity {
    pub fn new(client: Client, features: ClientFeatures) -> Activity {
        Activity { client, features, waits: HashMap::new(), reports: 0 }
    }

    pub fn begin(&mut self, document: &OpenDocument) {
        if self.waits.contains_key(&document.uri) {
            return;
        }
        let (end, mut ended) = oneshot::channel::<()>();
        self.waits.insert(document.uri.clone(), end);
        self.reports = self.reports.wrapping_add(1);
        let (client, features, document) = (self.client.clone(), self.features, document.clone());
        let token = ProgressToken::Number(self.reports);
        tokio::spawn(async move {
            if timeout(MOMENT, &mut ended).await.is_ok() {
                return;
            }
            tell(&client, features, &document, None, true).await;
            if features.shows_progress && client.create_work_done_progress(token.clone()).await.is_ok() {
                let name = convert::path(&document.uri).and_then(|path| Some(path.file_name()?.display().to_string()));
                let progress = client
                    .progress(token, "Causeway")
                    .with_message(format!("checking {}", name.as_deref().unwrap_or("a new file")));
                let progress = progress.begin().await;
                let _ = ended.await;
                progress.finish().await;
            }
        });
    }

    pub async fn finish(&mut self, document: &OpenDocument, verdict: Option<Verdict>) {
        self.forget(&document.uri);
        tell(&self.client, self.features, document, verdict, false).await;
        // Lenses and inlay hints may have been asked for before the proofs were done. A failure only leaves old labels.
        let (client, features) = (self.client.clone(), self.features);
        tokio::spawn(async move {
            if features.refreshes_lenses {
                let _ = client.code_lens_refresh().await;
            }
            if features.refreshes_hints {
                let _ = client.inlay_hint_refresh().await;
            }
        });
    }

    pub fn forget(&mut self, uri: &Uri) {
        self.waits.remove(uri);
    }
}

async fn tell(
    client: &Client,
    features: ClientFeatures,
    document: &OpenDocument,
    verdict: Option<Verdict>,
    is_busy: bool,
) {
    if features.shows_status {
        let status = json!({"uri": document.uri, "version": document.version, "verdict": verdict.map(Verdict::name), "busy": is_busy});
        client.send_notification::<Status>(status).await;
    }
}
