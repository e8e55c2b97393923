//! The time and the memory of whole processes.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fmt, fs};

use tempfile::TempDir;
use wait4::Wait4;

/// A quick command is run again until this has passed, up to nine times.
const ENOUGH: Duration = Duration::from_millis(1500);

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Time(pub Duration);

impl Time {
    pub fn over(self, other: Time) -> f64 {
        self.0.as_secs_f64() / other.0.as_secs_f64()
    }

    /// `share` of the times are at most this.
    pub fn quantile(mut times: Vec<Duration>, share: f64) -> Time {
        times.sort();
        Time(times[((times.len() - 1) as f64 * share).round() as usize])
    }
}

impl fmt::Display for Time {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.0.as_secs_f64() {
            seconds if seconds < 0.01 => write!(formatter, "{:.1} ms", seconds * 1000.0),
            seconds if seconds < 1.0 => write!(formatter, "{:.0} ms", seconds * 1000.0),
            seconds => write!(formatter, "{seconds:.1} s"),
        }
    }
}

pub struct Cost {
    /// The median.
    pub time: Time,
    pub megabytes: f64,
    pub output: String,
}

pub fn measure(command: &mut Command) -> Cost {
    measure_for(command, ENOUGH)
}

fn measure_for(command: &mut Command, enough: Duration) -> Cost {
    let (started, mut times) = (Instant::now(), Vec::new());
    loop {
        let output = tempfile::NamedTempFile::new().unwrap();
        let start = Instant::now();
        let usage = command.stdout(output.reopen().unwrap()).stderr(Stdio::null()).spawn().unwrap().wait4().unwrap();
        times.push(start.elapsed());
        if started.elapsed() > enough || times.len() == 9 {
            let output = String::from_utf8_lossy(&fs::read(output.path()).unwrap()).into_owned();
            return Cost { time: Time::quantile(times, 0.5), megabytes: usage.rusage.maxrss as f64 / 1e6, output };
        }
    }
}

/// For commands that take turns. One that fails would make its time worthless.
pub fn once(command: &mut Command) -> Duration {
    let start = Instant::now();
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    start.elapsed()
}

pub fn causeway() -> Command {
    Command::new(env!("CARGO_BIN_EXE_causeway"))
}

pub fn check(path: &Path, verdict: &str) -> Cost {
    check_for(path, verdict, ENOUGH)
}

/// For runs that take turns with what they are compared to, since the machine's speed drifts.
pub fn check_once(path: &Path, verdict: &str) -> Duration {
    check_for(path, verdict, Duration::ZERO).time.0
}

/// A wrong verdict would make its time worthless.
fn check_for(path: &Path, verdict: &str, enough: Duration) -> Cost {
    let cost = measure_for(causeway().arg("check").arg(path).args(["--format", "json"]), enough);
    assert!(cost.output.contains(&format!("\"verdict\": \"{verdict}")), "{} is not {verdict}", path.display());
    cost
}

pub fn is_installed(program: &str) -> bool {
    let is_found = Command::new(program).arg("-h").stdin(Stdio::null()).output().is_ok();
    if !is_found {
        println!("Skipped: {program} is not installed.");
    }
    is_found
}

pub fn save(folder: &TempDir, name: &str, text: &str) -> PathBuf {
    let path = folder.path().join(name);
    fs::write(&path, text).unwrap();
    path
}
