//! PDR's two questions, each with a solver that holds only the logic that it needs: can a state of this frame fail, and
//! can it step into this cube?

use causeway_circuit::Lit;

use super::Cube;
use super::frames::{Frames, Level};
use crate::Witness;
use crate::budget::{Attempt, Budget};
use crate::sat::{Batsat, Bit, Problem, Start, Unrolling};

/// Each query leaves a dead variable behind, and logic that the next may not need. The solver is rebuilt after this many
/// queries, and one more for every few variables that it starts with.
const QUERIES_PER_SOLVER: usize = 300;
const VARIABLES_PER_QUERY: usize = 8;

pub enum Entry {
    /// A run whose first step enters the cube.
    From(Witness),
    /// Nothing enters this part of the cube's literals either.
    None(Cube),
}

/// A solver whose first state lies in a frame that is chosen by assumption.
struct FramedSolver<'a> {
    runs: Unrolling<'a, Batsat>,
    /// For each number of steps, the bit that switches on that frame, and with it all later ones.
    switches: Vec<Bit>,
}

pub struct Queries<'a> {
    problem: &'a Problem<'a>,
    facts: &'a [Lit],
    failures: FramedSolver<'a>,
    steps: FramedSolver<'a>,
    /// Until the solvers are rebuilt.
    queries_left: usize,
}

impl<'a> Queries<'a> {
    pub fn new(problem: &'a Problem<'a>, facts: &'a [Lit]) -> Queries<'a> {
        Queries {
            problem,
            facts,
            failures: FramedSolver::new(problem),
            steps: FramedSolver::new(problem),
            queries_left: 0,
        }
    }

    /// Must be called at the start of each turn.
    pub fn prepare(&mut self, frames: &Frames, turn: &Budget) -> Attempt<()> {
        if self.queries_left == 0 {
            *self = Queries::new(self.problem, self.facts);
            self.failures.runs.restrict(self.facts)?;
            self.steps.runs.restrict(self.facts)?;
            self.steps.runs.begin_step()?;
            frames.all().for_each(|(cube, level)| self.exclude(cube, level));
            self.queries_left = QUERIES_PER_SOLVER + self.steps.runs.formula.variable_count() / VARIABLES_PER_QUERY;
        }
        self.failures.runs.formula.solver.set_budget(turn);
        self.steps.runs.formula.solver.set_budget(turn);
        Ok(())
    }

    pub fn exclude(&mut self, cube: &[Lit], level: Level) {
        for solver in [&mut self.failures, &mut self.steps] {
            let switch = solver.switch(self.problem, level);
            solver.exclude_if(switch, cube);
        }
    }

    pub fn failing_state(&mut self, level: Level) -> Attempt<Option<Witness>> {
        let assumptions = [self.failures.switch(self.problem, level), self.failures.runs.failure()?];
        Ok(self.failures.runs.solve(&assumptions)?.then(|| self.failures.runs.run()))
    }

    /// Looks for a step into `cube` from a state of the frame that is outside it.
    pub fn entry(&mut self, cube: &[Lit], level: Level) -> Attempt<Entry> {
        self.queries_left = self.queries_left.saturating_sub(1);
        let next = self.steps.runs.next_values(cube)?;
        let is_outside = self.steps.runs.formula.fresh();
        self.steps.exclude_if(is_outside, cube);
        let mut assumptions = vec![self.steps.switch(self.problem, level), is_outside];
        let runs = &mut self.steps.runs;
        assumptions.extend(&next);
        let entry = runs.solve(&assumptions).map(|is_entered| {
            let was_needed = |(&lit, &bit): (&Lit, &Bit)| runs.formula.solver.was_needed(bit).then_some(lit);
            if is_entered {
                Entry::From(runs.run())
            } else {
                Entry::None(cube.iter().zip(&next).filter_map(was_needed).collect())
            }
        });
        runs.formula.require(&[!is_outside]);
        entry
    }
}

impl<'a> FramedSolver<'a> {
    fn new(problem: &'a Problem<'a>) -> FramedSolver<'a> {
        FramedSolver { runs: Unrolling::new(problem, Start::Anywhere), switches: Vec::new() }
    }

    fn switch(&mut self, problem: &Problem, level: Level) -> Bit {
        let Level::Steps(steps) = level else { return Bit::TRUE };
        while self.switches.len() <= steps {
            let switch = self.runs.formula.fresh();
            if let Some(&earlier) = self.switches.last() {
                self.runs.formula.require(&[!earlier, switch]);
            } else {
                let registers = problem.cone.circuit.registers().iter();
                let wrong = registers.filter_map(|register| Some(register.wire.lit().negate_if(register.initial?)));
                wrong.for_each(|lit| self.exclude_if(switch, &[lit]));
            }
            self.switches.push(switch);
        }
        self.switches[steps]
    }

    fn exclude_if(&mut self, condition: Bit, cube: &[Lit]) {
        let clause: Vec<Bit> = cube.iter().map(|&lit| !self.runs.register(0, lit)).chain([!condition]).collect();
        self.runs.formula.require(&clause);
    }
}
