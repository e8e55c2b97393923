//! Asks the prover about a design, and carries its answers back to the source.

mod advice;
mod analysis;
mod cells;
mod checks;
mod circumstances;
mod knots;
mod levels;
mod loops;
mod phrases;
mod rulings;
mod run;
mod steps;
mod waivers;

use std::borrow::Cow;
use std::sync::OnceLock;

use causeway_circuit::{CheckKind, Circuit, Cycle, Design, SignalId, Site, Wire};
use causeway_prove::{Budget, Cache, Outcome, Proof};
use causeway_source::{Code, Diagnostic};
use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use analysis::Analysis;
pub(crate) use knots::knots;
pub(crate) use phrases::{established, instant, list, name_ranges, quoted};
pub(crate) use rulings::Ruling;
pub(crate) use run::Run;
pub(crate) use steps::noun;

/// Later failures wait for the end, so that a design with thousands of them is not published thousands of times.
const EARLY_FAILURES: usize = 16;
/// How many wires may be simulated to explain failures in full. The rest get their place and their run.
const EXPLANATION_WORK: usize = 20_000_000;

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
    /// The names that are ⊥ at the end of that run.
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
    emissions: OnceLock<FxHashMap<SignalId, Vec<usize>>>,
}

/// `on_early` gets the failures found so far, while other goals are still open.
pub(crate) fn examine(
    design: Design,
    path: Option<&str>,
    cache: &Cache,
    budget: &Budget,
    on_early: &(dyn Fn(&[Diagnostic]) + Sync),
) -> Findings {
    let (mut scene, mut diagnostics) = Scene::with_waivers(&design);
    scene.path = path;
    let is_acyclic = scene.cycles.is_empty() && matches!(scene.circuit, Cow::Borrowed(_));
    let mut found = scene.open_unknown_cells();
    let has_unknown_loop = !found.is_empty();

    let rulings = scene.decide(cache, budget, &scene.early_reporter(on_early));
    let (of_loops, of_checks) = rulings.split_at(scene.cycles.len());
    let is_vacuous = (design.checks.iter().zip(of_checks))
        .any(|(check, ruling)| matches!(check.kind, CheckKind::RunLasts(_)) && ruling.holds());
    found.extend(scene.describe_all(&rulings, is_vacuous, budget));
    diagnostics.extend(one_for_each_place(found));

    let shortest = of_loops.iter().filter_map(Ruling::witness).min_by_key(|witness| witness.inputs.len());
    let shortest = shortest.map(|witness| Run::new(&scene, witness.clone()));
    let verdict = match &shortest {
        Some(_) => Verdict::NonConstructive,
        None if is_acyclic => Verdict::Acyclic,
        None if !is_vacuous && !has_unknown_loop && of_loops.iter().all(Ruling::holds) => Verdict::Constructive,
        None => Verdict::Unknown,
    };
    let witness = shortest.as_ref().map(Run::input_names);
    let unsettled = shortest.map(|run| run.unsettled_names()).unwrap_or_default();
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

    fn early_reporter(&self, on_early: &(dyn Fn(&[Diagnostic]) + Sync)) -> impl Fn(usize, &Outcome) + Sync {
        let progress = Mutex::new((self.cycles.len() + self.design.checks.len(), Vec::new()));
        move |goal, outcome| {
            let (open, early) = &mut *progress.lock();
            *open = open.saturating_sub(1);
            if *open > 0 && early.len() < EARLY_FAILURES && matches!(outcome, Outcome::Fails(_)) {
                early.extend(self.describe(goal, &Ruling::Prover(outcome.clone()), true));
                on_early(&one_for_each_place(early.clone()));
            }
        }
    }

    fn describe_all(&self, rulings: &[Ruling], is_vacuous: bool, budget: &Budget) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        let mut work = 0;
        for (goal, ruling) in rulings.iter().enumerate().take_while(|_| !budget.is_cancelled()) {
            if !(is_vacuous && goal < self.cycles.len() && ruling.holds()) {
                diagnostics.extend(self.describe(goal, ruling, work < EXPLANATION_WORK));
            }
            // Besides the replay, some dozens of variations are tried.
            work += ruling.witness().map_or(0, |witness| self.circuit.wire_count() * (witness.inputs.len() + 20));
        }
        diagnostics
    }

    fn describe(&self, goal: usize, ruling: &Ruling, in_full: bool) -> Vec<Diagnostic> {
        let mut diagnostics = match (self.cycles.get(goal), ruling) {
            (_, Ruling::RestsOnCell(cell)) => vec![self.resting_on_cell(goal, &self.design.unknown_outputs[*cell])],
            (Some(cycle), Ruling::Unobserved) => vec![self.unobserved_loop(cycle)],
            (Some(cycle), Ruling::Prover(Outcome::Fails(witness))) if in_full => self.failing_loops(cycle, witness),
            (Some(cycle), Ruling::Prover(Outcome::Fails(witness))) => vec![self.failing_loop_in_brief(cycle, witness)],
            (Some(cycle), Ruling::Prover(Outcome::Holds(_))) => vec![self.safe_loop(cycle)],
            (Some(cycle), Ruling::Prover(Outcome::Unknown { safe_instants })) => {
                vec![self.undecided_loop(cycle, *safe_instants)]
            }
            (None, Ruling::Prover(outcome)) => {
                Vec::from_iter(self.describe_check(&self.design.checks[goal - self.cycles.len()], outcome))
            }
            (_, Ruling::Prover(Outcome::Masked) | Ruling::Unobserved) => Vec::new(),
        };
        if !matches!(ruling, Ruling::Prover(Outcome::Holds(Proof::AllStates))) {
            let premises = self.design.premises.iter().map(|premise| format!("it is assumed that {premise}"));
            diagnostics.iter_mut().for_each(|diagnostic| diagnostic.notes.extend(premises.clone()));
        }
        diagnostics
    }
}

/// One loop in the text is many in the circuit, one for each instance and incarnation. The gravest and earliest speaks.
fn one_for_each_place(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.witness.as_ref().map(Vec::len)));
    let mut seen = FxHashSet::default();
    diagnostics.retain(|diagnostic| {
        let is_of_loop = matches!(diagnostic.code, Code::NonConstructive | Code::Undecided | Code::CyclicConstructive);
        seen.insert((diagnostic.span, (!is_of_loop).then_some(diagnostic.code)))
    });
    diagnostics
}
