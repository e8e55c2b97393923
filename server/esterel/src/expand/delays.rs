//! The statements that wait for signals: `await`, the aborts, `suspend`, the temporal loops and `exec`.

use causeway_circuit::TestKind;
use causeway_source::quoted;

use super::statements::one_line;
use super::{Expanded, Expander, Frame};
use crate::ast::{Case, Delay, ExecCase, SignalExpression, Statement};
use crate::data::{ActionKind, Question};
use crate::kernel::{Arm, Condition, Presence, Term, TermId};

/// An abortion under construction.
#[derive(Default)]
struct Delays {
    /// Sets the counters.
    setup: Vec<TermId>,
    arms: Vec<Arm>,
}

impl Expander {
    pub(super) fn signal_condition(
        &mut self,
        frame: &Frame,
        written: &SignalExpression,
        kind: TestKind,
    ) -> Expanded<Condition> {
        Ok(Condition { presence: Some((self.presence(frame, written, 0)?, kind)), question: None })
    }

    pub(super) fn await_cases(&mut self, frame: &mut Frame, cases: &[Case<Delay>]) -> Expanded<TermId> {
        let (body, delays) = (self.halt(), self.delays(frame, cases, TestKind::Await)?);
        Ok(self.abort(body, delays))
    }

    pub(super) fn strong_abort(
        &mut self,
        frame: &mut Frame,
        body: &Statement,
        cases: &[Case<Delay>],
    ) -> Expanded<TermId> {
        let (body, delays) = (self.statement(frame, body)?, self.delays(frame, cases, TestKind::StrongAbort)?);
        Ok(self.abort(body, delays))
    }

    pub(super) fn upto(&mut self, frame: &mut Frame, body: &Statement, delay: &Delay) -> Expanded<TermId> {
        self.run_until(frame, body, delay, TestKind::StrongAbort)
    }

    pub(super) fn loop_each(&mut self, frame: &mut Frame, body: &Statement, delay: &Delay) -> Expanded<TermId> {
        let lap = self.run_until(frame, body, &Delay { immediate: false, ..delay.clone() }, TestKind::Restart)?;
        Ok(self.term(Term::Loop(lap)))
    }

    /// The body and a thread that awaits the delays race to exit. The delays' exits are the outer ones, so their
    /// handlers run even if the body ends in the same instant.
    pub(super) fn weak_abort(
        &mut self,
        frame: &mut Frame,
        body: &Statement,
        cases: &[Case<Delay>],
    ) -> Expanded<TermId> {
        let mut delays = self.delays(frame, cases, TestKind::WeakAbort)?;
        let first_level = self.exit_levels;
        let mut handlers = Vec::new();
        for (arm, level) in delays.arms.iter_mut().zip(first_level..) {
            handlers.push(std::mem::replace(&mut arm.body, self.term(Term::Exit(level))));
        }
        let end_level = first_level + handlers.len() as u32;
        handlers.push(self.term(Term::Nothing));

        self.exit_levels = end_level + 1;
        let work = vec![self.statement(frame, body)?, self.term(Term::Exit(end_level))];
        self.exit_levels = first_level;
        // A count may read a variable that the body sets, so it is evaluated before the threads part.
        let mut whole = std::mem::take(&mut delays.setup);
        let halt = self.halt();
        let threads = vec![self.sequence(work), self.abort(halt, delays)];
        let body = self.term(Term::Parallel(threads));
        whole.push(self.term(Term::Trap { first_level, body, handlers }));
        Ok(self.sequence(whole))
    }

    pub(super) fn suspend(&mut self, frame: &mut Frame, body: &Statement, delay: &Delay) -> Expanded<TermId> {
        let mut whole = Vec::new();
        if delay.immediate {
            let absent = Presence::Not(Box::new(self.presence(frame, &delay.condition, 0)?));
            let condition = Condition { presence: Some((absent, TestKind::Suspend)), question: None };
            let arms = vec![Arm { condition, is_immediate: true, body: self.term(Term::Nothing) }];
            let body = self.halt();
            whole.push(self.term(Term::Abort { body, arms }));
        }
        let condition = self.delay_condition(frame, delay, TestKind::Suspend, &mut whole)?;
        let body = self.statement(frame, body)?;
        whole.push(self.term(Term::Suspend { body, condition }));
        Ok(self.sequence(whole))
    }

    /// Starts the tasks, and awaits the first return signal.
    pub(super) fn exec(&mut self, frame: &mut Frame, cases: &[ExecCase]) -> Expanded<TermId> {
        let mut delays = Delays::default();
        for case in cases {
            self.expressions(frame, &case.task.by_value)?;
            delays.setup.push(self.act(ActionKind::Wait, case.task.name.span));
            let mut after = Vec::new();
            if !case.task.by_reference.is_empty() {
                after.push(self.host_call(frame, "task", &case.task)?);
            }
            after.push(self.optional(frame, case.body.as_ref())?);
            let returned = SignalExpression::Signal(case.return_signal.clone());
            let condition = self.signal_condition(frame, &returned, TestKind::Await)?;
            delays.arms.push(Arm { condition, is_immediate: false, body: self.sequence(after) });
        }
        let body = self.halt();
        Ok(self.abort(body, delays))
    }

    fn run_until(&mut self, frame: &mut Frame, body: &Statement, delay: &Delay, kind: TestKind) -> Expanded<TermId> {
        let work = vec![self.statement(frame, body)?, self.halt()];
        let body = self.sequence(work);
        let delays = self.delays(frame, &[Case { condition: delay.clone(), body: None }], kind)?;
        Ok(self.abort(body, delays))
    }

    fn delays(&mut self, frame: &mut Frame, cases: &[Case<Delay>], kind: TestKind) -> Expanded<Delays> {
        let mut delays = Delays::default();
        for case in cases {
            let condition = self.delay_condition(frame, &case.condition, kind, &mut delays.setup)?;
            let body = self.optional(frame, case.body.as_ref())?;
            delays.arms.push(Arm { condition, is_immediate: case.condition.immediate, body });
        }
        Ok(delays)
    }

    fn delay_condition(
        &mut self,
        frame: &mut Frame,
        delay: &Delay,
        kind: TestKind,
        setup: &mut Vec<TermId>,
    ) -> Expanded<Condition> {
        let mut condition = self.signal_condition(frame, &delay.condition, kind)?;
        if let Some(count) = &delay.count {
            let (start, counter) = self.counter(frame, count)?;
            setup.push(start);
            let meanings = ["has not run out", "runs out"]
                .map(|state| format!("the count {} {state}", quoted(&one_line(&count.text))));
            let question = Question::RunsOut { counter };
            condition.question = Some(self.action(ActionKind::Ask { question, meanings }, delay.span));
        }
        Ok(condition)
    }

    fn abort(&mut self, body: TermId, Delays { mut setup, arms }: Delays) -> TermId {
        setup.push(self.term(Term::Abort { body, arms }));
        self.sequence(setup)
    }
}
