//! What each version of a buffer leaves to the next, so that an edit redoes little.

use std::sync::Arc;

use causeway_circuit::Design;
use causeway_netlist::History;
use parking_lot::Mutex;

use crate::findings::Analysis;
use crate::plan::Root;

#[derive(Default)]
pub(crate) struct Heritage {
    pub history: History,
    /// Of a netlist's largest unit.
    analysis: Mutex<Option<Arc<Analysis>>>,
}

impl Heritage {
    pub fn keep(&self, root: &Root, analysis: &Arc<Analysis>) {
        let Root::Netlist(_) = root else { return };
        let size = |analysis: &Analysis| analysis.design.circuit.wire_count();
        let mut kept = self.analysis.lock();
        if kept.as_ref().is_none_or(|kept| kept.design.name == analysis.design.name || size(kept) < size(analysis)) {
            *kept = Some(analysis.clone());
        }
    }

    /// The unit's last design, unless a snapshot is still using it.
    pub fn take_design(&self, root: &Root) -> Option<Design> {
        let Root::Netlist(linked) = root else { return None };
        let is_of_unit = |kept: &mut Arc<Analysis>| kept.design.name == linked.model.name.text;
        Arc::into_inner(Arc::into_inner(self.analysis.lock().take_if(is_of_unit)?)?.design)
    }

    /// Drops the design of a unit that is gone.
    pub fn retain(&self, is_defined: impl Fn(&str) -> bool) {
        self.analysis.lock().take_if(|kept| !is_defined(&kept.design.name));
    }
}
