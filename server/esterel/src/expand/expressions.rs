//! Data expressions and signal expressions, with their names resolved for one instance.

use super::{Expanded, Expander, Frame, Meaning, unresolved};
use crate::ast::{self, Name, SignalExpression, UnaryOperator};
use crate::checked::{SymbolId, SymbolKind};
use crate::data::{Datum, Expression, ExpressionKind, Function};
use crate::kernel::{DeclarationId, Presence};

impl Expander {
    /// The next action waits for the values that this reads.
    pub(super) fn expression(&mut self, frame: &mut Frame, expression: &ast::Expression) -> Expanded<Expression> {
        use ast::ExpressionKind as Written;
        let kind = match &expression.kind {
            Written::Error => return Err(unresolved(expression.span)),
            Written::Boolean(value) => ExpressionKind::Literal(Datum::Boolean(*value)),
            Written::Integer(value) => integer(*value),
            Written::Float(value) => ExpressionKind::Literal(Datum::Float(*value)),
            Written::Double(value) => ExpressionKind::Literal(Datum::Double(*value)),
            Written::String(text) => ExpressionKind::Literal(Datum::String(text.clone())),
            Written::Name(name) => match self.meaning_of(frame, frame.symbol(name)?)? {
                Some(Meaning::Variable(variable)) => ExpressionKind::Variable(variable, name.text.clone()),
                Some(Meaning::Shared(variable)) => {
                    self.pending_reads.push(frame.signal(name)?);
                    ExpressionKind::Value(variable)
                }
                Some(Meaning::Constant(constant)) => constant,
                _ => return Err(unresolved(name.span)),
            },
            // A handler starts after every exit, and a sensor is never emitted, so those reads need not wait.
            Written::Value(name) | Written::TrapValue(name) => {
                let read = frame.signal(name)?;
                let value = ExpressionKind::Value(read.signal);
                if matches!(frame.meaning(name)?, Meaning::Signal(_)) {
                    self.pending_reads.push(read);
                }
                value
            }
            Written::PreviousValue(name) => ExpressionKind::PreviousValue(frame.signal(name)?.signal),
            Written::Call { function, arguments } => {
                ExpressionKind::Apply(frame.function(function)?, self.expressions(frame, arguments)?)
            }
            Written::Unary(operator, operand) => match (operator, &operand.kind) {
                // The least integer has no positive counterpart.
                (UnaryOperator::Negate, Written::Integer(value)) => integer(-*value),
                _ => ExpressionKind::Apply(Function::Unary(*operator), vec![self.expression(frame, operand)?]),
            },
            Written::Binary(operator, left, right) => {
                let operands = vec![self.expression(frame, left)?, self.expression(frame, right)?];
                ExpressionKind::Apply(Function::Binary(*operator), operands)
            }
        };
        Ok(Expression { kind, span: expression.span })
    }

    pub(super) fn expressions(&mut self, frame: &mut Frame, written: &[ast::Expression]) -> Expanded<Vec<Expression>> {
        written.iter().map(|expression| self.expression(frame, expression)).collect()
    }

    pub(super) fn optional_expression(
        &mut self,
        frame: &mut Frame,
        written: Option<&ast::Expression>,
    ) -> Expanded<Option<Expression>> {
        written.map(|expression| self.expression(frame, expression)).transpose()
    }

    /// Constants are defined on first use, so each follows those that it needs.
    pub(super) fn meaning_of(&mut self, frame: &mut Frame, id: SymbolId) -> Expanded<Option<Meaning>> {
        if let Some(meaning) = frame.meanings.get(&id) {
            return Ok(Some(meaning.clone()));
        }
        let symbol = frame.module.symbol(id);
        let meaning = match &symbol.kind {
            SymbolKind::Constant { value: Some(value), .. } => self.constant(frame, value)?,
            SymbolKind::Constant { .. } => Meaning::Constant(ExpressionKind::HostConstant(symbol.name.clone())),
            SymbolKind::Function { .. } => Meaning::Function(Function::Host(symbol.name.clone())),
            _ => return Ok(None),
        };
        frame.meanings.insert(id, meaning.clone());
        Ok(Some(meaning))
    }

    pub(super) fn constant(&mut self, frame: &mut Frame, value: &ast::Expression) -> Expanded<Meaning> {
        let value = self.expression(frame, value)?;
        self.kernel.data.constants.push(value);
        Ok(Meaning::Constant(ExpressionKind::Constant(self.kernel.data.constants.len() - 1)))
    }

    /// `instants` says how far back the expression is asked.
    pub(super) fn presence(
        &mut self,
        frame: &Frame,
        written: &SignalExpression,
        instants: usize,
    ) -> Expanded<Presence> {
        let mut each = |parts: &[SignalExpression]| -> Expanded<Vec<Presence>> {
            parts.iter().map(|part| self.presence(frame, part, instants)).collect()
        };
        Ok(match written {
            SignalExpression::And(parts) => Presence::And(each(parts)?),
            SignalExpression::Or(parts) => Presence::Or(each(parts)?),
            SignalExpression::Signal(name) if instants == 0 => Presence::Now(frame.signal(name)?),
            SignalExpression::Signal(name) => self.earlier(frame.signal(name)?.signal, instants),
            SignalExpression::Pre(inner) => self.presence(frame, inner, instants + 1)?,
            SignalExpression::Not(inner) => {
                let negated = Presence::Not(Box::new(self.presence(frame, inner, instants)?));
                // Before the first instant nothing holds, not even a negation.
                match instants {
                    0 => negated,
                    _ => Presence::And(vec![self.earlier(DeclarationId::TICK, instants), negated]),
                }
            }
        })
    }

    fn earlier(&mut self, signal: DeclarationId, instants: usize) -> Presence {
        self.remember(signal, instants);
        Presence::Earlier { signal, instants }
    }

    pub(super) fn remember(&mut self, signal: DeclarationId, instants: usize) {
        let history = &mut self.kernel.signals[signal.0].history;
        *history = instants.max(*history);
    }
}

fn integer(value: i64) -> ExpressionKind {
    i32::try_from(value).map_or(ExpressionKind::WideInteger, |value| ExpressionKind::Literal(Datum::Integer(value)))
}

impl Frame<'_> {
    pub(super) fn function(&self, name: &Name) -> Expanded<Function> {
        Ok(match self.meanings.get(&self.symbol(name)?) {
            Some(Meaning::Function(function)) => function.clone(),
            _ => Function::Host(name.text.clone()),
        })
    }
}
