use causeway_source::Code;

use crate::ast::StatementKind;
use crate::check::tests::{analyse, assert_valid, with_large_stack};
use crate::syntax::NESTING_LIMIT;

#[test]
fn long_sequences_and_parallels_are_flat() {
    for separator in [";", "||"] {
        let analysis = analyse(&[&format!("module M: {} end module", vec!["pause"; 100_000].join(separator))]);
        assert_eq!(analysis.errors, []);
        let body = &analysis.modules[0].syntax.body.kind;
        assert!(matches!(body, StatementKind::Sequence(all) | StatementKind::Parallel(all) if all.len() == 100_000));
    }
}

fn nested(depth: usize) -> [String; 5] {
    let wrap = |open: &str, inner: &str, close: &str| [&open.repeat(depth), inner, &close.repeat(depth)].concat();
    [
        wrap("[", "pause", "]"),
        wrap("loop pause;", "pause", " end"),
        format!("await {} tick", wrap("(", "1", ")")),
        format!("await {} tick", wrap("", "1", "+1")),
        format!("present {} end", wrap("not ", "tick", "")),
    ]
}

#[test]
fn nesting_is_accepted_up_to_the_limit() {
    with_large_stack(|| nested(NESTING_LIMIT - 2).iter().for_each(|body| assert_valid(&[body])));
}

#[test]
fn deeper_nesting_is_refused() {
    with_large_stack(|| {
        let [brackets, ..] = nested(200_000);
        for body in nested(NESTING_LIMIT).into_iter().chain([brackets, "[".repeat(200_000)]) {
            let errors = analyse(&[&format!("module M: {body} end module")]).errors;
            assert_eq!(errors.iter().map(|error| error.code).collect::<Vec<_>>(), [Code::LimitExceeded]);
        }
    });
}
