//! One instant. Each pass over the term finds what it must do and what it can do, given what the previous pass found.
//! The first set only grows and the second only shrinks, so the passes reach a fixpoint. The instant is constructive
//! if the term must then complete.

use std::rc::Rc;

use super::derived::{self, Delay, nothing, sequence};
use super::knowledge::{Data, Emission, Incarnation, Knowledge};
use super::order::{Place, Step};
use super::term::{Code, Codes, Name, PAUSED, Signal, Sum, TERMINATED, Term, Test};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct State {
    pub interface: Vec<Signal>,
    pub term: Rc<Term>,
    pub is_sequential: bool,
}

/// The next state, or `None` if the instant does not settle; and the data, with the answers that were used.
pub fn react(state: &State, inputs: &[String], data: Data) -> (Option<State>, Data) {
    let incarnation = |signal: &Signal| Incarnation { signal: signal.clone(), place: Place::new() };
    let knowledge =
        Knowledge { data, scope: state.interface.iter().map(incarnation).collect(), emissions: None, reader: None };
    let mut pass = Pass { knowledge, place: Place::new(), found: Vec::new(), is_sequential: state.is_sequential };
    loop {
        for input in inputs {
            pass.emit(&Name::from(input.as_str()), None, true);
        }
        let outcome = pass.child(Step::Body, &state.term, true);
        let found = Some(std::mem::take(&mut pass.found));
        if found == pass.knowledge.emissions {
            let interface = state.interface.iter().map(|signal| pass.knowledge.remembered(signal)).collect();
            return (outcome.must.map(|(_, term)| State { interface, term, ..*state }), pass.knowledge.data);
        }
        pass.knowledge.emissions = found;
    }
}

struct Outcome {
    can: Codes,
    /// How the term must end if it is started, and what then remains of it.
    must: Option<(Code, Rc<Term>)>,
}

impl Outcome {
    fn of(code: Code) -> Outcome {
        Outcome { can: Codes::only(code), must: Some((code, nothing())) }
    }

    fn must_terminate(&self) -> bool {
        matches!(self.must, Some((TERMINATED, _)))
    }

    /// Only a term that pauses leaves something to resume.
    fn resumed_as(self, wrap: impl FnOnce(Rc<Term>) -> Rc<Term>) -> Outcome {
        let must = self.must.map(|(code, rest)| (code, if code == PAUSED { wrap(rest) } else { nothing() }));
        Outcome { must, ..self }
    }
}

struct Pass {
    knowledge: Knowledge,
    place: Place,
    found: Vec<Emission>,
    is_sequential: bool,
}

impl Pass {
    fn child(&mut self, step: Step, term: &Rc<Term>, is_certain: bool) -> Outcome {
        self.place.push(step);
        let outcome = self.visit(term, is_certain);
        self.place.pop();
        outcome
    }

    /// `is_certain` says that the term must start, not merely that it can.
    fn visit(&mut self, term: &Rc<Term>, is_certain: bool) -> Outcome {
        match &**term {
            Term::Nothing => Outcome::of(TERMINATED),
            Term::Pause => Outcome::of(PAUSED),
            Term::Exit(code) => Outcome::of(*code),
            Term::Emit(name, sum) => self.emit(name, sum.as_ref(), is_certain),
            Term::Branch(test, then, otherwise) => {
                let answer = self.test(test, is_certain);
                self.branch(answer, then, otherwise, is_certain)
            }
            Term::Sequence(first, second) => self.sequence(first, second, is_certain),
            Term::Parallel(left, right) => {
                let (left, right) =
                    (self.child(Step::Left, left, is_certain), self.child(Step::Right, right, is_certain));
                let both = left.must.zip(right.must);
                let must = both.map(|(left, right)| (left.0.max(right.0), Rc::new(Term::Parallel(left.1, right.1))));
                Outcome { can: left.can.maxima(right.can), must }.resumed_as(|rest| rest)
            }
            Term::Loop(body) => {
                self.child(Step::Body, body, is_certain).resumed_as(|rest| sequence(rest, term.clone()))
            }
            Term::Repeat(count, body) => {
                let answer = is_certain.then(|| self.knowledge.answer(&self.place, *count > 0));
                let later = Rc::new(Term::Repeat(self.knowledge.updated(*count, count - 1), body.clone()));
                self.branch(answer, &sequence(body.clone(), later), &nothing(), is_certain)
            }
            Term::Trap(caught, body) => {
                let inside =
                    self.child(Step::Body, body, is_certain).resumed_as(|rest| Rc::new(Term::Trap(*caught, rest)));
                let must = inside.must.map(|(code, rest)| (if code == *caught { TERMINATED } else { code }, rest));
                Outcome { can: inside.can.replace(*caught, Codes::only(TERMINATED)), must }
            }
            Term::Declare(signal, body) => {
                self.knowledge.scope.push(Incarnation { signal: signal.clone(), place: self.place.clone() });
                let inside = self.child(Step::Body, body, is_certain);
                let signal = self.knowledge.remembered(signal);
                self.knowledge.scope.pop();
                inside.resumed_as(|rest| Rc::new(Term::Declare(signal, rest)))
            }
            Term::Suspend(body, condition) => {
                let delay = Delay { condition: condition.clone(), is_immediate: true };
                self.child(Step::Body, body, is_certain).resumed_as(|rest| derived::suspend(rest, delay))
            }
            Term::Abort { body, condition, handler } => {
                let delay = Delay { condition: condition.clone(), is_immediate: true };
                self.child(Step::Body, body, is_certain).resumed_as(|rest| derived::abort(rest, delay, handler.clone()))
            }
        }
    }

    /// Answers a question as it is seen from the current place.
    fn look<T>(&mut self, question: impl FnOnce(&Knowledge) -> T) -> T {
        self.knowledge.reader = self.is_sequential.then(|| self.place.clone());
        let answer = question(&self.knowledge);
        self.knowledge.reader = None;
        answer
    }

    /// The signal is present at once, but what follows waits for the value.
    fn emit(&mut self, name: &Name, sum: Option<&Sum>, is_certain: bool) -> Outcome {
        let value = sum.map_or(Some(0), |sum| self.look(|known| known.total(sum))).filter(|_| is_certain);
        let target = self.knowledge.incarnation(name).cloned();
        self.found.extend(target.map(|target| Emission { target, place: self.place.clone(), is_certain, value }));
        Outcome { can: Codes::only(TERMINATED), must: value.map(|_| (TERMINATED, nothing())) }
    }

    /// A data test is an action: it has no answer until it runs.
    fn test(&mut self, test: &Test, is_certain: bool) -> Option<bool> {
        match test {
            Test::Signals(condition) => self.look(|known| known.holds(condition)),
            Test::Greater(left, right) => {
                let real = self.look(|known| Some(known.total(left)? > known.total(right)?))?;
                is_certain.then(|| self.knowledge.answer(&self.place, real))
            }
        }
    }

    fn branch(&mut self, answer: Option<bool>, then: &Rc<Term>, otherwise: &Rc<Term>, is_certain: bool) -> Outcome {
        match answer {
            Some(true) => self.child(Step::Then, then, is_certain),
            Some(false) => self.child(Step::Otherwise, otherwise, is_certain),
            None => Outcome {
                can: self.child(Step::Then, then, false).can.union(self.child(Step::Otherwise, otherwise, false).can),
                must: None,
            },
        }
    }

    fn sequence(&mut self, first: &Rc<Term>, second: &Rc<Term>, is_certain: bool) -> Outcome {
        let before = self.child(Step::First, first, is_certain);
        if !before.can.contains(TERMINATED) {
            return before.resumed_as(|rest| sequence(rest, second.clone()));
        }
        let after = self.child(Step::Second, second, is_certain && before.must_terminate());
        Outcome { can: before.can.replace(TERMINATED, after.can), must: before.must.and(after.must) }
    }
}
