//! A progress bar for a slow check. It is drawn on standard error, and only if that is a terminal.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use causeway_source::visible;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(500);
const FRAME: Duration = Duration::from_millis(100);

pub struct Progress(ProgressBar);

impl Progress {
    /// The bar goes once no unit is awaited.
    pub fn update(&self, awaited: Option<&str>, done: usize, total: usize) {
        let Some(name) = awaited else { return self.0.finish_and_clear() };
        self.0.set_length(total as u64);
        self.0.set_position(done as u64);
        self.0.set_message(visible(name));
    }

    /// Takes the bar off the screen for as long as `write` runs.
    pub fn hidden_during<T>(&self, write: impl FnOnce() -> T) -> T {
        self.0.suspend(write)
    }
}

/// `prints_meanwhile` tells that `work` writes to standard output.
pub fn showing_progress<T>(prints_meanwhile: bool, work: impl FnOnce(&Progress) -> T) -> T {
    let style = ProgressStyle::with_template("{spinner} [{bar:24}] {pos}/{len} units, {elapsed}: {wide_msg}");
    let bar =
        ProgressBar::hidden().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> "));
    let progress = Progress(bar.clone());
    // A reader such as `tee` prints to the same terminal, at moments when the bar cannot make way.
    if prints_meanwhile && output_may_have_a_reader() {
        return work(&progress);
    }
    let (finish, finished) = channel::<()>();
    thread::scope(|scope| {
        // Without its thread there is merely no bar.
        let _ = thread::Builder::new().spawn_scoped(scope, move || {
            if finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                while finished.recv_timeout(FRAME) == Err(RecvTimeoutError::Timeout) {
                    bar.tick();
                }
                bar.finish_and_clear();
            }
        });
        let _finish = finish;
        work(&progress)
    })
}

fn output_may_have_a_reader() -> bool {
    let metadata = same_file::Handle::stdout().and_then(|output| output.as_file().metadata());
    !io::stdout().is_terminal() && !metadata.is_ok_and(|metadata| metadata.is_file())
}
