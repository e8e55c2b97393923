//! Keeps a fault in one analysis from ending the process.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::{Code, Diagnostic, Span};

/// Turns a panic into a diagnostic at `span`.
pub fn guarded<T>(span: Span, work: impl FnOnce() -> T) -> Result<T, Box<Diagnostic>> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let cause = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        let diagnostic = Diagnostic::new(Code::InternalError, span, "Causeway failed while it was checking this")
            .with_note(cause.unwrap_or("the cause is not known"))
            .with_help("this is a fault in Causeway, not in your design; please report it, with this file");
        Box::new(diagnostic)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_one_diagnostic() {
        let diagnostic = guarded(Span::default(), || panic!("no wire {}", 7)).unwrap_err();
        assert_eq!((diagnostic.code, diagnostic.notes), (Code::InternalError, vec!["no wire 7".to_owned()]));
    }
}
