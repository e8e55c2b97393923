//! Finds the statements that provably never run.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use causeway_circuit::{Lit, Simulator, Value};
use causeway_prove::{Budget, Cache, Goal, Outcome, Prover};
use causeway_source::{Code, Diagnostic, Span};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::findings::{Analysis, Scene};
use crate::guard::guarded;
use crate::{File, Snapshot};

/// They are only hints, and most are found at once.
const TIME_LIMIT: Duration = Duration::from_secs(2);
const RANDOM_RUNS: usize = 6;
const RANDOM_INSTANTS: usize = 24;

impl Snapshot {
    /// To be asked once the file's proofs are done. A statement must be dead in every unit that holds it.
    pub fn dead_code(&self, file: &Arc<File>, budget: &Budget) -> Vec<Diagnostic> {
        guarded(file.start(), || self.find_dead_code(file, budget)).unwrap_or_else(|fault| vec![*fault])
    }

    fn find_dead_code(&self, file: &Arc<File>, budget: &Budget) -> Vec<Diagnostic> {
        let mut is_dead: BTreeMap<Span, bool> = BTreeMap::new();
        for subject in self.plan(std::slice::from_ref(file)).subjects.into_iter().chain(self.plan_users(file).subjects)
        {
            let outcome = subject.recipe.and_then(|recipe| self.remembered_outcome(subject.span, &recipe));
            // A unit that is not understood may well run it.
            let Some(analysis) = outcome.as_ref().and_then(|outcome| outcome.analysis.as_deref()) else {
                return Vec::new();
            };
            let dead = dead_statements(analysis, &self.workspace.store.proofs, budget);
            for (span, _) in analysis.design.statements.iter().filter(|(span, _)| span.file == file.id) {
                *is_dead.entry(*span).or_insert(true) &= dead.binary_search(span).is_ok();
            }
        }
        let mut spans: Vec<Span> = is_dead.into_iter().filter(|(_, is_dead)| *is_dead).map(|(span, _)| span).collect();
        spans.sort_by_key(|span| (span.start, std::cmp::Reverse(span.end)));
        spans.dedup_by(|inner, outer| outer.contains(*inner));
        spans
            .into_iter()
            .map(|span| Diagnostic::new(Code::DeadCode, span, "this never runs, whatever the inputs"))
            .collect()
    }
}

/// In order.
fn dead_statements(analysis: &Analysis, cache: &Cache, budget: &Budget) -> Vec<Span> {
    if let Some(known) = analysis.dead_statements.get() {
        return known.clone();
    }
    // What follows a failure would run once that is mended.
    if analysis.design.statements.is_empty()
        || !analysis.rulings[..analysis.cycles.len()].iter().all(|ruling| ruling.holds())
    {
        return Vec::new();
    }
    let scene = analysis.scene();
    let has_race =
        analysis.design.protocol.is_some() && analysis.rulings.iter().any(|ruling| ruling.witness().is_some());
    if has_race || !scene.is_complete(&analysis.rulings) {
        return Vec::new();
    }
    let mut starts: BTreeMap<Span, Vec<Lit>> = BTreeMap::new();
    analysis.design.statements.iter().for_each(|&(span, start)| starts.entry(span).or_default().push(start));
    drop_those_seen_to_run(&scene, &mut starts, budget);

    let mut circuit = scene.circuit.clone().into_owned();
    let goals: Vec<Goal> = starts.values().map(|starts| Goal::Never(circuit.any(starts.iter().copied()))).collect();
    let outcomes =
        Prover::new(&circuit, &scene.cycles, cache).decide(&goals, &budget.limited_to(TIME_LIMIT), &|_, _| {});
    let dead = starts
        .into_keys()
        .zip(outcomes)
        .filter(|(_, outcome)| matches!(outcome, Outcome::Holds(_)))
        .map(|(span, _)| span)
        .collect();
    if budget.is_cancelled() { dead } else { analysis.dead_statements.get_or_init(|| dead).clone() }
}

/// Random runs spare the prover most statements.
fn drop_those_seen_to_run(scene: &Scene, starts: &mut BTreeMap<Span, Vec<Lit>>, budget: &Budget) {
    let (mut random, fresh) = (SmallRng::seed_from_u64(0), Simulator::new(&scene.circuit));
    for odds in 1..=RANDOM_RUNS {
        let mut simulator = fresh.clone();
        for _ in (0..RANDOM_INSTANTS).take_while(|_| !budget.is_cancelled()) {
            let inputs = scene.circuit.inputs().iter().map(|_| random.random_range(0..=RANDOM_RUNS) < odds);
            simulator.react(&inputs.collect::<Vec<bool>>());
            if simulator.is_allowed() {
                starts.retain(|_, starts| starts.iter().all(|&start| simulator.value(start) != Value::One));
                simulator.clock();
            }
        }
    }
}
