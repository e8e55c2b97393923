//! Finds the statements that provably never run.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use causeway_circuit::{Lit, Simulator, Value};
use causeway_prove::{Budget, Cache, Goal, Outcome, Prover};
use causeway_source::{Code, Diagnostic, Span, guarded};
use causeway_workspace::File;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::analysis::Analysis;
use crate::findings::{Examination, JudgedDesign};
use crate::outcome::Examiner;

/// They are only hints, and most are found at once.
const TIME_LIMIT: Duration = Duration::from_secs(2);
const RANDOM_RUNS: usize = 6;
const RANDOM_INSTANTS: usize = 24;

impl Analysis {
    /// To be asked once the file's proofs are done. A statement must be dead in every unit that holds it.
    pub fn dead_code(&self, file: &Arc<File>, budget: &Budget) -> Vec<Diagnostic> {
        guarded(file.start(), || self.find_dead_code(file, budget)).unwrap_or_else(|fault| vec![*fault])
    }

    fn find_dead_code(&self, file: &Arc<File>, budget: &Budget) -> Vec<Diagnostic> {
        let mut is_dead: BTreeMap<Span, bool> = BTreeMap::new();
        for unit in self.units_around(file) {
            let outcome = unit.valid.and_then(|valid| Examiner::new(self, &valid).remembered());
            // A unit that is not understood may well run it.
            let Some(examination) = outcome.as_ref().and_then(|outcome| outcome.examination.as_deref()) else {
                return Vec::new();
            };
            let dead = dead_statements(examination, &self.workspace.cache().proofs, budget);
            for (span, _) in examination.design.control.statements.iter().filter(|(span, _)| span.file == file.id) {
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
fn dead_statements(examination: &Examination, cache: &Cache, budget: &Budget) -> Vec<Span> {
    let kept = examination.cache.get::<OnceLock<Vec<Span>>>();
    if let Some(known) = kept.get() {
        return known.clone();
    }
    // What follows a failure would run once that is mended.
    if examination.design.control.statements.is_empty()
        || !examination.results[..examination.cycles.len()].iter().all(|result| result.holds())
    {
        return Vec::new();
    }
    let judged = examination.judged();
    let has_race = examination.design.control.protocol.is_some()
        && examination.results.iter().any(|result| result.witness().is_some());
    if has_race || !judged.is_complete(&examination.results) {
        return Vec::new();
    }
    let mut starts: BTreeMap<Span, Vec<Lit>> = BTreeMap::new();
    examination.design.control.statements.iter().for_each(|&(span, start)| starts.entry(span).or_default().push(start));
    drop_those_seen_to_run(&judged, &mut starts, budget);

    let mut circuit = judged.circuit.clone().into_owned();
    let goals: Vec<Goal> = starts.values().map(|starts| Goal::Never(circuit.any(starts.iter().copied()))).collect();
    let outcomes =
        Prover::new(&circuit, &judged.cycles, cache).decide(&goals, &budget.limited_to(TIME_LIMIT), &|_, _| {});
    let dead = starts
        .into_keys()
        .zip(outcomes)
        .filter(|(_, outcome)| matches!(outcome, Outcome::Holds(_)))
        .map(|(span, _)| span)
        .collect();
    if budget.is_cancelled() { dead } else { kept.get_or_init(|| dead).clone() }
}

/// Random runs spare the prover most statements.
fn drop_those_seen_to_run(judged: &JudgedDesign, starts: &mut BTreeMap<Span, Vec<Lit>>, budget: &Budget) {
    let (mut random, fresh) = (SmallRng::seed_from_u64(0), Simulator::new(&judged.circuit));
    for odds in 1..=RANDOM_RUNS {
        let mut simulator = fresh.clone();
        for _ in (0..RANDOM_INSTANTS).take_while(|_| !budget.is_cancelled()) {
            let inputs = judged.circuit.inputs().iter().map(|_| random.random_range(0..=RANDOM_RUNS) < odds);
            simulator.react(&inputs.collect::<Vec<bool>>());
            if simulator.is_allowed() {
                starts.retain(|_, starts| starts.iter().all(|&start| simulator.value(start) != Value::One));
                simulator.clock();
            }
        }
    }
}
