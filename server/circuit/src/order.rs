//! Which sites of a program come after which within an instant, and the sequential reading that follows from it
//! (Schulz-Rosengarten et al.).
//!
//! Sites are numbered in the order in which control passes them. Nested regions say where that order means nothing.

use std::ops::Range;

use causeway_source::Span;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{Circuit, Design, InstanceId, Lit, Role, SignalId, Wire};

#[derive(Clone, Debug)]
pub struct Region {
    pub kind: RegionKind,
    /// Positions in [`Design::sites`].
    pub sites: Range<u32>,
    pub parent: Option<RegionId>,
}

/// A position in [`crate::Control::regions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RegionId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RegionKind {
    /// Its parts run side by side.
    Threads,
    /// Its parts exclude each other. The tests that lie directly in it choose among them.
    Choice,
    /// A thread or a branch.
    Part,
    /// The lap of a loop that ends, and the one that starts. It holds a position in [`crate::Control::loops`].
    Laps(u32),
    Lap(u32),
}

/// A loop statement in one instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LoopId {
    /// How many loops surround its body, itself included.
    pub depth: usize,
    pub instance: InstanceId,
    pub span: Span,
}

/// How an emission stands to a test or a read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Standing {
    /// It can only run after the test has been answered.
    pub is_later: bool,
    /// The loop in whose other lap it runs.
    pub across: Option<LoopId>,
    /// How many loops surround both.
    pub depth: usize,
}

/// The positions of each signal's emissions in [`Design::sites`].
pub struct Emissions(Vec<SmallVec<[usize; 2]>>);

impl Emissions {
    pub fn of(&self, signal: SignalId) -> impl Iterator<Item = usize> {
        self.0[signal.0 as usize].iter().copied()
    }
}

impl Design {
    /// Both are positions in [`Design::sites`].
    pub fn standing(&self, reader: usize, emission: usize) -> Standing {
        // A read waits for the value, which an emission computes after its own reads.
        let emission = if self.sites[reader].role == Role::Read { self.value_site(emission) } else { emission };
        let own = self.sites[reader].region;
        let mut common = self.regions_around(reader, emission).peekable();
        let meeting = common.peek().map(|&(id, region)| (region.kind, Some(id) == own));
        let depth = common.find_map(|(_, region)| match region.kind {
            RegionKind::Laps(around) | RegionKind::Lap(around) => Some(self.control.loops[around as usize].depth),
            _ => None,
        });
        let is_unordered = matches!(meeting, Some((RegionKind::Threads, _) | (RegionKind::Choice, false)));
        let across = if let Some((RegionKind::Laps(across), _)) = meeting {
            Some(self.control.loops[across as usize])
        } else {
            None
        };
        Standing { is_later: emission > reader && !is_unordered, across, depth: depth.unwrap_or(0) }
    }

    /// Whether two sites lie in different threads of one incarnation of a parallel statement.
    pub fn are_concurrent(&self, one: usize, other: usize) -> bool {
        self.regions_around(one, other).next().is_some_and(|(_, region)| region.kind == RegionKind::Threads)
    }

    /// Those that hold both sites, from the inside out.
    fn regions_around(&self, one: usize, other: usize) -> impl Iterator<Item = (RegionId, &Region)> {
        let find = |id: Option<RegionId>| id.map(|id| (id, &self.control.regions[id.0 as usize]));
        let outwards = std::iter::successors(find(self.sites[one].region), move |(_, region)| find(region.parent));
        outwards.skip_while(move |(_, region)| !region.sites.contains(&(other as u32)))
    }

    pub fn emissions(&self) -> Emissions {
        let mut emissions = Emissions(vec![SmallVec::new(); self.signals.len()]);
        for (position, site) in self.sites.iter().enumerate().filter(|(_, site)| site.role == Role::Emit) {
            emissions.0[site.signal.0 as usize].push(position);
        }
        emissions
    }

    /// The wire that is 1 once an emission has given its value.
    pub fn value_wire(&self, emission: usize) -> Wire {
        self.sites[self.value_site(emission)].wire
    }

    fn value_site(&self, emission: usize) -> usize {
        let after = (emission + 1..self.sites.len()).find(|&site| self.sites[site].role != Role::Read);
        after.filter(|&site| self.sites[site].role == Role::EmitValue).unwrap_or(emission)
    }

    /// Hides later emissions from the tests and reads that `is_sequential` picks by their place.
    ///
    /// `circuit` is the design's, or an extension of it.
    pub fn read_sequentially(&self, circuit: &mut Circuit, is_sequential: impl Fn(Span) -> bool) {
        let emissions = self.emissions();
        let given: FxHashMap<SignalId, Lit> = self.inputs.iter().map(|port| (port.signal, port.wire.lit())).collect();
        for (position, site) in self.sites.iter().enumerate().filter(|(_, site)| is_sequential(site.span)) {
            let seen = emissions.of(site.signal).filter(|&emission| !self.standing(position, emission).is_later);
            let value = match site.role {
                Role::Test(_) => circuit
                    .any(seen.map(|emission| self.sites[emission].wire.lit()).chain(given.get(&site.signal).copied())),
                Role::Read => {
                    let settled: Vec<Lit> =
                        seen.map(|emission| circuit.has_settled(self.value_wire(emission).lit())).collect();
                    circuit.all(settled)
                }
                _ => continue,
            };
            circuit.define(site.wire, value);
        }
    }
}
