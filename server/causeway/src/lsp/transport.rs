//! Standard input and output. The library stops at the first message that it cannot read, so it is given only sound ones.

use std::io::{self, BufRead, Cursor, Read, Write};
use std::path::PathBuf;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::thread;
use std::time::Duration;

use causeway_source::LARGEST_FILE;
use serde::Serialize;
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tower_lsp_server::jsonrpc::{Error, Id, Response};
use tower_lsp_server::ls_types::notification::Notification;

use super::message;

/// In bytes. It leaves room for the largest file with its escapes.
const LONGEST_MESSAGE: u64 = 4 * LARGEST_FILE;
const LONGEST_HEADER: u64 = 1 << 20;
const WATCH_INTERVAL: Duration = Duration::from_secs(1);

/// The client's messages, framed. `None` ends them.
pub struct Input {
    messages: UnboundedReceiver<Option<Vec<u8>>>,
    current: Cursor<Vec<u8>>,
}

/// Writes to the client, and ends the input once the client is gone.
#[derive(Clone)]
pub struct Connection(UnboundedSender<Option<Vec<u8>>>);

pub fn pair() -> (Input, Connection) {
    let (sender, messages) = unbounded_channel();
    (Input { messages, current: Cursor::default() }, Connection(sender))
}

impl Connection {
    pub fn start_reading(self) -> io::Result<()> {
        let read = move || {
            // Whether the input ended or failed, the client is gone.
            let _ = self.pass_on(&mut io::stdin().lock());
            self.hang_up();
        };
        thread::Builder::new().name("input".into()).spawn(read).map(drop)
    }

    /// A client's children may keep our input open after its death. One that we cannot see, as from a container or on
    /// a system without `/proc`, is not watched.
    pub async fn end_with_process(self, process_id: u32) {
        let process = PathBuf::from(format!("/proc/{process_id}"));
        if process.exists() {
            while process.exists() {
                tokio::time::sleep(WATCH_INTERVAL).await;
            }
            self.hang_up();
        }
    }

    /// Unlike the library's, this never waits in a queue. If it cannot be written, the client is gone and the input ends.
    pub fn notify<N: Notification>(&self, params: &N::Params) {
        #[derive(Serialize)]
        struct Message<'a, Params> {
            jsonrpc: &'a str,
            method: &'a str,
            params: &'a Params,
        }
        let body = serde_json::to_string(&Message { jsonrpc: "2.0", method: N::METHOD, params });
        let _ = body.map(|body| self.write(&framed(&body)));
    }

    fn pass_on(&self, input: &mut impl BufRead) -> io::Result<()> {
        loop {
            let unframed = Box::new(Response::from_error(Id::Null, Error::parse_error()));
            match read_body(input)?.ok_or(unframed).and_then(|body| message::mended(&body)) {
                Ok(body) => self.0.send(Some(framed(&body))).map_err(io::Error::other)?,
                Err(refusal) => self.write(&framed(&serde_json::to_string(&refusal)?))?,
            }
        }
    }

    /// All in one go, so that the messages of two threads never mix.
    fn write(&self, messages: &[u8]) -> io::Result<()> {
        let mut output = io::stdout().lock();
        output.write_all(messages).and_then(|()| output.flush()).inspect_err(|_| self.hang_up())
    }

    fn hang_up(&self) {
        // Sending fails only while the process is ending.
        let _ = self.0.send(None);
    }
}

fn framed(body: &str) -> Vec<u8> {
    format!("Content-Length: {}\r\n\r\n{body}", body.len()).into_bytes()
}

/// `None` if the headers give no usable length. What precedes a length is skipped, so the next message is found.
fn read_body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let (mut length, mut has_headers) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_headers {
            break;
        }
        has_headers |= !line.is_empty();
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse::<u64>().ok().filter(|&length| length <= LONGEST_MESSAGE);
        }
    }
    let mut body = Vec::new();
    length.map(|length| input.take(length).read_to_end(&mut body).map(|_| body)).transpose()
}

impl AsyncRead for Input {
    fn poll_read(mut self: Pin<&mut Self>, context: &mut Context, buffer: &mut ReadBuf) -> Poll<io::Result<()>> {
        if self.current.fill_buf()?.is_empty() {
            match ready!(self.messages.poll_recv(context)).flatten() {
                Some(message) => self.current = Cursor::new(message),
                None => self.messages.close(),
            }
        }
        Pin::new(&mut self.current).poll_read(context, buffer)
    }
}

/// The library offers whole messages, and as all that it offers is taken, it never offers a part of one.
impl AsyncWrite for Connection {
    fn poll_write(self: Pin<&mut Self>, _: &mut Context, messages: &[u8]) -> Poll<io::Result<usize>> {
        Poll::Ready(self.write(messages).map(|()| messages.len()))
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}
