//! Property-directed reachability (Bradley; for causality, Lederer).
//!
//! Frame `k` is a set of clauses that hold in every state reached within `k` steps. Failing states are removed from the
//! last frame by showing that no state of the frame before leads to them. When two frames become equal, they are an
//! inductive invariant. A frame is only added once the last has no failing state, so no failing run is shorter than that.

mod frames;
mod generalise;
mod lift;
mod obligations;
mod propagate;
mod queries;

use causeway_circuit::Lit;
use rustc_hash::FxHashMap;

use self::frames::{Frames, Level};
use self::lift::Lifter;
use self::obligations::Obligations;
use self::queries::Queries;
use super::engine::{Engine, Progress};
use crate::Proof;
use crate::budget::{Attempt, Budget};
use crate::cone::Cone;
use crate::sat::Problem;

/// The states in which all these literals of registers are 1. Sorted.
type Cube = Vec<Lit>;

pub struct Pdr<'a> {
    cone: &'a Cone,
    frames: Frames,
    queries: Queries<'a>,
    lifter: Lifter<'a>,
    /// How many more queries may go into looking for clauses that are inductive on their own.
    shortcut_credit: usize,
    obligations: Obligations,
    /// Whether it takes up a failing run that may not be a shortest one.
    looks_further: bool,
    /// In how many excluded cubes each literal has been. A frequent one is likely to be needed again.
    activity: FxHashMap<Lit, u32>,
    /// For a cube that could not be moved forward, the state from which it was entered.
    entered_from: FxHashMap<Cube, Vec<bool>>,
}

impl<'a> Pdr<'a> {
    /// `facts` hold in every reachable state.
    pub fn new(problem: &'a Problem<'a>, facts: &'a [Lit], looks_further: bool) -> Pdr<'a> {
        Pdr {
            cone: problem.cone,
            frames: Frames::default(),
            queries: Queries::new(problem, facts),
            lifter: Lifter::new(problem),
            shortcut_credit: problem.cone.circuit.registers().len(),
            obligations: Obligations::default(),
            looks_further,
            activity: FxHashMap::default(),
            entered_from: FxHashMap::default(),
        }
    }

    fn proof_from(&self, level: Level) -> Progress {
        let clause = |cube: &Cube| cube.iter().map(|&lit| !lit).collect();
        Progress::Proved(Proof::Invariant(self.frames.excluded_from(level).map(clause).collect()))
    }

    /// Records that no state of `cube` is reached within `level`.
    fn exclude(&mut self, cube: Cube, level: Level) {
        cube.iter().for_each(|&lit| *self.activity.entry(lit).or_default() += 1);
        self.queries.exclude(&cube, level);
        self.frames.insert(cube, level);
    }

    /// Whether no initial state has this literal at 1.
    fn is_initially_false(&self, lit: Lit) -> bool {
        let initial = self.cone.register_of(lit).and_then(|position| self.cone.circuit.registers()[position].initial);
        initial == Some(lit.is_negated())
    }

    fn holds_in(&self, state: &[bool], lit: Lit) -> bool {
        self.cone.register_of(lit).is_some_and(|position| state[position] != lit.is_negated())
    }

    fn has_initial_state(&self, cube: &[Lit]) -> bool {
        !cube.iter().any(|&lit| self.is_initially_false(lit))
    }
}

impl Engine for Pdr<'_> {
    fn advance(&mut self, turn: &Budget) -> Attempt<Progress> {
        self.queries.prepare(&self.frames, turn)?;
        let last = self.frames.last();
        if !self.obligations.is_empty() {
            let Some(run) = self.block_one()? else { return Ok(Progress::Safe(last)) };
            self.looks_further = false;
            return Ok(if run.inputs.len() == last + 1 { Progress::FailsFirst(run) } else { Progress::FailsBy(run) });
        }
        let Some(failing) = self.queries.failing_state(Level::Steps(last))? else {
            if last == 0 && self.queries.failing_state(Level::Forever)?.is_none() {
                return Ok(self.proof_from(Level::Forever));
            }
            return Ok(match self.propagate()? {
                Some(level) => self.proof_from(level),
                None => Progress::Safe(last + 1),
            });
        };
        if last == 0 {
            return Ok(Progress::FailsFirst(failing));
        }
        let cube = self.lifter.failing_cube(&failing);
        if let Some(unreachable) = self.inductive_part(&cube)? {
            self.exclude(unreachable.clone(), Level::Forever);
            if self.queries.failing_state(Level::Forever)?.is_none() {
                return Ok(self.proof_from(Level::Forever));
            }
            let wider = self.generalise(unreachable, Level::Forever)?;
            self.exclude(wider, Level::Forever);
        } else {
            self.obligations.add(last, cube, failing, None);
        }
        Ok(Progress::Safe(last))
    }
}
