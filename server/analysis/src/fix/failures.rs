//! The places of the loops that fail, at which a fix must act.

use std::collections::BTreeSet;

use causeway_circuit::{Cycle, Role};
use causeway_prove::{Outcome as Answer, Witness};
use causeway_source::Span;

use super::proposal::Declined;
use crate::findings::{GoalResult, JudgedDesign, Run, knots};

/// The tests and reads of a loop that fails.
pub struct Failure {
    /// Those of its whole cycle.
    pub places: BTreeSet<Span>,
    /// Those of each set of them that wait only for each other.
    pub knots: Vec<BTreeSet<Span>>,
}

/// The loops that fail. It is an error if one is not decided and `must_know` cares about its places.
pub fn failures(
    judged: &JudgedDesign,
    results: &[GoalResult],
    must_know: impl Fn(&BTreeSet<Span>) -> bool,
) -> Result<Vec<Failure>, Declined> {
    let readers = |cycle: &Cycle| -> BTreeSet<Span> {
        judged
            .sites_on(cycle)
            .filter(|site| matches!(site.role, Role::Test(_) | Role::Read | Role::Drive))
            .map(|site| site.span)
            .collect()
    };
    let mut failing: Vec<(&Witness, &Cycle)> = Vec::new();
    for (cycle, result) in judged.cycles.iter().zip(results) {
        match result {
            GoalResult::Prover(Answer::Fails(witness)) => failing.push((witness, cycle)),
            GoalResult::Prover(Answer::Unknown { .. }) | GoalResult::RestsOnCell(_) | GoalResult::BeyondCut(_)
                if must_know(&readers(cycle)) =>
            {
                return Err("a loop was not decided; the `timeout` setting allows more time".to_owned());
            }
            _ => {}
        }
    }
    failing.sort_by_key(|(witness, _)| (witness.inputs.len(), &witness.inputs, &witness.initial_state));
    let mut found = Vec::new();
    for alike in failing.chunk_by(|(one, _), (next, _)| one == next) {
        let run = Run::new(judged, alike[0].0.clone());
        found.extend(alike.iter().map(|(_, cycle)| Failure {
            places: readers(cycle),
            knots: knots(&run, cycle).iter().map(readers).collect(),
        }));
    }
    Ok(found)
}
