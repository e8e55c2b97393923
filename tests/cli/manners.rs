//! What people expect of any command: ignored files, closed pipes, a version, and completions.

use crate::programs::{SOUND, STUCK};
use crate::project::Project;

#[test]
fn folders_skip_what_is_ignored_but_a_named_file_is_checked() {
    let project = Project::new(&[
        (".gitignore", "build\n*.gen.strl\n"),
        ("a/.gitignore", "!kept.gen.strl\n"),
        ("a/kept.gen.strl", SOUND),
        ("a/other.gen.strl", STUCK),
        ("build/door.strl", STUCK),
        (".hidden/door.strl", STUCK),
        ("empty.strl", ""),
    ]);
    for folder in ["", "a"] {
        let report = project.check(folder);
        assert_eq!((report.status, report.units()), (0, vec!["Door acyclic".to_owned()]), "{folder}");
    }
    for named in ["a/other.gen.strl", "build"] {
        assert_eq!(project.check(named).units(), ["Door non-constructive"], "{named}");
    }
}

#[test]
fn a_closed_pipe_keeps_the_status_and_says_nothing() {
    let project = Project::new(&[("door.strl", STUCK), ("run.trace", "\n")]);
    for (arguments, status) in [
        ("check", 1),
        ("check --format json", 1),
        ("check --format sarif", 1),
        ("simulate door.strl --inputs run.trace", 0),
        ("explain door.strl Open", 0),
        ("fix door.strl", 0),
        ("export door.strl --to svg", 0),
        ("codes", 0),
        ("completions bash", 0),
        ("--help", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let result = project.command(arguments).stdout(writer).output().unwrap();
        assert_eq!((result.status.code(), result.stderr), (Some(status), Vec::new()), "{arguments}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let project = Project::new(&[("door.strl", SOUND)]);
    for arguments in ["check", "fix door.strl", "export door.strl --to aiger", "codes"] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        assert_eq!(project.command(arguments).stdout(full).output().unwrap().status.code(), Some(2), "{arguments}");
    }
}

#[test]
fn the_version_is_printed() {
    for flag in ["--version", "-V"] {
        assert_eq!(Project::new(&[]).run(flag).output, format!("causeway {}\n", env!("CARGO_PKG_VERSION")));
    }
}

#[test]
fn each_shell_has_completions() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let run = Project::new(&[]).run(&format!("completions {shell}"));
        assert!(run.status == 0 && run.output.contains("simulate") && run.output.contains("timeout"), "{shell}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn bash_completes_with_its_script() {
    let script = Project::new(&[]).run("completions bash").output;
    let question =
        "COMP_WORDS=(causeway check --format s); COMP_CWORD=3; _causeway causeway s --format; echo $COMPREPLY";
    let output = std::process::Command::new("bash").arg("-c").arg(script + question).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "sarif\n");
}

#[test]
fn a_diagnostic_names_the_command_that_explains_its_code() {
    let project = Project::new(&[("door.strl", STUCK), ("gate.strl", &STUCK.replace("Door", "Gate"))]);
    assert_eq!(project.run("check").output.matches("`causeway codes non-constructive`").count(), 1);
    assert!(project.run("codes undecided").output.contains("unknown cell (see docs/netlists.md)"));
    let misspelt = project.run("codes non-construtive");
    assert!(misspelt.status == 2 && misspelt.errors.contains("'non-constructive'"), "{misspelt:?}");
}
