//! Loops whose guards defeat PDR, and failures that are far away.

use std::process::Command;

use serde_json::Value;

use crate::support::guards::*;

fn report(text: &str, flags: &[&str]) -> Value {
    let file = tempfile::Builder::new().suffix(".bench").tempfile().unwrap();
    std::fs::write(file.path(), text).unwrap();
    let mut check = Command::new(env!("CARGO_BIN_EXE_causeway"));
    let output = check.args(["check", "--format", "json"]).args(flags).arg(file.path()).output().unwrap();
    serde_json::from_slice(&output.stdout).unwrap()
}

fn failing_cycle(text: &str) -> usize {
    report(text, &[])["units"][0]["witness"].as_array().unwrap().len()
}

#[test]
fn hard_guards_are_proved() {
    for text in [remapped(16), checksum(16), gray(8), fifo(4), pointer(100), credits(6), retimed(32), johnson(20)] {
        assert_eq!(report(&text, &[])["units"][0]["verdict"], "constructive", "{text}");
    }
}

#[test]
fn many_loops_behind_the_same_hard_logic_are_proved_and_the_one_that_fails_is_not() {
    let text = remapped(16);
    let guard = |side: &str| text.split(&format!("\n{side} = MUX(")).nth(1).unwrap().split(',').next().unwrap();
    let loops =
        (0..20).map(|tag| guarded_loop(&tag.to_string(), guard("east"), guard(if tag == 7 { "east" } else { "west" })));
    let report = report(&(text.clone() + &loops.collect::<String>()), &[]);
    let count =
        |code: &str| report["diagnostics"].as_array().unwrap().iter().filter(|found| found["code"] == code).count();
    assert_eq!((count("cyclic-constructive"), count("non-constructive")), (20, 1));
    assert_eq!(report["units"][0]["unsettled"], serde_json::json!(["east7", "west7"]));
}

#[test]
fn a_guard_that_is_wrong_for_one_input_in_billions_fails() {
    let text = remapped(16);
    let guard = text.split("\neast = MUX(").nth(1).unwrap().split(',').next().unwrap();
    // The loop is safe if the guard is also 1 for one more product whose top bit is 0, and fails if that bit is 1.
    for (left, right) in [(0x48D2u16, 0x48D3u16), (0x48D2, 0x1235), (0x9A71, 0x3C5B), (0x9A71, 0xBC5B)] {
        let bits = [("a", left), ("b", right)]
            .into_iter()
            .flat_map(|(name, value)| (0..16).map(move |at| (format!("{name}{at}"), value >> at & 1)));
        let with = |wanted| Vec::from_iter(bits.clone().filter(|bit| bit.1 == wanted).map(|bit| bit.0)).join(", ");
        let flaw = format!("none = NOR({})\nrare = AND(none, {})\nflawed = OR({guard}, rare)\n", with(0), with(1));
        let flawed = text.replace(&format!("east = MUX({guard}"), "east = MUX(flawed") + &flaw;
        let expected = if left.wrapping_mul(right) >> 15 == 1 { "non-constructive" } else { "constructive" };
        assert_eq!(report(&flawed, &[])["units"][0]["verdict"], expected);
    }
}

#[test]
fn deep_failures_come_with_a_shortest_run() {
    assert_eq!([events(1000), timer(10_000), watchdog(600)].map(|text| failing_cycle(&text)), [1001, 10_001, 601]);
    let report = report(&events(1000), &[]);
    let diagnostic = &report["diagnostics"][0];
    assert_eq!([&report["units"][0], diagnostic].map(|found| &found["witness_is_shortest"]), [true; 2]);
    assert_eq!(
        diagnostic["notes"][0],
        "a shortest run that leads there: `event` at 1 in cycles 1 to 1000; `request` at 1 in cycle 1001"
    );
}

#[test]
fn a_failure_is_reported_though_its_run_is_not_shown_to_be_a_shortest_one() {
    let report = report(&accumulator(1500), &["--timeout", "10"]);
    let (unit, diagnostic) = (&report["units"][0], &report["diagnostics"][0]);
    assert_eq!(unit["verdict"], "non-constructive");
    assert_eq!([unit, diagnostic].map(|found| &found["witness_is_shortest"]), [false; 2]);
    assert!(unit["witness"].as_array().unwrap().len() > 1500);
    let notes = [0, 1].map(|at| diagnostic["notes"][at].as_str().unwrap());
    assert!(notes[0].starts_with("a run that leads there: ") && notes[0].len() < 1000, "{notes:?}");
    assert!(notes[1].contains("a shorter run may lead to it too"), "{notes:?}");
}
