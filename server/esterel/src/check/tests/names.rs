use causeway_source::Code;

use super::{analyse, assert_errors, assert_valid};

#[test]
fn unknown_names_get_a_near_one() {
    assert_errors(
        Code::UnknownName,
        &[
            ("output Busy; emit «Bsuy»", "the signal `Bsuy` is not declared | did you mean `Busy`?"),
            ("input Go; await «go»", "the signal `go` is not declared | did you mean `Go`?"),
            ("var count : integer in «cuont» := 1 end", "the variable `cuont` is not declared | did you mean `count`?"),
            ("if «ready» then pause end", "the variable or constant `ready` is not declared"),
            ("var a, b : «Integer» in pause end", "the type `Integer` is not declared | did you mean `integer`?"),
            ("input Level : «int»; pause", "the type `int` is not declared | did you mean `integer`?"),
            ("input On : «bool»; pause", "the type `bool` is not declared | did you mean `boolean`?"),
            ("trap Done in exit «Don» end", "the trap `Don` is not declared | did you mean `Done`?"),
            ("call «Log»()()", "the procedure `Log` is not declared"),
            ("return R; exec «Move»()() return R", "the task `Move` is not declared"),
            ("if «f»() then pause end", "the function `f` is not declared"),
            ("input A; relation A # «B»; pause", "the signal `B` is not declared"),
            ("signal S in pause end; emit «S»", "the signal `S` is not declared"),
        ],
    );
}

#[test]
fn a_name_of_another_kind_is_explained() {
    assert_errors(
        Code::UnknownName,
        &[
            (
                "input A; if «A» then pause end",
                "`A` is a signal, not a variable or constant | «A» `A` is declared here | test a signal with `present A`",
            ),
            (
                "input A : integer; if «A» > 0 then pause end",
                "`A` is a signal, not a variable or constant | «A» `A` is declared here | its value is `?A`",
            ),
            (
                "output A : integer; «A» := 1",
                "`A` is a signal, not a variable | «A» `A` is declared here | give a signal its value with `emit A(...)`",
            ),
            ("var b : boolean in present «b» then pause end end", "`b` is a variable, not a signal"),
            ("constant N = 1 : integer; «N» := 2", "`N` is a constant, not a variable"),
            ("trap T in pause handle T do exit «T» end", "a handler of `T` cannot exit `T`"),
            ("trap T : boolean in if ??«T» then pause end end", "`??T` can only be read in its handler"),
            (
                "trap T in trap U in pause handle «T» do pause end end",
                "`T` is not one of the traps that this statement",
            ),
        ],
    );
}

#[test]
fn a_name_is_declared_once_in_a_scope() {
    assert_errors(
        Code::DuplicateName,
        &[
            ("input A; output «A»; pause", "the signal `A` is declared twice | «A» `A` is declared here"),
            ("type «integer»; pause", "the type `integer` is predefined"),
            ("signal S, «S» in pause end", "the signal `S` is declared twice"),
            ("var a : integer, «a» : boolean in pause end", "the variable `a` is declared twice"),
            ("trap T, «T» in pause end", "the trap `T` is declared twice"),
            ("task T()(); return R; exec T()() return R; exec T()() return «R»", "two tasks return through `R`"),
        ],
    );
    assert_valid(&["type A; constant A : A; input A : A; signal A in trap A in var A : A in exit A end end end"]);
}

#[test]
fn a_name_means_its_innermost_declaration() {
    let text = "module M: output S; signal S in emit S end; emit S end module";
    let module = &analyse(&[text]).modules[0];
    let symbols: Vec<_> = text.match_indices('S').map(|(offset, _)| module.names[&(offset as u32)]).collect();
    assert_eq!((symbols[3], symbols[2]), (symbols[0], symbols[1]));
    assert_ne!(symbols[0], symbols[1]);
}

#[test]
fn constants_are_not_circular() {
    let case = "constant A = B + 1 : integer, B = «A» : integer; pause";
    assert_errors(Code::CircularConstant, &[(case, "the constant `A` is defined in terms of itself")]);
    assert_valid(&["constant A = B + B : integer, B = 1 : integer; pause"]);
}

#[test]
fn threads_do_not_share_what_they_write() {
    assert_errors(
        Code::SharedVariable,
        &[
            (
                "var x : integer in x := 1 || «x» := 2 end",
                "the variable `x` is written here and written in a parallel thread | «x» `x` is written here",
            ),
            ("var x : integer in [x := 1 || pause] || await «x» tick end", "the variable `x` is read here and written"),
            (
                "procedure P(integer)(); var x : integer in if x > 0 then pause end || call P(«x»)() end",
                "the variable `x` is written here and read",
            ),
            (
                "var x : integer in trap T, U in exit T handle T do x := 1 handle U do «x» := 2 end end",
                "the variable `x` is written here and written in a parallel handler",
            ),
        ],
    );
    assert_valid(&[
        "var x := 1 : integer in [await x tick || await x tick]; x := 2 end",
        "var x : integer in x := 1 end || var x : integer in x := 2 end",
    ]);
}
