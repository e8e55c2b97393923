use causeway_source::Code;

use super::{assert_errors, assert_valid};

#[test]
fn signals_and_traps_carry_their_type() {
    assert_errors(
        Code::TypeMismatch,
        &[
            ("output O; emit «O»(1)", "the signal `O` is pure, so it takes no value"),
            ("output O : integer; sustain «O»", "the signal `O` needs a value of type `integer`"),
            (
                "output O : float; emit O(«1.0»)",
                "the value of `O` must have type `float`, not `double` | numbers are never",
            ),
            ("trap T in exit «T»(1) end", "the trap `T` is pure, so it takes no value"),
            ("input I; if ?«I» then pause end", "the signal `I` is pure, so it has no value to read"),
            ("output O := «true» : integer; pause", "the initial value of `O` must have type `integer`, not `boolean`"),
            ("trap T in pause handle pre(«T») do pause end", "`pre` applies to signals, but `T` is a trap"),
        ],
    );
}

#[test]
fn declarations_are_consistent() {
    assert_errors(
        Code::TypeMismatch,
        &[
            ("output O : combine boolean with «+»; pause", "`+` cannot combine values of type `boolean`"),
            (
                "function f(integer) : integer; output O : combine integer with «f»; pause",
                "`f` has type `(integer) : integer`, but a combine function here has type `(integer, integer) : integer`",
            ),
            ("sensor «S»; pause", "the sensor `S` needs a type"),
            ("sensor S : integer; await «S»", "the sensor `S` cannot be tested: it only has a value, `?S`"),
            ("sensor S : integer; emit «S»(1)", "the sensor `S` cannot be emitted"),
            ("input I; output O; relation I => «O»; pause", "a relation is about input signals, but `O` is an output"),
            ("constant N = «\"one\"» : integer; pause", "the value of `N` must have type `integer`, not `string`"),
            (
                "input I : integer; constant N = ?«I» : integer; pause",
                "the constant `N` cannot depend on the signal `I`",
            ),
            ("task T()(); input R; exec T()() return «R»", "`R` must be declared with `return` to end a task"),
        ],
    );
}

#[test]
fn expressions_have_the_type_that_their_place_needs() {
    assert_errors(
        Code::TypeMismatch,
        &[
            ("if «1» then pause end", "a condition must have type `boolean`, not `integer`"),
            ("await «true» tick", "a count must have type `integer`, not `boolean`"),
            ("repeat «1.5» times pause end", "a count must have type `integer`, not `double`"),
            (
                "var x : integer in x := «1 < 2» end",
                "the value assigned to `x` must have type `integer`, not `boolean`",
            ),
            ("if «1 < 2.0» then pause end", "both sides of `<` must have one type, not `integer` and `double`"),
            ("if «1» and 2 then pause end", "`and` applies to booleans, but this has type `integer`"),
            ("await «1.0» mod 2.0 tick", "`mod` applies to integers, but this has type `double`"),
            ("if -«true» then pause end", "`-` applies to numbers, but this has type `boolean`"),
            ("function f(integer) : boolean; if «f»() then pause end", "`f` takes 1 argument, not 0"),
            (
                "function f(integer) : boolean; if f(«true») then pause end",
                "argument 1 of `f` must have type `integer`",
            ),
            ("procedure P(integer)(); call «P»()(1)", "`P` takes 1 reference argument, not 0"),
            ("procedure P()(string); call P()(«1»)", "value argument 1 of `P` must have type `string`"),
        ],
    );
    assert_valid(&[
        "type T; constant A, B : T; if not A = B or -1 + 2 * 3 mod 4 <= 5 and \"a\" <> \"b\" then pause end",
    ]);
}
