//! Runs one Yosys in a temporary folder.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use causeway_prove::Budget;
use parking_lot::{Mutex, RwLock};
use tempfile::TempDir;

use crate::{Failure, Job, Output, RESULT_FILE};

const SCRIPT_FILE: &str = "script.ys";
const ARGUMENTS: [&str; 3] = ["-T", "-s", SCRIPT_FILE];
const LOG_FILE: &str = "log";
/// The WebAssembly build makes it last. It then takes long to end, and nothing need wait for that.
pub const DONE_FILE: &str = "done";
const LONGEST_ENDING: Duration = Duration::from_secs(1);
const LARGEST_OUTPUT: u64 = 1 << 30;
const POLL_INTERVAL: Duration = Duration::from_millis(2);
/// What the WebAssembly build says when it compiles itself, which it does once and takes a minute or two.
const PREPARING: &str = "Preparing to run";
const LONGEST_PREPARATION: Duration = Duration::from_secs(900);

static IS_ENDING: AtomicBool = AtomicBool::new(false);
/// Each run holds it for reading.
static RUNS: RwLock<()> = RwLock::new(());
static PREPARATION: Mutex<()> = Mutex::new(());
/// Each waits for a Yosys that has done its job, and removes its folder.
static CLEANERS: Mutex<Vec<JoinHandle<()>>> = Mutex::new(Vec::new());

pub fn stop_all() {
    IS_ENDING.store(true, Ordering::Relaxed);
    std::mem::forget(RUNS.write());
    CLEANERS.lock().drain(..).for_each(|cleaner| drop(cleaner.join()));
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

/// One that was started before its job was known. It reads its script from its standard input.
pub struct Waiting {
    pub program: PathBuf,
    process: Process,
    folder: TempDir,
}

impl Waiting {
    pub fn start(program: PathBuf) -> io::Result<Waiting> {
        let folder = temporary_folder()?;
        let process = Process::start(&program, folder.path(), &["-T", "-s", "-"], Stdio::piped())?;
        Ok(Waiting { program, process, folder })
    }

    /// Returns whether it has taken the script.
    fn send(&mut self, script: &str) -> bool {
        let Process(child) = &mut self.process;
        let input = child.stdin.take().filter(|_| matches!(child.try_wait(), Ok(None)));
        input.is_some_and(|mut input| input.write_all(script.as_bytes()).is_ok())
    }
}

impl Run<'_> {
    pub fn output(&self, waiting: Option<Waiting>) -> Result<Output, Failure> {
        let _running = RUNS.read();
        if let Some(mut waiting) = waiting.filter(|waiting| self.write_files(waiting.folder.path()).is_ok())
            && waiting.send(&self.script)
            // A wrapper may not pass its standard input on, and then there is no result.
            && let result @ (Ok(_) | Err(Failure::Refused(_) | Failure::OutOfTime(_))) =
                self.finish(waiting.process, waiting.folder)
        {
            return result;
        }
        let folder = temporary_folder().map_err(broken)?;
        self.write_files(folder.path()).map_err(broken)?;
        self.finish(self.start(folder.path(), &ARGUMENTS)?, folder)
    }

    fn write_files(&self, folder: &Path) -> io::Result<()> {
        let files = self.job.files.iter().map(|(name, text)| (name.as_str(), text));
        files.chain([(SCRIPT_FILE, &self.script)]).try_for_each(|(name, text)| fs::write(folder.join(name), text))
    }

    fn start(&self, folder: &Path, arguments: &[&str]) -> Result<Process, Failure> {
        Process::start(self.program, folder, arguments, Stdio::null())
            .map_err(|error| Failure::System(format!("`{}` cannot be started: {error}", self.program.display())))
    }

    fn finish(&self, mut process: Process, temporary: TempDir) -> Result<Output, Failure> {
        let (folder, log) = (temporary.path(), temporary.path().join(LOG_FILE));
        let is_preparing = || {
            log.metadata().is_ok_and(|log| (1..200).contains(&log.len()))
                && read(&log).is_ok_and(|log| log.starts_with(PREPARING))
        };
        let (is_ending, is_done) = (|| IS_ENDING.load(Ordering::Relaxed), || folder.join(DONE_FILE).exists());
        let is_over = || is_done() || is_ending() || self.budget.is_cancelled();
        let mut status = process.wait(self.limit, &|| is_over() || is_preparing())?;
        if status.is_none() && is_preparing() {
            drop(process);
            // Neither an edit nor the time limit may stop that, or it would never be done.
            let turn = PREPARATION.lock();
            self.start(folder, &["-V"])?.wait(LONGEST_PREPARATION, &is_ending)?;
            drop(turn);
            process = self.start(folder, &ARGUMENTS)?;
            status = process.wait(self.limit, &is_over)?;
        }
        match status {
            _ if is_done() => {}
            Some(status) if status.success() => {}
            Some(_) => return Err(Failure::Refused(read(&log).map_err(broken)?)),
            None => {
                drop(process);
                return Err(Failure::OutOfTime(self.limit));
            }
        }
        let output = read(&folder.join(RESULT_FILE)).and_then(|result| Ok(Output { result, log: read(&log)? }));
        process.clean_up_later(temporary);
        output.map_err(broken)
    }
}

/// It is stopped when this is dropped.
struct Process(Child);

impl Process {
    fn start(program: &Path, folder: &Path, arguments: &[&str], input: Stdio) -> io::Result<Process> {
        // The child starts in another folder.
        let is_path = program.components().count() > 1;
        let mut command = Command::new(if is_path { std::path::absolute(program)? } else { program.to_owned() });
        let log = File::create(folder.join(LOG_FILE))?;
        // The WebAssembly build then sees no other folder, and leaves nothing behind if it is stopped.
        command.env("YOWASP_MOUNT", "/=.").env("TMPDIR", folder);
        command.args(arguments).current_dir(folder).stdin(input).stdout(log.try_clone()?).stderr(log);
        command.spawn().map(Process)
    }

    /// `None` if it is still running.
    fn wait(&mut self, limit: Duration, is_over: &dyn Fn() -> bool) -> Result<Option<ExitStatus>, Failure> {
        let started = Instant::now();
        loop {
            match self.0.try_wait().map_err(broken)? {
                None if started.elapsed() < limit && !is_over() => thread::sleep(POLL_INTERVAL),
                status => return Ok(status),
            }
        }
    }

    fn clean_up_later(mut self, folder: TempDir) {
        let cleaner = thread::Builder::new().spawn(move || drop((self.wait(LONGEST_ENDING, &|| false), self, folder)));
        let mut cleaners = CLEANERS.lock();
        cleaners.retain(|cleaner| !cleaner.is_finished());
        cleaners.extend(cleaner.ok());
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // It fails only for one that is gone.
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn temporary_folder() -> io::Result<TempDir> {
    tempfile::Builder::new().prefix("causeway-").tempdir()
}

fn read(path: &Path) -> io::Result<String> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    if file.metadata()?.len() > LARGEST_OUTPUT {
        return Err(io::Error::other("its output is larger than 1 GiB"));
    }
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
}
