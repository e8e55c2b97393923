//! Reduces each statement to the kernel.

use causeway_circuit::TestKind;
use causeway_source::{Span, quoted};

use super::{Expanded, Expander, Frame, Meaning, unresolved};
use crate::ast::{Case, Expression, Invocation, Name, Statement, StatementKind};
use crate::data::{ActionKind, Question};
use crate::kernel::{Arm, Condition, Effect, Origin, Term, TermId, Use};

impl Expander {
    pub(super) fn statement(&mut self, frame: &mut Frame, statement: &Statement) -> Expanded<TermId> {
        let here = Origin { span: statement.span, instance: frame.instance, is_whole: false };
        let outer = std::mem::replace(&mut self.current, here);
        let term =
            if frame.has_labels { self.reduce_with_jumps(frame, statement)? } else { self.reduce(frame, statement)? };
        self.current = outer;
        let origin = &mut self.kernel.origins[term.0];
        // A module's body, or a statement in brackets, keeps its own place.
        if !origin.is_whole {
            *origin = Origin { is_whole: true, ..here };
        }
        Ok(term)
    }

    pub(super) fn reduce(&mut self, frame: &mut Frame, statement: &Statement) -> Expanded<TermId> {
        let span = statement.span;
        let term = match &statement.kind {
            StatementKind::Error => return Err(unresolved(span)),
            StatementKind::Unemit { signal } => return Ok(self.unemit(Use { span, ..frame.signal(signal)? })),
            StatementKind::Set { signal: name, value } | StatementKind::Assign { variable: name, value } => {
                return self.assign(frame, name, value, span);
            }
            StatementKind::Label(name) => return self.label(frame, name),
            StatementKind::Goto(name) => return self.goto(frame, name),
            StatementKind::Nothing => Term::Nothing,
            StatementKind::Pause => Term::Pause,
            StatementKind::Halt => return Ok(self.halt()),
            StatementKind::Emit { signal, value } => return self.emit(frame, signal, value.as_ref(), span),
            StatementKind::Sustain { signal, value } => {
                let lap = vec![self.emit(frame, signal, value.as_ref(), span)?, self.term(Term::Pause)];
                Term::Loop(self.sequence(lap))
            }
            StatementKind::Call(call) => {
                self.expressions(frame, &call.by_value)?;
                return self.host_call(frame, "procedure", call);
            }
            StatementKind::Sequence(parts) => Term::Sequence(self.statements(frame, parts)?),
            StatementKind::Parallel(threads) => Term::Parallel(self.statements(frame, threads)?),
            StatementKind::Block(body) => return self.statement(frame, body),
            StatementKind::Loop(body) => return self.repeat_forever(frame, body),
            StatementKind::Present { cases, otherwise } => {
                let arm = |case: &Case<_>| {
                    let condition = self.signal_condition(frame, &case.condition, TestKind::Branch)?;
                    Ok(Arm { condition, is_immediate: true, body: self.optional(frame, case.body.as_ref())? })
                };
                let arms = cases.iter().map(arm).collect::<Expanded<_>>()?;
                Term::Branch { arms, otherwise: self.optional(frame, otherwise.as_deref())? }
            }
            StatementKind::If { cases, otherwise } => {
                let arms = cases.iter().map(|case| self.data_arm(frame, case)).collect::<Expanded<_>>()?;
                Term::Branch { arms, otherwise: self.optional(frame, otherwise.as_deref())? }
            }
            StatementKind::Repeat { positive, count, body } => return self.repeat(frame, *positive, count, body),
            StatementKind::Exec(cases) => return self.exec(frame, cases),
            StatementKind::Await(cases) => return self.await_cases(frame, cases),
            StatementKind::Abort { weak: true, body, cases } => return self.weak_abort(frame, body, cases),
            StatementKind::Abort { body, cases, .. } => return self.strong_abort(frame, body, cases),
            StatementKind::Watching { body, case } => {
                return self.strong_abort(frame, body, std::slice::from_ref(case));
            }
            StatementKind::Upto { body, delay } => return self.upto(frame, body, delay),
            StatementKind::LoopEach { body, delay } => return self.loop_each(frame, body, delay),
            StatementKind::Every { delay, body } => {
                let start = self.await_cases(frame, &[Case { condition: delay.clone(), body: None }])?;
                Term::Sequence(vec![start, self.loop_each(frame, body, delay)?])
            }
            StatementKind::Suspend { body, delay } => return self.suspend(frame, body, delay),
            StatementKind::Trap { traps, body, handlers } => return self.trap(frame, traps, body, handlers),
            StatementKind::Exit { trap, value } => return self.exit(frame, trap, value.as_ref(), span),
            StatementKind::Signal { signals, body } => return self.signal_scope(frame, signals, body, span),
            StatementKind::Var { variables, body } => return self.variable_scope(frame, variables, body),
            StatementKind::Run { alias, module, .. } => return self.run(frame, alias.as_ref(), module),
        };
        Ok(self.term(term))
    }

    fn statements(&mut self, frame: &mut Frame, statements: &[Statement]) -> Expanded<Vec<TermId>> {
        statements.iter().map(|statement| self.statement(frame, statement)).collect()
    }

    pub(super) fn optional(&mut self, frame: &mut Frame, statement: Option<&Statement>) -> Expanded<TermId> {
        match statement {
            Some(statement) => self.statement(frame, statement),
            None => Ok(self.term(Term::Nothing)),
        }
    }

    pub(super) fn halt(&mut self) -> TermId {
        let pause = self.term(Term::Pause);
        self.term(Term::Loop(pause))
    }

    pub(super) fn emit(
        &mut self,
        frame: &mut Frame,
        name: &Name,
        value: Option<&Expression>,
        span: Span,
    ) -> Expanded<TermId> {
        let signal = frame.signal(name)?;
        let value = self.optional_expression(frame, value)?;
        let is_single = value.is_some() && !self.kernel.signals[signal.signal.0].is_combined;
        let effect = if is_single { Effect::Initialise(self.literal(value.as_ref())) } else { Effect::Emit };
        let value = value.map(|value| self.action(ActionKind::Emit { signal: signal.signal, value }, span));
        Ok(self.term(Term::Emit { signal: Use { span, ..signal }, value, effect }))
    }

    pub(super) fn host_call(&mut self, frame: &Frame, what: &'static str, call: &Invocation) -> Expanded<TermId> {
        let (mut variables, mut shared) = (Vec::new(), Vec::new());
        for name in &call.by_reference {
            match *frame.meaning(name)? {
                Meaning::Variable(variable) => variables.push(variable),
                _ => shared.push(frame.signal(name)?),
            }
        }
        self.pending_reads.extend(shared.iter().cloned());
        let mut whole =
            vec![self.act(ActionKind::Host { what, name: call.name.text.clone(), variables }, call.name.span)];
        whole.extend(shared.into_iter().map(|variable| self.write(variable, None)));
        Ok(self.sequence(whole))
    }

    fn data_arm(&mut self, frame: &mut Frame, case: &Case<Expression>) -> Expanded<Arm> {
        let condition = self.expression(frame, &case.condition)?;
        let followed = (self.kernel.data.is_sequential && self.is_followed(&condition)).then(|| condition.clone());
        let question = Question::Holds(condition);
        let meanings = [false, true].map(|answer| format!("{} is {answer}", quoted(&one_line(&case.condition.text))));
        let question = Some(self.action(ActionKind::Ask { question, meanings }, case.condition.span));
        if let Some((question, condition)) = question.zip(followed) {
            self.follow_condition(question, &condition, &case.condition);
        }
        let body = self.optional(frame, case.body.as_ref())?;
        Ok(Arm { condition: Condition { presence: None, question }, is_immediate: true, body })
    }

    /// Returns the statement that sets the counter, and the counter.
    pub(super) fn counter(&mut self, frame: &mut Frame, count: &Expression) -> Expanded<(TermId, usize)> {
        let (variable, value) = (self.new_variable(), Some(self.expression(frame, count)?));
        Ok((self.act(ActionKind::Assign { variable, value }, count.span), variable))
    }

    fn repeat(&mut self, frame: &mut Frame, positive: bool, count: &Expression, body: &Statement) -> Expanded<TermId> {
        let (start, counter) = self.counter(frame, count)?;
        let name = format!("`repeat {} times`", one_line(&count.text));
        let level = self.exit_levels;
        self.exit_levels += 1;
        let body = self.statement(frame, body)?;
        self.exit_levels = level;

        let exit = self.term(Term::Exit(level));
        let meanings = [format!("{name} goes on"), format!("{name} has done its last round")];
        let leave = self.only_if(Question::RunsOut { counter }, meanings, count.span, exit);
        let lap = self.sequence(vec![body, leave]);
        let body = self.term(Term::Loop(lap));
        let handlers = vec![self.term(Term::Nothing)];
        let mut laps = self.term(Term::Trap { first_level: level, body, handlers });
        if !positive {
            let meanings = [format!("{name} is skipped"), format!("{name} runs its body")];
            laps = self.only_if(Question::IsPositive { counter }, meanings, count.span, laps);
        }
        Ok(self.sequence(vec![start, laps]))
    }

    fn only_if(&mut self, question: Question, meanings: [String; 2], span: Span, body: TermId) -> TermId {
        let question = Some(self.action(ActionKind::Ask { question, meanings }, span));
        self.guard(Condition { presence: None, question }, body)
    }

    pub(super) fn guard(&mut self, condition: Condition, body: TermId) -> TermId {
        let otherwise = self.term(Term::Nothing);
        self.term(Term::Branch { arms: vec![Arm { condition, is_immediate: true, body }], otherwise })
    }
}

pub(super) fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
