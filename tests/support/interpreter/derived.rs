//! The derived statements, in terms of the kernel.

use std::rc::Rc;

use super::term::{Code, Condition, Term, Test};

/// How many exit codes a trap or a weak abort takes up, from its own downwards.
pub const CODES_PER_TRAP: Code = 3;

#[derive(Clone)]
pub struct Delay {
    pub condition: Rc<Condition>,
    pub is_immediate: bool,
}

pub fn nothing() -> Rc<Term> {
    Rc::new(Term::Nothing)
}

pub fn halt() -> Rc<Term> {
    Rc::new(Term::Loop(Rc::new(Term::Pause)))
}

pub fn sequence(first: Rc<Term>, second: Rc<Term>) -> Rc<Term> {
    Rc::new(Term::Sequence(first, second))
}

pub fn abort(body: Rc<Term>, delay: Delay, handler: Rc<Term>) -> Rc<Term> {
    let later = Rc::new(Term::Abort { body, condition: delay.condition.clone(), handler: handler.clone() });
    if delay.is_immediate { Rc::new(Term::Branch(Test::Signals(delay.condition), handler, later)) } else { later }
}

pub fn wait(delay: Delay) -> Rc<Term> {
    abort(halt(), delay, nothing())
}

pub fn suspend(body: Rc<Term>, delay: Delay) -> Rc<Term> {
    let later = Rc::new(Term::Suspend(body, delay.condition.clone()));
    let release = Delay { condition: Rc::new(Condition::Not(delay.condition)), is_immediate: true };
    if delay.is_immediate { sequence(wait(release), later) } else { later }
}

pub fn loop_each(body: Rc<Term>, condition: Rc<Condition>) -> Rc<Term> {
    Rc::new(Term::Loop(abort(sequence(body, halt()), Delay { condition, is_immediate: false }, nothing())))
}

pub fn positive_repeat(count: i32, body: Rc<Term>) -> Rc<Term> {
    sequence(body.clone(), Rc::new(Term::Repeat(count - 1, body)))
}

/// The code with which a body reaches the handler of the trap that starts at `code`.
pub fn raising(code: Code) -> Code {
    code - 1
}

pub fn handled_trap(code: Code, body: Rc<Term>, handler: Rc<Term>) -> Rc<Term> {
    let raised = Rc::new(Term::Trap(raising(code), then_exit(body, code)));
    Rc::new(Term::Trap(code, sequence(raised, handler)))
}

/// The delay exits the outer trap, so that the handler runs if the body ends in the same instant.
pub fn weak_abort(code: Code, body: Rc<Term>, delay: Delay, handler: Rc<Term>) -> Rc<Term> {
    let finished = raising(code) - 1;
    let race = Rc::new(Term::Parallel(then_exit(body, finished), then_exit(wait(delay), raising(code))));
    handled_trap(code, Rc::new(Term::Trap(finished, race)), handler)
}

fn then_exit(body: Rc<Term>, code: Code) -> Rc<Term> {
    sequence(body, Rc::new(Term::Exit(code)))
}
