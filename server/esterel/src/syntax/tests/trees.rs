use causeway_source::FileId;

use super::PLANT;
use crate::ast::{BinaryOperator, ExpressionKind, StatementKind};
use crate::check::tests::{analyse, assert_valid, parse_as};

fn body(text: &str) -> StatementKind {
    let file = parse_as(FileId(0), &format!("module M: {text} end module"));
    assert_eq!(file.diagnostics, []);
    file.modules[0].body.kind.clone()
}

#[test]
fn every_construct_is_accepted_with_any_line_ending() {
    for ending in ["\n", "\r\n", "\r", "\n\u{c}"] {
        assert_valid(&[&PLANT.replace('\n', ending)]);
    }
}

#[test]
fn an_error_is_placed_rightly_with_any_line_ending() {
    for ending in ["\n", "\r\n", "\r"] {
        let text = ["module M: % é", "pause", "halt", "end module"].join(ending);
        assert_eq!(&text[analyse(&[&text]).errors[0].span.range()], "halt");
    }
}

#[test]
fn a_file_of_comments_has_no_module_and_no_error() {
    let file = parse_as(FileId(0), "% later\n%{ module M: }%\n");
    assert!(file.modules.is_empty() && file.diagnostics.is_empty());
}

#[test]
fn sequence_binds_tighter_than_parallel() {
    let StatementKind::Parallel(threads) = body("pause; halt; || nothing") else { panic!() };
    assert!(matches!(&threads[0].kind, StatementKind::Sequence(members) if members.len() == 2));
    assert!(matches!(threads[1].kind, StatementKind::Nothing));
}

#[test]
fn a_bare_end_after_an_abort_closes_what_is_around_it() {
    for text in ["loop abort halt when A end", "loop abort halt when A end abort end"] {
        assert!(matches!(body(text), StatementKind::Loop(inner) if matches!(inner.kind, StatementKind::Abort { .. })));
    }
}

#[test]
fn conditions_and_counts_keep_their_text() {
    let StatementKind::If { cases, .. } = body("if x - 1 - 2 > 0 end") else { panic!() };
    assert_eq!(cases[0].condition.text, "x - 1 - 2 > 0");
    let ExpressionKind::Binary(BinaryOperator::Greater, difference, _) = &cases[0].condition.kind else { panic!() };
    assert!(
        matches!(&difference.kind, ExpressionKind::Binary(_, _, last) if matches!(last.kind, ExpressionKind::Integer(2)))
    );
    let StatementKind::Await(cases) = body("await N * 2 Second") else { panic!() };
    assert_eq!(cases[0].condition.count.as_ref().unwrap().text, "N * 2");
}

#[test]
fn a_comment_has_a_module_and_a_line_that_it_speaks_of() {
    let text = "% head\nmodule A:\npause % beside\nend module\nmodule B:\n%{ above }%\n\nhalt\nend module\n% tail";
    let file = parse_as(FileId(0), text);
    let comments = |index: usize| -> Vec<(&str, &str)> {
        let comments = file.modules[index].comments.iter();
        comments.map(|comment| (comment.text.as_str(), &text[comment.subject.range()])).collect()
    };
    assert_eq!(comments(0), [("% head", "module A:"), ("% beside", "pause % beside")]);
    assert_eq!(comments(1), [("%{ above }%", "halt"), ("% tail", "% tail")]);
}
