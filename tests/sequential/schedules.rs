//! An SCL interpreter that shares nothing with the product. It tries every interleaving of the threads, and keeps those
//! in which no access comes after a concurrent one that it should have preceded.

use std::collections::{BTreeSet, HashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Operator {
    Add,
    Multiply,
    And,
    Or,
    Xor,
    Less,
}

impl Operator {
    fn apply(self, left: i32, right: i32) -> i32 {
        match self {
            Operator::Add => left.wrapping_add(right),
            Operator::Multiply => left.wrapping_mul(right),
            Operator::And => left & right,
            Operator::Or => left | right,
            Operator::Xor => left ^ right,
            Operator::Less => i32::from(left < right),
        }
    }
}

/// Booleans are 0 and 1.
pub enum Expression {
    Constant(i32),
    Variable(usize),
    Binary(Operator, Box<Expression>, Box<Expression>),
}

pub enum Instruction {
    Initialise(usize, Expression),
    Update(usize, Operator, Expression),
    /// Goes on if the condition holds, and otherwise jumps.
    Unless(Expression, usize),
    Jump(usize),
    Pause,
    Fork {
        starts: Vec<usize>,
        join: usize,
    },
    End,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Access {
    Initialise(i32),
    Update(Operator),
    Read,
}

impl Access {
    fn phase(self) -> u8 {
        match self {
            Access::Initialise(_) => 0,
            Access::Update(_) => 1,
            Access::Read => 2,
        }
    }
}

/// For each `fork` above a thread: which of its parent's forks it was, and which branch leads to the thread.
type Lineage = Vec<(u32, usize)>;

fn are_concurrent(one: &Lineage, other: &Lineage) -> bool {
    one.iter().zip(other).find(|(left, right)| left != right).is_some_and(|(left, right)| left.0 == right.0)
}

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Thread {
    lineage: Lineage,
    next: usize,
    forks: u32,
    is_paused: bool,
}

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct State {
    pub values: Vec<i32>,
    /// Two concurrent initialisations differed, or two updates were of different kinds.
    pub has_conflict: bool,
    threads: Vec<Thread>,
    /// Those of the current instant.
    accesses: BTreeSet<(usize, Access, Lineage)>,
}

impl State {
    pub fn initial(values: Vec<i32>) -> State {
        let root = Thread { lineage: Vec::new(), next: 0, forks: 0, is_paused: false };
        State { values, has_conflict: false, threads: vec![root], accesses: BTreeSet::new() }
    }

    /// How the admissible schedules of one instant end, and whether any schedule was not admissible.
    pub fn react(mut self, code: &[Instruction]) -> (BTreeSet<State>, bool) {
        self.threads.iter_mut().for_each(|thread| thread.is_paused = false);
        let (mut ends, mut seen, mut pending, mut has_pruned) = (BTreeSet::new(), HashSet::new(), vec![self], false);
        while let Some(state) = pending.pop() {
            let ready: Vec<usize> = (0..state.threads.len()).filter(|index| state.is_ready(*index)).collect();
            if ready.is_empty() {
                ends.insert(State { accesses: BTreeSet::new(), ..state.clone() });
            }
            for index in ready {
                let next = state.clone().step(index, code);
                has_pruned |= next.is_none();
                pending.extend(next.filter(|next| seen.insert(next.clone())));
            }
        }
        (ends, has_pruned)
    }

    fn is_ready(&self, index: usize) -> bool {
        let Thread { lineage, is_paused, .. } = &self.threads[index];
        !is_paused && !self.threads.iter().any(|other| other.lineage != *lineage && other.lineage.starts_with(lineage))
    }

    /// `None` if the schedule is no longer admissible.
    fn step(mut self, index: usize, code: &[Instruction]) -> Option<State> {
        let mut thread = self.threads.remove(index);
        let instruction = &code[thread.next];
        thread.next += 1;
        match instruction {
            Instruction::Initialise(variable, value) => {
                let value = self.evaluate(value, &thread)?;
                self.access(*variable, Access::Initialise(value), &thread)?;
                self.values[*variable] = value;
            }
            Instruction::Update(variable, operator, operand) => {
                let operand = self.evaluate(operand, &thread)?;
                self.access(*variable, Access::Update(*operator), &thread)?;
                self.values[*variable] = operator.apply(self.values[*variable], operand);
            }
            Instruction::Unless(condition, target) => {
                if self.evaluate(condition, &thread)? == 0 {
                    thread.next = *target;
                }
            }
            Instruction::Jump(target) => thread.next = *target,
            Instruction::Pause => thread.is_paused = true,
            Instruction::Fork { starts, join } => {
                for (branch, &next) in starts.iter().enumerate() {
                    let lineage = [&thread.lineage[..], &[(thread.forks, branch)]].concat();
                    self.threads.push(Thread { lineage, next, forks: 0, is_paused: false });
                }
                (thread.next, thread.forks) = (*join, thread.forks + 1);
            }
            Instruction::End => return Some(self),
        }
        self.threads.push(thread);
        self.threads.sort();
        Some(self)
    }

    fn evaluate(&mut self, expression: &Expression, thread: &Thread) -> Option<i32> {
        Some(match expression {
            Expression::Constant(value) => *value,
            Expression::Variable(variable) => {
                self.access(*variable, Access::Read, thread)?;
                self.values[*variable]
            }
            Expression::Binary(operator, left, right) => {
                operator.apply(self.evaluate(left, thread)?, self.evaluate(right, thread)?)
            }
        })
    }

    fn access(&mut self, variable: usize, access: Access, thread: &Thread) -> Option<()> {
        for (other, earlier, lineage) in &self.accesses {
            if *other == variable && are_concurrent(lineage, &thread.lineage) {
                if earlier.phase() > access.phase() {
                    return None;
                }
                self.has_conflict |= earlier.phase() == access.phase() && *earlier != access;
            }
        }
        self.accesses.insert((variable, access, thread.lineage.clone()));
        Some(())
    }
}
