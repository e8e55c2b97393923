//! A bounded list of results, the latest first.

use std::sync::Arc;

use parking_lot::Mutex;

pub struct Latest<T>(Mutex<Vec<Arc<T>>>);

impl<T> Default for Latest<T> {
    fn default() -> Self {
        Latest(Mutex::default())
    }
}

impl<T> Latest<T> {
    /// No lock is held during `is_wanted`.
    pub fn find(&self, is_wanted: impl Fn(&T) -> bool) -> Option<Arc<T>> {
        let all = self.0.lock().clone();
        all.into_iter().find(|item| is_wanted(item))
    }

    /// Puts it first. No more than `most` stay, and none past a total `size` of `most_bytes`.
    pub fn keep(&self, item: &Arc<T>, most: usize, most_bytes: usize, size: impl Fn(&T) -> usize) {
        let (mut all, mut bytes) = (self.0.lock(), 0);
        all.retain(|other| !Arc::ptr_eq(other, item));
        all.insert(0, item.clone());
        all.truncate(most);
        all.retain(|item| {
            bytes += size(item);
            bytes <= most_bytes
        });
    }
}
