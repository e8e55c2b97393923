//! What the prover keeps from one version of a circuit to the next.

mod earlier_proofs;

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use crate::budget::Attempt;
use crate::cone::Fingerprint;
use crate::outcome::Finding;
use crate::{Outcome, Proof, Witness};
pub(crate) use earlier_proofs::{EarlierProofs, Guesses};

/// Roughly how many bytes of findings each of the two generations holds, at least and at most.
const GENERATION_SIZES: [usize; 2] = [128 << 10, 2 << 20];
/// Within those limits, it has room for this many versions that have nothing in common.
const VERSIONS_PER_GENERATION: usize = 8;
const KEPT_CIRCUITS: usize = 4;
/// In bytes, for each of them. A witness is as wide as the whole circuit, and thousands of goals may have one.
const LARGEST_OUTCOMES: usize = 1 << 20;

#[derive(Clone)]
enum Entry {
    /// Whether the cone could be shown never to fail.
    Answer(bool),
    Finding(Finding),
}

/// Results under a fingerprint of the logic that they depend on. It may serve any number of circuits.
#[derive(Default)]
pub struct Cache {
    entries: Mutex<Generations>,
    /// Those of whole circuits, the latest first.
    outcomes: Mutex<VecDeque<(Fingerprint, Vec<Outcome>)>>,
    earlier_proofs: Mutex<EarlierProofs>,
    solver_calls: AtomicU64,
    goals_examined: AtomicU64,
}

/// When the young generation is full it replaces the old one, so whatever has gone unused since the last time is lost.
#[derive(Default)]
struct Generations {
    young: FxHashMap<Fingerprint, Entry>,
    old: FxHashMap<Fingerprint, Entry>,
    young_size: usize,
    /// What has come into the young generation since the last edit, and the most that ever has between two edits.
    version_size: usize,
    largest_version: usize,
}

impl Cache {
    /// Lets the cache tell how much one version of the circuits needs, and keep little more.
    pub fn note_edit(&self) {
        lock(&self.entries).version_size = 0;
    }

    /// How often a SAT solver has been called by the provers that use this cache.
    pub fn solver_calls(&self) -> u64 {
        self.solver_calls.load(Ordering::Relaxed)
    }

    /// How many goals have had their logic copied, which is needed even to find an earlier answer.
    pub fn goals_examined(&self) -> u64 {
        self.goals_examined.load(Ordering::Relaxed)
    }

    pub(crate) fn count_goal_examined(&self) {
        self.goals_examined.fetch_add(1, Ordering::Relaxed);
    }

    pub(crate) fn count_solver_call(&self) {
        self.solver_calls.fetch_add(1, Ordering::Relaxed);
    }

    /// The answer to a yes-or-no question about a cone, from `decide` unless it is known.
    pub(crate) fn decide_once(
        &self,
        fingerprint: Fingerprint,
        decide: impl FnOnce() -> Attempt<bool>,
    ) -> Attempt<bool> {
        let known = lock(&self.entries).get(fingerprint);
        match known {
            Some(Entry::Answer(holds)) => Ok(holds),
            Some(Entry::Finding(finding)) => Ok(matches!(finding, Finding::Holds(_))),
            None => decide().inspect(|&holds| lock(&self.entries).insert(fingerprint, Entry::Answer(holds))),
        }
    }

    pub(crate) fn finding(&self, fingerprint: Fingerprint) -> Option<Finding> {
        match lock(&self.entries).get(fingerprint)? {
            Entry::Finding(finding) => Some(finding),
            Entry::Answer(_) => None,
        }
    }

    pub(crate) fn keep_finding(&self, fingerprint: Fingerprint, finding: Finding) {
        lock(&self.entries).insert(fingerprint, Entry::Finding(finding));
    }

    pub(crate) fn outcomes(&self, fingerprint: Fingerprint) -> Option<Vec<Outcome>> {
        lock(&self.outcomes).iter().find(|(known, _)| *known == fingerprint).map(|(_, outcomes)| outcomes.clone())
    }

    pub(crate) fn keep_outcomes(&self, fingerprint: Fingerprint, outcomes: &[Outcome]) {
        let size = |outcome: &Outcome| match outcome {
            Outcome::Holds(proof) => size_of_proof(proof),
            Outcome::Fails(run) => size_of_run(run),
            Outcome::Masked | Outcome::Unknown { .. } => 0,
        };
        if size_of_val(outcomes) + outcomes.iter().map(size).sum::<usize>() <= LARGEST_OUTCOMES {
            let mut kept = lock(&self.outcomes);
            kept.push_front((fingerprint, outcomes.to_vec()));
            kept.truncate(KEPT_CIRCUITS);
        }
    }

    pub(crate) fn earlier_proofs(&self) -> MutexGuard<'_, EarlierProofs> {
        lock(&self.earlier_proofs)
    }
}

impl Generations {
    fn get(&mut self, fingerprint: Fingerprint) -> Option<Entry> {
        if let Some(entry) = self.old.remove(&fingerprint).filter(|_| !self.young.contains_key(&fingerprint)) {
            self.insert(fingerprint, entry);
        }
        self.young.get(&fingerprint).cloned()
    }

    fn insert(&mut self, fingerprint: Fingerprint, entry: Entry) {
        let [least, most] = GENERATION_SIZES;
        if self.young_size > (VERSIONS_PER_GENERATION * self.largest_version).clamp(least, most) {
            self.old = std::mem::take(&mut self.young);
            self.young_size = 0;
        }
        let size = size_of::<(Fingerprint, Entry)>()
            + match &entry {
                Entry::Finding(Finding::Holds(proof)) => size_of_proof(proof),
                Entry::Finding(Finding::Fails(run)) => size_of_run(run),
                Entry::Answer(_) => 0,
            };
        self.young_size += size;
        self.version_size = self.version_size.saturating_add(size);
        self.largest_version = self.largest_version.max(self.version_size).min(most);
        self.young.insert(fingerprint, entry);
    }
}

fn size_of_proof(proof: &Proof) -> usize {
    if let Proof::Invariant(clauses) = proof { size_of_rows(clauses) } else { 0 }
}

fn size_of_run(run: &Witness) -> usize {
    run.initial_state.len() + size_of_rows(&run.inputs)
}

fn size_of_rows<T>(rows: &[Vec<T>]) -> usize {
    size_of_val(rows) + rows.iter().map(|row| size_of_val(&row[..])).sum::<usize>()
}

/// No update leaves the data half done, so a panic elsewhere does not spoil it.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_what_is_used_and_forgets_the_rest() {
        let cache = Cache::default();
        let large = Finding::Fails(Witness::new(vec![false; GENERATION_SIZES[1] / 8], Vec::new()));
        assert_eq!(cache.decide_once(0, || Ok(true)), Ok(true));
        for fingerprint in 1..100 {
            cache.keep_finding(fingerprint, large.clone());
            assert_eq!(cache.decide_once(0, || Ok(false)), Ok(true));
        }
        assert_eq!(cache.finding(1), None);
        let entries = lock(&cache.entries);
        assert!(entries.young.len() + entries.old.len() <= 20);
    }

    #[test]
    fn the_outcomes_of_a_circuit_are_kept_only_if_they_are_small() {
        let (cache, run) = (Cache::default(), Witness::new(Vec::new(), vec![vec![false; 2000]]));
        for (goals, is_kept) in [(10, true), (1000, false)] {
            cache.keep_outcomes(goals as u128, &vec![Outcome::Fails(run.clone()); goals]);
            assert_eq!(cache.outcomes(goals as u128).is_some(), is_kept);
        }
    }

    #[test]
    fn holds_all_of_a_large_version_but_few_of_many_small_ones() {
        let entries_after = |edits_between: bool| {
            let cache = Cache::default();
            for fingerprint in 0..20_000 {
                assert_eq!(cache.decide_once(fingerprint, || Ok(true)), Ok(true));
                if edits_between {
                    cache.note_edit();
                }
            }
            let entries = lock(&cache.entries);
            entries.young.len() + entries.old.len()
        };
        assert_eq!(entries_after(false), 20_000);
        assert!(entries_after(true) < 5000);
    }
}
