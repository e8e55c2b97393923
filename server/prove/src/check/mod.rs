//! Checks hints and proofs. Each question goes to a fresh varisat instance, and nothing here trusts an engine.

mod cut;
mod hints;
mod merges;
mod neighbourhood;
mod shape_invariants;

use causeway_circuit::Lit;
use causeway_source::on_all_cores;

use crate::budget::{Attempt, Budget};
use crate::cone::Cone;
use crate::sat::{Bit, Problem, Start, Unrolling, Varisat};
use crate::simulate::{Sampled, sample_instant};
use crate::state_set::StateSet;
use crate::{Cache, Proof, Witness};
pub use cut::is_locally_equal;
pub use hints::proved_hints;
pub use merges::{MergedInstant, When, confirms_merges};
pub use shape_invariants::ShapeInvariants;
#[cfg(test)]
pub use shape_invariants::whole_shape_holds;

/// In wires.
const WORTH_A_THREAD: usize = 2000;

type Runs<'a> = Unrolling<'a, Varisat>;

/// Whether a cone without registers never fails.
fn holds_for_all_inputs(cone: &Cone, budget: &Budget, cache: &Cache) -> Attempt<bool> {
    holds_by_sampling_or(cone, budget, cache, || confirms(&Problem::new(cone, budget, cache), &[], &Proof::AllStates))
}

/// The same, where `decide` is asked if neither simulation nor the cache can tell.
pub fn holds_by_sampling_or(
    cone: &Cone,
    budget: &Budget,
    cache: &Cache,
    decide: impl FnOnce() -> Attempt<bool>,
) -> Attempt<bool> {
    match sample_instant(cone, budget)? {
        Sampled::CanFail => Ok(false),
        Sampled::CannotFail => Ok(true),
        Sampled::Undecided => cache.decide_once(cone.fingerprint(), decide),
    }
}

/// Whether `proof` shows that the goal never fails, given `facts` that hold in every reachable state.
pub fn confirms(problem: &Problem, facts: &[Lit], proof: &Proof) -> Attempt<bool> {
    match proof {
        Proof::AllStates => Ok(!can_fail(Runs::new(problem, Start::Anywhere))?),
        Proof::Invariant(clauses) => confirms_invariant(problem, facts, clauses),
        Proof::Induction { depth } => confirms_induction(problem, facts, *depth),
        // These do not hold their evidence. It goes to `objection_to` and `confirms_merges`.
        Proof::ReachableStates | Proof::Correspondence => Ok(false),
    }
}

/// A run that starts outside the set, or else one that starts inside and fails at once or leaves it in one step.
pub fn objection_to(problem: &Problem, states: &StateSet) -> Attempt<Option<Witness>> {
    let is_inside = |runs: &mut Runs| {
        let (last, mut below) = (runs.instant_count() - 1, vec![Bit::FALSE, Bit::TRUE]);
        for level in states.levels.iter().rev() {
            let tested = runs.register(last, problem.cone.circuit.registers()[level.register].wire.lit());
            let choose =
                |node: &[u32; 2]| runs.formula.choose(tested, below[node[1] as usize], below[node[0] as usize]);
            below = level.nodes.iter().map(choose).collect();
        }
        below[0]
    };
    let mut start = Runs::new(problem, Start::Initial);
    let holds = is_inside(&mut start);
    if can_break(&mut start, &[holds])? {
        return Ok(Some(start.run()));
    }
    for takes_a_step in [false, true] {
        let mut runs = Runs::new(problem, Start::Anywhere);
        let holds = is_inside(&mut runs);
        runs.formula.require(&[holds]);
        let wanted = if takes_a_step { runs.extend().map(|()| is_inside(&mut runs))? } else { !runs.failure()? };
        if can_break(&mut runs, &[wanted])? {
            return Ok(Some(runs.run()));
        }
    }
    Ok(None)
}

fn confirms_invariant(problem: &Problem, facts: &[Lit], clauses: &[Vec<Lit>]) -> Attempt<bool> {
    let inside = || -> Attempt<Runs> {
        let mut runs = Runs::new(problem, Start::Anywhere);
        runs.fix(clauses.iter().filter(|clause| clause.len() == 1).flatten().copied());
        runs.restrict(facts)?;
        for clause in clauses {
            let clause: Vec<Bit> = clause.iter().map(|&lit| runs.register(0, lit)).collect();
            runs.formula.require(&clause);
        }
        Ok(runs)
    };
    let can_end_outside = |mut runs: Runs| {
        let last = runs.instant_count() - 1;
        let mut holding = Vec::new();
        for clause in clauses {
            let clause: Vec<Bit> = clause.iter().map(|&lit| runs.register(last, lit)).collect();
            holding.push(runs.formula.any(clause));
        }
        can_break(&mut runs, &holding)
    };
    let can_leave = || {
        let mut step = inside()?;
        step.extend()?;
        can_end_outside(step)
    };
    if can_end_outside(Runs::new(problem, Start::Initial))? {
        return Ok(false);
    }
    if clauses.is_empty() || problem.cone.circuit.wire_count() < WORTH_A_THREAD {
        return Ok(!can_fail(inside()?)? && (clauses.is_empty() || !can_leave()?));
    }
    let objections: [&(dyn Fn() -> Attempt<bool> + Sync); 2] = [&|| can_fail(inside()?), &can_leave];
    on_all_cores(&objections, |stands| stands()).into_iter().try_fold(true, |holds, stands| Ok(holds && !stands?))
}

fn confirms_induction(problem: &Problem, facts: &[Lit], depth: usize) -> Attempt<bool> {
    for length in 0..depth {
        if can_fail(after_good_instants(problem, facts, Start::Initial, length)?)? {
            return Ok(false);
        }
    }
    Ok(!can_fail(after_good_instants(problem, facts, Start::Anywhere, depth)?)?)
}

fn after_good_instants<'a>(problem: &'a Problem, facts: &[Lit], start: Start, count: usize) -> Attempt<Runs<'a>> {
    let mut runs = Runs::new(problem, start);
    runs.restrict(facts)?;
    for _ in 0..count {
        let failure = runs.failure()?;
        runs.formula.require(&[!failure]);
        runs.extend()?;
        runs.restrict(facts)?;
    }
    Ok(runs)
}

fn can_fail(mut runs: Runs) -> Attempt<bool> {
    let failure = runs.failure()?;
    can_break(&mut runs, &[!failure])
}

fn can_break(runs: &mut Runs, conditions: &[Bit]) -> Attempt<bool> {
    if conditions.iter().all(|&condition| condition == Bit::TRUE) {
        return Ok(false);
    }
    runs.formula.require(&conditions.iter().map(|&condition| !condition).collect::<Vec<Bit>>());
    runs.solve(&[])
}
