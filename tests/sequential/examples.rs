//! The programs of `examples/sequential`, and how the spellings of SCL compute.

use std::path::{Path, PathBuf};

use crate::support::binary::{self, Saved};
use crate::support::trace::{self, Instant};

fn example(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/sequential").join(name)
}

fn instants(text: &str) -> Vec<Instant> {
    trace::parse(&text.replace('|', "\n"))
}

fn runs_as(path: &Path, verdict: &str, expected: &str) -> Result<(), String> {
    binary::check(path, None)?.with_verdict(verdict)?;
    binary::reproduce(path, None, &instants(expected))
}

const CONTROL: &str = "Request => Pending | Request Free => Granted | Free => | =>";

#[test]
fn control_is_the_same_in_both_languages() -> Result<(), String> {
    runs_as(&example("control.scest"), "acyclic", CONTROL)?;
    runs_as(&example("control.scl"), "acyclic", &CONTROL.to_lowercase())
}

#[test]
fn control_becomes_plain_esterel() -> Result<(), String> {
    let source = std::fs::read_to_string(example("control.scest")).map_err(|error| error.to_string())?;
    let esterel = Saved::new(&Saved::named("control.scest", &source)?.fix("versions")??)?;
    runs_as(&esterel.path, "accepted", CONTROL)
}

#[test]
fn incarnations_of_a_thread_are_not_concurrent() -> Result<(), String> {
    runs_as(&example("reincarnation.scl"), "acyclic", "=> phase(10) | => phase(10) | => phase(10)")
}

#[test]
fn an_instantaneous_loop_is_scheduled_lap_by_lap() -> Result<(), String> {
    runs_as(&example("instant-loop.scl"), "acyclic", "=> count(3) seen(3)")
}

#[test]
fn what_works_only_by_speculating_is_refused() -> Result<(), String> {
    for name in ["first-come.scl", "guarded.scl"] {
        binary::check(&example(name), None)?.failing_in(Some(1))?;
        binary::reproduce(&example(name), None, &instants("=> !causality-error"))?;
    }
    Ok(())
}

#[test]
fn operators_compute_as_in_c() -> Result<(), String> {
    let source = "module M output int a = 7, b, c = a + 1; output float f = 1.5; output bool p, q;
        a *= 3; a -= 1; a /= 3; a %= 4; a++; ++a; a--;
        b = 1 + 2 * 3 - -1 | 6 & 3 ^ 1; c ^= 9; c |= 4; c &= 6; f *= 2.0;
        p = 1 < 2 == true || false && false; q = a != 3 && 1 / (a - 3) > 0;";
    runs_as(&Saved::named("m.scl", source)?.path, "acyclic", "=> a(3) b(11) c(4) f(3.000000) p")
}

#[test]
fn scest_shares_variables_and_jumps() -> Result<(), String> {
    let source =
        "module M: input bool go; output bool busy; output int count := 0; output Level : combine integer with +;
        [ top: busy := go; if go then count := count + 1 end; pause; goto top
        || loop emit Level(count); pause end
        || loop set Level(10); pause end ]
        end module";
    let expected = "go => busy count(1) Level(11) | => count(1) Level(11) | go => busy count(2) Level(12)";
    runs_as(&Saved::named("m.scest", source)?.path, "acyclic", expected)
}

#[test]
fn exports_keep_a_write_conflict_and_refuse_an_instantaneous_loop() -> Result<(), String> {
    let output_of = |second: &str| -> Result<String, String> {
        let saved = Saved::named("m.scl", &format!("module M output int x; {{ fork x = 1; par x = {second}; join }}"))?;
        let problem = binary::export(&saved.path, &[], "m.aag")?;
        let text = std::fs::read_to_string(&problem.path).map_err(|error| error.to_string())?;
        let header: Vec<usize> =
            text.split_whitespace().skip(2).take(2).filter_map(|count| count.parse().ok()).collect();
        Ok(text.lines().nth(1 + header[0] + header[1]).unwrap_or_default().to_owned())
    };
    assert_eq!(output_of("1")?, "0");
    assert_ne!(output_of("2")?, "0");
    let refusal = binary::export(&example("instant-loop.scl"), &[], "loop.blif").err().unwrap_or_default();
    assert!(refusal.contains("has no circuit to export"), "{refusal}");
    Ok(())
}

#[test]
fn a_simulation_follows_a_loop_as_far_as_each_instant_needs() -> Result<(), String> {
    let text = "module Count input int limit; output int laps, total; {
        tick: laps = 0; again: laps += 1; total += 1; if (laps < limit) goto again; pause; goto tick; }";
    let saved = Saved::named("count.scl", text)?;
    saved.reproduce(&instants(
        "limit(2) => laps(2) total(2) | limit(90) => laps(90) total(92) | limit(900) => laps(900) total(992)",
    ))
}
