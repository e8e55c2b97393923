//! How long a proof may take, and a way to stop it early.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

/// Clones share the cancellation flag.
#[derive(Clone, Debug)]
pub struct Budget {
    cancelled: Arc<AtomicBool>,
    /// The flags of the budgets that this is a part of.
    outer: Vec<Arc<AtomicBool>>,
    deadline: Option<Instant>,
    turn: Option<Turn>,
}

/// A deadline that holds only while others are waiting.
#[derive(Clone, Debug)]
struct Turn {
    end: Instant,
    waiting: Arc<AtomicUsize>,
}

/// Why a step gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Exhausted,
    /// A check rejected what an engine had found. More time would not help.
    Rejected,
}

pub(crate) type Attempt<T> = Result<T, Stop>;

impl Budget {
    pub fn unlimited() -> Budget {
        Budget { cancelled: Arc::default(), outer: Vec::new(), deadline: None, turn: None }
    }

    /// Ends after `limit` from now, or when `self` does if that is sooner.
    pub fn limited_to(&self, limit: Duration) -> Budget {
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(limit)).min();
        Budget { deadline, ..self.clone() }
    }

    /// Ends after one part in `parts` of the time to the deadline.
    pub(crate) fn share_of_the_rest(&self, parts: u32) -> Budget {
        let rest = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        rest.map_or_else(|| self.clone(), |rest| self.limited_to(rest / parts))
    }

    /// For short work that would be lost otherwise.
    pub(crate) fn until_cancelled(&self) -> Budget {
        Budget { deadline: None, turn: None, ..self.clone() }
    }

    /// Also ends once `length` has passed, whenever others are `waiting`.
    pub(crate) fn turn_before(&self, waiting: &Arc<AtomicUsize>, length: Duration) -> Budget {
        let turn = Instant::now().checked_add(length).map(|end| Turn { end, waiting: waiting.clone() });
        Budget { turn, ..self.clone() }
    }

    /// Ends when `self` does, but can be cancelled alone.
    pub fn part(&self) -> Budget {
        let outer = self.outer.iter().chain([&self.cancelled]).cloned().collect();
        Budget { cancelled: Arc::default(), outer, ..self.clone() }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.outer.iter().chain([&self.cancelled]).any(|flag| flag.load(Ordering::Relaxed))
    }

    /// Cancelled, or past the deadline.
    pub fn is_exhausted(&self) -> bool {
        let contended = self.turn.as_ref().filter(|turn| turn.waiting.load(Ordering::Relaxed) > 0);
        let end = self.deadline.into_iter().chain(contended.map(|turn| turn.end)).min();
        self.is_cancelled() || end.is_some_and(|end| Instant::now() >= end)
    }

    pub(crate) fn check(&self) -> Attempt<()> {
        if self.is_exhausted() { Err(Stop::Exhausted) } else { Ok(()) }
    }

    /// For loops whose steps cost less than reading the clock.
    pub(crate) fn check_at(&self, step: usize) -> Attempt<()> {
        if step % 1024 == 1023 { self.check() } else { Ok(()) }
    }
}
