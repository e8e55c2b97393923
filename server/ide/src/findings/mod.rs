//! Asks the prover about a design, and carries its answers back to the source.

mod checks;
mod circumstances;
mod knots;
mod loops;
mod phrases;
mod run;
mod steps;
mod waivers;

use std::borrow::Cow;

use causeway_circuit::{CheckKind, Circuit, Cycle, Design, Site, Wire};
use causeway_prove::{Budget, Cache, Goal, Outcome, Prover};
use causeway_source::{Code, Diagnostic};
use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};

use run::Run;

/// Later failures wait for the end, so that a design with thousands of them is not published thousands of times.
const EARLY_FAILURES: usize = 16;
/// How many wires may be simulated to explain failures in full. The rest get their place and their run.
const EXPLANATION_WORK: usize = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Acyclic,
    Constructive,
    NonConstructive,
    Unknown,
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

pub struct Findings {
    pub verdict: Verdict,
    /// The inputs that are present in each instant of a shortest failing run.
    pub witness: Option<Vec<Vec<String>>>,
    /// The names that are ⊥ at the end of that run.
    pub unsettled: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
}

/// A design as the prover sees it.
struct Scene<'a> {
    design: &'a Design,
    /// The design's circuit, with the waived loops opened.
    circuit: Cow<'a, Circuit>,
    cycles: Vec<Cycle>,
    /// The sites that lie on a cycle.
    sites: FxHashMap<Wire, &'a Site>,
}

/// `on_early` gets the failures found so far, while other goals are still open.
pub fn examine(design: &Design, cache: &Cache, budget: &Budget, on_early: &(dyn Fn(&[Diagnostic]) + Sync)) -> Findings {
    let waivers::Opened { circuit, cycles, has_waived, mut diagnostics } = waivers::open(design);
    let on_cycles: FxHashSet<Wire> = cycles.iter().flat_map(|cycle| &cycle.wires).copied().collect();
    let sites = design.sites.iter().filter(|site| on_cycles.contains(&site.wire)).map(|site| (site.wire, site));
    let scene = Scene { design, circuit, cycles, sites: sites.collect() };

    let outcomes = scene.decide(cache, budget, on_early);
    let (of_loops, of_checks) = outcomes.split_at(scene.cycles.len());
    let is_vacuous = (design.checks.iter().zip(of_checks))
        .any(|(check, outcome)| matches!((&check.kind, outcome), (CheckKind::RunLasts(_), Outcome::Holds(_))));
    diagnostics.extend(scene.describe_all(&outcomes, is_vacuous, budget));

    let witnesses = of_loops.iter().filter_map(|outcome| match outcome {
        Outcome::Fails(witness) => Some(witness),
        _ => None,
    });
    let shortest =
        witnesses.min_by_key(|witness| witness.inputs.len()).map(|witness| Run::new(&scene, witness.clone()));
    let verdict = match &shortest {
        Some(_) => Verdict::NonConstructive,
        None if of_loops.is_empty() && !has_waived => Verdict::Acyclic,
        None if !is_vacuous && of_loops.iter().all(|outcome| matches!(outcome, Outcome::Holds(_))) => {
            Verdict::Constructive
        }
        None => Verdict::Unknown,
    };
    Findings {
        verdict,
        witness: shortest.as_ref().map(Run::input_names),
        unsettled: shortest.as_ref().map(Run::unsettled_names).unwrap_or_default(),
        diagnostics,
    }
}

impl Scene<'_> {
    /// One outcome for each cycle, and then one for each check.
    fn decide(&self, cache: &Cache, budget: &Budget, on_early: &(dyn Fn(&[Diagnostic]) + Sync)) -> Vec<Outcome> {
        let checks = self.design.checks.iter().map(|check| Goal::Never(check.violated));
        let goals: Vec<Goal> = (0..self.cycles.len()).map(Goal::Settles).chain(checks).collect();
        if goals.is_empty() {
            return Vec::new();
        }
        let progress = Mutex::new((goals.len(), Vec::new()));
        Prover::new(&self.circuit, &self.cycles, cache).decide(&goals, budget, &|goal, outcome| {
            let (open, early) = &mut *progress.lock();
            *open = open.saturating_sub(1);
            if *open > 0 && early.len() < EARLY_FAILURES && matches!(outcome, Outcome::Fails(_)) {
                early.extend(self.describe(goal, outcome, true));
                on_early(&one_for_each_place(early.clone()));
            }
        })
    }

    fn describe_all(&self, outcomes: &[Outcome], is_vacuous: bool, budget: &Budget) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        let mut work = 0;
        for (goal, outcome) in outcomes.iter().enumerate().take_while(|_| !budget.is_cancelled()) {
            if !(is_vacuous && goal < self.cycles.len() && matches!(outcome, Outcome::Holds(_))) {
                diagnostics.extend(self.describe(goal, outcome, work < EXPLANATION_WORK));
            }
            if let Outcome::Fails(witness) = outcome {
                work += self.circuit.wire_count() * witness.inputs.len();
            }
        }
        one_for_each_place(diagnostics)
    }

    fn describe(&self, goal: usize, outcome: &Outcome, in_full: bool) -> Vec<Diagnostic> {
        let Some(cycle) = self.cycles.get(goal) else {
            return Vec::from_iter(self.describe_check(&self.design.checks[goal - self.cycles.len()], outcome));
        };
        match outcome {
            Outcome::Fails(witness) if in_full => self.failing_loops(cycle, witness),
            Outcome::Fails(witness) => vec![self.failing_loop_in_brief(cycle, witness)],
            Outcome::Holds(_) => vec![self.safe_loop(cycle)],
            Outcome::Unknown { safe_instants } => vec![self.undecided_loop(cycle, *safe_instants)],
            Outcome::Masked => Vec::new(),
        }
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
