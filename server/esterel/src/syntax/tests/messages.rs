use causeway_source::Code;

use crate::check::tests::assert_errors;

#[track_caller]
fn assert_syntax_errors(cases: &[(&str, &str)]) {
    assert_errors(Code::SyntaxError, cases);
}

#[test]
fn missing_punctuation() {
    assert_syntax_errors(&[
        ("pause\n«halt»", "expected `;` before `halt` | «pause» add `;` after this"),
        ("input A\n«output» B; pause", "expected `;` before `output` | «A» add `;` after this"),
        ("input A;\nawait A\n«emit» A", "expected `;` before `emit`"),
        ("input A;\nawait A\n«x» := 1", "expected `;` before `x`"),
        ("run M [constant 1 / N «signal» A / B]", "expected `;` before `signal`"),
        ("input A «B»; pause", "expected `,` or `;`, found `B`"),
        ("module M\n«input» A; pause end module", "expected `:`, found `input`"),
        ("emit A(1 «;» pause", "expected `)`, found `;` | «(» this `(` is still open"),
        ("[ pause || halt «when» A", "expected `;` or `]`, found `when` | «[» this `[` is still open"),
        ("pause;«;» halt", "expected a statement or `end module`, found `;`"),
        ("var x := 0 «in» pause end", "expected `:` and a type, found `in`"),
    ]);
}

#[test]
fn missing_parts() {
    assert_syntax_errors(&[
        ("emit «;»", "expected a name, found `;`"),
        ("await «;»", "expected a signal, found `;`"),
        ("x := «;»", "expected an expression, found `;`"),
        ("input A : «;» pause", "expected a type, found `;`"),
        ("present A «emit» B end", "expected `then`, found `emit`"),
        ("every A «emit» B end", "expected `do`, found `emit`"),
        ("repeat 3 «pause» end", "expected `times`, found `pause`"),
        ("signal S «pause» end", "expected `,` or `in`, found `pause`"),
        ("exec T()() «R»", "expected `return` and a signal, found `R`"),
        ("exec case T()()\n«pause» end", "expected `return` and a signal, found `pause`"),
        ("pause; «:=» 1", "expected a statement or `end module`, found `:=`"),
        ("present «then» pause end", "expected a signal, found `then`"),
        ("module M: loop present A end «present»", "expected `;`, `end loop` or `each` after `present`"),
        ("module M: loop loop abort halt when A «end»", "expected `;`, `end loop` or `each` after `end`"),
        ("loop «end»", "expected a statement, found `end` | write `nothing` for a statement that does nothing"),
        ("module M: abort pause «end» module", "expected `;` or `when`, found `end` | «abort» this `abort` is still"),
        ("call P(x)«;»", "expected `(`, found `;` | there are two lists, as in `P(variables)(values)`"),
    ]);
}

#[test]
fn missing_or_wrong_end() {
    assert_syntax_errors(&[
        ("module M: loop pause «end module»", "expected `end loop`, found `end module` | «loop» this `loop` is still"),
        ("present A then pause «end if»", "expected `end present`, found `end if`"),
        (
            "module M:\nloop\n  present A then\n    pause\nend\n«end module»",
            "expected `end loop`, found `end module` | «loop» this `loop` is still open \
             | «present» by the indentation, this `present` lacks its `end`",
        ),
        ("module M: «pause»", "expected `;` or `end module` after `pause`"),
        ("module M: pause «end»", "expected `module` after `end`"),
        ("module M: pause end«;» halt end module", "expected `module` after `end`, found `;`"),
        ("module M: pause end module«;»", "expected `module` or the end of the file, found `;`"),
        ("suspend pause when A «end suspend»", "`suspend` has no `end`: it stops after its delay"),
        ("loop pause each A «end loop»", "`loop ... each` has no `end`: it stops after its delay"),
    ]);
}

#[test]
fn habits_from_other_languages() {
    assert_syntax_errors(&[
        ("«//» note\npause", "`//` does not start a comment in Esterel | write `% ...`"),
        ("pause «/*» note */", "`/*` does not start a comment in Esterel"),
        ("«#include» \"a.strl\"\nmodule M: pause end module", "Esterel has no `#include`"),
        ("x «=» 1", "expected `:=`, found `=`"),
        ("if x «==» 1 then pause end", "Esterel writes `==` as `=`"),
        ("if x «!=» 1 then pause end", "Esterel writes `!=` as `<>`"),
        ("present A «&&» B then pause end", "Esterel writes `&&` as `and`"),
        ("present A «||» B then pause end", "in a condition, Esterel writes `||` as `or`"),
        ("present «!»A then pause end", "Esterel writes `!` as `not`"),
        ("«{» pause }", "Esterel writes `{` as `[`"),
        ("weak «suspend» pause when A", "expected `abort`, found `suspend` | Esterel v5 has no `weak suspend`"),
        ("«Log»(1)", "`Log` does not start a statement | write `emit Log(...)` for a signal"),
        ("emit A«,» B", "expected `;` or `end module`, found `,`"),
    ]);
}

#[test]
fn misspelt_or_misplaced_words() {
    assert_syntax_errors(&[
        ("«emti» A", "`emti` does not start a statement | did you mean `emit`?"),
        ("«ouput» A; pause", "`ouput` does not start a statement | did you mean `output`?"),
        ("present A «thne» pause end", "expected `then`, found `thne`"),
        ("input «loop»; pause", "expected a name, found `loop` | `loop` is a reserved word, so it cannot be a name"),
        ("pause; «input» A; halt", "expected a statement or `end module`, found `input` | declarations come before"),
        ("«Module» M: pause end module", "expected `module`, found `Module`"),
    ]);
}

#[test]
fn delays() {
    assert_syntax_errors(&[
        ("await «A and B»; pause", "a delay on a signal expression needs brackets: write `[A and B]`"),
        ("every «not A» do pause end", "a delay on a signal expression needs brackets: write `[not A]`"),
        ("abort halt when «(A or B)»; pause", "a delay on a signal expression needs brackets: write `[A or B]`"),
        ("await immediate «A or B»; pause", "a delay on a signal expression needs brackets: write `[A or B]`"),
        ("await «pre(A) and B»; pause", "a delay on a signal expression needs brackets: write `[pre(A) and B]`"),
        ("await immediate «3» A", "expected a signal, found `3` | an `immediate` delay has no count"),
        ("input A; await pre(pre(«A»))", "`pre` cannot be nested"),
    ]);
}

#[test]
fn characters_and_literals() {
    assert_syntax_errors(&[
        ("pause «@»", "unexpected character `@`"),
        ("emit «é»", "unexpected character `é`; only comments and strings may hold it"),
        ("«\u{a0}»pause", "unexpected no-break space"),
        ("«\u{200b}»pause", "unexpected character U+200B"),
        ("x := «\"»open\n", "this string is not closed on its line"),
        ("pause «%{» open %{ inner }%", "this comment is never closed"),
        ("module M: pause end module «%{»", "this comment is never closed"),
        ("x := «99999999999999999999»", "this number is too large"),
        ("x := «1e99f»", "this number is too large"),
    ]);
}
