//! Correspondence of registers and signals (van Eijk): the largest set of equalities that hold at the start and that
//! every step preserves. It decides nothing itself, but leaves a smaller cone for the other engines.

use causeway_circuit::Lit;

use super::engine::{Engine, Progress};
use crate::budget::{Attempt, Budget, Stop};
use crate::check::{self, When};
use crate::sat::Problem;
use crate::sweep::{Classes, sweep};

/// A pair that needs more is given up.
const CONFLICTS: usize = 1000;
/// The other engines start again on the smaller cone, which must save at least a register or one in so many wires.
const LEAST_SAVING: usize = 10;

pub struct Correspondence<'a> {
    problem: &'a Problem<'a>,
    facts: &'a [Lit],
    classes: Option<Classes<'a>>,
    /// `None` once the classes are proved.
    next_pass: Option<When>,
}

impl<'a> Correspondence<'a> {
    pub fn new(problem: &'a Problem<'a>, facts: &'a [Lit]) -> Correspondence<'a> {
        Correspondence { problem, facts, classes: None, next_pass: Some(When::AtTheStart) }
    }
}

impl Engine for Correspondence<'_> {
    fn advance(&mut self, turn: &Budget) -> Attempt<Progress> {
        let (cone, problem) = (self.problem.cone, &Problem::new(self.problem.cone, turn, self.problem.cache));
        let classes = match &mut self.classes {
            Some(classes) => classes,
            none => none.insert(Classes::of_runs(cone, turn)?),
        };
        let merged = cone.merged(&cone.failure, &classes.merges, self.facts);
        let (old, new) = (&cone.circuit, &merged.circuit);
        let saves_little = new.registers().len() == old.registers().len()
            && (old.wire_count() - new.wire_count()) * LEAST_SAVING < old.wire_count();
        if saves_little || classes.merges.is_empty() {
            return Ok(Progress::Retired);
        }
        let Some(when) = self.next_pass else {
            let is_confirmed = check::confirms_merges(problem, &classes.merges)?;
            return if is_confirmed { Ok(Progress::Merged(Box::new(merged))) } else { Err(Stop::Rejected) };
        };
        let pass = sweep(problem, classes, when, CONFLICTS)?;
        pass.undecided.iter().for_each(|&wire| classes.merges.set(wire, wire.lit()));
        if !pass.has_refuted && pass.undecided.is_empty() {
            self.next_pass = (when == When::AtTheStart && !old.registers().is_empty()).then_some(When::AfterAStep);
        }
        Ok(Progress::Safe(0))
    }

    fn is_confirming(&self) -> bool {
        self.next_pass.is_none()
    }
}
