//! A progress bar for a slow check. It is drawn on standard error, and only if that is a terminal.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use causeway_source::visible;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(500);
const FRAME: Duration = Duration::from_millis(100);

/// `work` is told how to say that it starts on a unit, when some of all are done.
pub fn showing_progress<T>(work: impl FnOnce(&(dyn Fn(&str, usize, usize) + Sync)) -> T) -> T {
    let style = ProgressStyle::with_template("{spinner} [{bar:24}] {pos}/{len} units, {elapsed}: {wide_msg}");
    let bar =
        ProgressBar::hidden().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> "));
    let (finish, finished) = channel::<()>();
    thread::scope(|scope| {
        let bar = &bar;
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
        work(&|name, done, total| {
            bar.set_length(total as u64);
            bar.set_position(done as u64);
            bar.set_message(visible(name));
        })
    })
}
