//! How large a unit will be once its instances are expanded, found without expanding them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{MOST_INSTANCES, MOST_WIRES};
use crate::json::{Body, Netlist};

/// Whether its instances or their named bits are too many. The copies of a module at one level are taken together.
pub(super) fn exceeds(netlist: &Netlist, top: &Body) -> bool {
    let mut level = vec![(top, 1_usize)];
    let (mut instances, mut wires) = (0_usize, 0_usize);
    while !level.is_empty() && instances <= MOST_INSTANCES {
        let mut next = FxHashMap::default();
        for (body, copies) in level {
            let bits: FxHashSet<_> = body
                .netnames
                .iter()
                .filter(|(name, _)| !name.starts_with('$'))
                .flat_map(|(_, name)| &name.bits)
                .collect();
            instances = instances.saturating_add(copies);
            wires = wires.saturating_add(copies.saturating_mul(bits.len()));
            for (kind, inner) in body.cells.values().filter_map(|cell| netlist.modules.get_key_value(&cell.kind)) {
                let (_, count) = next.entry(kind).or_insert((inner, 0_usize));
                *count = count.saturating_add(copies);
            }
        }
        level = next.into_values().collect();
    }
    instances > MOST_INSTANCES || wires > MOST_WIRES
}
