//! One pass over the wires, which proves or refutes each candidate.

use causeway_circuit::{Lit, Wire};
use rand::{Rng, RngCore};

use super::classes::{Classes, evaluate, word_of};
use crate::budget::{Attempt, Stop};
use crate::check::{MergedInstant, When, is_locally_equal};
use crate::cone::Merges;
use crate::sat::{Batsat, LazyLogic, Problem};
use crate::simulate::in_every_lane;

/// A solver that has answered this many queries is dropped, with the logic that later ones would not need.
const QUERIES_PER_SOLVER: usize = 200;
/// How far a counterexample is followed, since the states after it refute more.
const INSTANTS_FOLLOWED: usize = 4;

pub struct Pass {
    pub proved: Merges,
    /// Those whose query reached the limit of conflicts.
    pub undecided: Vec<Wire>,
    pub has_refuted: bool,
}

/// Splits the `classes` by each counterexample. After a step, what is proved rests on the classes as they were before.
pub fn sweep(problem: &Problem, classes: &mut Classes, when: When, conflicts: usize) -> Attempt<Pass> {
    let Problem { cone, budget, cache, .. } = *problem;
    let mut instant = MergedInstant::new(cone, &classes.merges, when, budget)?;
    let mut pass = Pass { proved: Merges::none(cone), undecided: Vec::new(), has_refuted: false };
    let (mut solver, mut queries) = (None, 0);
    for wire in cone.circuit.wires() {
        budget.check_at(wire.index())?;
        let mut copy = instant.build(wire);
        while let Some(candidate) = classes.merges.get(wire) {
            let other = instant.copy_of(candidate);
            if copy != other && !is_locally_equal(&instant.logic, copy, other, budget)? {
                budget.check()?;
                cache.count_solver_call();
                queries += 1;
                solver = solver.filter(|_| queries % QUERIES_PER_SOLVER != 0);
                let solver = solver.get_or_insert_with(|| instant.solver::<Batsat>(budget));
                solver.formula.solver.limit_conflicts(conflicts);
                match solver.can_differ(&instant.logic, &[(copy, other)]) {
                    Ok(false) => {}
                    Ok(true) => {
                        let sources = counterexample(&instant, solver, classes);
                        let instants = if cone.circuit.registers().is_empty() { 1 } else { INSTANTS_FOLLOWED };
                        classes.simulate(&|wire| Some(word_of(&sources, instant.source(wire))), instants, budget)?;
                        pass.has_refuted = true;
                        if classes.merges.get(wire) == Some(candidate) {
                            return Err(Stop::Rejected);
                        }
                        continue;
                    }
                    Err(_) => {
                        budget.check()?;
                        pass.undecided.push(wire);
                        break;
                    }
                }
            }
            pass.proved.set(wire, candidate);
            copy = other;
            break;
        }
        instant.keep(copy);
    }
    Ok(pass)
}

/// The model in the first lane, and in the others its neighbours, as far as they keep to the premises.
fn counterexample(instant: &MergedInstant, solver: &LazyLogic<Batsat>, classes: &mut Classes) -> Vec<u64> {
    let (logic, random, mut values) = (&instant.logic, &mut classes.random, Vec::new());
    let known = |wire: &Wire| solver.value(wire.lit());
    let known_count = logic.inputs().iter().filter_map(known).count();
    evaluate(logic, instant.wires_before_gates, &mut values, |wire| match known(&wire) {
        Some(value) => {
            in_every_lane(value) ^ u64::checked_shl(1, random.random_range(1..known_count.max(64)) as u32).unwrap_or(0)
        }
        None => random.next_u64(),
    });
    let differing = |&(left, right): &(Lit, Lit)| word_of(&values, left) ^ word_of(&values, right);
    let invalid = instant.premises.iter().map(differing).fold(0, |any, lanes| any | lanes);
    values.iter().map(|word| word & !invalid | in_every_lane(word & 1 == 1) & invalid).collect()
}
