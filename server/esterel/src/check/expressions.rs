//! Checks data expressions and conditions on signals.

use causeway_source::{Code, Diagnostic, Span, counted};

use super::scope::{ModuleScope, Namespace};
use super::sharing::Access;
use super::types::{Domain, Signature, result_type};
use crate::ast::{BinaryOperator, Delay, Direction, Expression, ExpressionKind, Flavour, Name, SignalExpression};
use crate::checked::{SymbolId, SymbolKind, Type};

impl ModuleScope<'_> {
    /// `role` names the expression in the message.
    pub fn expect(&mut self, expression: &Expression, expected: &Type, role: impl FnOnce() -> String) {
        let actual = self.type_of(expression);
        self.expect_type(expression.span, &actual, expected, role);
    }

    pub fn expect_type(&mut self, span: Span, actual: &Type, expected: &Type, role: impl FnOnce() -> String) {
        if !actual.matches(expected) {
            let (needed, found) = (expected.name_in(self.flavour), actual.name_in(self.flavour));
            let message = format!("{} must have type `{needed}`, not `{found}`", role());
            self.diagnostics.push(with_number_help(
                self.flavour,
                Diagnostic::new(Code::TypeMismatch, span, message),
                actual,
                expected,
            ));
        }
    }

    pub fn initial_value(&mut self, name: &Name, value: Option<&Expression>, ty: &Type) {
        if let Some(value) = value {
            self.expect(value, ty, || format!("the initial value of `{}`", name.text));
        }
    }

    pub fn type_of(&mut self, expression: &Expression) -> Type {
        self.known_type(expression).unwrap_or(Type::Error)
    }

    fn known_type(&mut self, expression: &Expression) -> Option<Type> {
        match &expression.kind {
            ExpressionKind::Error => None,
            ExpressionKind::Boolean(_) => Some(Type::Boolean),
            ExpressionKind::Integer(_) => Some(Type::Integer),
            ExpressionKind::Float(_) => Some(Type::Float),
            ExpressionKind::Double(_) => Some(Type::Double),
            ExpressionKind::String(_) => Some(Type::String),
            ExpressionKind::Name(name) => {
                let variable = self.resolve_among(&[Namespace::Variable, Namespace::Constant], name)?;
                self.accesses.push(Access { variable, span: name.span, is_write: false });
                self.value_type(variable)
            }
            ExpressionKind::Value(name) | ExpressionKind::PreviousValue(name) => {
                self.read_value(Namespace::Signal, name)
            }
            ExpressionKind::TrapValue(name) => self.read_value(Namespace::HandledTrap, name),
            ExpressionKind::Call { function, arguments } => {
                let id = self.resolve(Namespace::Function, function);
                let actual = self.argument_types(arguments);
                self.match_arguments(id?, function, &[actual]);
                self.value_type(id?)
            }
            ExpressionKind::Unary(operator, operand) => {
                self.operand(operand, operator.symbol_in(self.flavour), Domain::of_unary(*operator))
            }
            ExpressionKind::Binary(operator, left, right) => self.binary(*operator, left, right),
        }
    }

    pub fn value_type(&self, id: SymbolId) -> Option<Type> {
        Signature::of(&self.symbol(id).kind).value
    }

    fn read_value(&mut self, namespace: Namespace, name: &Name) -> Option<Type> {
        let id = self.resolve(namespace, name)?;
        let ty = self.value_type(id);
        if ty.is_none() {
            let message = format!("the {} `{}` is pure, so it has no value to read", namespace.noun(), name.text);
            self.report_mismatch(id, name.span, message);
        }
        ty
    }

    fn operand(&mut self, operand: &Expression, symbol: &str, domain: Domain) -> Option<Type> {
        let ty = self.known_type(operand)?;
        if domain.contains(&ty) {
            return Some(ty);
        }
        let message =
            format!("`{symbol}` applies to {}, but this has type `{}`", domain.noun(), ty.name_in(self.flavour));
        self.diagnostics.push(Diagnostic::new(Code::TypeMismatch, operand.span, message));
        None
    }

    fn binary(&mut self, operator: BinaryOperator, left: &Expression, right: &Expression) -> Option<Type> {
        let (symbol, domain) = (operator.symbol_in(self.flavour), Domain::of_binary(operator));
        let left_type = self.operand(left, symbol, domain);
        let right_type = self.operand(right, symbol, if left_type.is_some() { domain } else { Domain::Anything });
        let (left_type, right_type) = left_type.zip(right_type)?;
        if left_type.matches(&right_type) {
            return Some(result_type(operator, &left_type));
        }
        let (left_name, right_name) = (left_type.name_in(self.flavour), right_type.name_in(self.flavour));
        let message = format!("both sides of `{symbol}` must have one type, not `{left_name}` and `{right_name}`");
        let error = Diagnostic::new(Code::TypeMismatch, left.span.to(right.span), message);
        self.diagnostics.push(with_number_help(self.flavour, error, &left_type, &right_type));
        None
    }

    pub fn argument_types(&mut self, arguments: &[Expression]) -> Vec<(Span, Type)> {
        arguments.iter().map(|argument| (argument.span, self.type_of(argument))).collect()
    }

    /// Compares each list of arguments with the parameters of the function, procedure or task `id`.
    pub fn match_arguments(&mut self, id: SymbolId, name: &Name, lists: &[Vec<(Span, Type)>]) {
        let nouns: &[&str] = if lists.len() == 1 { &["argument"] } else { &["reference argument", "value argument"] };
        let declared = Signature::of(&self.symbol(id).kind).parameter_lists;
        for ((arguments, parameters), noun) in lists.iter().zip(declared).zip(nouns) {
            let (given, needed) = (arguments.len(), parameters.len());
            if given != needed {
                let message = format!("`{}` takes {}, not {given}", name.text, counted(needed, noun));
                return self.report_mismatch(id, name.span, message);
            }
            for (position, ((span, actual), expected)) in (1..).zip(arguments.iter().zip(parameters)) {
                self.expect_type(*span, actual, &expected, || format!("{noun} {position} of `{}`", name.text));
            }
        }
    }

    pub fn count(&mut self, count: &Expression) {
        self.expect(count, &Type::Integer, || "a count".to_owned());
    }

    pub fn delay(&mut self, delay: &Delay) {
        if let Some(count) = &delay.count {
            self.count(count);
        }
        self.presence_test(&delay.condition);
    }

    pub fn presence_test(&mut self, condition: &SignalExpression) {
        for_each_tested(condition, 0, &mut |name, pre_depth| {
            if self.resolve_signal(name, "tested").is_some() && pre_depth > 1 {
                let message = format!("`pre` cannot be nested, as it is around `{}`", name.text);
                self.diagnostics.push(Diagnostic::new(Code::SyntaxError, name.span, message));
            }
        });
    }

    /// Resolves a signal that must have a status, which a sensor lacks.
    pub fn resolve_signal(&mut self, name: &Name, action: &str) -> Option<SymbolId> {
        let id = self.resolve(Namespace::Signal, name)?;
        if !is_sensor(&self.symbol(id).kind) {
            return Some(id);
        }
        let message = format!("the sensor `{0}` cannot be {action}: it only has a value, `?{0}`", name.text);
        self.report_mismatch(id, name.span, message);
        None
    }
}

pub(super) fn is_sensor(kind: &SymbolKind) -> bool {
    matches!(kind, SymbolKind::Signal { direction: Some(Direction::Sensor), .. })
}

/// Visits each name in `condition`, with the number of `pre`s around it.
pub(super) fn for_each_tested(condition: &SignalExpression, pre_depth: usize, visit: &mut impl FnMut(&Name, usize)) {
    match condition {
        SignalExpression::Signal(name) => visit(name, pre_depth),
        SignalExpression::Pre(operand) => for_each_tested(operand, pre_depth + 1, visit),
        SignalExpression::Not(operand) => for_each_tested(operand, pre_depth, visit),
        SignalExpression::And(operands) | SignalExpression::Or(operands) => {
            operands.iter().for_each(|operand| for_each_tested(operand, pre_depth, visit));
        }
    }
}

fn with_number_help(flavour: Flavour, error: Diagnostic, first: &Type, second: &Type) -> Diagnostic {
    if Domain::Numbers.contains(first) && Domain::Numbers.contains(second) {
        error.with_note(match flavour {
            Flavour::Scl => "numbers are never converted: `1` is an `int`, and `1.0` a `float`",
            _ => "numbers are never converted: `1` is an integer, `1.0f` a float and `1.0` a double",
        })
    } else {
        error
    }
}
