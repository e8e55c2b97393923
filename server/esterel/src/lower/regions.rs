//! Records which sites lie in which threads, branches and laps.

use causeway_circuit::{LoopId, Region, RegionKind};

use super::Lowering;
use crate::kernel::{Replica, TermId};

#[derive(Default)]
pub(super) struct Regions {
    pub all: Vec<Region>,
    pub current: Option<usize>,
    loop_depth: usize,
}

impl Regions {
    /// Adds those of a piece of a template, and returns where each has gone. `None` stands for the one around them all.
    pub fn copy(
        &mut self,
        piece: &Regions,
        replica: &Replica,
        first_site: usize,
    ) -> impl Fn(Option<usize>) -> Option<usize> + use<> {
        let (first, around, loop_depth) = (self.all.len(), self.current, self.loop_depth);
        let moved = move |region: Option<usize>| region.map(|region| first + region).or(around);
        let moved_loop =
            |id: LoopId| LoopId { depth: loop_depth + id.depth, instance: replica.instance(id.instance), ..id };
        self.all.extend(piece.all.iter().map(|Region { kind, sites, parent }| Region {
            kind: match *kind {
                RegionKind::Laps(id) => RegionKind::Laps(moved_loop(id)),
                RegionKind::Lap(id) => RegionKind::Lap(moved_loop(id)),
                kind => kind,
            },
            sites: first_site + sites.start..first_site + sites.end,
            parent: moved(*parent),
        }));
        moved
    }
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
