use causeway_source::Code;

use super::{assert_errors, assert_valid};

const LOOP: &str = "the body of this `loop` can terminate in the instant in which it starts";

#[test]
fn the_message_shows_a_path_that_takes_no_time() {
    let cases = [
        ("output O; «loop» emit O end", "«emit O» nothing here takes time | put a `pause`"),
        ("input I; «loop» present I then pause end end", "«present» with no `else`, this test can end at once"),
        ("input I; «loop» present I else pause end end", "«present» this test has a case with no statement"),
        ("«loop» if true then nothing else pause end end", "«nothing» this branch can take no time"),
        ("input I; «loop» await immediate I end", "«immediate I» this delay is immediate, so it can elapse at once"),
        ("input I; «loop» weak abort halt when immediate I end", "«immediate I» this delay is immediate"),
        ("«loop» trap T in pause || exit T end end", "«exit T» this leaves `T` at once"),
        ("«loop» repeat 2 times pause end end", "«repeat» only a `positive repeat` is known to run its body"),
        ("module A: nothing end module module B: «loop» run A end end module", "«A» `A` can terminate at once"),
        ("loop «loop» nothing end end", "«nothing» nothing here takes time"),
    ];
    for (case, path) in cases {
        assert_errors(Code::InstantaneousLoop, &[(case, &format!("{LOOP} | {path}"))]);
    }
}

#[test]
fn repeat_counts_as_a_loop() {
    assert_errors(Code::InstantaneousLoop, &[("«repeat» 3 times nothing end", "the body of this `repeat` can")]);
}

#[test]
fn a_body_that_always_takes_time_or_exits_is_accepted() {
    assert_valid(&[
        "loop nothing || pause end",
        "loop positive repeat 2 times pause end end",
        "trap T in loop exit T end end",
        "trap T in loop trap U in exit T || exit U end end end",
        "loop trap T in exit T handle T do pause end end",
        "input I; loop await immediate I do pause end end",
        "input I; loop nothing each I",
        "input I; every immediate I do nothing end",
        "input I; loop do nothing upto I end",
        "task T()(); return R; loop exec T()() return R end",
        "module A: pause end module module B: loop run A end end module",
    ]);
}
