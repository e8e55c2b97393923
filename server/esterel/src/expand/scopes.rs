//! The statements that declare something: signals, variables and traps.

use causeway_circuit::{SignalKind, TestKind};
use causeway_source::Span;

use super::{Expanded, Expander, Frame, Meaning, unresolved};
use crate::ast::{
    Case, Combine, Expression, Name, SignalDeclaration, SignalExpression, Statement, VariableDeclaration,
};
use crate::checked::{SymbolId, SymbolKind};
use crate::data::{ActionKind, Function, SignalData};
use crate::kernel::{Declaration, DeclarationId, Nature, Term, TermId};

impl Expander {
    pub(super) fn declare_signal(
        &mut self,
        frame: &Frame,
        written: &SignalDeclaration,
        symbol: Option<SymbolId>,
        kind: SignalKind,
    ) -> Expanded<DeclarationId> {
        let ty = symbol.and_then(|symbol| match &frame.module.symbol(symbol).kind {
            SymbolKind::Signal { ty, .. } | SymbolKind::Trap { ty } => ty.clone(),
            _ => None,
        });
        let combine = match written.combine.as_deref() {
            Some(Combine::Operator(operator, _)) => Some(Function::Binary(*operator)),
            Some(Combine::Function(name)) => Some(frame.function(name)?),
            None => None,
        };
        self.kernel.signals.push(Declaration {
            name: written.name.text.clone(),
            span: written.name.span,
            instance: frame.instance,
            kind,
            is_valued: ty.is_some(),
            is_combined: combine.is_some(),
            history: 0,
            nature: Nature::Signal,
        });
        self.kernel.data.signals.push(SignalData { ty, combine, ..SignalData::pure(written.name.text.clone()) });
        Ok(DeclarationId(self.kernel.signals.len() - 1))
    }

    /// A valued signal adds the action that gives each incarnation its initial value to `setup`.
    fn declare_local(
        &mut self,
        frame: &mut Frame,
        written: &SignalDeclaration,
        kind: SignalKind,
        setup: &mut Vec<TermId>,
    ) -> Expanded<DeclarationId> {
        let signal = self.declare_signal(frame, written, Some(frame.symbol(&written.name)?), kind)?;
        if self.kernel.signals[signal.0].is_valued {
            let initial = self.optional_expression(frame, written.initial.as_deref())?;
            setup.push(self.act(ActionKind::Declare { signal, initial }, written.name.span));
        }
        Ok(signal)
    }

    pub(super) fn signal_scope(
        &mut self,
        frame: &mut Frame,
        written: &[SignalDeclaration],
        body: &Statement,
        span: Span,
    ) -> Expanded<TermId> {
        let (mut signals, mut whole) = (Vec::new(), Vec::new());
        for declaration in written {
            let signal = self.declare_local(frame, declaration, SignalKind::Local, &mut whole)?;
            frame.bind(&declaration.name, Meaning::Signal(signal))?;
            signals.push(signal);
        }
        let claims = self.claims_of(frame, Some(span));
        whole.push(self.statement(frame, body)?);
        let body = self.sequence(whole);
        Ok(self.term(Term::Scope { signals, claims, body }))
    }

    pub(super) fn variable_scope(
        &mut self,
        frame: &mut Frame,
        written: &[VariableDeclaration],
        body: &Statement,
    ) -> Expanded<TermId> {
        if self.kernel.data.is_sequential {
            let (signals, mut whole) = self.declare_locals(frame, written, false)?;
            whole.push(self.statement(frame, body)?);
            let body = self.sequence(whole);
            return Ok(self.term(Term::Scope { signals, claims: Vec::new(), body }));
        }
        let mut whole = Vec::new();
        for declaration in written {
            let (variable, value) =
                (self.new_variable(), self.optional_expression(frame, declaration.initial.as_deref())?);
            whole.push(self.act(ActionKind::Assign { variable, value }, declaration.name.span));
            frame.bind(&declaration.name, Meaning::Variable(variable))?;
        }
        whole.push(self.statement(frame, body)?);
        Ok(self.sequence(whole))
    }

    /// The traps of one statement share an exit. Their handlers tell them apart by testing them as signals.
    pub(super) fn trap(
        &mut self,
        frame: &mut Frame,
        traps: &[SignalDeclaration],
        body: &Statement,
        handlers: &[Case<SignalExpression>],
    ) -> Expanded<TermId> {
        let is_certain =
            |handler: &Case<_>| traps.len() == 1 && matches!(handler.condition, SignalExpression::Signal(_));
        let level = self.exit_levels;
        let (mut signals, mut whole) = (Vec::new(), Vec::new());
        for trap in traps {
            let needs_signal = trap.ty.is_some() || !handlers.iter().all(is_certain);
            let signal =
                needs_signal.then(|| self.declare_local(frame, trap, SignalKind::Trap, &mut whole)).transpose()?;
            signals.extend(signal);
            frame.bind(&trap.name, Meaning::Trap { level, signal })?;
        }
        self.exit_levels += 1;
        let body = self.statement(frame, body)?;
        self.exit_levels = level;

        let mut threads = Vec::new();
        for handler in handlers {
            let mut thread = self.optional(frame, handler.body.as_ref())?;
            if !is_certain(handler) {
                let condition = self.signal_condition(frame, &handler.condition, TestKind::Branch)?;
                thread = self.guard(condition, thread);
            }
            threads.push(thread);
        }
        let handler = self.term(if threads.is_empty() { Term::Nothing } else { Term::Parallel(threads) });
        whole.push(self.term(Term::Trap { first_level: level, body, handlers: vec![handler] }));
        let body = self.sequence(whole);
        Ok(if signals.is_empty() { body } else { self.term(Term::Scope { signals, claims: Vec::new(), body }) })
    }

    pub(super) fn exit(
        &mut self,
        frame: &mut Frame,
        trap: &Name,
        value: Option<&Expression>,
        span: Span,
    ) -> Expanded<TermId> {
        let Meaning::Trap { level, signal } = *frame.meaning(trap)? else { return Err(unresolved(trap.span)) };
        let mut whole = Vec::from_iter(signal.map(|_| self.emit(frame, trap, value, span)).transpose()?);
        whole.push(self.term(Term::Exit(level)));
        Ok(self.sequence(whole))
    }
}
