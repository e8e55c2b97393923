//! Confirms that merged wires are equal in every run: in the first instant, and after any instant in which all are.
//!
//! Each gate is built from the wires that stand for its operands. If a merge is wrong, the first such one still has the
//! right operands, so its own comparison fails. Cycles are cut open, which only adds runs.

use causeway_circuit::{Circuit, Gate, Lit, Wire};
use causeway_source::on_all_cores;

use super::cut::is_locally_equal;
use crate::budget::{Attempt, Budget};
use crate::cone::{Cone, Merges, boolean_gate, copy_of};
use crate::sat::{LazyLogic, Problem, Solver, Varisat};

const PAIRS_PER_QUERY: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum When {
    AtTheStart,
    /// After an instant in which all merges hold.
    AfterAStep,
}

/// One instant of a cone as Boolean logic, built wire by wire.
pub struct MergedInstant<'a> {
    cone: &'a Cone,
    pub logic: Circuit,
    /// The pairs that are taken to be equal in the instant before.
    pub premises: Vec<(Lit, Lit)>,
    /// The size of the logic that gives the sources.
    pub wires_before_gates: usize,
    /// For each input, register and feedback wire of the cone.
    sources: Vec<Lit>,
    copies: Vec<Lit>,
}

impl<'a> MergedInstant<'a> {
    pub fn new(cone: &'a Cone, merges: &Merges, when: When, budget: &Budget) -> Attempt<MergedInstant<'a>> {
        let registers = cone.circuit.registers();
        if when == When::AtTheStart {
            let state: Vec<_> = registers.iter().map(|register| register.initial.map(Lit::constant)).collect();
            return Ok(MergedInstant::from_state(cone, Circuit::default(), &state));
        }
        let mut before = MergedInstant::from_state(cone, Circuit::default(), &vec![None; registers.len()]);
        let pairs = before.build_all(merges, budget)?;
        let state: Vec<_> = registers.iter().map(|register| Some(before.copy_of(register.next))).collect();
        // Nothing reads a merged source, so it need not be tied to anything.
        let premises = pairs.into_iter().filter(|&(wire, _)| !is_source(cone, wire)).map(|(_, pair)| pair).collect();
        Ok(MergedInstant { premises, ..MergedInstant::from_state(cone, before.logic, &state) })
    }

    fn from_state(cone: &'a Cone, mut logic: Circuit, state: &[Option<Lit>]) -> MergedInstant<'a> {
        let source = |wire: Wire| match cone.register_of(wire.lit()).and_then(|position| state[position]) {
            None if is_source(cone, wire) => logic.add_input().lit(),
            given => given.unwrap_or(Lit::FALSE),
        };
        let sources = cone.circuit.wires().map(source).collect();
        MergedInstant {
            cone,
            wires_before_gates: logic.wire_count(),
            logic,
            premises: Vec::new(),
            sources,
            copies: Vec::new(),
        }
    }

    /// The next wire, from the copies of its operands.
    pub fn build(&mut self, wire: Wire) -> Lit {
        if is_source(self.cone, wire) {
            return self.source(wire);
        }
        let operands = self.cone.circuit.operands(wire).iter().map(|&lit| copy_of(&self.copies, lit));
        boolean_gate(&mut self.logic, self.cone.circuit.gate(wire), operands)
    }

    /// Says what stands for the wire that was built last.
    pub fn keep(&mut self, copy: Lit) {
        self.copies.push(copy);
    }

    pub fn copy_of(&self, lit: Lit) -> Lit {
        copy_of(&self.copies, lit)
    }

    pub fn source(&self, wire: Wire) -> Lit {
        self.sources[wire.index()]
    }

    /// It knows the premises.
    pub fn solver<S: Solver>(&self, budget: &Budget) -> LazyLogic<S> {
        let mut solver = LazyLogic::new(budget);
        for &(left, right) in &self.premises {
            let (left, right) = (solver.bit(&self.logic, left), solver.bit(&self.logic, right));
            solver.formula.equate(left, right);
        }
        solver
    }

    /// Returns the merges that are not plain from the gates, each with its own logic and what stands for it.
    fn build_all(&mut self, merges: &Merges, budget: &Budget) -> Attempt<Vec<(Wire, (Lit, Lit))>> {
        let mut pairs = Vec::new();
        for wire in self.cone.circuit.wires() {
            budget.check_at(wire.index())?;
            let own = self.build(wire);
            let copy = merges.get(wire).map_or(own, |equal| self.copy_of(equal));
            pairs.extend((own != copy).then_some((wire, (own, copy))));
            self.keep(copy);
        }
        Ok(pairs)
    }
}

fn is_source(cone: &Cone, wire: Wire) -> bool {
    matches!(cone.circuit.gate(wire), Gate::Input(_) | Gate::Register(_)) || cone.is_feedback(wire)
}

pub fn confirms_merges(problem: &Problem, merges: &Merges) -> Attempt<bool> {
    let (cone, settles) = (problem.cone, problem.cone.always_settled());
    let is_allowed = |wire: Wire| {
        merges
            .get(wire)
            .is_none_or(|equal| equal.wire() < wire && settles[wire.index()] && settles[equal.wire().index()])
    };
    Ok(cone.circuit.wires().all(is_allowed)
        && hold(problem, merges, When::AtTheStart)?
        && (cone.circuit.registers().is_empty() || hold(problem, merges, When::AfterAStep)?))
}

fn hold(problem: &Problem, merges: &Merges, when: When) -> Attempt<bool> {
    let mut instant = MergedInstant::new(problem.cone, merges, when, problem.budget)?;
    let mut doubtful = Vec::new();
    for (_, (own, copy)) in instant.build_all(merges, problem.budget)? {
        if !is_locally_equal(&instant.logic, own, copy, problem.budget)? {
            doubtful.push((own, copy));
        }
    }
    let answers = on_all_cores(&Vec::from_iter(doubtful.chunks(PAIRS_PER_QUERY)), |pairs| {
        problem.budget.check()?;
        problem.cache.count_solver_call();
        instant.solver::<Varisat>(problem.budget).can_differ(&instant.logic, pairs)
    });
    answers.into_iter().try_fold(true, |hold, can_differ| Ok(hold && !can_differ?))
}
