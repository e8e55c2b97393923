//! The report for people comes unit by unit, in the order of the text.

use crate::programs::{NEEDS_PROOF, RELAY, RING, SOUND, STUCK};
use crate::project::Project;

/// The first line of each diagnostic, up to its code, and the lines of the verdicts.
fn outline(output: &str) -> Vec<&str> {
    let lines = output.lines().filter(|line| line.starts_with(char::is_alphanumeric) && !line.contains(" |"));
    lines.map(|line| line.split_inclusive(']').next().unwrap()).collect()
}

#[test]
fn each_verdict_follows_its_diagnostics_and_the_last_line_counts_them() {
    let project = Project::new(&[
        ("a.strl", SOUND),
        ("b.bench", "INPUT(en)\nOUTPUT(a)\na = NAND(en, a)\n"),
        ("c.strl", &format!("{NEEDS_PROOF}{STUCK}")),
        ("d.strl", &SOUND.replace("emit Open", "emit Opne")),
    ]);
    let run = project.run("check c.strl b.bench d.strl a.strl");
    let expected = [
        "error[unknown-name]",
        "info[cyclic-constructive]",
        "c.strl: `Bus` is constructive",
        "error[non-constructive]",
        "c.strl: `Door` is non-constructive",
        "error[non-constructive]",
        "b.bench: `b` is non-constructive",
        "d.strl: `Door` is invalid",
        "a.strl: `Door` is acyclic",
        "5 units: 1 acyclic, 1 constructive, 2 non-constructive, 1 invalid",
    ];
    assert_eq!((run.status, outline(&run.output)), (1, expected.to_vec()));
}

#[test]
fn what_units_share_is_printed_once() {
    let user = |name| format!("module {name}:\ninput Push;\noutput Open;\nrun Door\nend module\n");
    let project = Project::new(&[("a.strl", &user("A")), ("b.strl", &user("B")), ("door.strl", STUCK)]);
    let expected = [
        "error[non-constructive]",
        "a.strl: `A` is non-constructive",
        "b.strl: `B` is non-constructive",
        "2 units: 2 non-constructive",
    ];
    assert_eq!(outline(&project.run("check").output), expected);
}

#[test]
fn faulty_settings_are_reported_once_even_without_a_unit() {
    let project = Project::new(&[("causeway.toml", "timeout = soon\n"), ("a.strl", ""), ("b.strl", "")]);
    let run = project.run("check");
    assert_eq!(outline(&run.output), ["error[invalid-settings]", "nothing to check: found no module"]);
}

#[test]
fn a_waiver_is_unused_only_after_the_last_unit() {
    let project = Project::new(&[
        ("a.strl", "module Line:\ninput A;\noutput B;\nrun Relay\nend module\n"),
        ("relay.strl", &RELAY.replace("emit B end", "emit B end % causeway: allow meant")),
        ("ring.strl", RING),
    ]);
    let expected = ["a.strl: `Line` is acyclic", "warning[unused-waiver]", "1 unit: 1 acyclic"];
    assert_eq!(outline(&project.run("check a.strl").output), expected);
    let output = project.run("check").output;
    assert!(output.contains("2 units") && !output.contains("unused-waiver"), "{output}");
}

#[test]
fn a_closed_pipe_keeps_the_status_of_the_later_units() {
    let project = Project::new(&[("a.strl", SOUND), ("b.strl", SOUND), ("c.strl", SOUND), ("d.strl", STUCK)]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let result = project.command("check").stdout(writer).output().unwrap();
    assert_eq!((result.status.code(), result.stderr), (Some(1), Vec::new()));
}

/// A script stands in for Yosys, and holds up its unit. If it is never let go, the time limit ends it before it
/// leaves the file `released`.
#[cfg(unix)]
mod held_up {
    use std::fs;
    use std::io::{BufRead, BufReader};
    use std::os::unix::fs::PermissionsExt;
    use std::process::Stdio;

    use super::*;

    const WAIT: &str = "until [ -e \"$here/go\" ]; do sleep 0.05; done; touch \"$here/released\"";

    fn with_yosys(files: &[(&str, &str)], commands: &str) -> Project {
        let project = Project::new(files);
        project.write("yosys", format!("#!/bin/sh\nhere=$(dirname \"$0\")\n{commands}\nexit 1\n").as_bytes());
        fs::set_permissions(project.path("yosys"), fs::Permissions::from_mode(0o755)).unwrap();
        project
    }

    #[test]
    fn a_unit_is_printed_while_the_next_is_examined() {
        let project = with_yosys(&[("a.strl", STUCK), ("b.v", "module slow; endmodule\n")], WAIT);
        let mut child = project.command("check --yosys ./yosys --timeout 60").stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
        assert!(lines.any(|line| line == "a.strl: `Door` is non-constructive"));
        project.write("go", b"");
        assert_eq!(lines.last().unwrap(), "2 units: 1 non-constructive, 1 unknown");
        assert_eq!(child.wait().unwrap().code(), Some(1));
        assert!(project.path("released").exists());
    }

    #[test]
    fn a_unit_that_is_done_early_waits_for_those_before_it() {
        if std::thread::available_parallelism().unwrap().get() < 2 {
            return eprintln!("skipped: it takes two cores");
        }
        let project = with_yosys(
            &[("a.v", "module slow; endmodule\n"), ("b.strl", SOUND), ("c.v", "module releasing; endmodule\n")],
            &format!("if grep -rq releasing .; then touch \"$here/go\"; else {WAIT}; fi"),
        );
        let output = project.run("check --yosys ./yosys --timeout 60").output;
        let verdicts = Vec::from_iter(outline(&output).into_iter().filter(|line| line.contains("` is ")));
        assert_eq!(verdicts, ["a.v: `slow` is unknown", "b.strl: `Door` is acyclic", "c.v: `releasing` is unknown"]);
        assert!(project.path("released").exists());
    }
}
