//! Gives a version to a module that only tests the signal by renaming it at the `run`, which leaves the module alone.

use std::collections::{BTreeMap, BTreeSet};

use causeway_circuit::{InstanceId, Role, SignalKind, Site};

use super::program::Program;
use super::versions::Version;
use super::visibility::{Occurrence, Reader};
use crate::ast::{Actual, Name, Renaming, RenamingKind, Statement, StatementKind};

/// How a version reaches the tests in a module that is run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    /// Where that looks enough. It is not if the module also takes the signal's `pre`.
    ByRenaming,
    ByNewPorts,
}

pub(super) struct Rebinding<'a> {
    pub run: &'a Statement,
    /// The module's name for the signal.
    pub formal: String,
    pub tests: BTreeSet<Occurrence>,
}

/// At most one for each instance. In `versions`, its `run` then stands for its tests.
pub(super) fn rebind<'a>(program: &Program<'a>, readers: &[Reader], versions: &mut [Version]) -> Vec<Rebinding<'a>> {
    let design = program.design;
    let tests = readers.iter().map(|reader| reader.site).filter(|site| matches!(site.role, Role::Test(_)));
    let all: BTreeSet<Occurrence> = tests.clone().map(|site| (site.instance, site.span)).collect();
    let mut found: BTreeMap<InstanceId, Rebinding> = BTreeMap::new();
    for site in tests {
        let signal = design.signal(site.signal);
        let is_done = found.values().any(|done| done.tests.contains(&(site.instance, site.span)));
        if is_done || matches!(signal.kind, SignalKind::Input | SignalKind::InputOutput) {
            continue;
        }
        let is_same = |other: &&Site| {
            let other = design.signal(other.signal);
            (other.instance, other.declaration) == (signal.instance, signal.declaration)
        };
        let lineage = program.lineage(site.instance);
        for (level, pair) in lineage.windows(2).enumerate().skip_while(|(_, pair)| pair[0] != signal.instance) {
            let is_inside = |instance: InstanceId| program.lineage(instance).contains(&pair[1]);
            let uses = design.sites.iter().filter(is_same).filter(|other| is_inside(other.instance));
            let uses: BTreeSet<Occurrence> = uses.map(|other| (other.instance, other.span)).collect();
            let mut used = versions.iter_mut().filter(|version| !version.readers.is_disjoint(&uses));
            let (version, is_alone) = (used.next(), used.next().is_none());
            let serves_all = version.as_ref().is_none_or(|version| {
                uses.is_subset(&version.readers) && version.carried.is_none_or(|lap| !is_inside(lap.instance))
            });
            let fits = is_alone && serves_all && uses.is_subset(&all) && !found.contains_key(&pair[1]);
            let Some(run) = program.run_of(pair[1]).filter(|_| fits) else { continue };
            if let Some(version) = version {
                version.readers.retain(|reader| !uses.contains(reader));
                version.readers.insert((pair[0], run.span));
            }
            let inner_runs = lineage[level + 2..].iter().rev().filter_map(|&inner| program.run_of(inner));
            let formal = inner_runs
                .fold(site.name.as_str(), |name, run| actual_for(run, name).map_or(name, |actual| &actual.text));
            found.insert(pair[1], Rebinding { run, formal: formal.to_owned(), tests: uses });
            break;
        }
    }
    found.into_values().collect()
}

/// The signal that a `run` names for a port of its module.
pub(super) fn actual_for<'a>(run: &'a Statement, formal: &str) -> Option<&'a Name> {
    renamings(run).iter().find_map(|renaming| match (&renaming.actual, renaming.kind) {
        (Actual::Name(actual), RenamingKind::Signal) if renaming.formal.text == formal => Some(actual),
        _ => None,
    })
}

/// What follows a signal's name in its declaration, with the names that the module of a `run` has for it.
pub(super) fn typing_inside(run: &Statement, typing: &str) -> String {
    let formal_for = |word| {
        let mut data = renamings(run)
            .iter()
            .filter(|renaming| matches!(renaming.kind, RenamingKind::Type | RenamingKind::Function));
        data.find(|renaming| matches!(&renaming.actual, Actual::Name(actual) if actual.text == word))
            .map_or(word, |renaming| renaming.formal.text.as_str())
    };
    typing.split(' ').map(formal_for).collect::<Vec<_>>().join(" ")
}

fn renamings(run: &Statement) -> &[Renaming] {
    if let StatementKind::Run { renamings, .. } = &run.kind { renamings } else { &[] }
}
