//! Points of the semantics that the reference interpreter and the binary must both get right.

use crate::agreement::compare;
use crate::support::binary::Saved;
use crate::support::{assert_all, ensure, interpreter, trace};

/// Bodies, each with the first instant in which it can fail.
const VERDICTS: &[(&str, Option<usize>)] = &[
    ("present A then emit A else emit A end", Some(1)),
    ("present [A and I] then emit A end", Some(1)),
    ("present [A and B] then emit A end", None),
    ("present A then nothing end; emit A", Some(1)),
    ("abort pause; emit A when A", Some(2)),
    ("weak abort pause; emit A when A", None),
    ("suspend sustain A when A", Some(2)),
    ("loop present pre(A) else emit A end; pause end", None),
    ("loop signal S in present S then emit A end; pause; present A else emit S end end end", None),
    ("emit V(?W) || present V then emit W(1) end", None),
    ("emit V(?W); emit A || present A then emit W(1) end", Some(1)),
    ("emit V(?V + 1)", Some(1)),
    ("sustain V(pre(?V) + 1)", None),
    ("if pre(?V) > 5 then present A else emit A end end", Some(1)),
    ("await 3 I; present A else emit A end", Some(2)),
];

/// Bodies, each with a trace.
const TRACES: &[(&str, &str)] = &[
    ("loop signal S in present S then emit A else emit B end; pause; emit S end end", "=> B | => B"),
    ("loop signal S in emit S; present pre(S) then emit A end; pause end end", "=> | =>"),
    ("suspend signal S in emit S; pause; present pre(S) then emit A end end when I", "=> | I => | => A"),
    ("weak abort pause when I do emit A end", "=> | I => A"),
    ("trap T in trap U in exit U || exit T end; emit A end; emit B", "=> B"),
    ("sustain V(pre(?V) + 1) || pause; emit V(5)", "=> V(1) | => V(7) | => V(8)"),
];

fn module(body: &str) -> String {
    let valued = ":= 0 : combine integer with +";
    format!("module M:\ninput I;\noutput A, B, V {valued}, W {valued};\n{body}\nend module\n")
}

#[test]
fn known_verdicts() {
    assert_all(VERDICTS.iter().map(|&(body, expected)| {
        let source = module(body);
        let program = interpreter::parse(&source).unwrap();
        let found = program.first_failure();
        let result = ensure(found == expected, || format!("the interpreter finds a failure in {found:?}"));
        (body, result.and_then(|()| compare(&source, &program, 0).map(drop)))
    }));
}

#[test]
fn known_traces() {
    assert_all(TRACES.iter().map(|&(body, instants)| {
        let (source, expected) = (module(body), trace::parse(&instants.replace('|', "\n")));
        let found = interpreter::parse(&source).unwrap().simulate(&trace::inputs(&expected));
        (body, trace::compare(&expected, &found).and_then(|()| Saved::new(&source)?.reproduce(&expected)))
    }));
}
