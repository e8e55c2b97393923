//! The latest witnesses and invariants, to be tried first when an edit has changed a cone.
//!
//! They name inputs and registers by their positions in the whole circuit, and invariants follow the registers that an
//! edit has moved. If the positions are wrong, or the circuit is another one altogether, the guess merely fails its check.

use std::collections::VecDeque;
use std::sync::Arc;

use causeway_circuit::{Circuit, Lit};
use rustc_hash::FxHashMap;

use crate::cone::{Cone, RegisterMatching};
use crate::outcome::Finding;
use crate::{Proof, Witness};

const KEPT: usize = 4;

/// What held before an edit, in terms of the cone. Any of it may be wrong now.
#[derive(Default)]
pub struct Guesses {
    pub runs: Vec<Witness>,
    pub proofs: Vec<Proof>,
}

#[derive(Clone, Default)]
pub struct EarlierProofs {
    runs: VecDeque<Arc<Run>>,
    invariants: VecDeque<(RegisterMatching, Arc<Invariant>)>,
}

/// The registers that start at 1, and the inputs that are 1 in each instant. Sorted.
#[derive(PartialEq)]
struct Run {
    registers: Vec<usize>,
    inputs: Vec<Vec<usize>>,
}

/// Each literal is a register and whether it is negated.
type Invariant = Vec<Vec<(usize, bool)>>;

impl EarlierProofs {
    pub fn remember(&mut self, whole: &Circuit, cone: &Cone, finding: &Finding) {
        match finding {
            // Simulation finds a failure of the first instant again at less cost.
            Finding::Fails(run) if run.inputs.len() > 1 => {
                let positions = cone.input_positions(whole);
                let inputs = run.inputs.iter().map(|values| ones(&positions, values)).collect();
                let run = Arc::new(Run { registers: ones(&cone.origins.registers, &run.initial_state), inputs });
                keep(&mut self.runs, run, PartialEq::eq);
            }
            Finding::Holds(Proof::Invariant(clauses)) if !clauses.is_empty() => {
                let literal = |&lit: &Lit| Some((cone.origins.registers[cone.register_of(lit)?], lit.is_negated()));
                let clauses = clauses.iter().map(|clause| clause.iter().filter_map(literal).collect()).collect();
                let invariant = (cone.origins.matching.clone(), Arc::new(clauses));
                keep(&mut self.invariants, invariant, |(_, old), (_, new)| old == new);
            }
            _ => {}
        }
    }

    /// The same, in terms of a later version of the circuit. A clause about a register that is gone is left out.
    pub fn following(&self, later: &RegisterMatching) -> EarlierProofs {
        let follow = |(matching, clauses): &(RegisterMatching, Arc<Invariant>)| {
            let moved = matching.moves_to(later);
            let literal = |&(position, is_negated): &(usize, bool)| Some((moved(position)?, is_negated));
            (
                later.clone(),
                Arc::new(clauses.iter().filter_map(|clause| clause.iter().map(literal).collect()).collect()),
            )
        };
        EarlierProofs { runs: self.runs.clone(), invariants: self.invariants.iter().map(follow).collect() }
    }

    pub fn guesses(&self, whole: &Circuit, cone: &Cone) -> Guesses {
        let (inputs, registers) = (cone.input_positions(whole), &cone.origins.registers);
        let values =
            |positions: &[usize], ones: &[usize]| positions.iter().map(|at| ones.binary_search(at).is_ok()).collect();
        let run = |run: &Arc<Run>| {
            Witness::new(
                values(registers, &run.registers),
                run.inputs.iter().map(|ones| values(&inputs, ones)).collect(),
            )
        };
        let wires: FxHashMap<usize, Lit> =
            registers.iter().zip(cone.circuit.registers()).map(|(&at, register)| (at, register.wire.lit())).collect();
        let literal = |&(position, is_negated): &(usize, bool)| Some(wires.get(&position)?.negate_if(is_negated));
        let proof = |(_, clauses): &(RegisterMatching, Arc<Invariant>)| {
            clauses
                .iter()
                .map(|clause| clause.iter().map(literal).collect())
                .collect::<Option<_>>()
                .map(Proof::Invariant)
        };
        Guesses {
            runs: self.runs.iter().map(run).collect(),
            proofs: self.invariants.iter().filter_map(proof).collect(),
        }
    }
}

fn ones(positions: &[usize], values: &[bool]) -> Vec<usize> {
    let mut ones: Vec<usize> = positions.iter().zip(values).filter(|(_, value)| **value).map(|(&at, _)| at).collect();
    ones.sort_unstable();
    ones
}

fn keep<T>(latest: &mut VecDeque<T>, new: T, is_same: impl Fn(&T, &T) -> bool) {
    latest.retain(|old| !is_same(old, &new));
    latest.push_front(new);
    latest.truncate(KEPT);
}
