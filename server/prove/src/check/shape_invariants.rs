//! Chooses between proving the state shape for each cone and proving it once for the whole circuit.
//!
//! A goal with a small cone should not pay for the whole circuit, but hundreds of goals with large cones should not
//! each prove the same thing. So cones prove their own hints until they have used up an allowance. The others then wait
//! for one attempt at the whole shape, which implies the hints of every cone. That attempt cuts the cycles open and may
//! fail for it, so it is put off longer where there are any.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use causeway_circuit::Lit;

use crate::budget::{Attempt, Budget, Stop};
use crate::cone::CircuitIndex;
use crate::sat::Problem;
use crate::{Cache, check};

pub struct ShapeInvariants {
    /// In wires of the cones that prove their own hints.
    allowance: usize,
    spent: AtomicUsize,
    whole_shape_holds: OnceLock<bool>,
}

impl ShapeInvariants {
    pub fn new(circuit_index: &CircuitIndex) -> ShapeInvariants {
        let whole = circuit_index.circuit.wire_count();
        let allowance = if circuit_index.cycles.is_empty() { whole / 4 } else { 2 * whole };
        ShapeInvariants { allowance, spent: AtomicUsize::new(0), whole_shape_holds: OnceLock::new() }
    }

    /// Hints that hold in every reachable state. It stops if the goal should wait for [`ShapeInvariants::catch_up`].
    pub fn of(&self, problem: &Problem) -> Attempt<Vec<Lit>> {
        let (hints, cost) = (&problem.cone.hints, problem.cone.circuit.wire_count());
        match self.whole_shape_holds.get() {
            _ if hints.is_empty() => Ok(Vec::new()),
            Some(true) => Ok(hints.clone()),
            None if self.spent.fetch_add(cost, Ordering::Relaxed) > self.allowance => Err(Stop::Exhausted),
            _ => check::proved_hints(problem),
        }
    }

    /// Makes the attempt at the whole shape, if it is due.
    pub fn catch_up(&self, circuit_index: &CircuitIndex, budget: &Budget, cache: &Cache) {
        if self.spent.load(Ordering::Relaxed) > self.allowance {
            self.whole_shape_holds.get_or_init(|| whole_shape_holds(circuit_index, budget, cache) == Ok(true));
        }
    }
}

pub fn whole_shape_holds(circuit_index: &CircuitIndex, budget: &Budget, cache: &Cache) -> Attempt<bool> {
    let cone = circuit_index.state_cone(budget)?;
    cache.decide_once(cone.fingerprint(), || {
        Ok(check::proved_hints(&Problem::new(&cone, budget, cache))?.len() == cone.hints.len())
    })
}
