//! Runs one Yosys in a temporary folder.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use causeway_ide::Budget;
use causeway_verilog::{Failure, Job, Output, RESULT_FILE};
use parking_lot::{Mutex, RwLock};

const SCRIPT_FILE: &str = "script.ys";
const LOG_FILE: &str = "log";
const LARGEST_OUTPUT: u64 = 1 << 30;
const POLL_INTERVAL: Duration = Duration::from_millis(2);
/// What the WebAssembly build says when it compiles itself, which it does once and takes a minute or two.
const PREPARING: &str = "Preparing to run";
const LONGEST_PREPARATION: Duration = Duration::from_secs(900);

static IS_ENDING: AtomicBool = AtomicBool::new(false);
/// Each run holds it for reading.
static RUNS: RwLock<()> = RwLock::new(());
static PREPARATION: Mutex<()> = Mutex::new(());

/// Returns once no Yosys and no temporary folder is left to outlive this process.
pub fn stop_all() {
    IS_ENDING.store(true, Ordering::Relaxed);
    std::mem::forget(RUNS.write());
}

pub struct Run<'a> {
    pub program: &'a Path,
    pub job: &'a Job,
    pub script: String,
    pub limit: Duration,
    pub budget: &'a Budget,
}

fn broken(error: io::Error) -> Failure {
    Failure::System(format!("Yosys's temporary files cannot be used: {error}"))
}

impl Run<'_> {
    pub fn output(&self) -> Result<Output, Failure> {
        let _running = RUNS.read();
        let temporary = tempfile::Builder::new().prefix("causeway-").tempdir().map_err(broken)?;
        let (folder, log) = (temporary.path(), temporary.path().join(LOG_FILE));
        let files = self.job.files.iter().map(|(name, text)| (name.as_str(), text));
        files
            .chain([(SCRIPT_FILE, &self.script)])
            .try_for_each(|(name, text)| fs::write(folder.join(name), text))
            .map_err(broken)?;
        let is_preparing = || {
            log.metadata().is_ok_and(|log| (1..200).contains(&log.len()))
                && read(&log).is_ok_and(|log| log.starts_with(PREPARING))
        };
        let arguments = ["-T", "-s", SCRIPT_FILE];
        let mut status = self.run(folder, &arguments, self.limit, &|| self.budget.is_cancelled() || is_preparing())?;
        if status.is_none() && is_preparing() {
            // Neither an edit nor the time limit may stop that, or it would never be done.
            let turn = PREPARATION.lock();
            self.run(folder, &["-V"], LONGEST_PREPARATION, &|| false)?;
            drop(turn);
            status = self.run(folder, &arguments, self.limit, &|| self.budget.is_cancelled())?;
        }
        let (status, log) = (status.ok_or(Failure::OutOfTime(self.limit))?, read(&log).map_err(broken)?);
        match status.success() {
            true => Ok(Output { result: read(&folder.join(RESULT_FILE)).map_err(broken)?, log }),
            false => Err(Failure::Refused(log)),
        }
    }

    /// `None` if it was stopped.
    fn run(
        &self,
        folder: &Path,
        arguments: &[&str],
        limit: Duration,
        is_unwanted: &dyn Fn() -> bool,
    ) -> Result<Option<ExitStatus>, Failure> {
        let unstarted =
            |error: io::Error| Failure::System(format!("`{}` cannot be started: {error}", self.program.display()));
        let (mut child, started) = (self.start(folder, arguments).map_err(unstarted)?, Instant::now());
        loop {
            match child.try_wait() {
                Ok(Some(status)) => return Ok(Some(status)),
                Ok(None) if !IS_ENDING.load(Ordering::Relaxed) && started.elapsed() < limit && !is_unwanted() => {
                    thread::sleep(POLL_INTERVAL)
                }
                stopped => return child.kill().and_then(|()| child.wait()).and(stopped).map_err(broken),
            }
        }
    }

    fn start(&self, folder: &Path, arguments: &[&str]) -> io::Result<Child> {
        // The child starts in another folder.
        let is_path = self.program.components().count() > 1;
        let program = if is_path { std::path::absolute(self.program)? } else { PathBuf::from(self.program) };
        let log = File::create(folder.join(LOG_FILE))?;
        let mut command = Command::new(program);
        // The WebAssembly build then sees no other folder, and leaves nothing behind if it is stopped.
        command.env("YOWASP_MOUNT", "/=.").env("TMPDIR", folder);
        command.args(arguments).current_dir(folder).stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log).spawn()
    }
}

fn read(path: &Path) -> io::Result<String> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    if file.metadata()?.len() > LARGEST_OUTPUT {
        return Err(io::Error::other("its output is larger than 1 GiB"));
    }
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
}
