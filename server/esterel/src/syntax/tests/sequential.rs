//! The spellings of SCEst and SCL, and the errors in them.

use causeway_source::Code;

use crate::ast::Flavour::{Esterel, Scest, Scl};
use crate::check::tests::{assert_errors_in, assert_valid_in, with_large_stack};

#[test]
fn the_words_of_scest_stay_names() {
    let program = "input bool, int : integer; output set, unemit, goto;
        var set := 1, goto, unemit : integer in set := set + 1; goto := set; unemit := goto end;
        signal int in present bool then emit set; emit goto end; await 2 set; emit int end";
    assert_valid_in(Esterel, &[program]);
    assert_valid_in(Scest, &[program, "output set : integer; set: set set(1); unemit set; pause; goto set"]);
}

#[test]
fn esterel_refuses_what_scest_adds() {
    assert_errors_in(
        Esterel,
        Code::SyntaxError,
        &[
            ("output S; «unemit» S", "Esterel has no `unemit` | SCEst has this"),
            ("output S : integer; loop «set» S(1); pause end", "Esterel has no `set`"),
            ("«goto» top; top: pause", "Esterel has no `goto`"),
            ("«top»: pause; goto top", "`top:` would be a label"),
            ("input A; «B» : integer; pause", "`B:` would be a label"),
            ("input «bool» a, b; pause", "Esterel has no variables in an interface"),
        ],
    );
}

#[test]
fn slips_in_scest_are_named() {
    assert_errors_in(
        Scest,
        Code::SyntaxError,
        &[
            ("output S; «unemti» S", "`unemti` does not start a statement | did you mean `unemit`?"),
            ("goto «3»", "expected a name, found `3`"),
            ("output S : integer; set S«;» pause", "expected `(`, found `;`"),
            ("output S; emit S\n«unemit» S", "expected `;` before `unemit`"),
        ],
    );
}

#[test]
fn scl_takes_the_spellings_in_use() {
    assert_valid_in(
        Scl,
        &[
            "",
            "output int x, y; fork x += 2 par y = x par x = 1 join",
            "output int x; { fork { x++; } par { --x }; par join; }",
            "module M { input bool a; output bool b; b = a }",
            "input output bool a = true; if (a) then a = false else a = true",
            "input bool a; output bool b; if a then { b |= true }; else if (!a & b || a ^ b) b = false; else ;",
            ".l1: _l2: loop: pause; /* a * / comment **/ goto .l1; // more\n goto _l2; last:",
            "output float f = 1.5f; { int a = 1, b = a % 2; { bool a = b != 0; if (a && f >= .5) f *= -2e0; } }",
            "module A output int tick; tick = 1 module B pause",
        ],
    );
}

#[test]
fn slips_in_scl_are_named() {
    assert_errors_in(
        Scl,
        Code::SyntaxError,
        &[
            ("int x; x = 1\n«x» = 2;", "expected `;` before `x` | «x = 1» add `;` after this"),
            ("int x\n«x» = 2;", "expected `,` or `;`, found `x`"),
            ("int x; x = «;»", "expected an expression, found `;`"),
            ("int x; x «:=» 1;", "SCL writes `:=` as `=`"),
            ("int x; x = (1 + 2«;»", "expected `)`, found `;` | «(» this `(` is still open"),
            ("bool x; if (x «and» x) pause;", "SCL writes `and` as `&&`"),
            ("output «integer» x;", "SCL writes `integer` as `int`"),
            ("output «x»;", "expected `bool`, `int` or `float`, found `x`"),
            ("int «par»;", "expected a name, found `par` | `par` is a reserved word"),
            ("{ fork pause; par pause; «}»", "expected a statement, `par` or `join`, found `}` | «fork» this `fork`"),
            ("{ pause«;»", "expected a statement or `}` after `;` | «{» this `{` is still open"),
            ("pause; «join»", "expected a statement, found `join`"),
            ("«while» (true) pause;", "`while` does not start a statement | write a loop with a label"),
            ("«puase»;", "`puase` does not start a statement | did you mean `pause`?"),
            ("pause; «%» note", "`%` does not start a comment in SCL"),
            ("pause; «/*» note", "this comment is never closed"),
            ("pause; «@»", "unexpected character `@`"),
            ("pause; «input bool a;»", "inputs and outputs are declared before the first statement"),
            ("«pause»; module M pause;", "expected `module`, found `pause`"),
            ("module A int x; x = «;» module B pause;", "expected an expression"),
        ],
    );
}

#[test]
fn depth_is_limited_but_length_is_not() {
    with_large_stack(|| {
        let labels: String = (0..5_000).map(|number| format!("l{number}: ")).collect();
        assert_valid_in(Scl, &[&format!("{labels} pause;")]);
        assert_valid_in(Scest, &[&format!("loop {labels} pause end")]);
        let deep = format!("{}«{{»{}", "{".repeat(2_000), "}".repeat(2_001));
        assert_errors_in(Scl, Code::LimitExceeded, &[(&deep, "this is nested more than 2000 levels deep")]);
    });
}
