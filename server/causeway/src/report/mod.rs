//! The forms in which the command line gives its results.

mod excerpt;
pub mod human;
pub mod json;
pub mod sarif;

use causeway_source::{Code, Diagnostic, visible_lines};

/// All that a diagnostic says of its own place, for readers that take one text.
pub fn full_text(diagnostic: &Diagnostic) -> String {
    let notes = diagnostic.notes.iter().map(|note| format!("note: {note}"));
    let help = diagnostic.help.iter().map(|help| format!("help: {help}"));
    let lines = [diagnostic.message.clone()].into_iter().chain(diagnostic.label.clone()).chain(notes).chain(help);
    visible_lines(&lines.collect::<Vec<_>>().join("\n"))
}

/// Whether its related places are the steps of a loop, in order.
fn has_steps(diagnostic: &Diagnostic) -> bool {
    let is_loop = matches!(
        diagnostic.code,
        Code::NonConstructive | Code::CyclicConstructive | Code::Undecided | Code::RecursiveModule
    );
    is_loop && !diagnostic.related.is_empty()
}
