//! The completions of a statement that a `goto` may enter: from its start, and from each of its labels.
//!
//! Reaching a label counts as a jump to it, so each stretch of code between labels is summed up only once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::completion::{Completion, Completions, Path};
use crate::checked::SymbolId;

#[derive(Default)]
pub(super) struct Flow {
    start: Completions,
    /// From the labels whose code may reach the end of the statement.
    open: Vec<(SymbolId, Completions)>,
    /// From the other labels.
    closed: FxHashMap<SymbolId, Completions>,
}

impl From<Completions> for Flow {
    fn from(start: Completions) -> Flow {
        Flow { start, ..Flow::default() }
    }
}

impl Flow {
    pub fn label(label: SymbolId) -> Flow {
        Flow {
            start: Completions::instantly(Completion::Jump(label), Path::new()),
            open: vec![(label, Completions::terminated(Path::new()))],
            closed: FxHashMap::default(),
        }
    }

    pub fn can_terminate(&self) -> bool {
        self.start.can_terminate() || !self.open.is_empty()
    }

    pub fn then(mut self, next: Flow) -> Flow {
        if self.start.can_terminate() {
            self.start = self.start.then(&next.start);
        }
        self.continue_labels(&next.start);
        self.take_labels(next);
        self
    }

    /// Adds a branch that is taken along `choice`.
    pub fn add(&mut self, choice: &Path, branch: Flow) {
        self.start.add(Some(choice), &branch.start);
        self.take_labels(branch);
    }

    /// A loop with this body, whose laps complete as `lap` does.
    pub fn repeated(mut self, mut lap: Completions) -> Flow {
        lap.remove(Completion::Terminate);
        self.continue_labels(&lap);
        Flow { start: lap, ..self }
    }

    /// From the start, with each jump to one of its own labels followed.
    pub fn completions(&self) -> Completions {
        let mut all = self.start.clone();
        let labels = self.open.iter().map(|(label, from)| (label, from)).chain(&self.closed);
        let labels: FxHashMap<&SymbolId, &Completions> = labels.collect();
        let mut pending: Vec<SymbolId> = all.jumps().collect();
        let mut followed = FxHashSet::default();
        while let Some(label) = pending.pop() {
            let Some(from_label) = labels.get(&label) else { continue };
            let path = all.remove(Completion::Jump(label));
            if followed.insert((label, path.is_some())) {
                all.add(path.as_ref(), from_label);
                pending.extend(from_label.jumps());
            }
        }
        all
    }

    fn continue_labels(&mut self, next: &Completions) {
        for (label, from_label) in std::mem::take(&mut self.open) {
            let from_label = from_label.then(next);
            if from_label.can_terminate() {
                self.open.push((label, from_label));
            } else {
                self.closed.insert(label, from_label);
            }
        }
    }

    fn take_labels(&mut self, other: Flow) {
        self.open.extend(other.open);
        self.closed.extend(other.closed);
    }
}
