//! Turns results into diagnostics, at a cost that stays in proportion when thousands of loops fail.

use causeway_circuit::{Cycle, Dialect};
use causeway_prove::{Budget, Outcome, Proof, Witness};
use causeway_source::{Code, Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::goal_result::GoalResult;
use super::judged::JudgedDesign;
use super::knots::knots;
use super::run::Run;

/// Later failures wait for the end, so that a design with thousands of them is not published thousands of times.
const EARLY_FAILURES: usize = 16;
/// How many wires may be simulated to explain failures in full. The rest get their place and their run.
const EXPLANATION_WORK: usize = 20_000_000;

pub(super) struct Describer<'a> {
    judged: &'a JudgedDesign<'a>,
    budget: &'a Budget,
    /// Failing loops often share their witness.
    last_run: Option<Run<'a>>,
    /// What was said of a failing goal while others were open, and the wires that were simulated for it.
    early: FxHashMap<usize, (Vec<Diagnostic>, usize)>,
    open_goals: usize,
}

impl<'a> Describer<'a> {
    pub fn new(judged: &'a JudgedDesign<'a>, budget: &'a Budget) -> Describer<'a> {
        Describer {
            judged,
            budget,
            last_run: None,
            early: FxHashMap::default(),
            open_goals: judged.cycles.len() + judged.design.claims.checks.len(),
        }
    }

    /// All the failures so far, if this is a new one that is worth telling before the end.
    pub fn hear(&mut self, goal: usize, outcome: &Outcome) -> Option<Vec<Diagnostic>> {
        self.open_goals = self.open_goals.saturating_sub(1);
        if self.open_goals == 0 || self.early.len() >= EARLY_FAILURES || !matches!(outcome, Outcome::Fails(_)) {
            return None;
        }
        let described = self.describe(goal, &GoalResult::Prover(outcome.clone()), true);
        self.early.insert(goal, described);
        Some(one_for_each_place(self.early.values().flat_map(|(diagnostics, _)| diagnostics).cloned().collect()))
    }

    /// What is said does not depend on the order in which the goals were decided.
    pub fn describe_all(&mut self, results: &[GoalResult], is_vacuous: bool) -> Vec<Diagnostic> {
        let Describer { judged, budget, .. } = *self;
        let mut goals: Vec<usize> = (0..results.len()).collect();
        goals.retain(|&goal| !(is_vacuous && goal < judged.cycles.len() && results[goal].holds()));
        goals.sort_by_key(|&goal| {
            results[goal].witness().map(|witness| (witness.inputs.len(), &witness.inputs, &witness.initial_state))
        });
        let (mut diagnostics, mut work, mut last_witness) = (Vec::new(), 0, None);
        let mut failing_places = FxHashSet::default();
        for goal in goals.into_iter().take_while(|_| !budget.is_cancelled()) {
            let (result, in_full) = (&results[goal], work < EXPLANATION_WORK);
            let (found, variations) = match self.early.remove(&goal).filter(|_| in_full) {
                _ if in_full && self.fails_only_at(&failing_places, goal, result) => (Vec::new(), 0),
                Some(early) => early,
                None => self.describe(goal, result, in_full),
            };
            failing_places
                .extend(found.iter().filter(|found| found.code == Code::NonConstructive).map(|found| found.span));
            diagnostics.extend(found);
            let replays = if std::mem::replace(&mut last_witness, result.witness()) == result.witness() {
                None
            } else {
                result.instants()
            };
            work += variations + judged.circuit.wire_count() * replays.unwrap_or(0);
        }
        diagnostics
    }

    pub fn run(&mut self, witness: &Witness) -> &mut Run<'a> {
        let run = self.last_run.get_or_insert_with(|| Run::new(self.judged, witness.clone()));
        if run.witness != *witness {
            run.witness.initial_state.clone_from(&witness.initial_state);
            run.witness.may_not_be_shortest = witness.may_not_be_shortest;
            run.adopt(witness.inputs.clone());
        }
        run
    }

    /// Whether a loop of a program is only another incarnation of those that are reported at `places`.
    fn fails_only_at(&mut self, places: &FxHashSet<Span>, goal: usize, result: &GoalResult) -> bool {
        let judged = self.judged;
        let may_be = !places.is_empty() && judged.design.dialect() == Dialect::Program;
        let Some((cycle, witness)) = judged.cycles.get(goal).zip(result.witness()).filter(|_| may_be) else {
            return false;
        };
        let run = &*self.run(witness);
        let is_known =
            |knot: &Cycle| judged.closing_site(knot, Some(run)).is_some_and(|site| places.contains(&site.span));
        let knots = knots(run, cycle);
        !knots.is_empty() && knots.iter().all(is_known)
    }

    fn describe(&mut self, goal: usize, result: &GoalResult, in_full: bool) -> (Vec<Diagnostic>, usize) {
        let (judged, mut work) = (self.judged, 0);
        let mut diagnostics = match (judged.cycles.get(goal), result) {
            (_, GoalResult::RestsOnCell(cell)) => {
                vec![judged.resting_on_cell(goal, &judged.design.nets.unknown_outputs[*cell])]
            }
            (_, GoalResult::BeyondCut(cut)) => Vec::from_iter(judged.beyond_the_cut(goal, *cut)),
            (Some(cycle), GoalResult::Prover(Outcome::Fails(witness))) if in_full => {
                let run = self.run(witness);
                let before = run.work;
                let diagnostics = judged.failing_loops(cycle, run);
                work = run.work - before;
                diagnostics
            }
            (Some(cycle), _) => Vec::from_iter(judged.in_brief(cycle, result)),
            (None, GoalResult::Prover(outcome)) => {
                Vec::from_iter(judged.describe_check(&judged.design.claims.checks[goal - judged.cycles.len()], outcome))
            }
            (None, GoalResult::Unobserved) => Vec::new(),
        };
        if !matches!(result, GoalResult::Prover(Outcome::Holds(Proof::AllStates))) {
            let premises = judged.design.claims.premises.iter().map(|premise| format!("it is assumed that {premise}"));
            diagnostics.iter_mut().for_each(|diagnostic| diagnostic.notes.extend(premises.clone()));
        }
        (diagnostics, work)
    }
}

impl JudgedDesign<'_> {
    fn in_brief(&self, cycle: &Cycle, result: &GoalResult) -> Option<Diagnostic> {
        match result {
            GoalResult::Unobserved => Some(self.unobserved_loop(cycle)),
            GoalResult::Prover(Outcome::Fails(witness)) => Some(self.failing_loop_in_brief(cycle, witness)),
            GoalResult::Prover(Outcome::Holds(_)) => Some(self.safe_loop(cycle)),
            GoalResult::Prover(Outcome::Unknown { safe_instants }) => Some(self.undecided_loop(cycle, *safe_instants)),
            GoalResult::Prover(Outcome::Masked) | GoalResult::RestsOnCell(_) | GoalResult::BeyondCut(_) => None,
        }
    }
}

/// One loop in the text is many in the circuit, one for each instance and incarnation. The gravest and earliest speaks.
pub(super) fn one_for_each_place(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.witness.as_ref().map(Vec::len)));
    let mut seen = FxHashSet::default();
    diagnostics.retain(|diagnostic| {
        let is_of_loop = matches!(diagnostic.code, Code::NonConstructive | Code::Undecided | Code::CyclicConstructive);
        seen.insert((diagnostic.span, (!is_of_loop).then_some(diagnostic.code)))
    });
    diagnostics
}
