//! `causeway simulate`.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::programs::{RELAY, SOUND, STUCK};
use crate::project::Project;

const ECHO: &str = "module Echo:\ninput Count : integer, Say : string;\noutput Twice : integer, Said : string;\n\
    loop present Count then emit Twice(2 * ?Count) end; present Say then emit Said(?Say) end; pause end\nend module\n";

#[test]
fn a_trace_is_printed_with_its_outputs_and_can_be_read_back() {
    let trace = "=>\nCount(-4) => Twice(-8)\nSay(\"a => (b\") => Said(\"a => (b\")\n";
    let project = Project::new(&[("echo.strl", ECHO), ("echo.trace", trace)]);
    let run = project.run_with_input("simulate echo.strl", "# a comment\n\nCount(-4) => Wrong\nSay(\"a => (b\")");
    assert_eq!((run.status, run.output.as_str()), (0, trace));
    assert_eq!(project.run("simulate echo.strl --inputs echo.trace").output, trace);
}

#[test]
fn a_run_ends_at_the_instant_that_does_not_settle() {
    let run = Project::new(&[("door.strl", STUCK)]).run_with_input("simulate door.strl", "\nPush\nPush\n");
    assert_eq!((run.status, run.output.as_str()), (1, "=>\nPush => !causality-error\n"));
}

#[test]
fn a_bad_line_is_named_by_its_number() {
    let project = Project::new(&[("echo.strl", ECHO)]);
    for line in ["Count(1", "Cuont(1)", "Count(true)", "Count"] {
        let run = project.run_with_input("simulate echo.strl", &format!("# a comment\n\n{line}\n"));
        assert_eq!((run.status, run.output.as_str()), (2, "=>\n"), "{run:?}");
        assert!(run.errors.contains("standard input, line 3: "), "{run:?}");
    }
}

#[test]
fn static_errors_and_host_functions_stop_the_run() {
    let host =
        "module Host:\nfunction Measure() : integer;\noutput Level : integer;\nemit Level(Measure())\nend module\n";
    let project = Project::new(&[("door.strl", &SOUND.replace("emit Open", "emit Opne")), ("host.strl", host)]);
    for (file, reason) in [("door.strl", "error[unknown-name]"), ("host.strl", "`Measure`")] {
        let run = project.run_with_input(&format!("simulate {file}"), "\n");
        assert!(run.status == 1 && run.output.is_empty() && run.errors.contains(reason), "{run:?}");
    }
}

#[test]
fn several_units_need_main() {
    let project = Project::new(&[("both.strl", &format!("{SOUND}{RELAY}"))]);
    let run = project.run("simulate both.strl");
    assert!(run.status == 2 && run.errors.contains("`Door`, `Relay`"), "{run:?}");
    assert_eq!(project.run_with_input("simulate both.strl --main Relay", "A\n").output, "A => B\n");
}

#[test]
fn each_line_is_answered_before_the_next_is_typed() {
    let project = Project::new(&[("door.strl", SOUND)]);
    let mut child = project.command("simulate door.strl").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (line, answer) in [("", "=>"), ("Push", "Push => Open")] {
        writeln!(input, "{line}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}
