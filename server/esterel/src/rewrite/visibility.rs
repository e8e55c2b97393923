//! What each test or read must see of each emission, and what it must not, in terms of the text.

use std::collections::{BTreeMap, BTreeSet};

use causeway_circuit::{Design, InstanceId, Lit, LoopId, Role, Site, cycles};
use causeway_prove::{Budget, Cache, Goal, Outcome, Prover};
use causeway_source::Span;
use rustc_hash::FxHashMap;

/// A place in one instance.
pub(super) type Occurrence = (InstanceId, Span);

/// Whether to leave out the emissions that provably never run in an instant in which the test does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pruning {
    /// This gives the fewest edits.
    Proved,
    /// Such an emission can still help to rule out a branch of a test that is not reached in the end.
    None,
}

#[derive(Default)]
pub(super) struct Visibility {
    /// How many loops surround both.
    pub depth: usize,
    pub sees_in_lap: bool,
    /// The loops in whose previous lap it must be seen.
    pub sees_across: BTreeSet<LoopId>,
    pub hides_in_lap: bool,
    /// The innermost loop in whose next lap it must not be seen.
    pub hides_across: Option<LoopId>,
}

pub(super) struct Reader<'a> {
    pub site: &'a Site,
    pub emissions: BTreeMap<Occurrence, Visibility>,
    /// Whenever it is reached, it sees an emission.
    pub always_sees: bool,
}

pub(super) fn readers<'a>(
    design: &'a Design,
    targets: &BTreeSet<Span>,
    pruning: Pruning,
    cache: &Cache,
    budget: &Budget,
) -> Vec<Reader<'a>> {
    let on_cycles = cycles(&design.circuit).into_iter().enumerate();
    let cycle_of: FxHashMap<_, _> =
        on_cycles.flat_map(|(number, cycle)| cycle.wires.into_iter().map(move |wire| (wire, number))).collect();
    let mut circuit = design.circuit.clone();
    design.read_sequentially(&mut circuit, |span| targets.contains(&span));
    let emissions = design.emissions();

    let mut readers: BTreeMap<Occurrence, Reader> = BTreeMap::new();
    let mut meetings: BTreeMap<(Occurrence, Occurrence, Option<LoopId>), Vec<Lit>> = BTreeMap::new();
    let mut blind: BTreeMap<Occurrence, Vec<Lit>> = BTreeMap::new();
    let is_target = |site: &Site| site.role.is_reading() && targets.contains(&site.span);
    for (position, site) in design.sites.iter().enumerate().filter(|(_, site)| is_target(site)) {
        let here = (site.instance, site.span);
        let reader =
            readers.entry(here).or_insert_with(|| Reader { site, emissions: BTreeMap::new(), always_sees: false });
        let mut sees_none = vec![site.reached];
        for emission in emissions.of(site.signal) {
            let (source, standing) = (&design.sites[emission], design.standing(position, emission));
            let visibility = reader.emissions.entry((source.instance, source.span)).or_default();
            visibility.depth = visibility.depth.max(standing.depth);
            if !standing.is_later {
                let both = circuit.and(site.reached, source.wire.lit());
                meetings.entry((here, (source.instance, source.span), standing.across)).or_default().push(both);
                sees_none.push(!source.wire.lit());
            } else if [source.wire, design.value_wire(emission)]
                .iter()
                .any(|wire| cycle_of.get(wire).is_some_and(|cycle| cycle_of.get(&site.wire) == Some(cycle)))
            {
                // A later emission that does not wait for the test never runs with it.
                visibility.hides_in_lap |= standing.across.is_none();
                visibility.hides_across = visibility.hides_across.max(standing.across);
            }
        }
        if site.role == Role::Read {
            blind.entry(here).or_default().push(circuit.all(sees_none));
        }
    }

    let ways = meetings.values().chain(blind.values());
    let goals: Vec<Goal> = ways.map(|ways| Goal::Never(circuit.any(ways.iter().copied()))).collect();
    let outcomes = Prover::new(&circuit, &cycles(&circuit), cache).decide(&goals, budget, &|_, _| {});
    let is_impossible = |outcome: &Outcome| pruning == Pruning::Proved && matches!(outcome, Outcome::Holds(_));
    let mut outcomes = outcomes.iter();
    for ((here, emission, across), outcome) in meetings.into_keys().zip(&mut outcomes) {
        let is_read = readers.get(&here).is_some_and(|reader| reader.site.role == Role::Read);
        let visibility = readers.get_mut(&here).and_then(|reader| reader.emissions.get_mut(&emission));
        if let Some(visibility) = visibility.filter(|_| !is_impossible(outcome)) {
            visibility.sees_in_lap |= across.is_none();
            visibility.sees_across.extend(across);
            // A statement's first instant and its later ones are separate sites, whose order says nothing. If the two
            // do meet in a lap, the emission is not a later one.
            // Nothing checks later which values a read gets, so it sees the emission in case of doubt.
            let meets = matches!(outcome, Outcome::Fails(_)) || is_read && !matches!(outcome, Outcome::Holds(_));
            visibility.hides_in_lap &= across.is_some() || !meets;
        }
    }
    for (here, outcome) in blind.into_keys().zip(outcomes) {
        readers.entry(here).and_modify(|reader| reader.always_sees = is_impossible(outcome));
    }
    readers.into_values().collect()
}
