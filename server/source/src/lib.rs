//! Text, places in it, and what is said about them.

mod diagnostic;
mod directive;
mod formula;
mod span;
mod spelling;

pub use diagnostic::{Code, Diagnostic, Related, Severity};
pub use directive::{Directive, DirectiveKind, directives_in};
pub use formula::{Connective, Formula};
pub use span::{FileId, Span};
pub use spelling::nearest_name;
