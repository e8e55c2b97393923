//! Records which sites lie in which threads, branches and laps.

use causeway_circuit::{LoopId, Region, RegionId, RegionKind};

use super::Lowering;
use crate::kernel::TermId;

#[derive(Default)]
pub(super) struct Regions {
    pub all: Vec<Region>,
    pub loops: Vec<LoopId>,
    pub current: Option<RegionId>,
    loop_depth: usize,
}

impl Lowering<'_> {
    /// The sites that `build` makes form a region.
    pub(super) fn within<T>(&mut self, kind: RegionKind, build: impl FnOnce(&mut Self) -> T) -> T {
        let (first, position, parent) = (self.signals.sites.len() as u32, self.regions.all.len(), self.regions.current);
        let laps = usize::from(matches!(kind, RegionKind::Lap(_)));
        self.regions.all.push(Region { kind, sites: first..first, parent });
        self.regions.current = Some(RegionId(position as u32));
        self.regions.loop_depth += laps;
        let built = build(self);
        (self.regions.current, self.regions.loop_depth) = (parent, self.regions.loop_depth - laps);
        match self.signals.sites.len() as u32 {
            end if end > first => self.regions.all[position].sites.end = end,
            _ => self.regions.all.truncate(position),
        }
        built
    }

    /// Returns its position among the loops.
    pub(super) fn note_loop(&mut self, id: TermId) -> u32 {
        let origin = self.kernel.origins[id.0];
        let Regions { loops, loop_depth, .. } = &mut self.regions;
        loops.push(LoopId { depth: *loop_depth + 1, instance: origin.instance, span: origin.span });
        loops.len() as u32 - 1
    }
}
