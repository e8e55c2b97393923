//! The server's process, and the framing of messages to and from it.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use serde_json::Value;

/// Only so that a hang fails the test.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Transport {
    process: Child,
    messages: Receiver<Value>,
}

impl Transport {
    pub fn start() -> Transport {
        let mut command = Command::new(env!("CARGO_BIN_EXE_causeway"));
        command.envs(crate::tools::cache_variables());
        let mut process =
            command.args(["lsp", "--stdio"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|message| sender.send(message))
        });
        Transport { process, messages }
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        if message["params"].is_null() {
            message.as_object_mut().unwrap().remove("params");
        }
        self.send_bytes(&framed(message.to_string().as_bytes()));
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.process.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    /// `None` once the server has closed its output.
    pub fn receive(&mut self) -> Option<Value> {
        let received = self.messages.recv_timeout(PATIENCE);
        assert_ne!(received, Err(RecvTimeoutError::Timeout), "the server is silent");
        received.ok()
    }

    pub fn process_id(&self) -> u32 {
        self.process.id()
    }

    pub fn close_input(&mut self) {
        self.process.stdin = None;
    }

    /// Waits for the process to end by itself, without closing its input.
    pub fn exit_status(&mut self) -> Option<i32> {
        while self.receive().is_some() {}
        self.process.wait().unwrap().code()
    }
}

impl Drop for Transport {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

pub fn framed(body: &[u8]) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let headers: Vec<String> = output.lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
    let length = headers.first()?.strip_prefix("Content-Length: ").expect("only protocol goes to standard output");
    let mut body = vec![0; length.parse().unwrap()];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
