//! The static rules of SCEst and SCL.

use causeway_source::Code;

use super::{assert_errors_in, assert_valid_in};
use crate::ast::Flavour::{Scest, Scl};

#[test]
fn threads_may_share_variables() {
    assert_valid_in(Scest, &["input bool a; output int n := 0; var b : boolean in b := a || if b then n := 1 end end"]);
}

#[test]
fn a_goto_may_leave_anything_in_its_thread_and_enter_little() {
    assert_valid_in(
        Scest,
        &[
            "input A; abort signal S in trap T in pause; goto out end end when A; out:",
            "input A; goto inner; loop pause; present A then [nothing; inner: pause] end end",
            "top: [pause || again: pause; goto again]; goto top",
            "top: trap T in exit T handle T do pause; goto top end",
            "spin: goto spin",
        ],
    );
    assert_errors_in(
        Scest,
        Code::InvalidJump,
        &[
            ("top: [pause || goto «top»]", "a `goto` stays in its thread"),
            ("a: pause || goto «a»", "a `goto` stays in its thread"),
            ("top: trap T, U in exit T handle T do goto «top» handle U do pause end", "a `goto` stays in its thread"),
            ("input A; goto «a»; abort a: pause when A", "`a` is inside a statement that a `goto` cannot enter"),
            ("input A; abort a: pause when A do goto «a» end", "`a` is inside a statement"),
            ("goto «a»; signal S in a: pause end", "`a` is inside a statement"),
        ],
    );
    assert_errors_in(
        Scl,
        Code::InvalidJump,
        &[
            ("fork goto «done»; par pause; join; done:", "a `goto` stays in its thread"),
            ("goto «done»; int x; done:", "this `goto` would skip the declaration of `x`"),
        ],
    );
}

#[test]
fn the_check_of_loops_follows_jumps() {
    assert_valid_in(
        Scest,
        &[
            "loop goto a; a: pause end",
            "input A; loop present A then goto out end; pause end; out:",
            "loop pause; goto a; halt; a: nothing end",
            "input A; loop a: present A then goto a end; pause end",
            "loop goto a; loop pause; a: nothing end end",
        ],
    );
    let cases = [
        "«loop» goto a; pause; a: nothing end",
        "«loop» goto b; a: goto c; b: goto a; pause; c: end",
        "input A; «loop» present A then goto a; pause else pause; a: nothing end end",
        "goto a; halt; a: «loop» nothing end",
        "«loop» trap T in goto a; loop exit T; pause; a: nothing end end end",
        "module Quick: goto a; pause; a: end module module Main: «loop» run Quick end end module",
    ];
    assert_errors_in(Scest, Code::InstantaneousLoop, &cases.map(|case| (case, "the body of this `loop`")));
}

#[test]
fn names_and_types_are_checked_in_the_words_of_the_language() {
    assert_errors_in(
        Scl,
        Code::TypeMismatch,
        &[
            ("int x; if («x») pause;", "a condition must have type `bool`, not `int`"),
            ("int x; x = !«x»;", "`!` applies to booleans, but this has type `int`"),
            ("float x; «x» |= 1.0;", "`|` applies to booleans and integers, but this has type `float`"),
            ("bool b; b = «b == 1»;", "both sides of `==` must have one type, not `bool` and `int`"),
        ],
    );
    assert_errors_in(
        Scl,
        Code::UnknownName,
        &[
            ("int count; «cuont» += 1;", "the variable `cuont` is not declared | did you mean `count`?"),
            ("bool b; b = «tick»;", "the variable `tick` is not declared"),
            ("{ int x; } «x» = 1;", "the variable `x` is not declared"),
            ("again: goto «agian»;", "the label `agian` is not declared | did you mean `again`?"),
        ],
    );
    assert_errors_in(
        Scl,
        Code::DuplicateName,
        &[
            ("fork a: pause; par «a»: pause; join", "the label `a` is declared twice"),
            ("input int x; bool «x»;", "the variable `x` is declared twice"),
            ("{ int x; pause; bool «x»; }", "the variable `x` is declared twice"),
        ],
    );
    assert_errors_in(Scest, Code::DuplicateName, &[("input A; output bool «A»; pause", "`A` is both a signal and")]);
    assert_errors_in(
        Scest,
        Code::TypeMismatch,
        &[
            ("output S; set «S»(1)", "the signal `S` is pure, so it takes no value"),
            ("output S : integer; set S(«true»)", "the value of `S` must have type `integer`"),
            ("sensor S : integer; unemit «S»", "the sensor `S` cannot be withdrawn"),
        ],
    );
}

#[test]
fn a_module_with_interface_variables_cannot_be_run() {
    let case = "module Part: input bool a; pause end module module Main: run «Part» end module";
    assert_errors_in(Scest, Code::InterfaceMismatch, &[(case, "`Part` cannot be run")]);
}
