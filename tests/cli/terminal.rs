//! Colour and the progress bar, on a pseudo-terminal.

use std::fs::File;
use std::io::Read;
use std::os::fd::FromRawFd;
use std::process::Command;
use std::ptr::null_mut;

use crate::families::endless;
use crate::programs::{SOUND, STUCK};
use crate::project::Project;

const ERASE_LINE: &str = "\x1b[2K";

/// All that the command writes to a terminal.
fn on_terminal(mut command: Command, variables: &[(&str, &str)]) -> String {
    let (mut screen, mut device) = (0, 0);
    let mut size = libc::winsize { ws_row: 24, ws_col: 100, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: the pointers are valid or null, and nothing else owns the two new descriptors.
    let [mut screen, device] = unsafe {
        assert_eq!(libc::openpty(&mut screen, &mut device, null_mut(), null_mut(), &raw mut size), 0);
        // The copies are closed in the processes that other tests start.
        [screen, device].map(|descriptor| File::from_raw_fd(descriptor).try_clone().unwrap())
    };
    command.env_remove("NO_COLOR").env_remove("CLICOLOR").env_remove("CI").env("TERM", "xterm");
    command.envs(variables.iter().copied()).stdout(device.try_clone().unwrap()).stderr(device);
    let mut child = command.spawn().unwrap();
    drop(command);
    let mut bytes = Vec::new();
    // Linux reports the end as an error.
    let _ = screen.read_to_end(&mut bytes);
    child.wait().unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let project = Project::new(&[("door.strl", STUCK)]);
    let has_colour = |arguments, variables: &[_]| {
        let text = on_terminal(project.command(arguments), variables);
        assert!(text.contains("non-constructive"), "{text:?}");
        text.split("\x1b[").skip(1).any(|rest| rest.trim_start_matches(char::is_numeric).starts_with('m'))
    };
    assert!(has_colour("check", &[]) && has_colour("check", &[("NO_COLOR", "")]));
    assert!(!has_colour("check", &[("NO_COLOR", "1")]) && !has_colour("check", &[("TERM", "dumb")]));
    assert!(!has_colour("check --format json", &[]));
}

#[test]
fn a_slow_check_shows_a_bar_and_erases_it_before_the_report() {
    let project = Project::new(&[("counter.strl", &endless())]);
    let text = on_terminal(project.command("check --timeout 3"), &[]);
    let (bar, report) = text.rsplit_once(ERASE_LINE).unwrap_or_else(|| panic!("{text:?}"));
    assert!(bar.contains("0/1 units") && bar.contains("Counter") && !bar.contains("undecided"), "{bar:?}");
    assert!(report.contains("undecided") && !report.contains("/1 units"), "{report:?}");
}

#[test]
fn the_bar_makes_way_for_the_results_that_come_while_it_is_shown() {
    let project = Project::new(&[("a/counter.strl", &endless()), ("b/counter.strl", &endless()), ("c.strl", SOUND)]);
    project.write("a/causeway.toml", b"timeout = 2");
    project.write("b/causeway.toml", b"timeout = 4");
    let text = on_terminal(project.command("check"), &[("NO_COLOR", "1")]);
    assert!(text.contains("/3 units"), "{text:?}");
    let screen = Vec::from_iter(text.lines().filter_map(|line| line.rsplit(ERASE_LINE).next()));
    assert!(screen.iter().all(|line| !line.contains("/3 units")), "{screen:?}");
    for line in ["a/counter.strl: `Counter` is unknown", "b/counter.strl: `Counter` is unknown"] {
        assert!(screen.contains(&line), "{line} in {screen:?}");
    }
    assert_eq!(screen.last(), Some(&"3 units: 1 acyclic, 2 unknown"));
}

#[test]
fn there_is_no_bar_while_another_program_prints_the_results() {
    let project = Project::new(&[("counter.strl", &endless())]);
    let mut shell = Command::new("sh");
    shell.args(["-c", "\"$0\" check --timeout 1 | cat", env!("CARGO_BIN_EXE_causeway")]).current_dir(project.path(""));
    let text = on_terminal(shell, &[]);
    assert!(text.contains("1 unit: 1 unknown") && !text.contains("/1 units"), "{text:?}");
}

#[test]
fn there_is_no_bar_in_a_pipe() {
    let run = Project::new(&[("counter.strl", &endless())]).run("check --timeout 1");
    assert_eq!((run.status, run.errors.as_str()), (3, ""));
}
