//! How large a unit will be once its instances are expanded, found without expanding them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{MOST_INSTANCES, MOST_WIRES};
use crate::rtlil::Netlist;

/// Whether its instances or their named bits are too many. The copies of a module at one level are taken together.
pub(super) fn exceeds(netlist: &Netlist, top: usize) -> bool {
    let mut level = FxHashMap::from_iter([(top, 1_usize)]);
    let (mut instances, mut wires) = (0_usize, 0_usize);
    while !level.is_empty() && instances <= MOST_INSTANCES {
        let mut next = FxHashMap::<usize, usize>::default();
        for (body, copies) in level.into_iter().map(|(body, copies)| (&netlist.bodies[body], copies)) {
            let bits: usize = body.wires.iter().filter(|wire| wire.is_users).map(|wire| wire.width as usize).sum();
            instances = instances.saturating_add(copies);
            wires = wires.saturating_add(copies.saturating_mul(bits));
            for &inner in body.cells.iter().filter_map(|cell| netlist.by_name.get(&cell.kind)) {
                let count = next.entry(inner).or_default();
                *count = count.saturating_add(copies);
            }
        }
        level = next;
    }
    instances > MOST_INSTANCES || wires > MOST_WIRES
}

/// Whether its hierarchy is deeper than it has modules, so that one of them contains itself.
pub(super) fn is_endless(netlist: &Netlist, top: usize) -> bool {
    let mut level = FxHashSet::from_iter([top]);
    (0..netlist.bodies.len()).all(|_| {
        let cells = level.iter().flat_map(|&body| &netlist.bodies[body].cells);
        level = cells.filter_map(|cell| netlist.by_name.get(&cell.kind).copied()).collect();
        !level.is_empty()
    })
}
