//! Text, places in it, and what is said about them.

mod diagnostic;
mod span;
mod spelling;

pub use diagnostic::{Code, Diagnostic, Related, Severity};
pub use span::{FileId, Span};
pub use spelling::nearest_name;
