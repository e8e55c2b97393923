//! One value of each type, so that the crates above can keep theirs here without being known here.

use std::any::{Any, TypeId};
use std::sync::Arc;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Slots(Mutex<FxHashMap<TypeId, Arc<dyn Any + Send + Sync>>>);

impl Slots {
    pub fn get<T: Default + Send + Sync + 'static>(&self) -> Arc<T> {
        let slot = self.0.lock().entry(TypeId::of::<T>()).or_insert_with(|| Arc::<T>::default()).clone();
        slot.downcast().unwrap_or_default()
    }
}
