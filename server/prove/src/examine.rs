//! Decides one goal, looking at as little of the circuit as will do (Sentovich).
//!
//! Most cycles settle for a local reason. So the goal is first tried in ever wider windows, whose inputs are free, and
//! only if it can fail in some state do the reachable states come into it.

use std::sync::OnceLock;

use causeway_circuit::Lit;

use crate::budget::{Attempt, Budget, Stop};
use crate::cache::EarlierProofs;
use crate::check::ShapeInvariants;
use crate::cone::{CircuitIndex, Cone, Extent};
use crate::outcome::{Bounds, Finding};
use crate::sweep::SharedSweep;
use crate::{Cache, Goal, Outcome, Proof, Witness, engines};

const WINDOW_DEPTHS: [usize; 4] = [0, 3, 12, 48];
/// In bytes. A goal whose run would take more stays unknown.
const LARGEST_WITNESS: usize = 256 << 20;

pub struct Examiner<'a> {
    pub circuit_index: CircuitIndex<'a>,
    pub cache: &'a Cache,
    facts: ShapeInvariants,
    shared_sweep: SharedSweep,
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
            shared_sweep: SharedSweep::default(),
            circuit_index,
            cache,
            earlier_proofs,
            moved_proofs: OnceLock::new(),
        }
    }

    /// Does the work that several goals are waiting for, if there is any.
    pub fn catch_up(&self, open: &[Goal], budget: &Budget) {
        self.shared_sweep.catch_up(&self.circuit_index, open, budget, self.cache);
        self.facts.catch_up(&self.circuit_index, budget, self.cache);
    }

    /// Narrows the `bounds` as it goes, for the case that time runs out.
    pub fn examine(&self, goal: Goal, budget: &Budget, bounds: &mut Bounds) -> Attempt<Verdict> {
        let whole = self.circuit_index.circuit;
        self.cache.count_goal_examined();
        let (mut has_cuts, mut of_run) = (true, None);
        budget.check()?;
        let swept = self.shared_sweep.cone(goal);
        let depths = if swept.is_some() { &[][..] } else { &WINDOW_DEPTHS };
        for extent in depths.iter().copied().map(Extent::Window).chain([Extent::Instant]) {
            if !has_cuts && (extent != Extent::Instant || whole.assumptions().is_empty()) {
                continue;
            }
            budget.check()?;
            let cone = self.circuit_index.cone(goal, extent, budget)?;
            if engines::holds_for_all_inputs(swept.as_ref().unwrap_or(&cone), &self.shared_sweep, budget, self.cache)? {
                return Ok(Verdict { outcome: Outcome::Holds(Proof::AllStates), relies_on: cone.origins.cycles });
            }
            has_cuts = cone.origins.inputs.iter().any(|&wire| !whole.operands(wire).is_empty());
            of_run = Some(cone).filter(|_| extent == Extent::Instant && whole.registers().is_empty());
        }
        let cone = of_run.map_or_else(|| self.circuit_index.cone(goal, Extent::Run, budget), Ok)?;
        Ok(match self.reachable_finding(&cone, budget, bounds)? {
            Finding::Holds(proof) => {
                Verdict { outcome: Outcome::Holds(self.whole_proof(&cone, proof)), relies_on: cone.origins.cycles }
            }
            Finding::Fails(run) => Verdict {
                outcome: Outcome::Fails(self.whole_run(&cone, &run).ok_or(Stop::Rejected)?),
                relies_on: Vec::new(),
            },
        })
    }

    fn reachable_finding(&self, cone: &Cone, budget: &Budget, bounds: &mut Bounds) -> Attempt<Finding> {
        let fingerprint = cone.fingerprint();
        let finding = match self.cache.finding(fingerprint) {
            Some(finding) => finding,
            None => {
                let earlier_proofs =
                    self.moved_proofs.get_or_init(|| self.earlier_proofs.following(self.circuit_index.matching()));
                let guesses = earlier_proofs.guesses(self.circuit_index.circuit, cone);
                let mut of_cone = Bounds { safe_instants: bounds.safe_instants, failure: None };
                let finding = engines::decide(cone, budget, self.cache, &self.facts, guesses, &mut of_cone);
                bounds.safe_instants = of_cone.safe_instants;
                let new = of_cone.failure.filter(|_| finding.is_err()).and_then(|run| self.whole_run(cone, &run));
                bounds.failure = bounds.failure.take().into_iter().chain(new).min_by_key(|run| run.inputs.len());
                let finding = finding?;
                if !matches!(&finding, Finding::Fails(run) if run.may_not_be_shortest) {
                    self.cache.keep_finding(fingerprint, finding.clone());
                }
                finding
            }
        };
        self.cache.earlier_proofs().remember(self.circuit_index.circuit, cone, &finding);
        Ok(finding)
    }

    fn whole_run(&self, cone: &Cone, run: &Witness) -> Option<Witness> {
        let whole = self.circuit_index.circuit;
        (run.inputs.len() * whole.inputs().len() <= LARGEST_WITNESS).then(|| cone.whole_run(whole, run))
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
}
