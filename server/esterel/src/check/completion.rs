//! The ways in which a statement may complete, judged by its form alone: every test may go either way.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use causeway_source::{Related, Span};

use crate::checked::SymbolId;

/// How many steps of a path a message shows.
const STEPS_SHOWN: usize = 8;

/// Berry's completion codes. A parallel completes with the greatest code of its threads.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Completion {
    Terminate,
    Pause,
    /// Traps are numbered as they are declared, so the outer one has the smaller number, and wins.
    Exit(Reverse<SymbolId>),
    /// To a label, which is never in another thread.
    Jump(SymbolId),
}

/// The choices that lead to a completion.
pub(super) type Path = Vec<Related>;

pub(super) fn step(span: Span, message: impl Into<Arc<str>>) -> Path {
    vec![Related { span, message: message.into() }]
}

fn joined(first: &Path, second: &Path) -> Path {
    first.iter().chain(second).take(STEPS_SHOWN).cloned().collect()
}

#[derive(Clone, Default)]
pub(super) struct Completions {
    /// In the instant in which the statement starts, each with one path to it.
    pub at_once: BTreeMap<Completion, Path>,
    /// In that instant or a later one. Pauses are left out.
    pub ever: BTreeSet<Completion>,
}

impl Completions {
    pub fn instantly(completion: Completion, path: Path) -> Completions {
        Completions { at_once: BTreeMap::from([(completion, path)]), ever: BTreeSet::from([completion]) }
    }

    pub fn terminated(path: Path) -> Completions {
        Completions::instantly(Completion::Terminate, path)
    }

    pub fn halted() -> Completions {
        Completions { at_once: BTreeMap::from([(Completion::Pause, Path::new())]), ever: BTreeSet::new() }
    }

    /// Terminates, but not in the first instant.
    pub fn delayed() -> Completions {
        Completions { ever: BTreeSet::from([Completion::Terminate]), ..Completions::halted() }
    }

    pub fn can_terminate(&self) -> bool {
        self.ever.contains(&Completion::Terminate)
    }

    pub fn jumps(&self) -> impl Iterator<Item = SymbolId> {
        self.ever
            .iter()
            .filter_map(|completion| if let Completion::Jump(label) = completion { Some(*label) } else { None })
    }

    /// Removes `completion`, and returns its path if it could happen at once.
    pub fn remove(&mut self, completion: Completion) -> Option<Path> {
        self.ever.remove(&completion);
        self.at_once.remove(&completion)
    }

    /// Adds the choice of running `next`: in the first instant along `start` if there is one, and otherwise later.
    pub fn add(&mut self, start: Option<&Path>, next: &Completions) {
        self.ever.extend(&next.ever);
        let Some(start) = start else { return };
        for (completion, path) in &next.at_once {
            self.at_once.entry(*completion).or_insert_with(|| joined(start, path));
        }
    }

    pub fn then(mut self, next: &Completions) -> Completions {
        let start = self.remove(Completion::Terminate);
        self.add(start.as_ref(), next);
        self
    }

    pub fn beside(mut self, other: Completions) -> Completions {
        let mut at_once = BTreeMap::new();
        for (left, right) in [(&self, &other), (&other, &self)] {
            let Some((least, least_path)) = right.at_once.first_key_value() else { continue };
            for (completion, path) in left.at_once.range(least..) {
                at_once.entry(*completion).or_insert_with(|| joined(path, least_path));
            }
        }
        let can_terminate = self.can_terminate() && other.can_terminate();
        self.ever.extend(other.ever);
        if !can_terminate {
            self.ever.remove(&Completion::Terminate);
        }
        Completions { at_once, ever: self.ever }
    }
}
