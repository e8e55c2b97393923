//! Operations on BDDs that can be stopped, and whose memory is bounded.

use std::cell::Cell;

use biodivine_lib_bdd::{Bdd, BddVariable, op_function};

use crate::budget::Budget;

/// Of one operation. Its tables then take some tens of megabytes.
const MOST_STEPS: usize = 3_000_000;

#[derive(Clone, Copy)]
pub enum Halt {
    OutOfTime,
    TooLarge,
}

pub type Bounded<T> = Result<T, Halt>;

type Table = fn(Option<bool>, Option<bool>) -> Option<bool>;

/// The library consults a truth table at each step, so one that answers 0 to everything ends an operation at once.
struct Meter<'a> {
    budget: &'a Budget,
    steps: Cell<usize>,
    halt: Cell<Option<Halt>>,
}

impl<'a> Meter<'a> {
    fn run(budget: &'a Budget, operation: impl FnOnce(&Meter) -> Bdd) -> Bounded<Bdd> {
        let meter = Meter { budget, steps: Cell::new(0), halt: Cell::new(None) };
        let result = operation(&meter);
        meter.halt.get().map_or(Ok(result), Err)
    }

    fn look_up(&self, table: Table, left: Option<bool>, right: Option<bool>) -> Option<bool> {
        let steps = self.steps.replace(self.steps.get() + 1);
        if steps > MOST_STEPS {
            self.halt.set(Some(Halt::TooLarge));
        } else if steps.is_multiple_of(1024) && self.budget.is_exhausted() {
            self.halt.set(Some(Halt::OutOfTime));
        }
        if self.halt.get().is_some() { Some(false) } else { table(left, right) }
    }
}

pub fn apply(table: Table, left: &Bdd, right: &Bdd, budget: &Budget) -> Bounded<Bdd> {
    Meter::run(budget, |meter| Bdd::binary_op(left, right, |left, right| meter.look_up(table, left, right)))
}

/// The conjunction, with the variables that are chosen quantified away.
pub fn and_exists(left: &Bdd, right: &Bdd, is_chosen: impl Fn(BddVariable) -> bool, budget: &Budget) -> Bounded<Bdd> {
    Meter::run(budget, |meter| {
        let metered = |table: Table| move |left, right| meter.look_up(table, left, right);
        Bdd::binary_op_nested(left, right, is_chosen, metered(op_function::and), metered(op_function::or))
    })
}

/// In a balanced tree, which keeps the parts small. There is at least one operand.
pub fn combine(table: Table, operands: &[&Bdd], budget: &Budget) -> Bounded<Bdd> {
    match operands {
        [only] => Ok((*only).clone()),
        [left, right] => apply(table, left, right, budget),
        _ => {
            let (left, right) = operands.split_at(operands.len() / 2);
            apply(table, &combine(table, left, budget)?, &combine(table, right, budget)?, budget)
        }
    }
}
