//! Asks the prover about a design, and carries its answers back to the source.

mod advice;
mod analysis;
mod cells;
mod checks;
mod circumstances;
mod describe;
mod knots;
mod levels;
mod loops;
mod phrases;
mod races;
mod rulings;
mod run;
mod steps;
mod waivers;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use causeway_circuit::{CheckKind, Circuit, Cycle, Design, Emissions, Site, Wire};
use causeway_prove::{Budget, Cache};
use causeway_source::Diagnostic;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

pub(crate) use analysis::Analysis;
use describe::{Describer, one_for_each_place};
pub(crate) use knots::knots;
pub(crate) use phrases::{established, instant, list, name_ranges, quoted};
pub(crate) use rulings::{Proofs, Ruling};
pub(crate) use run::Run;
pub(crate) use steps::noun;

/// From the mildest to the gravest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Acyclic,
    Constructive,
    Unknown,
    NonConstructive,
    Invalid,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Acyclic => "acyclic",
            Verdict::Constructive => "constructive",
            Verdict::NonConstructive => "non-constructive",
            Verdict::Unknown => "unknown",
            Verdict::Invalid => "invalid",
        }
    }
}

pub(crate) struct Findings {
    pub analysis: Analysis,
    pub verdict: Verdict,
    /// The inputs that are present in each instant of a shortest failing run.
    pub witness: Option<Vec<Vec<String>>>,
    /// The names that are ⊥ at the end of that run, if they were asked for.
    pub unsettled: Vec<String>,
    /// What the verdict takes for granted.
    pub premises: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
}

/// A design as the prover sees it.
pub(crate) struct Scene<'a> {
    pub design: &'a Design,
    /// The design's circuit, with the loops opened that are waived or cannot be judged.
    pub circuit: Cow<'a, Circuit>,
    pub cycles: Vec<Cycle>,
    /// The sites that lie on a cycle.
    pub sites: FxHashMap<Wire, &'a Site>,
    /// The unit's file, for the commands that messages suggest.
    path: Option<&'a str>,
    emissions: OnceLock<Emissions>,
}

/// `on_early` gets the failures found so far, while other goals are still open.
pub(crate) fn examine(
    design: Arc<Design>,
    proofs: Proofs,
    path: Option<&str>,
    wants_names: bool,
    cache: &Cache,
    budget: &Budget,
    on_early: &(dyn Fn(&[Diagnostic]) + Sync),
) -> Findings {
    let (mut scene, mut diagnostics) = Scene::with_waivers(&design);
    scene.path = path;
    diagnostics.extend(design.warnings.iter().cloned());
    let is_acyclic = scene.cycles.is_empty() && matches!(scene.circuit, Cow::Borrowed(_));
    let mut found = scene.open_unknown_cells();
    let has_unknown_loop = !found.is_empty();

    let describer = Mutex::new(Describer::new(&scene, budget));
    let rulings = scene.decide(proofs, cache, budget, &|goal, outcome| {
        let mut describer = describer.lock();
        describer.hear(goal, outcome).inspect(|so_far| on_early(so_far));
    });
    let mut describer = describer.into_inner();
    let (of_loops, of_checks) = rulings.split_at(scene.cycles.len());
    let is_vacuous = (design.checks.iter().zip(of_checks))
        .any(|(check, ruling)| matches!(check.kind, CheckKind::RunLasts(_)) && ruling.holds());
    found.extend(describer.describe_all(&rulings, is_vacuous));
    diagnostics.extend(one_for_each_place(found));

    let races = design.checks.iter().zip(of_checks).filter(|(check, _)| matches!(check.kind, CheckKind::Races(_)));
    let deciding = || of_loops.iter().chain(races.clone().map(|(_, ruling)| ruling));
    let shortest = deciding().filter_map(Ruling::witness).min_by_key(|witness| witness.inputs.len());
    let verdict = match &shortest {
        Some(_) => Verdict::NonConstructive,
        None if is_acyclic && deciding().all(Ruling::holds) => Verdict::Acyclic,
        None if !is_vacuous && !has_unknown_loop && deciding().all(Ruling::holds) => Verdict::Constructive,
        None => Verdict::Unknown,
    };
    let witness = shortest.map(|witness| scene.input_names(witness));
    let unsettled =
        shortest.filter(|_| wants_names).map(|witness| describer.run(witness).unsettled_names()).unwrap_or_default();
    drop(describer);
    let premises = if rulings.is_empty() { Vec::new() } else { design.premises.clone() };
    let Scene { circuit, cycles, .. } = scene;
    let opened = if let Cow::Owned(opened) = circuit { Some(opened) } else { None };
    Findings {
        analysis: Analysis::new(design, opened, cycles, rulings),
        verdict,
        witness,
        unsettled,
        premises,
        diagnostics,
    }
}

/// The circuit that is judged. It is an error if a loop passes through an unknown cell.
pub fn judged_circuit(design: &Design) -> Result<Cow<'_, Circuit>, Vec<Diagnostic>> {
    let (mut scene, _) = Scene::with_waivers(design);
    let unknown_loops = scene.open_unknown_cells();
    if unknown_loops.is_empty() { Ok(scene.circuit) } else { Err(unknown_loops) }
}

impl<'a> Scene<'a> {
    pub(crate) fn new(design: &'a Design, circuit: Cow<'a, Circuit>, cycles: Vec<Cycle>) -> Scene<'a> {
        let mut is_on_cycle = vec![false; circuit.wire_count()];
        cycles.iter().flat_map(|cycle| &cycle.wires).for_each(|wire| is_on_cycle[wire.index()] = true);
        let sites = design.sites.iter().filter(|site| is_on_cycle[site.wire.index()]).map(|site| (site.wire, site));
        Scene { design, circuit, cycles, sites: sites.collect(), path: None, emissions: OnceLock::new() }
    }

    fn with_waivers(design: &'a Design) -> (Scene<'a>, Vec<Diagnostic>) {
        let waivers::Opened { circuit, cycles, diagnostics } = waivers::open(design);
        (Scene::new(design, circuit, cycles), diagnostics)
    }
}
