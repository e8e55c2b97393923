//! Directives, double emissions, and what messages say about data.

use crate::language::with_body;

#[test]
fn directives_are_proved_or_refuted() {
    let stuck = "present A then present O else emit O end end";
    let rows: &[(&str, &[&str])] = &[
        ("% causeway: assert pre(A) <=> O\nloop present pre(A) then emit O end; pause end", &[]),
        ("% causeway: assert A => O\nloop present pre(A) then emit O end; pause end", &["2 assertion-failed"]),
        ("pause; signal S in % causeway: assert S\nsustain S end", &[]),
        ("loop signal S in % causeway: assert not pre(S)\npause; emit S end end", &[]),
        ("loop signal S in % causeway: assert not pre(S)\nemit S; pause end end", &["2 assertion-failed"]),
        ("await A; run N end module module N: output O;\n% causeway: assert O\nsustain O", &[]),
        (
            "run N [signal tick / X] || run N [signal A / X] end module module N: input X;\n% causeway: assert X\nhalt",
            &["3 assertion-failed"],
        ),
        ("% causeway: assume A # B\n% causeway: assert not O\nawait [A and B]; emit O", &[]),
        (&format!("% causeway: assume not A\n{stuck}"), &["3 cyclic-constructive"]),
        (&format!("% causeway: assume pre(B) => B\npause; {stuck}"), &["3 non-constructive"]),
        ("% causeway: assume pre(B) => B\npause; present O else emit O end", &["3 non-constructive"]),
        (&format!("% causeway: assume A\n% causeway: assume not A\n{stuck}"), &["3 contradictory-assumption"]),
        ("% causeway: assume A and not pre(A)\nhalt", &["2 contradictory-assumption"]),
        (&format!("% causeway: allow meant\n{stuck}"), &[]),
        (&format!("{stuck}; % causeway: allow meant\npause; present P else emit P end"), &["3 non-constructive"]),
        ("emit O % causeway: allow meant", &["2 unused-waiver"]),
        ("% causeway: assert Q\nhalt", &["2 unknown-name"]),
    ];
    for (body, expected) in rows {
        let expected: Vec<String> = expected.iter().map(|found| format!("main.strl:{found}")).collect();
        assert_eq!(with_body(body).check("main.strl").diagnostics(), expected, "{body}");
    }
}

fn assert_says(body: &str, arguments: &str, phrases: &[&str]) {
    let output = with_body(body).run(&format!("check main.strl {arguments}")).output;
    phrases.iter().for_each(|phrase| assert!(output.contains(phrase), "no \"{phrase}\" in\n{output}"));
}

#[test]
fn a_double_emission_names_its_laps_and_instances() {
    assert_says(
        "loop emit V(1); pause; emit V(2) end",
        "",
        &["twice in instant 2", "one value is given here\n", "another is given here, after a loop starts its next lap"],
    );
    assert_says(
        "run N [signal V / X] || run N [signal V / X] end module module N: output X : integer; emit X(1)",
        "",
        &["by `N` #1, where `X` stands for `V`", "by `N` #2, where `X` stands for `V`"],
    );
    assert_says(
        "trap T : integer in exit T(1) || exit T(2) end",
        "",
        &["`T` can hold only one value, but is exited twice"],
    );
}

#[test]
fn an_assumption_is_named_once_for_all_its_incarnations() {
    assert_says("loop signal S in % causeway: assume S\npause end end", "", &["satisfies `S`\n"]);
}

#[test]
fn two_incarnations_or_two_branches_do_not_conflict() {
    for body in [
        "loop signal S : integer in emit S(1); pause; emit S(2) end end",
        "if ?I > 0 then emit V(1) else emit V(2) end",
    ] {
        assert_eq!(with_body(body).check("main.strl").diagnostics(), [""; 0], "{body}");
    }
}

#[test]
fn a_message_names_the_data_that_it_depends_on() {
    let ruled_out = "this run does not fail with the real data";
    for (start, when, is_ruled_out) in [
        ("if ?I > 3 then nothing else halt end", "in instant 1, if `?I > 3` is true\n", false),
        ("var X := 4 : integer in if X > 3 else halt end end", "in instant 1\n", false),
        ("var X := 0 : integer in if X > 3 else halt end end", "in instant 1, if `X > 3` is true\n", true),
        ("await 3 A", "in instant 2 when `A` is present, if the count `3` runs out\n", true),
    ] {
        let output = with_body(&format!("{start}; present O else emit O end")).run("check main.strl").output;
        assert!(output.contains(when) && output.contains(ruled_out) == is_ruled_out, "{output}");
    }
}

#[test]
fn a_claim_that_runs_out_of_time_is_undecided() {
    let body = "% causeway: assert not (O and P)\nloop emit O; await A; emit V(1); pause; emit P; pause end";
    assert_says(body, "--timeout 0", &["warning[undecided]: the assertion `not (O and P)` was not decided in time"]);
    assert_eq!(with_body(body).check("main.strl --timeout 0").status, 3);
    assert_eq!(with_body(body).check("main.strl").status, 0);
}
