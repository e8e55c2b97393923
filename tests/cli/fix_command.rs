//! `causeway fix`: delays, weak aborts, and where the result goes.

use std::fs;

use crate::programs::{RELAY, STUCK};
use crate::project::Project;

fn module(rest: &str) -> String {
    format!("module M:\n{rest}\nend module\n")
}

fn fixed(kind: &str, rest: &str) -> String {
    let run = Project::new(&[("m.strl", &module(rest))]).run(&format!("fix m.strl --kind {kind}"));
    assert_eq!((run.status, run.errors.as_str()), (0, ""));
    run.output
}

#[test]
fn a_delay_adds_the_initial_values_that_are_missing() {
    let before = "output U := 3 : integer, V(integer), W: float;\nemit U(?U); emit V(?V + 1); emit W(?W)";
    let after = "output U := 3 : integer, V := 0 : integer, W := 0.0f : float;\n\
                 emit U(pre(?U)); emit V(pre(?V) + 1); emit W(pre(?W))";
    assert_eq!(fixed("delay", before), module(after));
}

#[test]
fn many_loops_get_one_delay_each() {
    let pair = "signal A, B in present A else emit B end || present B else emit A end end";
    assert_eq!(fixed("delay", &[pair; 30].join("\n||\n")).matches("pre(").count(), 30);
}

#[test]
fn the_older_aborts_are_made_weak() {
    let watching = fixed("weak-abort", "output S, T;\ndo pause; emit S watching S timeout emit T end timeout");
    assert_eq!(watching, module("output S, T;\nweak abort pause; emit S when S do emit T end abort"));
    let upto = fixed("weak-abort", "output S;\ndo pause; emit S upto S");
    assert_eq!(upto, module("output S;\nweak abort pause; emit S; halt when S"));
}

#[test]
fn threads_that_wait_for_each_other_are_sent_to_a_delay() {
    let text =
        module("output A, B;\nloop present A else emit B end; pause end || loop present B else emit A end; pause end");
    let project = Project::new(&[("m.strl", &text)]);
    let run = project.run("fix m.strl --write");
    assert_eq!((run.status, run.output.as_str()), (1, ""));
    assert!(run.errors.contains("help: `--kind delay` cures"), "{run:?}");
    assert_eq!(fs::read_to_string(project.path("m.strl")).unwrap(), text);
    assert!(project.run("check m.strl").output.contains("signal versions cannot cure"));
    assert_eq!(project.run("fix missing.strl").status, 2);
}

#[test]
fn the_help_gives_a_command_that_works() {
    let (project, command) = (Project::new(&[("src/door.strl", STUCK)]), "fix src/door.strl --diff");
    assert!(project.run("check").output.replace('\\', "/").contains(&format!("causeway {command}")));
    assert!(project.run(command).output.starts_with("--- src/door.strl\n+++ src/door.strl\n@@"));
}

#[test]
fn a_fix_in_another_file_needs_write_or_diff() {
    let ring = module("output A, B;\nrun Relay || run Relay [signal B / A, A / B]");
    let project = Project::new(&[("ring.strl", &ring), ("relay.strl", RELAY)]);
    let run = project.run("fix ring.strl --kind delay");
    assert_eq!((run.status, run.output.as_str()), (1, ""));
    assert!(project.run("fix ring.strl --kind delay --diff").output.starts_with("--- relay.strl\n"));
    assert_eq!(project.check("ring.strl").status, 1);
    assert_eq!(project.run("fix ring.strl --kind delay --write").status, 0);
    assert_eq!(project.check("ring.strl").status, 0);
}

#[test]
fn encodings_and_line_endings_are_kept() {
    let before = module("output S; % café\npresent S else emit S end").replace('\n', "\r\n");
    let after = before.replace("present S", "present pre(S)");
    let encoders: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| text.chars().map(|letter| letter as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encoders {
        let project = Project::new(&[]);
        project.write("m.strl", &encode(&before));
        assert_eq!(project.run("fix m.strl --kind delay --write").status, 0);
        assert_eq!(fs::read(project.path("m.strl")).unwrap(), encode(&after));
        assert_eq!(project.command("fix m.strl").output().unwrap().stdout, encode(&after));
    }
}
