//! Text, places in it, and what is said about them.

mod decode;
mod diagnostic;
mod directive;
mod document;
mod edit;
mod formula;
mod hashing;
mod panics;
mod parallel;
mod span;
mod spelling;
mod text;
mod wording;

pub use decode::{Encoding, LARGEST_FILE, Refusal, decode, without_bare_carriage_returns};
pub use diagnostic::{Code, Diagnostic, Related, Severity};
pub use directive::{Directive, DirectiveKind, directives_in};
pub use document::Document;
pub use edit::{Edit, Edits, line_ending};
pub use formula::{Connective, Formula};
pub use hashing::BlockHasher;
pub use panics::guarded;
pub use parallel::{STACK_SIZE, in_batches, on_all_cores};
pub use span::{FileId, Shift, Span};
pub use spelling::{holds_word, nearest_name};
pub use text::{ColumnUnit, Position, Text};
pub use wording::{counted, is_hidden, list, quoted, visible, visible_lines};
