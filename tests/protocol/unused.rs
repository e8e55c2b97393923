//! Hints for signals that nothing emits or uses.

use serde_json::json;

use crate::marked::{LAMP, Marked, ROOM, each};

fn hints(files: &[(&str, &str)]) -> Vec<String> {
    let mut diagnostics = Marked::open(files).client.diagnostics(files[0].0);
    diagnostics.retain(|found| found["code"] == "unused-signal" || found["code"] == "never-emitted");
    assert!(diagnostics.iter().all(|found| found["severity"] == 4));
    assert!(diagnostics.iter().all(|found| (found["tags"] == json!([1])) == (found["code"] == "unused-signal")));
    each(&diagnostics.into(), |found| found["message"].to_string())
}

#[test]
fn idle_signals_get_hints() {
    let text = "module M:\ninput I;\noutput O;\nsignal Deaf, Mute in emit Deaf; await Mute end\nend module\n";
    let expected = [
        "`I` is never used",
        "the output `O` is never emitted",
        "`Deaf` is emitted, but never tested or read",
        "`Mute` is never emitted, so it is always absent",
    ];
    assert_eq!(hints(&[("m.strl", text)]), expected);
}

#[test]
fn what_a_module_that_is_run_does_counts() {
    assert_eq!(hints(&[("room.strl", ROOM), ("lamp.strl", LAMP)]), [""; 0]);
    let dark = LAMP.replace("emit Lit", "nothing");
    assert_eq!(hints(&[("room.strl", ROOM), ("lamp.strl", &dark)]), ["the output `Lit` is never emitted"]);
}

#[test]
fn an_error_that_may_hide_a_use_silences_them() {
    assert_eq!(hints(&[("room.strl", ROOM)]), [""; 0]);
    assert_eq!(hints(&[("m.strl", "module M: input I; present I then")]), [""; 0]);
    assert_eq!(hints(&[("m.bench", "INPUT(a)\ny = NOT(a\n")]), [""; 0]);
}

#[test]
fn nets_that_nothing_reads_get_hints() {
    let text = "INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = NOT(a)\nq = DFF(a)\n";
    assert_eq!(hints(&[("m.bench", text)]), ["nothing reads the input net `b`", "nothing reads the register `q`"]);
    assert_eq!(hints(&[("m.blif", ".model box\n.inputs a\n.outputs y\n.blackbox\n.end\n")]), [""; 0]);
}

#[test]
fn the_sequential_languages_get_hints_that_are_true() {
    let scl = "module M input bool idle; output int kept = 1; int lost; lost = 2;";
    assert_eq!(hints(&[("m.scl", scl)]), ["`idle` is never used", "`lost` is assigned, but never read"]);
    assert_eq!(hints(&[("m.scest", "module M: signal S in unemit S end end module")]), ["`S` is never tested or read"]);
}
