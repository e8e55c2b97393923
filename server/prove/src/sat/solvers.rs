//! The two solvers behind one interface.
//!
//! varisat answers one-shot queries and checks every proof. Its cores can be wrong on a reused solver, and it cannot go
//! on after it is stopped, so the engines that ask many questions use batsat.

use std::cell::Cell;
use std::io;

use batsat::{SolverInterface, lbool};
use varisat::ExtendFormula;

use super::Bit;
use crate::budget::{Attempt, Budget, Stop};

pub trait Solver {
    /// The solver stops when `budget` is exhausted.
    fn new(budget: &Budget) -> Self;
    fn add_clause(&mut self, clause: &[Bit]);
    fn solve(&mut self, assumptions: &[Bit]) -> Attempt<bool>;
    /// In the last model.
    fn value(&self, bit: Bit) -> bool;

    /// The value that `bit` is known to have in every model.
    fn fixed_value(&self, _bit: Bit) -> Option<bool> {
        None
    }
}

pub struct Varisat {
    solver: varisat::Solver<'static>,
    model: Vec<bool>,
    literals: Vec<varisat::Lit>,
}

/// varisat has no interrupt, but it gives up when it cannot write its proof.
struct FailingWriter(Budget);

impl io::Write for FailingWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.is_exhausted() { Err(io::ErrorKind::TimedOut.into()) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Varisat {
    fn load(&mut self, bits: &[Bit]) {
        self.literals.clear();
        self.literals
            .extend(bits.iter().map(|bit| varisat::Lit::from_index(bit.variable() as usize, bit.is_positive())));
    }
}

impl Solver for Varisat {
    fn new(budget: &Budget) -> Varisat {
        let mut solver = varisat::Solver::new();
        // The wordiest format fills the solver's buffer soonest.
        solver.write_proof(FailingWriter(budget.clone()), varisat::ProofFormat::Varisat);
        Varisat { solver, model: Vec::new(), literals: Vec::new() }
    }

    fn add_clause(&mut self, clause: &[Bit]) {
        self.load(clause);
        self.solver.add_clause(&self.literals);
    }

    fn solve(&mut self, assumptions: &[Bit]) -> Attempt<bool> {
        self.load(assumptions);
        self.solver.assume(&self.literals);
        let is_satisfiable = self.solver.solve().map_err(|_| Stop::Exhausted)?;
        for literal in self.solver.model().unwrap_or_default() {
            self.model.resize(self.model.len().max(literal.index() + 1), false);
            self.model[literal.index()] = literal.is_positive();
        }
        Ok(is_satisfiable)
    }

    fn value(&self, bit: Bit) -> bool {
        self.model.get(bit.variable() as usize).is_some_and(|&value| value) == bit.is_positive()
    }
}

pub struct Batsat {
    solver: batsat::Solver<StopCallback>,
    literals: Vec<batsat::Lit>,
}

struct StopCallback {
    budget: Budget,
    decisions: Cell<u32>,
    conflicts_left: usize,
}

impl batsat::Callbacks for StopCallback {
    fn on_new_clause(&mut self, _: &[batsat::Lit], kind: batsat::ClauseKind) {
        self.conflicts_left =
            self.conflicts_left.saturating_sub(usize::from(matches!(kind, batsat::ClauseKind::Learnt)));
    }

    fn stop(&self) -> bool {
        // The count stays where it is once time has run out, since the solver asks twice before it returns.
        let is_over = self.decisions.get().is_multiple_of(16) && self.budget.is_exhausted();
        self.decisions.set(self.decisions.get().wrapping_add(u32::from(!is_over)));
        is_over || self.conflicts_left == 0
    }
}

impl Batsat {
    pub fn set_budget(&mut self, budget: &Budget) {
        self.solver.cb_mut().budget = budget.clone();
    }

    /// From now on. Unlike a limit of time, it gives the same answers on every machine.
    pub fn limit_conflicts(&mut self, conflicts: usize) {
        self.solver.cb_mut().conflicts_left = conflicts;
    }

    /// Whether the last refutation used this assumption.
    pub fn was_needed(&self, assumption: Bit) -> bool {
        self.known(assumption).is_some_and(|literal| self.solver.unsat_core_contains_lit(!literal))
    }

    fn known(&self, bit: Bit) -> Option<batsat::Lit> {
        let is_known = bit.variable() < self.solver.num_vars();
        is_known.then(|| batsat::Lit::new(batsat::Var::unsafe_from_idx(bit.variable()), bit.is_positive()))
    }

    fn load(&mut self, bits: &[Bit]) {
        let literal = |bit: &Bit| batsat::Lit::new(self.solver.var_of_int(bit.variable()), bit.is_positive());
        self.literals.clear();
        self.literals.extend(bits.iter().map(literal));
    }
}

impl Solver for Batsat {
    fn new(budget: &Budget) -> Batsat {
        let callback = StopCallback { budget: budget.clone(), decisions: Cell::new(0), conflicts_left: usize::MAX };
        Batsat { solver: batsat::Solver::new(batsat::SolverOpts::default(), callback), literals: Vec::new() }
    }

    fn add_clause(&mut self, clause: &[Bit]) {
        self.load(clause);
        self.solver.add_clause_reuse(&mut self.literals);
    }

    fn solve(&mut self, assumptions: &[Bit]) -> Attempt<bool> {
        self.load(assumptions);
        let answer = self.solver.solve_limited(&self.literals);
        if answer == lbool::UNDEF { Err(Stop::Exhausted) } else { Ok(answer == lbool::TRUE) }
    }

    fn value(&self, bit: Bit) -> bool {
        self.known(bit).map_or(!bit.is_positive(), |literal| self.solver.value_lit(literal) == lbool::TRUE)
    }

    fn fixed_value(&self, bit: Bit) -> Option<bool> {
        let value = self.solver.value_lvl_0(self.known(bit)?);
        (value != lbool::UNDEF).then_some(value == lbool::TRUE)
    }
}
