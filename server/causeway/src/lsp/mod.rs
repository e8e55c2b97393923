//! `causeway lsp`. Handlers change the session, workers analyse its snapshots, and the publisher tells the client.

mod actions;
mod activity;
mod capabilities;
mod client;
mod convert;
mod explain;
mod message;
mod navigate;
mod publisher;
mod requests;
mod server;
mod session;
mod transport;
mod view;
mod watch;
mod worker;

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use tower_lsp_server::LspService;

use self::server::Server;
use self::session::Session;
use self::worker::Workers;
use crate::status::{Failure, Status};

/// Once this many messages are being handled the next must wait, even the edit that would stop them.
const MOST_MESSAGES_AT_ONCE: usize = 1024;

pub fn run() -> Result<Status, Failure> {
    serve().map_err(|error| Failure(format!("cannot start the language server: {error}")))
}

fn serve() -> io::Result<Status> {
    let (updates, received_updates) = tokio::sync::mpsc::unbounded_channel();
    let session = Session::new(Workers::start(&updates)?, updates);
    let runtime = requests::runtime()?;
    let (input, connection) = transport::pair();
    connection.clone().start_reading()?;
    let was_shut_down = Arc::new(AtomicBool::new(false));
    let (service, socket) = LspService::build(|client| {
        runtime.spawn(publisher::run(client.clone(), connection.clone(), received_updates));
        Server::new(client, connection.clone(), session, was_shut_down.clone())
    })
    .custom_method(explain::PICTURE_REQUEST, Server::picture)
    .finish();
    let server = tower_lsp_server::Server::new(input, connection, socket);
    runtime.block_on(server.concurrency_level(MOST_MESSAGES_AT_ONCE).serve(service));

    runtime.shutdown_background();
    // The protocol asks for status 1 when `exit` comes without `shutdown`.
    Ok(if was_shut_down.load(Ordering::Relaxed) { Status::Clean } else { Status::Errors })
}
