//! What Esterel's derived statements, data and modules mean: the values of a run, and the verdict.

use crate::project::Project;

/// A project whose `main.strl` has this body, which more modules may follow after `end module`.
pub fn with_body(body: &str) -> Project {
    let interface = "input A, B, I : integer; output O, P, V : integer, W : integer;";
    Project::new(&[("main.strl", &format!("module Main: {interface}\n{body}\nend module\n"))])
}

/// The instants of the trace are parted by `|`.
fn assert_runs(project: &Project, trace: &str) {
    let lines: String = trace.split('|').map(|instant| format!("{}\n", instant.trim())).collect();
    let run = project.run_with_input("simulate main.strl", &lines);
    assert_eq!((run.status, run.output.as_str()), (0, lines.as_str()), "{}", run.errors);
}

fn assert_bodies_run(rows: &[(&str, &str)]) {
    rows.iter().for_each(|(body, trace)| assert_runs(&with_body(body), trace));
}

#[test]
fn counts_and_cases() {
    assert_bodies_run(&[
        ("loop abort halt when 2 A; emit O end", "A => | A => | => | A => O | A => | A => O"),
        ("every 2 A do emit O end", "A => | A => | A => O | A => | A => O"),
        ("loop emit O each 2 A", "A => O | A => | A => O"),
        ("await ?I A; emit O", "I(2) => | A I(9) => | A => O"),
        ("await case 2 A do emit O case B do emit P end", "B => | A => | A B => O"),
        ("await case A do emit O case immediate B do emit P end", "A B => P | A =>"),
        ("loop present case A do emit O case B do emit P else emit V(0) end; pause end", "A B => O | B => P | => V(0)"),
        ("weak abort sustain O when case 2 A do emit P case B do emit V(1) end", "A => O | A => O | A B => O P | =>"),
        ("weak abort pause when A do emit O end; emit P", "=> | A => O P"),
        ("abort pause; emit P when A do emit O end", "=> | A => O"),
        ("suspend sustain O when immediate A", "A => | => O | A => | => O"),
        ("suspend await 2 tick; emit O when A", "=> | => | A => | => O"),
        (
            "repeat 2 times positive repeat 2 times emit O; pause end; emit P end",
            "=> O | => O | => O P | => O | => P | =>",
        ),
        ("repeat ?I times emit O; pause end; emit P", "I(0) => P"),
        ("positive repeat ?I times emit O; pause end; emit P", "I(0) => O | => P"),
    ]);
}

#[test]
fn variables_combinations_and_valued_traps() {
    assert_bodies_run(&[
        (
            "loop var X := 1 : integer in emit V(X); pause; X := X + ?V; emit W(X) end; pause end",
            "=> V(1) | => W(2) | => V(1)",
        ),
        ("sustain V(?I / 2) || sustain W(?I mod 2)", "I(-7) => V(-3) W(-1) | => V(-3) W(-1)"),
        ("signal S : combine integer with * in emit V(?S) || emit S(2); emit S(?I) end", "I(5) => V(10)"),
        (
            "loop trap T : combine integer with + in exit T(1) || exit T(?I) handle T do emit V(??T) end; pause end",
            "I(3) => V(4) | I(4) => V(5)",
        ),
        (
            "trap T : integer, U : integer in exit T(1) || exit U(2) handle T and U do emit V(??T + ??U) handle T do emit O end",
            "=> O V(3)",
        ),
        ("trap T in trap U in exit T || exit U handle U do emit P end handle T do emit O end", "=> O"),
    ]);
}

#[test]
fn a_literal_beyond_32_bits_gets_no_made_up_value() {
    assert_bodies_run(&[("emit V(-2147483648); emit W(2147483647)", "=> V(-2147483648) W(2147483647)")]);
    let project = with_body("if 2147483648 > 0 then emit O end");
    let run = project.run_with_input("simulate main.strl", "\n");
    assert!(run.status == 1 && run.errors.contains("does not fit in a 32-bit integer"), "{run:?}");
    assert_eq!(project.check("main.strl").units(), ["Main acyclic"]);
}

#[test]
fn pre_follows_the_incarnation_and_its_clock() {
    assert_bodies_run(&[
        ("loop present pre(A and not B) then emit O end; pause end", "A => | A B => O | =>"),
        (
            "loop signal S in present pre(S) then emit O end; emit S; pause; present pre(S) then emit P end end end",
            "=> | => P | => P",
        ),
        ("suspend signal S in emit S; pause; present pre(S) then emit O end end when A", "=> | A => | => O"),
        (
            "loop signal S := 1 : integer in emit S(pre(?S) + 1); emit V(?S); pause; emit S(pre(?S) + 10); emit W(?S) end end",
            "=> V(2) | => V(2) W(12) | => V(2) W(12)",
        ),
        ("pause; sustain V(10 * ?I + pre(?I))", "I(3) => | I(4) => V(43) | => V(44)"),
    ]);
}

#[test]
fn run_renames_every_kind_of_name() {
    assert_bodies_run(&[
        (
            "run N [type integer / T; constant 3 / K; function * / F; signal V / X] end module
             module N: type T; constant K : T; function F(T, T) : T; output X : T; emit X(F(K, K))",
            "=> V(9)",
        ),
        (
            "run N [signal A / B, B / A] end module module N: input A, B; output O; await [A and not B]; emit O",
            "=> | A => | B => O",
        ),
        (
            "run N [signal O / X, O / Y] end module module N: input X; output Y, P; emit Y; present X then emit P end",
            "=> O P",
        ),
        (
            "loop run N; pause end end module module N: output V := 5 : integer; emit V(pre(?V) + 1)",
            "=> V(6) | => V(7)",
        ),
    ]);
}

#[test]
fn interface_signals_and_tasks_across_files() {
    let main = "module Main: inputoutput S : combine integer with +; return Done; output O; run Worker end module";
    let worker = "module Worker: inputoutput S : integer; return Done; output O; task Move()(integer);
        emit S(1); exec Move()(?S) return Done; emit O end module";
    let project = Project::new(&[("main.strl", main), ("worker.strl", worker)]);
    assert_runs(&project, "S(2) => S(3) | S(7) => S(7) | Done => O");
}

#[test]
fn values_are_waited_for_and_earlier_values_are_not() {
    for (body, verdict) in [
        ("emit V(?V + 1)", "non-constructive"),
        ("emit V(pre(?V) + 1)", "acyclic"),
        ("await ?V A || emit V(1)", "acyclic"),
        ("var X := ?V : integer in emit V(1) end", "non-constructive"),
        ("signal S := ?V : integer in emit V(1) end", "non-constructive"),
        ("trap T : integer in exit T(?V) handle T do emit V(1) end", "non-constructive"),
        ("abort sustain O when 2 O", "non-constructive"),
        ("weak abort sustain O when 2 O", "acyclic"),
        ("run N [signal O / X] end module module N: input X; output O; present X else emit O end", "non-constructive"),
    ] {
        assert_eq!(with_body(body).check("main.strl").units(), [format!("Main {verdict}")], "{body}");
    }
}

#[test]
fn a_relation_rules_inputs_out() {
    for (relation, verdict) in [("A # B", "constructive"), ("A => B", "non-constructive")] {
        let text = format!(
            "module Main: input A, B; output O, P; relation {relation};
             present [A and O] then emit P end || present [B and P] then emit O end end module"
        );
        let project = Project::new(&[("main.strl", &text)]);
        assert_eq!(project.check("main.strl").units(), [format!("Main {verdict}")]);
    }
}
