//! How a command ends.

use std::io;

use causeway_source::{Code, Diagnostic};

/// The exit status.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Clean = 0,
    Errors = 1,
    Unusable = 2,
    Undecided = 3,
}

impl Status {
    pub fn of(diagnostics: &[Diagnostic]) -> Status {
        let has = |code| diagnostics.iter().any(|diagnostic| diagnostic.code == code);
        if has(Code::UnreadableFile) {
            Status::Unusable
        } else if diagnostics.iter().any(Diagnostic::is_error) {
            Status::Errors
        } else if has(Code::Undecided) {
            Status::Undecided
        } else {
            Status::Clean
        }
    }

    /// A reader that has seen enough, such as `head`, does not change the status.
    pub fn after_writing(self, written: io::Result<()>) -> Result<Status, Failure> {
        match written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Failure(format!("cannot write the output: {error}")))
            }
            _ => Ok(self),
        }
    }
}

/// Why a command could not do its work.
pub struct Failure(pub String);
