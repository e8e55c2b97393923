//! Chooses the versions of a signal: who emits each, who reads it, and how far its scope must reach.
//!
//! A version that is declared inside a loop is new in each lap, which hides the next lap's emissions. Where the previous
//! lap's must still be seen, they are *carried*: the end of the body passes them to its start, through a signal outside
//! the loop. Only the old lap reaches the end, and only the new one the start, so no statement has to be repeated.

use std::collections::{BTreeMap, BTreeSet};

use causeway_circuit::{LoopId, Role, Site};

use super::visibility::{Occurrence, Reader, Visibility};

pub(super) struct Version<'a> {
    /// One of its readers, which gives it its name and its type.
    pub model: &'a Site,
    pub emitters: BTreeSet<Occurrence>,
    pub readers: BTreeSet<Occurrence>,
    /// The loops that its scope must contain.
    pub spans: BTreeSet<Occurrence>,
    /// If so, the readers see what was emitted in the previous lap of this loop.
    pub carried: Option<LoopId>,
}

/// Readers that need the same emitters share a version.
pub(super) fn choose<'a>(readers: &[Reader<'a>]) -> Vec<Version<'a>> {
    let mut versions: BTreeMap<_, Version> = BTreeMap::new();
    for reader in readers {
        for (floor, version) in for_reader(reader) {
            let key = (version.emitters.clone(), floor, version.carried, reader.site.role == Role::Read);
            let shared = versions.entry(key).or_insert(Version {
                emitters: version.emitters,
                readers: BTreeSet::new(),
                spans: BTreeSet::new(),
                ..version
            });
            shared.readers.extend(version.readers);
            shared.spans.extend(version.spans);
        }
    }
    versions.into_values().collect()
}

/// Each comes with the innermost loop inside which it must be declared.
fn for_reader<'a>(reader: &Reader<'a>) -> Vec<(Option<LoopId>, Version<'a>)> {
    let readers = BTreeSet::from([(reader.site.instance, reader.site.span)]);
    let new = |carried| Version {
        model: reader.site,
        emitters: BTreeSet::new(),
        readers: readers.clone(),
        spans: BTreeSet::new(),
        carried,
    };
    let mut carried: BTreeMap<LoopId, Version> = BTreeMap::new();
    let mut direct: Vec<(&Occurrence, &Visibility, Option<&LoopId>)> = Vec::new();
    for (emission, visibility) in &reader.emissions {
        let is_direct = |lap: &&LoopId| !visibility.hides_in_lap && lap.depth > depth(visibility.hides_across);
        for &lap in visibility.sees_across.iter().filter(|lap| !is_direct(lap)) {
            carried.entry(lap).or_insert_with(|| new(Some(lap))).emitters.insert(*emission);
        }
        let spanned = visibility.sees_across.iter().find(is_direct);
        if spanned.is_some() || visibility.sees_in_lap && !visibility.hides_in_lap {
            direct.push((emission, visibility, spanned));
        }
    }

    // Each emission allows a range of depths for the declaration. Taking the deepest floor first needs the fewest.
    direct.sort_by_key(|(_, visibility, _)| std::cmp::Reverse(visibility.hides_across));
    let mut versions: Vec<(Option<LoopId>, Version)> = Vec::new();
    for (emission, visibility, spanned) in direct {
        let ceiling = spanned.map_or(visibility.depth, |lap| lap.depth - 1);
        let position = versions.iter().position(|(floor, _)| depth(*floor) <= ceiling).unwrap_or_else(|| {
            versions.push((visibility.hides_across, new(None)));
            versions.len() - 1
        });
        versions[position].1.emitters.insert(*emission);
        versions[position].1.spans.extend(spanned.map(|lap| (lap.instance, lap.span)));
    }
    versions.into_iter().chain(carried.into_iter().map(|(lap, version)| (Some(lap), version))).collect()
}

fn depth(innermost: Option<LoopId>) -> usize {
    innermost.map_or(0, |innermost| innermost.depth)
}
