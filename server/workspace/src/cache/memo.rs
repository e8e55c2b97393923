//! The last value for each key, which holds for as long as what it was computed from is the same.

use std::hash::Hash;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

pub struct Memo<Key, Basis, Value>(Mutex<FxHashMap<Key, (Basis, Value)>>);

impl<Key, Basis, Value> Default for Memo<Key, Basis, Value> {
    fn default() -> Self {
        Memo(Mutex::default())
    }
}

impl<Key: Hash + Eq, Basis: PartialEq, Value: Clone> Memo<Key, Basis, Value> {
    pub fn get(&self, key: &Key, basis: &Basis) -> Option<Value> {
        self.0.lock().get(key).filter(|(known, _)| known == basis).map(|(_, value)| value.clone())
    }

    /// No lock is held during `compute`, so two threads may both run it.
    pub fn get_or_compute(&self, key: Key, basis: Basis, compute: impl FnOnce() -> Value) -> Value {
        self.get(&key, &basis).unwrap_or_else(|| {
            let value = compute();
            self.insert(key, basis, value.clone(), |_| true);
            value
        })
    }

    /// A value that still holds gives way only if `replaces` says so of it.
    pub fn insert(&self, key: Key, basis: Basis, value: Value, replaces: impl FnOnce(&Value) -> bool) {
        let mut values = self.0.lock();
        if values.get(&key).is_none_or(|(known, old)| *known != basis || replaces(old)) {
            values.insert(key, (basis, value));
        }
    }

    pub fn is_outdated(&self, key: &Key, basis: impl FnOnce() -> Option<Basis>) -> bool {
        self.0.lock().get(key).is_some_and(|(known, _)| basis().as_ref() != Some(known))
    }

    pub fn forget(&self, is_meant: impl Fn(&Key) -> bool) {
        self.0.lock().retain(|key, _| !is_meant(key));
    }
}
