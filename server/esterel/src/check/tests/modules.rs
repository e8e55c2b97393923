use causeway_source::Code;

use super::{analyse, assert_errors, assert_valid, with_large_stack, wording};
use crate::ast::UnaryOperator;
use crate::checked::Binding;

const LAMP: &str = "module Lamp: input Push; output Level : integer; pause end module";
const SCALE: &str = "module Scale: type T; constant Unit : T; function Flip(T) : T; pause end module";

#[track_caller]
fn assert_error_in_caller(code: Code, caller: &str, expected: &str) {
    assert_errors(code, &[(&format!("{LAMP} {SCALE} module Main: {caller} end module"), expected)]);
}

#[test]
fn a_run_names_exactly_one_module() {
    assert_error_in_caller(Code::UnknownModule, "run «Lmap»", "there is no module named `Lmap` | did you mean `Lamp`?");
    let twice = "module A: pause. module A: halt. module B: run «A».";
    let expected = "2 modules are named `A` | «A» one `A` is defined here | «A» one `A` is defined here";
    assert_errors(Code::AmbiguousModule, &[(twice, expected)]);
}

#[test]
fn interfaces_must_fit() {
    let cases = [
        ("input Push; run «Lamp»", "`Lamp` needs the signal `Level`, which is not declared here"),
        ("input Push; output Level; run «Lamp»", "`Level` of `Lamp` has type `integer`, but here `Level` is pure"),
        ("input Push; output L : float; run Lamp [signal «L» / Level]", "`Level` of `Lamp` has type `integer`, but"),
        ("input Push; sensor Level : integer; run «Lamp»", "`Level` of `Lamp` is a signal, but `Level` is a sensor"),
        ("input Go; run Lamp [signal Go / «Psuh»]", "`Lamp` has no signal `Psuh` to rename | did you mean `Push`?"),
        (
            "input Go, Push; run Lamp [signal Push / «Go»]",
            "`Lamp` has no signal `Go` to rename | the name from `Lamp` comes second: write `Go / Push`",
        ),
        (
            "run Scale [type integer / T; constant «true» / Unit]",
            "`Unit` of `Scale` has type `integer`, but this value has type `boolean`",
        ),
        (
            "run Scale [type integer / T; function «not» / Flip]",
            "`Flip` of `Scale` has type `(integer) : integer`, which `not` does not",
        ),
    ];
    for (caller, expected) in cases {
        assert_error_in_caller(Code::InterfaceMismatch, caller, expected);
    }
    let twice = "input A; output Level : integer; run Lamp [signal A / Push, tick / «Push»]";
    assert_error_in_caller(Code::DuplicateName, twice, "`Push` is renamed twice");
}

#[test]
fn renamings_become_bindings() {
    let caller = "module Main: run Scale [type integer / T; constant -1 / Unit; function - / Flip] end module";
    assert_valid(&[&format!("{SCALE} {caller}")]);
    let analysis = analyse(&[SCALE, caller]);
    let run = analysis.modules[1].runs.values().next().unwrap();
    let binding = |name: &str| &run.bindings.iter().find(|(id, _)| run.module.symbol(*id).name == name).unwrap().1;
    assert!(matches!(binding("Unit"), Binding::Value(_)));
    assert!(matches!(binding("Flip"), Binding::UnaryOperator(UnaryOperator::Negate)));
}

#[test]
fn recursion_shows_at_every_run_of_the_cycle() {
    assert_errors(Code::RecursiveModule, &[("module A: pause; run «A» end module", "`A` runs itself |")]);
    let analysis = analyse(&["module A: run B.", "module B: run A."]);
    let messages: Vec<_> = analysis.errors.iter().map(|error| error.message.as_str()).collect();
    assert_eq!(messages, ["`A` runs itself through `B`", "`B` runs itself through `A`"]);
}

#[test]
fn a_broken_module_in_another_file_shows_at_the_run() {
    let files = ["module A: run B.", "module B: emit Lost."];
    let analysis = analyse(&files);
    assert_eq!(analysis.errors[0].code, Code::InvalidModule);
    let expected = "the module `B` has errors | «Lost» the signal `Lost` is not declared";
    assert_eq!(wording(&files, &analysis.errors[0]), expected);
}

#[test]
fn a_broken_module_in_the_same_file_is_reported_once_and_spoils_its_callers() {
    let analysis = analyse(&["module A: run B. module B: emit; end module module C: pause."]);
    assert_eq!(analysis.errors.len(), 1);
    assert_eq!(analysis.modules.iter().map(|module| module.is_valid).collect::<Vec<_>>(), [false, false, true]);
}

#[test]
fn long_chains_of_runs_and_of_constants_are_refused() {
    with_large_stack(|| {
        let runs: String = (0..2100).map(|index| format!("module M{index}: run M{}.\n", index + 1)).collect();
        let constants: String =
            (0..2100).map(|index| format!("constant C{index} = C{} : integer;", index + 1)).collect();
        let constants = format!("module M: {constants} constant C2100 : integer; pause.");
        let runs = runs + "module M2100: pause.";
        let reversed = runs.lines().rev().collect::<Vec<_>>().join("\n");
        for text in [runs, reversed, constants] {
            let codes: Vec<Code> = analyse(&[&text]).errors.iter().map(|error| error.code).collect();
            assert!(!codes.is_empty() && codes.iter().all(|code| *code == Code::LimitExceeded), "{codes:?}");
        }
    });
}
