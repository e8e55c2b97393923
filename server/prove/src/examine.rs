//! Decides one goal, looking at as little of the circuit as will do (Sentovich).
//!
//! Most cycles settle for a local reason. So the goal is first tried in ever wider windows, whose inputs are free, and
//! only if it can fail in some state do the reachable states come into it.

use std::sync::OnceLock;

use causeway_circuit::Lit;

use crate::budget::{Attempt, Budget};
use crate::cache::{EarlierProofs, input_positions};
use crate::check::ShapeInvariants;
use crate::cone::{CircuitIndex, Cone, Extent};
use crate::outcome::Finding;
use crate::{Cache, Goal, Outcome, Proof, Witness, check, engines};

const WINDOW_DEPTHS: [usize; 4] = [0, 3, 12, 48];

pub struct Examiner<'a> {
    pub circuit_index: CircuitIndex<'a>,
    pub cache: &'a Cache,
    facts: ShapeInvariants,
    /// As it was before this circuit, so that no goal is affected by how far the others have got.
    earlier_proofs: EarlierProofs,
    /// The same, with the registers where they are now.
    moved_proofs: OnceLock<EarlierProofs>,
}

pub struct Verdict {
    /// `Holds` or `Fails`.
    pub outcome: Outcome,
    /// The cycles in the logic of the proof. It says nothing of the runs in which they fail.
    pub relies_on: Vec<usize>,
}

impl<'a> Examiner<'a> {
    pub fn new(circuit_index: CircuitIndex<'a>, cache: &'a Cache) -> Examiner<'a> {
        let earlier_proofs = cache.earlier_proofs().clone();
        Examiner {
            facts: ShapeInvariants::new(&circuit_index),
            circuit_index,
            cache,
            earlier_proofs,
            moved_proofs: OnceLock::new(),
        }
    }

    /// Does the work that several goals are waiting for, if there is any.
    pub fn catch_up(&self, budget: &Budget) {
        self.facts.catch_up(&self.circuit_index, budget, self.cache);
    }

    /// Raises `safe_instants` as it goes, for the case that time runs out.
    pub fn examine(&self, goal: Goal, budget: &Budget, safe_instants: &mut usize) -> Attempt<Verdict> {
        let whole = self.circuit_index.circuit;
        self.cache.count_goal_examined();
        let (mut has_cuts, mut of_run) = (true, None);
        for extent in WINDOW_DEPTHS.map(Extent::Window).into_iter().chain([Extent::Instant]) {
            if !has_cuts && (extent != Extent::Instant || whole.assumptions().is_empty()) {
                continue;
            }
            budget.check()?;
            let cone = self.circuit_index.cone(goal, extent, budget)?;
            if check::holds_for_all_inputs(&cone, budget, self.cache)? {
                return Ok(Verdict { outcome: Outcome::Holds(Proof::AllStates), relies_on: cone.origins.cycles });
            }
            has_cuts = cone.origins.inputs.iter().any(|&wire| !whole.operands(wire).is_empty());
            of_run = Some(cone).filter(|_| extent == Extent::Instant && whole.registers().is_empty());
        }
        let cone = of_run.map_or_else(|| self.circuit_index.cone(goal, Extent::Run, budget), Ok)?;
        Ok(match self.reachable_finding(&cone, budget, safe_instants)? {
            Finding::Holds(proof) => {
                Verdict { outcome: Outcome::Holds(self.whole_proof(&cone, proof)), relies_on: cone.origins.cycles }
            }
            Finding::Fails(run) => {
                Verdict { outcome: Outcome::Fails(self.whole_run(&cone, &run)), relies_on: Vec::new() }
            }
        })
    }

    fn reachable_finding(&self, cone: &Cone, budget: &Budget, safe_instants: &mut usize) -> Attempt<Finding> {
        let fingerprint = cone.fingerprint();
        let finding = match self.cache.finding(fingerprint) {
            Some(finding) => finding,
            None => {
                let earlier_proofs =
                    self.moved_proofs.get_or_init(|| self.earlier_proofs.following(self.circuit_index.matching()));
                let guesses = earlier_proofs.guesses(self.circuit_index.circuit, cone);
                let finding = engines::decide(cone, budget, self.cache, &self.facts, guesses, safe_instants)?;
                self.cache.keep_finding(fingerprint, finding.clone());
                finding
            }
        };
        self.cache.earlier_proofs().remember(self.circuit_index.circuit, cone, &finding);
        Ok(finding)
    }

    fn whole_proof(&self, cone: &Cone, mut proof: Proof) -> Proof {
        if let Proof::Invariant(clauses) = &mut proof {
            let registers = self.circuit_index.circuit.registers();
            let original = |lit: Lit| Some(registers[cone.origins.registers[cone.register_of(lit)?]].wire.lit());
            for lit in clauses.iter_mut().flatten() {
                *lit = original(*lit).map_or(*lit, |original| original.negate_if(lit.is_negated()));
            }
        }
        proof
    }

    /// What is free outside the cone is 0.
    fn whole_run(&self, cone: &Cone, run: &Witness) -> Witness {
        let whole = self.circuit_index.circuit;
        let spread = |mut row: Vec<bool>, positions: &[usize], values: &[bool]| {
            positions.iter().zip(values).for_each(|(&position, &value)| row[position] = value);
            row
        };
        let initial = whole.registers().iter().map(|register| register.initial == Some(true)).collect();
        let positions = input_positions(whole, cone);
        Witness {
            initial_state: spread(initial, &cone.origins.registers, &run.initial_state),
            inputs: run.inputs.iter().map(|row| spread(vec![false; whole.inputs().len()], &positions, row)).collect(),
        }
    }
}
