//! Turns the models of a text into those of the edited text, by reading only the statements around the edit.
//!
//! The piece that is read starts with a gate and ends with one that the edit has left alone. If its statements only add to
//! their model, before the edit and after it, the rest of the file means what it meant. The result is the same as that of
//! a fresh reading, down to the numbers of the nets.

mod edit;
mod nets;
mod places;
mod splice;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use causeway_source::{FileId, Shift, Span};

use crate::model::{NetId, Netlist};
use crate::read::{add_implied, read_piece, remove_implied};
use crate::{Chunks, Format};
pub(crate) use edit::Edit;
pub(crate) use nets::GONE;

/// Beyond this many bytes, the chunks that are known already make a fresh reading quicker.
const LONGEST_PIECE: usize = 64 << 10;

#[derive(Clone, Debug)]
pub(crate) struct VersionLink {
    /// No model that differs has the same.
    pub version: u64,
    pub revision: Option<Revision>,
}

/// How a model differs from its version before.
#[derive(Clone, Debug)]
pub(crate) struct Revision {
    pub base: u64,
    /// Those that were replaced, by their positions in the base.
    pub gates: Range<usize>,
    pub reads: Range<usize>,
    /// How many gates have taken their place.
    pub gate_count: usize,
    pub shift: Shift,
    /// The new number of each net of the base, or [`GONE`], if any has changed.
    pub net_numbers: Option<Vec<NetId>>,
}

impl Default for VersionLink {
    fn default() -> VersionLink {
        static VERSIONS: AtomicU64 = AtomicU64::new(0);
        VersionLink { version: VERSIONS.fetch_add(1, Ordering::Relaxed), revision: None }
    }
}

/// `netlist` is that of the old text, and has no diagnostics. `None` if it must be read afresh; then it is unchanged.
pub(crate) fn revise(netlist: &mut Netlist, edit: &Edit, file: FileId, format: Format, chunks: &Chunks) -> Option<()> {
    let (changed, _) = edit.difference();
    let position = netlist.models.iter().rposition(|model| model.span.start as usize <= changed.start)?;
    let model = netlist.models.get(position).filter(|model| !model.has_table)?;
    let gates = &model.gates[..model.gates.partition_point(|gate| !gate.is_tied_off())];
    let starting_by = |offset: usize| gates.partition_point(|gate| gate.span.start as usize <= offset);
    let start = starting_by(changed.start).checked_sub(1).map_or(0, |before| gates[before].span.start as usize);
    let anchor = gates.get(starting_by(changed.end)).map(|gate| gate.span);
    let old = start..anchor.map_or(edit.old.len(), |anchor| anchor.end as usize);
    let new = start..old.end + edit.new.len() - edit.old.len();
    let mut with_directives = netlist.models.iter().flat_map(|model| &model.directives);
    let place = Span::new(file, old.clone());
    if old.len().max(new.len()) > LONGEST_PIECE || with_directives.any(|(_, subject)| subject.overlaps(place)) {
        return None;
    }

    let after = read_piece(file, edit.new, new.clone(), format, chunks)?;
    read_piece(file, edit.old, old.clone(), format, chunks)?;
    // The anchor must still be a statement of its own, or the edit has changed how the rest is split.
    let is_anchor = |anchor: Span| {
        let moved = Span::new(file, new.end.saturating_sub(anchor.range().len())..new.end);
        after.gates.last().is_some_and(|last| last.span == moved)
    };
    if !anchor.is_none_or(is_anchor) {
        return None;
    }

    let shift = Shift { from: old.end as u32, to: new.end as u32 };
    let end = after.span.end;
    let model = Arc::make_mut(&mut netlist.models[position]);
    remove_implied(model);
    let revision = splice::replace(model, place, after, shift);
    model.version_link = VersionLink { revision: Some(revision), ..VersionLink::default() };
    if anchor.is_none() {
        model.span.end = end;
    }
    add_implied(model, format);
    for later in &mut netlist.models[position + 1..] {
        let later = Arc::make_mut(later);
        places::shift_all(later, shift);
        later.version_link = VersionLink::default();
    }
    netlist.searched.iter_mut().for_each(|name| shift.apply(&mut name.span));
    Some(())
}
