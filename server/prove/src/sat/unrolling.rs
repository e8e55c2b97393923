//! Consecutive instants of a cone in one solver. Every model that it gives is a real run.

use causeway_circuit::{Gate, Lit, Simulator, Value};

use super::formula::{Bit, Bits, Formula};
use super::instant::{Fixpoints, Instant, Sources};
use super::least::LoopFormula;
use super::solvers::Solver;
use crate::Witness;
use crate::budget::{Attempt, Stop};
use crate::sat::Problem;
use crate::simulate::fails;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    Initial,
    Anywhere,
}

struct Frame {
    sources: Sources,
    step: Option<Instant>,
    failure: Option<(Instant, Bit)>,
}

pub struct Unrolling<'a, S> {
    pub formula: Formula<S>,
    problem: &'a Problem<'a>,
    earlier: Vec<Frame>,
    last: Frame,
    simulator: Option<Simulator<'a>>,
    /// After [`Unrolling::begin_step`], for each wire, whether the step has it.
    is_in_step: Vec<bool>,
}

impl<'a, S: Solver> Unrolling<'a, S> {
    /// Starts with one instant.
    pub fn new(problem: &'a Problem<'a>, start: Start) -> Unrolling<'a, S> {
        let mut formula = Formula::new(S::new(problem.budget));
        let initial = problem.cone.circuit.registers().iter().map(|register| register.initial);
        let state = initial
            .map(|value| value.filter(|_| start == Start::Initial).map_or_else(|| formula.fresh(), Bit::constant))
            .collect();
        let last = Frame::new(problem, &mut formula, state);
        Unrolling { formula, problem, earlier: Vec::new(), last, simulator: None, is_in_step: Vec::new() }
    }

    pub fn instant_count(&self) -> usize {
        self.earlier.len() + 1
    }

    /// Adds an instant. The one that was last must now keep to the assumptions, and settle.
    pub fn extend(&mut self) -> Attempt<()> {
        let Problem { cone, step, budget, .. } = self.problem;
        budget.check()?;
        let instant = self.formula.instant(cone, step, &self.last.sources, Fixpoints::Settled, budget)?;
        cone.circuit.assumptions().iter().for_each(|&lit| self.formula.require(&[instant.rails(lit).one]));
        let state = cone.circuit.registers().iter().map(|register| instant.rails(register.next).one).collect();
        self.last.step = Some(instant);
        self.formula.forget_gates();
        let next = Frame::new(self.problem, &mut self.formula, state);
        self.earlier.push(std::mem::replace(&mut self.last, next));
        Ok(())
    }

    /// Like [`Unrolling::extend`], but no instant is added, and the logic of a register comes only when it is asked for.
    pub fn begin_step(&mut self) -> Attempt<()> {
        let Problem { cone, step, budget, .. } = self.problem;
        let assumptions = cone.circuit.assumptions();
        let region = cone.region(step.feedback.iter().map(|wire| wire.lit()).chain(assumptions.iter().copied()));
        let instant = self.formula.instant(cone, &region, &self.last.sources, Fixpoints::Settled, budget)?;
        assumptions.iter().for_each(|&lit| self.formula.require(&[instant.rails(lit).one]));
        self.last.step = Some(instant);
        self.is_in_step = vec![false; cone.circuit.wire_count()];
        region.wires.iter().for_each(|wire| self.is_in_step[wire.index()] = true);
        Ok(())
    }

    /// The values of these literals of registers after the step that was begun.
    pub fn next_values(&mut self, literals: &[Lit]) -> Attempt<Vec<Bit>> {
        let Problem { cone, budget, .. } = self.problem;
        let next = |&lit: &Lit| Some(cone.circuit.registers()[cone.register_of(lit)?].next.negate_if(lit.is_negated()));
        let roots: Vec<Lit> = literals.iter().map(next).collect::<Option<_>>().ok_or(Stop::Rejected)?;
        let instant = self.last.step.as_mut().ok_or(Stop::Rejected)?;
        let (mut pending, mut missing) = (roots.clone(), Vec::new());
        while let Some(wire) = pending.pop().map(Lit::wire) {
            if !std::mem::replace(&mut self.is_in_step[wire.index()], true) {
                missing.push(wire);
                pending.extend(cone.circuit.operands(wire));
            }
        }
        missing.sort_unstable();
        let added = self.formula.add_wires(instant, cone, &missing, &self.last.sources, Fixpoints::Settled, budget);
        added.inspect_err(|_| missing.iter().for_each(|wire| self.is_in_step[wire.index()] = false))?;
        Ok(roots.into_iter().map(|root| instant.rails(root).one).collect())
    }

    /// 1 when the last instant is a failure.
    pub fn failure(&mut self) -> Attempt<Bit> {
        if let Some((_, failure)) = self.last.failure {
            return Ok(failure);
        }
        let Problem { cone, failure: region, budget, .. } = self.problem;
        let instant = self.formula.instant(cone, region, &self.last.sources, Fixpoints::All, budget)?;
        let failure = self.formula.failure(cone, &instant);
        self.last.failure = Some((instant, failure));
        Ok(failure)
    }

    /// The values in the last instant of conditions that read registers only.
    pub fn evaluate(&mut self, conditions: &[Lit]) -> Attempt<Vec<Bit>> {
        let Problem { cone, budget, .. } = self.problem;
        let region = cone.region(conditions.iter().copied());
        let instant = self.formula.instant(cone, &region, &self.last.sources, Fixpoints::Settled, budget)?;
        Ok(conditions.iter().map(|&condition| instant.rails(condition).one).collect())
    }

    /// Makes these literals of registers 1 in the last instant, of which nothing may have been said yet.
    pub fn fix(&mut self, literals: impl Iterator<Item = Lit>) {
        for lit in literals {
            if let Some(position) = self.problem.cone.register_of(lit) {
                self.last.sources.state[position] = Bit::constant(!lit.is_negated());
            }
        }
    }

    /// Keeps only the runs whose last state meets the conditions.
    pub fn restrict(&mut self, conditions: &[Lit]) -> Attempt<()> {
        // Most are disjunctions, which are clauses as they stand.
        let circuit = &self.problem.cone.circuit;
        let alternatives = |&condition: &Lit| match circuit.gate(condition.wire()) {
            Gate::And if condition.is_negated() => circuit.operands(condition.wire()).iter().map(|&lit| !lit).collect(),
            _ => vec![condition],
        };
        let clauses: Vec<Vec<Lit>> = conditions.iter().map(alternatives).collect();
        let mut bits = self.evaluate(&clauses.concat())?.into_iter();
        for clause in &clauses {
            self.formula.require(&bits.by_ref().take(clause.len()).collect::<Bits>());
        }
        // Constants let whole parts of the coming instant fold away.
        for bit in &mut self.last.sources.state {
            *bit = self.formula.solver.fixed_value(*bit).map_or(*bit, Bit::constant);
        }
        Ok(())
    }

    /// A register's literal in an instant, counted from 0.
    pub fn register(&self, instant: usize, lit: Lit) -> Bit {
        let state = &self.earlier.get(instant).unwrap_or(&self.last).sources.state;
        self.problem.cone.register_of(lit).map_or(Bit::FALSE, |position| state[position]).negate_if(lit.is_negated())
    }

    pub fn solve(&mut self, assumptions: &[Bit]) -> Attempt<bool> {
        loop {
            self.problem.budget.check()?;
            self.problem.cache.count_solver_call();
            if !self.formula.solver.solve(assumptions)? {
                return Ok(false);
            }
            let loop_formulas = self.audit()?;
            if loop_formulas.is_empty() {
                return Ok(true);
            }
            loop_formulas.into_iter().for_each(|loop_formula| self.formula.learn(loop_formula));
        }
    }

    pub fn value(&self, bit: Bit) -> bool {
        self.formula.solver.value(bit)
    }

    /// The run of the last model.
    pub fn run(&self) -> Witness {
        let values = |bits: &[Bit]| bits.iter().map(|&bit| self.value(bit)).collect();
        Witness::new(
            values(&self.earlier.first().unwrap_or(&self.last).sources.state),
            self.earlier.iter().chain([&self.last]).map(|frame| values(&frame.sources.inputs)).collect(),
        )
    }

    /// Simulates each instant of the last model that has a cycle, and says where the model is not a real run.
    fn audit(&mut self) -> Attempt<Vec<LoopFormula>> {
        let Problem { cone, step, failure, budget, .. } = self.problem;
        let formula = &self.formula;
        let mut loop_formulas = Vec::new();
        for frame in self.earlier.iter().chain([&self.last]) {
            let stepped = frame.step.as_ref().filter(|_| !step.feedback.is_empty());
            let judged = frame.failure.as_ref().filter(|_| !failure.feedback.is_empty());
            if stepped.is_none() && judged.is_none() {
                continue;
            }
            budget.check()?;
            let simulator = self.simulator.get_or_insert_with(|| Simulator::new(&cone.circuit));
            simulator.set_state(frame.sources.state.iter().map(|&bit| formula.solver.value(bit).into()));
            simulator.react(&frame.sources.inputs.iter().map(|&bit| formula.solver.value(bit)).collect::<Vec<bool>>());
            if let Some(instant) = stepped
                && step.feedback.iter().any(|wire| simulator.value(wire.lit()) == Value::Bottom)
            {
                loop_formulas.push(formula.loop_formula(cone, step, instant, simulator)?);
            }
            if let Some((instant, claimed)) = judged
                && formula.solver.value(*claimed) != fails(cone, simulator)
            {
                loop_formulas.push(formula.loop_formula(cone, failure, instant, simulator)?);
            }
        }
        Ok(loop_formulas)
    }
}

impl Frame {
    fn new<S: Solver>(problem: &Problem, formula: &mut Formula<S>, state: Vec<Bit>) -> Frame {
        let inputs = problem.cone.circuit.inputs().iter().map(|_| formula.fresh()).collect();
        Frame { sources: Sources { state, inputs }, step: None, failure: None }
    }
}
