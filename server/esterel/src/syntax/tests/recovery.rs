use causeway_source::Code;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::PLANT;
use crate::check::modules_run_by;
use crate::check::tests::analyse;

fn codes(text: &str) -> Vec<Code> {
    analyse(&[text]).errors.iter().map(|error| error.code).collect()
}

#[test]
fn an_error_in_one_module_does_not_silence_the_others() {
    let broken =
        ["loop pause", "loop pause end module", "emit S(( end module", "[ [ present", "input", "x := \"a\n", ""];
    for body in broken {
        let text = format!("module A: emit X end module\nmodule B: {body}\nmodule C: emit Y end module");
        assert_eq!(codes(&text), [Code::SyntaxError, Code::UnknownName, Code::UnknownName], "{text}");
    }
}

#[test]
fn a_module_with_a_broken_header_is_a_part_of_its_own() {
    for header in ["module B", "modul B:", "module :", "B:"] {
        let text = format!("module A: emit X end module\n{header} pause end module\nmodule C: emit Y end module");
        assert_eq!(codes(&text), [Code::SyntaxError, Code::UnknownName, Code::UnknownName], "{text}");
    }
}

#[test]
fn a_broken_module_keeps_its_runs() {
    let analysis = analyse(&["module A: run B; present ( run Copy / C || loop run D end module"]);
    let names: Vec<_> = modules_run_by(&analysis.modules[0].syntax).iter().map(|name| name.text.as_str()).collect();
    assert_eq!(names, ["B", "C", "D"]);
}

#[test]
fn every_unfinished_prefix_has_one_syntax_error() {
    let start = PLANT.find("module Plant").unwrap();
    for length in start + 1..=PLANT.len() {
        let text = &PLANT[..length];
        let analysis = analyse(&[text]);
        let errors: Vec<_> = analysis.errors.iter().filter(|error| error.code == Code::SyntaxError).collect();
        let is_finished = text.trim_end().ends_with("end module") || text.trim_end().ends_with("\n.");
        assert_eq!(errors.len(), usize::from(!is_finished), "{text}\n{errors:?}");
        assert!(errors.iter().all(|error| !text[error.span.range()].is_empty()), "{text}\n{errors:?}");
    }
}

#[test]
fn retyping_a_line_never_hides_an_error_in_another_module() {
    let mut random = SmallRng::seed_from_u64(1);
    let lines: Vec<&str> = PLANT.split_inclusive('\n').collect();
    for _ in 0..25 {
        let index = random.random_range(0..lines.len());
        let (before, line, after) = (lines[..index].concat(), lines[index], lines[index + 1..].concat());
        for typed in (0..line.len()).map(|length| &line[..length]).filter(|typed| !typed.contains("%{")) {
            let text =
                format!("module First: emit X end module\n{before}{typed}\n{after}module Last: emit Y end module");
            let errors = analyse(&[&text]).errors;
            for name in ["`X`", "`Y`"] {
                assert!(errors.iter().any(|error| error.message.contains(name)), "{text}\n{errors:?}");
            }
            assert!(errors.iter().filter(|error| error.code == Code::SyntaxError).count() <= 1, "{text}\n{errors:?}");
        }
    }
}

#[test]
fn text_that_the_grammar_refuses_is_never_all_clear() {
    let mut random = SmallRng::seed_from_u64(2);
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&crate::syntax::language(crate::ast::Flavour::Esterel)).unwrap();
    for _ in 0..600 {
        let mut text = PLANT.to_owned();
        for _ in 0..random.random_range(1..4) {
            let (place, source) = (random.random_range(0..text.len() - 20), random.random_range(0..PLANT.len() - 20));
            let replacement = &PLANT[source..source + random.random_range(0..20)];
            text.replace_range(place..place + random.random_range(0..20), replacement);
        }
        let is_refused = parser.parse(&text, None).unwrap().root_node().has_error();
        let errors = analyse(&[&text]).errors;
        assert!(!is_refused || errors.iter().any(|error| error.code == Code::SyntaxError), "{text}");
        assert!(errors.iter().all(|error| text.get(error.span.range()).is_some()), "{text}");
    }
}
