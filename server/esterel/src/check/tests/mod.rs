//! Each case marks the place of its one error with `«` and `»`.

mod loops;
mod modules;
mod names;
mod sequential;
mod types;

use std::sync::Arc;

use causeway_source::{Code, Diagnostic, FileId};
use compact_str::CompactString;

use super::{Checker, Library};
use crate::ast::{Flavour, Module, SourceFile};
use crate::checked::CheckedModule;

pub(crate) fn parse_as(file: FileId, text: &str) -> SourceFile {
    parse_in(file, Flavour::Esterel, text)
}

fn parse_in(file: FileId, flavour: Flavour, text: &str) -> SourceFile {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&crate::syntax::language(flavour)).unwrap();
    crate::syntax::parse(file, flavour, text, &parser.parse(text, None).unwrap())
}

struct Modules(Vec<Arc<Module>>);

impl Library for Modules {
    fn find(&self, _: FileId, name: &str) -> Vec<Arc<Module>> {
        self.0.iter().filter(|module| module.name.text == name).cloned().collect()
    }

    fn module_names(&self, _: FileId) -> Vec<CompactString> {
        self.0.iter().map(|module| module.name.text.clone()).collect()
    }
}

pub(crate) struct Analysis {
    pub modules: Vec<Arc<CheckedModule>>,
    /// The syntax errors first.
    pub errors: Vec<Diagnostic>,
}

pub(crate) fn analyse(files: &[&str]) -> Analysis {
    analyse_in(Flavour::Esterel, files)
}

fn analyse_in(flavour: Flavour, files: &[&str]) -> Analysis {
    let files: Vec<SourceFile> = (0..).zip(files).map(|(id, text)| parse_in(FileId(id), flavour, text)).collect();
    let library = Modules(files.iter().flat_map(|file| file.modules.clone()).collect());
    let mut checker = Checker::new(&library);
    let modules: Vec<_> = library.0.iter().map(|module| checker.check(module)).collect();
    let syntax_errors = files.iter().flat_map(|file| &file.diagnostics);
    let errors = syntax_errors.chain(modules.iter().flat_map(|module| &module.diagnostics)).cloned().collect();
    Analysis { modules, errors }
}

/// The message, then each related place, the notes and the help, separated by bars.
pub(crate) fn wording(files: &[&str], error: &Diagnostic) -> String {
    let related = error
        .related
        .iter()
        .map(|place| format!("«{}» {}", &files[place.span.file.0 as usize][place.span.range()], place.message));
    let remarks = error.notes.iter().chain(&error.help).cloned();
    [error.message.clone()].into_iter().chain(related).chain(remarks).collect::<Vec<_>>().join(" | ")
}

/// Wraps `text` in a module, unless it holds its own.
fn program(flavour: Flavour, text: &str) -> String {
    match flavour {
        _ if text.contains("module") => text.to_owned(),
        Flavour::Scl => format!("module Main\n{text}\n"),
        _ => format!("module Main:\n{text}\nend module"),
    }
}

/// The wording of each error must start with the expected text.
#[track_caller]
pub(crate) fn assert_errors(code: Code, cases: &[(&str, &str)]) {
    assert_errors_in(Flavour::Esterel, code, cases);
}

#[track_caller]
pub(crate) fn assert_errors_in(flavour: Flavour, code: Code, cases: &[(&str, &str)]) {
    let mut failures = Vec::new();
    for (case, expected) in cases {
        let marked = program(flavour, case);
        let text = marked.replace(['«', '»'], "");
        let describe = |error: &Diagnostic| {
            let place = error.span.range();
            let marked = format!("{}«{}»{}", &text[..place.start], &text[place.clone()], &text[place.end..]);
            (error.code, marked, wording(&[&text], error))
        };
        let actual: Vec<_> = analyse_in(flavour, &[&text]).errors.iter().map(describe).collect();
        if !matches!(&actual[..], [only] if (only.0, &only.1) == (code, &marked) && only.2.starts_with(expected)) {
            failures.push(format!("{case:?}\n  expected {expected}\n  got {actual:?}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[track_caller]
pub(crate) fn assert_valid(cases: &[&str]) {
    assert_valid_in(Flavour::Esterel, cases);
}

#[track_caller]
pub(crate) fn assert_valid_in(flavour: Flavour, cases: &[&str]) {
    for case in cases {
        let Analysis { modules, errors } = analyse_in(flavour, &[&program(flavour, case)]);
        assert_eq!(errors, [], "{case}");
        assert!(!modules.is_empty() && modules.iter().all(|module| module.is_valid), "{case}");
    }
}

/// Runs `test` with as much stack as the analysis thread has.
pub(crate) fn with_large_stack(test: fn()) {
    std::thread::Builder::new().stack_size(causeway_source::STACK_SIZE).spawn(test).unwrap().join().unwrap();
}
