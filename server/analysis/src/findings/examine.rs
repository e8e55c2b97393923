//! From a design to its verdict and its diagnostics.

use std::borrow::Cow;
use std::sync::Arc;

use causeway_circuit::{CheckKind, Circuit, Design};
use causeway_prove::{Budget, Cache};
use causeway_source::Diagnostic;
use causeway_workspace::Verdict;
use parking_lot::Mutex;

use super::decide::Proofs;
use super::describe::{Describer, one_for_each_place};
use super::examination::Examination;
use super::goal_result::GoalResult;
use super::judged::JudgedDesign;
use super::waivers;

pub(crate) struct Findings {
    pub examination: Examination,
    pub verdict: Verdict,
    /// The inputs that are present in each instant of the shortest failing run that is known.
    pub witness: Option<Vec<Vec<String>>>,
    pub witness_may_not_be_shortest: bool,
    /// The names that are ⊥ at the end of that run, if they were asked for.
    pub unsettled: Vec<String>,
    /// What the verdict takes for granted.
    pub premises: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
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
    let (mut judged, mut diagnostics) = JudgedDesign::with_waivers(&design);
    judged.path = path;
    diagnostics.extend(design.warnings.iter().cloned());
    let is_acyclic = judged.cycles.is_empty() && matches!(judged.circuit, Cow::Borrowed(_));
    let mut found = judged.open_unknown_cells();
    let has_unknown_loop = !found.is_empty();

    let describer = Mutex::new(Describer::new(&judged, budget));
    let results = judged.decide(proofs, cache, budget, &|goal, outcome| {
        let mut describer = describer.lock();
        describer.hear(goal, outcome).inspect(|so_far| on_early(so_far));
    });
    let mut describer = describer.into_inner();
    let (of_loops, of_checks) = results.split_at(judged.cycles.len());
    let is_vacuous = (design.claims.checks.iter().zip(of_checks))
        .any(|(check, result)| matches!(check.kind, CheckKind::RunLasts(_)) && result.holds());
    found.extend(describer.describe_all(&results, is_vacuous));
    diagnostics.extend(one_for_each_place(found));

    let races =
        design.claims.checks.iter().zip(of_checks).filter(|(check, _)| matches!(check.kind, CheckKind::Races(_)));
    let deciding = || of_loops.iter().chain(races.clone().map(|(_, result)| result));
    let shortest = deciding().filter_map(GoalResult::witness).min_by_key(|witness| witness.inputs.len());
    let verdict = match &shortest {
        Some(_) => Verdict::NonConstructive,
        None if is_acyclic && deciding().all(GoalResult::holds) => Verdict::Acyclic,
        None if !is_vacuous && !has_unknown_loop && deciding().all(GoalResult::holds) => Verdict::Constructive,
        None => Verdict::Unknown,
    };
    let witness_may_not_be_shortest =
        shortest.is_some_and(|witness| deciding().any(|result| result.may_fail_before(witness.inputs.len())));
    let witness = shortest.map(|witness| judged.input_names(witness));
    let unsettled =
        shortest.filter(|_| wants_names).map(|witness| describer.run(witness).unsettled_names()).unwrap_or_default();
    drop(describer);
    let premises = if results.is_empty() { Vec::new() } else { design.claims.premises.clone() };
    let JudgedDesign { circuit, cycles, .. } = judged;
    let opened = if let Cow::Owned(opened) = circuit { Some(opened) } else { None };
    Findings {
        examination: Examination::new(design, opened, cycles, results),
        verdict,
        witness,
        witness_may_not_be_shortest,
        unsettled,
        premises,
        diagnostics,
    }
}

/// The circuit that is judged. It is an error if a loop passes through an unknown cell.
pub fn judged_circuit(design: &Design) -> Result<Cow<'_, Circuit>, Vec<Diagnostic>> {
    let (mut judged, _) = JudgedDesign::with_waivers(design);
    let unknown_loops = judged.open_unknown_cells();
    if unknown_loops.is_empty() { Ok(judged.circuit) } else { Err(unknown_loops) }
}

impl<'a> JudgedDesign<'a> {
    fn with_waivers(design: &'a Design) -> (JudgedDesign<'a>, Vec<Diagnostic>) {
        let waivers::Opened { circuit, cycles, diagnostics } = waivers::open(design);
        (JudgedDesign::new(design, circuit, cycles), diagnostics)
    }
}
