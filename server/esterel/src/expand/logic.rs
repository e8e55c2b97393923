//! Splits a Boolean expression into what the circuit can follow exactly, and free questions about other data.

use super::Expander;
use super::statements::one_line;
use crate::ast::{self, BinaryOperator, UnaryOperator};
use crate::data::{ActionKind, Datum, Expression, ExpressionKind, Function, Question};
use crate::kernel::{ActionId, DeclarationId, Logic, Nature, Use};
use causeway_source::{Connective, Span};

/// Where an expression stands.
struct Setting<'a> {
    /// The meanings of the answers no and yes, for the part at a place.
    meanings: &'a dyn Fn(Span) -> [String; 2],
    /// The variable that is updated, and the value in its place that leaves the other operands as they are.
    updated: Option<(DeclarationId, bool)>,
}

impl Expander {
    pub(super) fn follow_condition(&mut self, question: ActionId, condition: &Expression, written: &ast::Expression) {
        let meanings = |part: Span| {
            let [start, end] = [part.start, part.end].map(|at| at.wrapping_sub(written.span.start) as usize);
            let text = one_line(written.text.get(start..end).unwrap_or(&written.text));
            [false, true].map(|answer| format!("`{text}` is {answer}"))
        };
        let logic = self.logic(condition, &Setting { meanings: &meanings, updated: None });
        self.kernel.logic.insert(question, logic);
    }

    pub(super) fn follow_written(
        &mut self,
        action: ActionId,
        at: &Use,
        value: Option<&Expression>,
        update: Option<BinaryOperator>,
    ) {
        let meanings = |_| [false, true].map(|answer| format!("the data that go into `{}` give {answer}", at.name));
        let updated = update.map(|operator| (at.signal, operator == BinaryOperator::BitAnd));
        let logic = match value {
            Some(value) => self.logic(value, &Setting { meanings: &meanings, updated }),
            None => self.part(None, at.span, [false, true].map(|answer| format!("`{}` is left {answer}", at.name))),
        };
        self.kernel.logic.insert(action, logic);
    }

    fn logic(&mut self, expression: &Expression, setting: &Setting) -> Logic {
        use BinaryOperator as Op;
        if let Some(Datum::Boolean(value)) = self.literal(Some(expression)) {
            return Logic::Constant(value);
        }
        let joined = match &expression.kind {
            ExpressionKind::Value(variable) if self.is_followed(expression) => {
                let neutral = setting.updated.filter(|(updated, _)| updated == variable);
                return neutral.map_or(Logic::Read(*variable), |(_, neutral)| Logic::Constant(neutral));
            }
            ExpressionKind::Apply(Function::Unary(UnaryOperator::Not), operands) => {
                Some((Connective::And, true, operands))
            }
            ExpressionKind::Apply(Function::Binary(operator), operands) => match operator {
                Op::And | Op::BitAnd => Some((Connective::And, false, operands)),
                Op::Or | Op::BitOr => Some((Connective::Or, false, operands)),
                Op::BitXor => Some((Connective::Xor, false, operands)),
                Op::Equal | Op::NotEqual if operands.iter().any(|operand| self.is_followed(operand)) => {
                    Some((Connective::Xor, *operator == Op::Equal, operands))
                }
                _ => None,
            },
            _ => None,
        };
        match joined {
            Some((connective, is_negated, operands)) => {
                let operands = operands.iter().map(|operand| self.logic(operand, setting)).collect();
                Logic::Join { connective, operands, is_negated }
            }
            None => self.part(Some(expression.clone()), expression.span, (setting.meanings)(expression.span)),
        }
    }

    /// It is Boolean, and holds a Boolean variable or literal.
    pub(super) fn is_followed(&self, expression: &Expression) -> bool {
        match &expression.kind {
            ExpressionKind::Value(variable) => self.kernel.signals[variable.0].nature == Nature::Flag,
            ExpressionKind::Apply(Function::Host(_), _) => false,
            ExpressionKind::Apply(_, operands) => operands.iter().any(|operand| self.is_followed(operand)),
            _ => matches!(self.literal(Some(expression)), Some(Datum::Boolean(_))),
        }
    }

    fn part(&mut self, expression: Option<Expression>, span: Span, meanings: [String; 2]) -> Logic {
        Logic::Part(self.action(ActionKind::Ask { question: Question::Part(expression), meanings }, span))
    }
}
