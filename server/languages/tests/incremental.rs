//! What an edit costs, counted in work, and that reusing earlier work never changes a result.
#![cfg(test)]

#[path = "../../../tests/support/buffer.rs"]
pub mod buffer;
#[path = "../../../tests/support/circuits.rs"]
pub mod circuits;
#[path = "../../../tests/support/families.rs"]
pub mod families;

use std::sync::mpsc;

use causeway_analysis::{Analysis, TimeLimit};
use causeway_languages::LANGUAGES;
use causeway_prove::Budget;
use causeway_source::Code;
use causeway_workspace::{Location, Settings, Verdict, Work};
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use crate::buffer::Buffer;

impl Buffer {
    /// Returns the verdict, and what it took.
    fn replace(&mut self, old: &str, new: &str) -> (Verdict, Work) {
        let (at, before) = (self.text.find(old).unwrap(), self.workspace.work());
        self.splice(at..at + old.len(), new);
        let verdict = self.diagnose().1.unwrap();
        let after = self.workspace.work();
        let work = Work {
            solver_calls: after.solver_calls - before.solver_calls,
            goals_examined: after.goals_examined - before.goals_examined,
            wires_lowered: after.wires_lowered - before.wires_lowered,
            bytes_parsed: after.bytes_parsed - before.bytes_parsed,
        };
        (verdict, work)
    }

    fn hover(&self, offset: usize) -> Option<String> {
        let analysis = Analysis::new(&self.workspace, &LANGUAGES);
        analysis.hover(&analysis.file(self.id).unwrap(), offset, TimeLimit::Full, None).map(|hover| hover.text)
    }
}

#[test]
fn a_comment_and_an_undo_call_no_solver() {
    let mut ring = Buffer::open("ring.strl", &families::ring(12));
    assert!(ring.replace("emit Token0", "emit Token0").1.solver_calls > 0);
    let (verdict, work) = ring.replace("module Ring", "% The arbiter.\nmodule Ring");
    assert_eq!((verdict, work.solver_calls, work.goals_examined), (Verdict::Constructive, 0, 0));
    assert_eq!(ring.replace("emit Token0", "nothing").0, Verdict::NonConstructive);
    let (verdict, work) = ring.replace("nothing", "emit Token0");
    assert_eq!((verdict, work.solver_calls), (Verdict::Constructive, 0));
}

#[test]
fn an_edit_outside_the_logic_of_a_loop_calls_no_solver() {
    let mut ring = Buffer::open("ring.strl", &families::ring(12));
    ring.diagnose();
    let (verdict, work) = ring.replace("then emit Grant", "then emit Grant; emit Grant");
    assert!(verdict == Verdict::Constructive && work.goals_examined > 0 && work.solver_calls == 0, "{work:?}");
}

#[test]
fn the_last_invariant_is_tried_first() {
    let mut ring = Buffer::open("ring.bench", &circuits::netring(40));
    let cold = ring.replace("idle7 = NOT", "idle7 = NOT").1.solver_calls;
    let (verdict, work) = ring.replace("idle7 = NOT", "idle7 = BUFF");
    assert!(verdict == Verdict::Constructive && 2 * work.solver_calls <= cold, "{work:?} after {cold}");
}

#[test]
fn proofs_follow_the_registers_when_an_edit_adds_or_removes_one() {
    let mut ring = Buffer::open("ring.bench", &format!("spare = DFF(idle7)\n{}", circuits::netring(40)));
    let cold = ring.replace("idle7 = NOT", "idle7 = NOT").1.solver_calls;
    ring.splice(0..ring.text.find('\n').unwrap(), "");
    let (verdict, work) = ring.replace("idle7 = NOT", "idle7 = BUFF");
    assert!(verdict == Verdict::Constructive && 2 * work.solver_calls <= cold, "{work:?} after {cold}");
}

#[test]
fn dead_code_does_not_spoil_the_invariants_that_the_syntax_suggests() {
    let calls = |ending: &str| {
        let modes = (0..8).map(|mode| format!("abort loop pause; emit O({mode}) end {ending} when Next"));
        let modes = modes.collect::<Vec<_>>().join("; ");
        let mut watch =
            Buffer::open("watch.strl", &format!("module Watch: input Next; output O: integer; loop {modes} end."));
        let (verdict, work) = watch.replace("Watch", "Watch");
        assert_eq!(verdict, Verdict::Acyclic);
        work.solver_calls
    };
    assert_eq!(calls("; halt"), calls(""));
}

#[test]
fn a_thread_that_is_never_left_paused_shows_that_its_siblings_are_not() {
    let calls = |stations| {
        let text = families::ring(stations).replace("then pause;", "then weak abort pause when immediate tick; pause;");
        let (verdict, work) = Buffer::open("ring.strl", &text).replace("module", "module");
        assert_eq!(verdict, Verdict::Constructive);
        work.solver_calls
    };
    assert!(calls(40) < 100, "{}", calls(40));
}

#[test]
fn a_shallow_failure_needs_no_invariants() {
    let mut ring = Buffer::open("ring.strl", &families::ring(100));
    let (verdict, work) = ring.replace("emit Token0", "nothing");
    assert!(verdict == Verdict::NonConstructive && work.solver_calls <= 2, "{work:?}");
}

/// The 64 inputs are made anew too.
#[test]
fn an_edit_to_a_large_netlist_parses_and_lowers_only_the_lines_around_it() {
    let mut islands = Buffer::open("islands.bench", &circuits::islands(20_000));
    let cold = islands.replace("a10060 = AND", "a10060 = AND").1;
    assert!(cold.bytes_parsed == islands.text.len() as u64 && cold.wires_lowered > 20_000, "{cold:?}");
    let mut edit = |old, new, expected| {
        let (verdict, work) = islands.replace(old, new);
        assert!(verdict == expected && work.bytes_parsed < 500 && work.wires_lowered < 64 + 20, "{new}: {work:?}");
    };
    edit("a10060 = AND", "a10060 = XOR", Verdict::NonConstructive);
    edit("a10060 = XOR", "# A false loop.\na10060 = AND", Verdict::Constructive);
    edit("w5000 = ", "stuck = OR(stuck, w9000)\nw5000 = ", Verdict::NonConstructive);
    edit("stuck = OR(stuck, w9000)", "stuck = DFF(w9000)", Verdict::Constructive);
    edit("stuck = DFF(w9000)", "stuck = OR(stuck, undriven)", Verdict::NonConstructive);
    edit("stuck = OR(stuck, undriven)\n", "", Verdict::Constructive);
}

#[test]
fn the_last_sound_netlist_outlasts_the_errors_of_a_line_that_is_being_typed() {
    let mut islands = Buffer::open("islands.bench", &circuits::islands(20_000));
    islands.diagnose();
    let (verdict, work) = islands.replace("a10060 = AND", "a10060 = XO");
    assert!(verdict == Verdict::Invalid && work.bytes_parsed < islands.text.len() as u64 / 10, "{work:?}");
    let (verdict, work) = islands.replace("a10060 = XO", "a10060 = XOR");
    assert!(verdict == Verdict::NonConstructive && work.bytes_parsed < 500 && work.wires_lowered < 64 + 20, "{work:?}");
}

#[test]
fn a_unit_is_not_lowered_again_for_an_edit_to_another_file() {
    let mut ring = Buffer::open("ring.strl", &families::ring(3));
    assert!(ring.replace("emit Token0", "emit Token0").1.wires_lowered > 0);
    let before = ring.workspace.work();
    ring.workspace.open(
        Location::Path("/project/other.strl".into()),
        LANGUAGES.file_types().with_id("esterel").unwrap(),
        "module Other: halt.".into(),
    );
    ring.diagnose();
    assert_eq!(ring.workspace.work(), before);
}

#[test]
fn an_undo_sees_what_has_changed_in_other_files_meanwhile() {
    let mut main = Buffer::open("main.strl", "module Main: output A; present A then run Part end end module");
    let write_part = |main: &mut Buffer, body: &str| {
        let text = format!("module Part: output A; {body} end module");
        main.workspace.open(
            Location::Path("/project/part.strl".into()),
            LANGUAGES.file_types().with_id("esterel").unwrap(),
            text,
        );
    };
    write_part(&mut main, "nothing");
    assert_eq!(main.diagnose().1, Some(Verdict::Acyclic));
    assert_eq!(main.replace("run Part", "nothing").0, Verdict::Acyclic);
    write_part(&mut main, "emit A");
    assert_eq!(main.replace("nothing", "run Part").0, Verdict::NonConstructive);
}

#[test]
fn a_hover_during_a_hard_proof_takes_its_design_and_what_it_has_decided() {
    let stuck = "|| signal Stuck in present Stuck else emit Stuck end end\n|| await C60";
    let mut buffer = Buffer::open("counter.strl", &families::endless().replace("|| await C60", stuck));
    buffer.workspace.settings.set(&Settings::TIMEOUT, vec!["3600".into()], None);
    let (analysis, budget, (found, early)) =
        (Analysis::new(&buffer.workspace, &LANGUAGES), Budget::unlimited(), mpsc::channel());
    let file = analysis.file(buffer.id).unwrap();
    let hover =
        |name| analysis.hover(&file, buffer.text.find(name).unwrap(), TimeLimit::Interactive, None).unwrap().text;
    let (lowered, texts) = std::thread::scope(|scope| {
        scope.spawn(|| analysis.diagnose(&file, &budget, &|so_far| _ = found.send(so_far.len())));
        early.iter().find(|&count| count > 0);
        let seen = (buffer.workspace.work().wires_lowered, ["Full", "Stuck"].map(hover));
        budget.cancel();
        seen
    });
    assert_eq!(buffer.workspace.work().wires_lowered, lowered);
    assert!(texts[0].contains("not determined yet: the proof is still running"), "{}", texts[0]);
    assert!(texts[1].contains("`Stuck` is ⊥ (neither present nor absent) in instant 1"), "{}", texts[1]);
}

#[test]
fn a_signal_on_an_undecided_loop_is_not_said_to_be_always_absent() {
    let mut buffer = Buffer::open("counter.strl", &families::endless());
    buffer.workspace.settings.set(&Settings::TIMEOUT, vec!["0.5".into()], None);
    let text = buffer.hover(buffer.text.find("Full").unwrap()).unwrap();
    assert!(!text.contains("always absent") && text.trim_end().ends_with("not determined."), "{text}");
}

#[test]
fn reincarnation_costs_at_most_a_square() {
    let size = |levels| Buffer::open("nest.strl", &families::nest(levels)).replace("output", "output").1.wires_lowered;
    let thread = std::thread::Builder::new().stack_size(causeway_source::STACK_SIZE);
    let [small, large] = thread.spawn(move || [10, 40].map(size)).unwrap().join().unwrap();
    assert!(large <= 16 * small, "{small} then {large}");
}

#[test]
fn after_any_edits_the_result_is_that_of_a_cold_check() {
    let program_swaps = [
        ("emit", "sustain"),
        ("then", "else"),
        ("pause", "nothing"),
        ("pause", "pause; pause"),
        ("Token1", "Token2"),
        (" or ", " and "),
        ("PassIn]", "pre(PassIn)]"),
    ];
    let netlist_swaps =
        [("AND", "OR"), ("AND", "XOR"), ("OR", "AND"), ("NOT", "BUFF"), ("DFF", "BUFF"), ("token1)", "token2)")];
    let samples: [(_, _, &[_]); 6] = [
        ("a.strl", families::ring(3), &program_swaps),
        ("a.strl", families::ring(8), &program_swaps),
        ("a.strl", families::ring_lost(3), &program_swaps),
        ("a.strl", families::ring_busy(3), &program_swaps),
        ("a.bench", circuits::netring(5), &netlist_swaps),
        ("a.bench", circuits::islands(400), &netlist_swaps),
    ];
    let (mut random, mut verdicts) = (SmallRng::seed_from_u64(7), Vec::new());
    for (name, text, swaps) in samples {
        let (mut buffer, mut undo) = (Buffer::open(name, &text), Vec::new());
        for _ in 0..60 {
            let (old, new) = *swaps.choose(&mut random).unwrap();
            let places: Vec<usize> = buffer.text.match_indices(old).map(|(at, _)| at).collect();
            let anywhere = random.random_range(0..buffer.text.len());
            let (bytes, new): (_, String) = match places.choose(&mut random) {
                _ if undo.len() > random.random_range(0..3) => undo.pop().unwrap(),
                choice => {
                    let typed =
                        (anywhere..anywhere + 1, *["", "\n", "\r\n", "%", "#", "(", " "].choose(&mut random).unwrap());
                    let (bytes, new) =
                        choice.filter(|_| random.random_ratio(3, 4)).map_or(typed, |&at| (at..at + old.len(), new));
                    undo.push((bytes.start..bytes.start + new.len(), buffer.text[bytes.clone()].to_owned()));
                    (bytes, new.to_owned())
                }
            };
            // No position lies between a carriage return and its line feed.
            if [bytes.start, bytes.end]
                .iter()
                .any(|&at| buffer.text[..at].ends_with('\r') && buffer.text[at..].starts_with('\n'))
            {
                undo.clear();
                continue;
            }
            buffer.splice(bytes, &new);
            let (warm, cold) = (buffer.diagnose(), Buffer::open(name, &buffer.text).diagnose());
            assert_eq!(warm, cold, "{}", buffer.text);
            assert!(warm.0.iter().all(|diagnostic| diagnostic.code != Code::InternalError), "{}", buffer.text);
            verdicts.extend(warm.1);
            if let Some(at) = warm.0.first().map(|first| first.span.start as usize) {
                assert_eq!(buffer.hover(at), Buffer::open(name, &buffer.text).hover(at), "{}", buffer.text);
            }
        }
    }
    for verdict in [Verdict::Constructive, Verdict::NonConstructive, Verdict::Invalid] {
        assert!(verdicts.iter().filter(|&&other| other == verdict).count() >= 20, "too few are {verdict:?}");
    }
}
