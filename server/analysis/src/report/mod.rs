//! The verdicts and diagnostics of files: all at once for the command line, and file by file for an editor.

mod check;
mod diagnose;
mod order;
mod stream;
mod unit_report;

pub use check::{NoDesign, Report};
pub use diagnose::Diagnosis;
pub(crate) use diagnose::passing_through;
pub use stream::CheckEvent;
pub use unit_report::UnitReport;
