//! Answers requests away from the protocol's thread, on a snapshot of the moment at which they arrived.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use causeway_source::{STACK_SIZE, Span, guarded};
use causeway_workspace::File;
use parking_lot::Mutex;
use tokio::runtime::{Builder, Runtime};
use tokio::sync::oneshot;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::Uri;

use super::session::Session;
use super::view::{OpenDocument, View};

/// Enough that a slow request does not hold up the quick ones.
const THREADS: usize = 4;
const THREAD_LIFETIME: Duration = Duration::from_secs(365 * 24 * 3600);

/// Its blocking threads answer the requests. They are apart from the prover's, so that no proof delays an answer.
pub fn runtime() -> io::Result<Runtime> {
    let mut builder = Builder::new_current_thread();
    builder.max_blocking_threads(THREADS).thread_stack_size(STACK_SIZE).thread_keep_alive(THREAD_LIFETIME);
    let runtime = builder.enable_time().thread_name("request").build()?;
    // Later, there may be no room for a first thread.
    runtime.spawn_blocking(|| ());
    Ok(runtime)
}

#[derive(Clone)]
pub struct Requests(pub Arc<Mutex<Session>>);

impl Requests {
    /// `None` for a document that is not open.
    pub async fn answer<T: Send + 'static>(
        &self,
        uri: Uri,
        work: impl FnOnce(&View, &Arc<File>) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let view = self.0.lock().view();
        let Some(document) = view.document(&uri).cloned() else { return Ok(None) };
        let id = document.id;
        self.answer_about(view, Some(document), move |view| work(view, &view.analysis.file(id)?)).await
    }

    pub async fn answer_in_workspace<T: Send + 'static>(
        &self,
        work: impl FnOnce(&View) -> T + Send + 'static,
    ) -> Result<T> {
        let view = self.0.lock().view();
        self.answer_about(view, None, work).await
    }

    /// Editors hide a request that failed, so a panic also becomes a diagnostic of the document.
    async fn answer_about<T: Send + 'static>(
        &self,
        view: View,
        document: Option<OpenDocument>,
        work: impl FnOnce(&View) -> T + Send + 'static,
    ) -> Result<T> {
        let start = document.as_ref().map(|document| Span::new(document.id, 0..0)).unwrap_or_default();
        let (sender, answer) = oneshot::channel();
        tokio::task::spawn_blocking(move || {
            // Nobody listens once the request is cancelled.
            if !sender.is_closed() {
                let _ = sender.send(guarded(start, || work(&view)));
            }
        });
        answer.await.map_err(|_| Error::internal_error())?.map_err(|fault| {
            if let Some(document) = &document {
                self.0.lock().report(document, *fault);
            }
            let message = "Causeway failed while it was answering; please report this, with the file".into();
            Error { message, ..Error::internal_error() }
        })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{from_value, json};
    use tokio::sync::mpsc::unbounded_channel;

    use super::super::publisher::Update;
    use super::super::worker::Workers;
    use super::*;

    #[test]
    fn a_panic_in_a_request_becomes_one_diagnostic_until_the_next_edit() {
        let (updates, mut published) = unbounded_channel();
        let session = Session::new(Workers::start(&updates).unwrap(), updates);
        let (requests, uri) = (Requests(Arc::new(Mutex::new(session))), "untitled:door".parse::<Uri>().unwrap());
        let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
        let mut next_codes = || loop {
            if let Update::Complete(results, _) = published.blocking_recv().unwrap() {
                break json!(results.diagnostics.into_iter().map(|found| found.code).collect::<Vec<_>>());
            }
        };

        let document = json!({"uri": uri, "languageId": "esterel", "version": 1, "text": "module Door: halt."});
        requests.0.lock().open(from_value(document).unwrap());
        assert_eq!(next_codes(), json!([]));
        for _ in 0..2 * THREADS {
            let answer = runtime.block_on(requests.answer::<()>(uri.clone(), |_, _| panic!("no such wire")));
            assert!(answer.unwrap_err().message.contains("please report"));
        }
        assert_eq!(next_codes(), json!(["internal-error"]));

        let changes = json!([{"text": "module Door: emit Open."}]);
        let edit = json!({"textDocument": {"uri": uri, "version": 2}, "contentChanges": changes});
        requests.0.lock().change(from_value(edit).unwrap());
        assert_eq!(next_codes(), json!(["unknown-name"]));
        assert_eq!(runtime.block_on(requests.answer(uri, |_, _| Some(7))), Ok(Some(7)));
    }
}
