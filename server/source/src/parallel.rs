//! Long tasks on all cores.
//!
//! They get threads of their own. In a pool that steals work, a task that waits may take up another, and then its time
//! limit runs on, or it waits for a lock that it holds itself.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// The stack, in bytes, of any thread that analyses or drops a program: both recurse as deep as it nests.
/// The server has seven such threads, which must fit under a cap on the address space.
pub const STACK_SIZE: usize = 128 << 20;

const BATCH_SIZE: usize = 100;

static CORES: LazyLock<usize> = LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));
static HELPERS: AtomicUsize = AtomicUsize::new(0);

/// The right to a helping thread. There is one for each core, so that tasks with tasks of their own do not multiply them.
struct Permit;

impl Permit {
    fn take() -> Option<Permit> {
        let taken =
            HELPERS.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |count| (count < *CORES).then_some(count + 1));
        taken.ok().map(|_| Permit)
    }
}

impl Drop for Permit {
    fn drop(&mut self) {
        HELPERS.fetch_sub(1, Ordering::Relaxed);
    }
}

/// The results are in the order of the items. A panic in one task is passed on.
pub fn on_all_cores<Item: Sync, Out: Send>(items: &[Item], task: impl Fn(&Item) -> Out + Sync) -> Vec<Out> {
    if items.len() < 2 {
        return items.iter().map(task).collect();
    }
    let next = AtomicUsize::new(0);
    let work = || {
        let positions = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        positions.map_while(|position| Some((position, task(items.get(position)?)))).collect::<Vec<_>>()
    };
    let mut results = thread::scope(|scope| {
        // If no thread can be had, this one does it all.
        let spawn = |_| {
            let permit = Permit::take()?;
            let help = move || {
                let _permit = permit;
                work()
            };
            thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, help).ok()
        };
        let helpers: Vec<_> = (1..items.len().min(*CORES)).map_while(spawn).collect();
        let mut results = work();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|(position, _)| *position);
    results.into_iter().map(|(_, result)| result).collect()
}

/// For many small tasks. A thread is worth starting only for a batch of them.
pub fn in_batches<Item: Sync, Out: Send>(items: &[Item], task: impl Fn(&Item) -> Out + Sync) -> Vec<Out> {
    let batches: Vec<&[Item]> = items.chunks(BATCH_SIZE).collect();
    on_all_cores(&batches, |batch| batch.iter().map(&task).collect::<Vec<Out>>()).into_iter().flatten().collect()
}
