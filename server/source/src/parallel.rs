//! Long tasks on all cores.
//!
//! Each helping thread works for one caller at a time. In a pool that steals work, a task that waits may take up another,
//! and then its time limit runs on, or it waits for a lock that it holds itself. So no caller may run in such a pool.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{LazyLock, OnceLock};
use std::thread;

use parking_lot::Mutex;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// The stack, in bytes, of any thread that analyses or drops a program: both recurse as deep as it nests.
/// The server has seven such threads and one for each core, which must fit under a cap on the address space.
pub const STACK_SIZE: usize = 128 << 20;

const BATCH_SIZE: usize = 100;

/// One for each core, so that tasks with tasks of their own do not multiply them. They are kept, since a new thread tends
/// to spend its first milliseconds on the core of its parent.
static HELPERS: LazyLock<Vec<Helper>> =
    LazyLock::new(|| (0..thread::available_parallelism().map_or(1, usize::from)).map(|_| Helper::default()).collect());

#[derive(Default)]
struct Helper {
    is_engaged: AtomicBool,
    /// `None` if it could not be started.
    thread: OnceLock<Option<ThreadPool>>,
}

/// The helper is free again when this is dropped.
struct Engagement(&'static Helper);

impl Engagement {
    fn of_any_helper() -> Option<(Engagement, &'static ThreadPool)> {
        let helper = HELPERS.iter().find(|helper| !helper.is_engaged.swap(true, Ordering::Acquire))?;
        let start = || ThreadPoolBuilder::new().num_threads(1).stack_size(STACK_SIZE).build().ok();
        Some((Engagement(helper), helper.thread.get_or_init(start).as_ref()?))
    }
}

impl Drop for Engagement {
    fn drop(&mut self) {
        self.0.is_engaged.store(false, Ordering::Release);
    }
}

/// The results are in the order of the items. A panic in one task is passed on.
pub fn on_all_cores<Item: Sync, Out: Send>(items: &[Item], task: impl Fn(&Item) -> Out + Sync) -> Vec<Out> {
    if items.len() < 2 {
        return items.iter().map(task).collect();
    }
    let (next, results) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    let work = || {
        let positions = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let done: Vec<_> = positions.map_while(|position| Some((position, task(items.get(position)?)))).collect();
        results.lock().extend(done);
    };
    with_help(items.len().min(HELPERS.len()) - 1, &work);
    let mut results = results.into_inner();
    results.sort_by_key(|(position, _)| *position);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Runs `work` on this thread, and on as many of `wanted` others as can be had.
fn with_help(wanted: usize, work: &(dyn Fn() + Sync)) {
    let Some((engagement, thread)) = (wanted > 0).then(Engagement::of_any_helper).flatten() else { return work() };
    thread.in_place_scope(|scope| {
        scope.spawn(move |_| {
            let _engagement = engagement;
            work();
        });
        with_help(wanted - 1, work);
    });
}

/// For many small tasks. A thread is worth waking only for a batch of them.
pub fn in_batches<Item: Sync, Out: Send>(items: &[Item], task: impl Fn(&Item) -> Out + Sync) -> Vec<Out> {
    let batches: Vec<&[Item]> = items.chunks(BATCH_SIZE).collect();
    on_all_cores(&batches, |batch| batch.iter().map(&task).collect::<Vec<Out>>()).into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tasks_with_tasks_of_their_own_keep_their_order_and_outlast_a_panic() {
        let numbers: Vec<usize> = (0..40).collect();
        assert!(std::panic::catch_unwind(|| on_all_cores(&numbers, |&number| assert!(number < 20))).is_err());
        let sums =
            on_all_cores(&numbers, |&count| on_all_cores(&numbers[..count], |&number| number).iter().sum::<usize>());
        assert_eq!(sums, numbers.iter().map(|&count| (0..count).sum()).collect::<Vec<usize>>());
        assert!(HELPERS.iter().all(|helper| !helper.is_engaged.load(Ordering::Acquire)));
    }
}
