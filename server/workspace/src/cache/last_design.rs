//! The last design of a buffer's largest unit, for a language that can patch it into the next.

use std::sync::Arc;

use causeway_circuit::Design;
use parking_lot::Mutex;

#[derive(Default)]
pub struct LastDesign(Mutex<Option<Arc<Design>>>);

impl LastDesign {
    pub fn keep(&self, design: &Arc<Design>) {
        let mut kept = self.0.lock();
        let gives_way =
            |kept: &Arc<Design>| kept.name == design.name || kept.circuit.wire_count() < design.circuit.wire_count();
        if design.patching.basis.is_some() && kept.as_ref().is_none_or(gives_way) {
            *kept = Some(design.clone());
        }
    }

    /// `None` also while a snapshot is still using it.
    pub fn take(&self, unit: &str) -> Option<Design> {
        Arc::into_inner(self.0.lock().take_if(|kept| kept.name == unit)?)
    }

    /// Drops the design of a unit that is gone.
    pub fn retain(&self, is_defined: impl Fn(&str) -> bool) {
        self.0.lock().take_if(|kept| !is_defined(&kept.name));
    }
}
