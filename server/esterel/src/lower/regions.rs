//! Records which sites lie in which threads, branches and laps.

use causeway_circuit::{LoopId, Region, RegionKind};

use super::Lowering;
use crate::kernel::TermId;

#[derive(Default)]
pub(super) struct Regions {
    pub all: Vec<Region>,
    pub current: Option<usize>,
    loop_depth: usize,
}

impl Lowering<'_> {
    /// The sites that `build` makes form a region.
    pub(super) fn within<T>(&mut self, kind: RegionKind, build: impl FnOnce(&mut Self) -> T) -> T {
        let (first, position, parent) = (self.signals.sites.len(), self.regions.all.len(), self.regions.current);
        let laps = usize::from(matches!(kind, RegionKind::Lap(_)));
        self.regions.all.push(Region { kind, sites: first..first, parent });
        (self.regions.current, self.regions.loop_depth) = (Some(position), self.regions.loop_depth + laps);
        let built = build(self);
        (self.regions.current, self.regions.loop_depth) = (parent, self.regions.loop_depth - laps);
        match self.signals.sites.len() {
            end if end > first => self.regions.all[position].sites.end = end,
            _ => self.regions.all.truncate(position),
        }
        built
    }

    pub(super) fn loop_id(&self, id: TermId) -> LoopId {
        let origin = self.kernel.origins[id.0];
        LoopId { depth: self.regions.loop_depth + 1, instance: origin.instance, span: origin.span }
    }
}
