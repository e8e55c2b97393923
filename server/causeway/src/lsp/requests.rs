//! Answers requests away from the protocol's thread, on a snapshot of the moment at which they arrived.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use causeway_ide::{File, STACK_SIZE};
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};
use tokio::sync::oneshot;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::Uri;

use super::convert::View;
use super::server::Server;

/// Enough that a slow request does not hold up the quick ones.
const THREADS: usize = 4;

/// A pool apart from the prover's, so that no proof delays an answer.
pub fn pool() -> std::result::Result<ThreadPool, ThreadPoolBuildError> {
    ThreadPoolBuilder::new().num_threads(THREADS).thread_name(|_| "request".into()).stack_size(STACK_SIZE).build()
}

impl Server {
    /// `None` for a document that is not open.
    pub async fn answer<T: Send + 'static>(
        &self,
        uri: Uri,
        work: impl FnOnce(&View, &Arc<File>) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.answer_in_workspace(move |view| work(view, &view.file(&uri)?)).await
    }

    pub async fn answer_in_workspace<T: Send + 'static>(
        &self,
        work: impl FnOnce(&View) -> T + Send + 'static,
    ) -> Result<T> {
        let view = self.session.lock().view();
        let (sender, answer) = oneshot::channel();
        self.pool.spawn(move || {
            // Nobody listens once the request is cancelled.
            if !sender.is_closed() {
                let _ = sender.send(catch_unwind(AssertUnwindSafe(|| work(&view))).ok());
            }
        });
        let message = "Causeway failed while it was answering; please report this, with the file".into();
        answer.await.ok().flatten().ok_or(Error { message, ..Error::internal_error() })
    }
}
