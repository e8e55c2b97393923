//! Finds the writes to a latch that an old Yosys gets wrong, and that no other wording would avoid.
//!
//! It makes a `case` of a write at a variable index. The arms are right only for a bit of `[N:0]` or `[0:N]`, and
//! for a part of `[N:0]` that cannot start below it.

use crate::job::Text;
use crate::rtlil::{Body, Lines, Netlist, Switch};

/// The oldest that was seen to be right.
const SOUND_VERSION: [u32; 2] = [0, 71];

pub(super) fn latches(body: &Body, netlist: &Netlist, text: &Text) -> Vec<(Option<Lines>, String)> {
    let is_old = netlist.version[..] < SOUND_VERSION[..];
    let mut pending: Vec<&Switch> =
        body.processes.iter().filter(|_| is_old).flat_map(|process| &process.root.switches).collect();
    let mut found = Vec::new();
    while let Some(switch) = pending.pop() {
        pending.extend(switch.cases.iter().flat_map(|case| &case.switches));
        let reason = |name| format!("this Yosys would write the wrong bits of the latch `{name}`");
        found.extend(misread_target(switch, body, text).map(|name| (switch.lines, reason(name))));
    }
    found
}

fn misread_target<'a>(switch: &Switch, body: &Body, text: &Text<'a>) -> Option<&'a str> {
    let place = text.place(switch.lines)?;
    let (module, name) = (place.module, place.module.text(place.start));
    let selects = module.brackets_after(place.start);
    let last = selects
        .last()
        .filter(|_| module.block_at(place.start).is_none_or(|block| block.writes.contains(&place.start)))?;
    let has = |operator: &str| last.clone().any(|at| module.text(at) == operator);
    let sign = switch.selector.last().and_then(|bit| body.wire_of(bit.net()?));
    let may_start_below = has("-:") || has("+:") && (has("-") || sign.is_some_and(|wire| wire.is_signed));
    let mut wires = body.wires.iter().filter(|wire| wire.is_users && module.spelling(&wire.name) == name);
    (may_start_below || wires.any(|wire| wire.offset != 0 || wire.is_ascending && has("+:"))).then_some(name)
}
