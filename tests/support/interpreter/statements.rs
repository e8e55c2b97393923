//! Reads a module and its statements.

use std::rc::Rc;

use super::derived::{self, CODES_PER_TRAP, nothing, sequence};
use super::term::{Code, Name, Program, Term, Test};
use super::tokens::{Parsed, Parser};

pub fn parse(source: &str) -> Parsed<Program> {
    let mut parser = Parser::new(source);
    parser.require("module")?;
    parser.word()?;
    parser.require(":")?;
    let mut interface = |keyword| match parser.accept(keyword) {
        true => parser.closed_by(";", Parser::declarations),
        false => Ok(Vec::new()),
    };
    let (inputs, outputs) = (interface("input")?, interface("output")?);
    Ok(Program { inputs, outputs, is_sequential: false, body: parser.closed_by("end module", Parser::parallel)? })
}

impl Parser<'_> {
    fn parallel(&mut self) -> Parsed<Rc<Term>> {
        let left = self.sequence()?;
        Ok(if self.accept("||") { Rc::new(Term::Parallel(left, self.parallel()?)) } else { left })
    }

    fn sequence(&mut self) -> Parsed<Rc<Term>> {
        let first = self.statement()?;
        Ok(if self.accept(";") { sequence(first, self.sequence()?) } else { first })
    }

    fn statement(&mut self) -> Parsed<Rc<Term>> {
        Ok(match self.word()? {
            "nothing" => nothing(),
            "pause" => Rc::new(Term::Pause),
            "halt" => derived::halt(),
            "[" => self.closed_by("]", Self::parallel)?,
            "emit" => self.emission()?,
            "sustain" => Rc::new(Term::Loop(sequence(self.emission()?, Rc::new(Term::Pause)))),
            "present" => {
                let test = Test::Signals(self.condition()?);
                self.branches(test, "present")?
            }
            "if" => {
                let test = Test::Greater(self.closed_by(">", Self::sum)?, self.sum()?);
                self.branches(test, "if")?
            }
            "loop" => {
                let body = self.parallel()?;
                if self.accept("each") {
                    return Ok(derived::loop_each(body, self.condition()?));
                }
                self.end("loop")?;
                Rc::new(Term::Loop(body))
            }
            "repeat" => self.repetition(|count, body| Rc::new(Term::Repeat(count, body)))?,
            "positive" => self.require("repeat").and_then(|()| self.repetition(derived::positive_repeat))?,
            "every" => {
                let delay = self.closed_by("do", Self::delay)?;
                sequence(derived::wait(delay.clone()), derived::loop_each(self.block("every")?, delay.condition))
            }
            "await" => {
                let waiting = match self.number() {
                    Some(count) => derived::positive_repeat(count, derived::wait(self.delay()?)),
                    None => derived::wait(self.delay()?),
                };
                sequence(waiting, self.handler("await")?)
            }
            "suspend" => derived::suspend(self.closed_by("when", Self::parallel)?, self.delay()?),
            "abort" => derived::abort(self.closed_by("when", Self::parallel)?, self.delay()?, self.handler("abort")?),
            "weak" => self.require("abort").and_then(|()| self.with_codes(Self::weak_abort))?,
            "trap" => self.with_codes(Self::trap)?,
            "exit" => {
                let word = self.word()?;
                let trap = self.traps.iter().rfind(|(name, _)| **name == *word);
                Rc::new(Term::Exit(trap.ok_or_else(|| format!("no trap `{word}`"))?.1))
            }
            "signal" => {
                let outer = self.signals.len();
                let signals = self.closed_by("in", Self::declarations)?;
                let body = self.block("signal")?;
                self.signals.truncate(outer);
                signals.into_iter().fold(body, |body, signal| Rc::new(Term::Declare(signal, body)))
            }
            word => return Err(format!("no statement starts with `{word}`")),
        })
    }

    fn emission(&mut self) -> Parsed<Rc<Term>> {
        let name = self.signal_name()?;
        let value = self.accept("(").then(|| self.closed_by(")", Self::sum)).transpose()?;
        Ok(Rc::new(Term::Emit(name, value)))
    }

    fn branches(&mut self, test: Test, keyword: &str) -> Parsed<Rc<Term>> {
        let mut branch = |word| if self.accept(word) { self.parallel() } else { Ok(nothing()) };
        let term = Term::Branch(test, branch("then")?, branch("else")?);
        self.end(keyword)?;
        Ok(Rc::new(term))
    }

    fn repetition(&mut self, build: fn(i32, Rc<Term>) -> Rc<Term>) -> Parsed<Rc<Term>> {
        let count = self.number().ok_or("expected a count")?;
        self.require("times")?;
        Ok(build(count, self.block("repeat")?))
    }

    fn weak_abort(&mut self, code: Code) -> Parsed<Rc<Term>> {
        Ok(derived::weak_abort(code, self.closed_by("when", Self::parallel)?, self.delay()?, self.handler("abort")?))
    }

    fn trap(&mut self, code: Code) -> Parsed<Rc<Term>> {
        let name = self.closed_by("in", Self::word)?;
        self.traps.push((Name::from(name), derived::raising(code)));
        let body = self.parallel()?;
        self.traps.pop();
        if self.accept("handle") {
            self.require(&format!("{name} do"))?;
            return Ok(derived::handled_trap(code, body, self.block("trap")?));
        }
        self.end("trap")?;
        Ok(Rc::new(Term::Trap(derived::raising(code), body)))
    }

    fn with_codes(&mut self, read: fn(&mut Self, Code) -> Parsed<Rc<Term>>) -> Parsed<Rc<Term>> {
        let code = self.free_code;
        self.free_code = code.checked_sub(CODES_PER_TRAP).ok_or("the traps are nested too deeply")?;
        let term = read(self, code);
        self.free_code = code;
        term
    }

    fn handler(&mut self, keyword: &str) -> Parsed<Rc<Term>> {
        if self.accept("do") { self.block(keyword) } else { Ok(nothing()) }
    }

    fn block(&mut self, keyword: &str) -> Parsed<Rc<Term>> {
        let body = self.parallel()?;
        self.end(keyword)?;
        Ok(body)
    }
}
