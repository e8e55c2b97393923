//! The values of variables and signals, and the actions that change them.
//!
//! One cell serves all incarnations of a name: whatever an old incarnation does comes before the restart of its loop.

use causeway_source::{Code, Diagnostic, Span};

use super::{Action, ActionKind, Datum, Definitions, Expression, ExpressionKind, Function, Question};
use crate::ast::BinaryOperator;
use crate::kernel::DeclarationId;

pub type Computed<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone, Default)]
struct SignalCell {
    current: Option<Datum>,
    previous: Option<Datum>,
    emitted_at: Option<Span>,
    /// The environment gave it its value in this instant.
    is_supplied: bool,
}

pub struct Store<'a> {
    definitions: &'a Definitions,
    constants: Vec<Computed<Datum>>,
    variables: Vec<Option<Datum>>,
    signals: Vec<SignalCell>,
}

fn failure<T>(span: Span, message: String) -> Computed<T> {
    Err(Box::new(Diagnostic::new(Code::SimulationError, span, message)))
}

fn needs_host<T>(span: Span, what: &str, name: &str) -> Computed<T> {
    failure(span, format!("the {what} `{name}` is defined in the host language, so the simulation cannot go on"))
}

impl<'a> Store<'a> {
    pub fn new(definitions: &'a Definitions) -> Store<'a> {
        let mut store = Store {
            definitions,
            constants: Vec::new(),
            variables: vec![None; definitions.variable_count],
            signals: vec![SignalCell::default(); definitions.signals.len()],
        };
        for constant in &definitions.constants {
            let value = store.evaluate(constant);
            store.constants.push(value);
        }
        (0..definitions.signals.len()).for_each(|signal| store.reset(DeclarationId(signal), None));
        store
    }

    /// `None` stands for a value that is not known.
    pub fn supply(&mut self, signal: DeclarationId, value: Option<Datum>) {
        self.signals[signal.0].current = value;
        self.signals[signal.0].is_supplied = true;
    }

    pub fn value(&self, signal: DeclarationId) -> Option<&Datum> {
        self.signals[signal.0].current.as_ref()
    }

    pub fn end_instant(&mut self) {
        for cell in &mut self.signals {
            cell.previous.clone_from(&cell.current);
            (cell.emitted_at, cell.is_supplied) = (None, false);
        }
    }

    /// Returns the answer, for a question. After an error, what the action would have set is undefined.
    pub fn perform(&mut self, action: &Action) -> Computed<bool> {
        match &action.kind {
            ActionKind::Assign { variable, value } => {
                let value = value.as_ref().map(|value| self.evaluate(value)).transpose();
                self.variables[*variable] = value.clone().ok().flatten();
                value?;
            }
            ActionKind::Declare { signal, initial } => {
                let initial = initial.as_ref().map(|initial| self.evaluate(initial)).transpose();
                self.reset(*signal, initial.clone().ok().flatten());
                initial?;
            }
            ActionKind::Emit { signal, value } => {
                let value = self.emitted_value(*signal, value, action.span);
                let cell = &mut self.signals[signal.0];
                (cell.current, cell.emitted_at) = (value.clone().ok(), Some(action.span));
                value?;
            }
            ActionKind::Set { signal, value } => {
                let value = value.as_ref().map(|value| self.evaluate(value)).transpose();
                let cell = &mut self.signals[signal.0];
                (cell.current, cell.emitted_at) = (value.clone().ok().flatten(), Some(action.span));
                value?;
            }
            ActionKind::Wait => {}
            ActionKind::Host { what, name, variables } => {
                variables.iter().for_each(|&variable| self.variables[variable] = None);
                return needs_host(action.span, what, name);
            }
            ActionKind::Ask { question, .. } => return self.answer(question, action.span),
        }
        Ok(false)
    }

    fn reset(&mut self, signal: DeclarationId, initial: Option<Datum>) {
        let default = || self.evaluate(self.definitions.signals[signal.0].default.as_ref()?).ok();
        let value = initial.or_else(default);
        self.signals[signal.0] = SignalCell { current: value.clone(), previous: value, ..SignalCell::default() };
    }

    fn emitted_value(&self, signal: DeclarationId, value: &Expression, span: Span) -> Computed<Datum> {
        let (definition, cell) = (&self.definitions.signals[signal.0], &self.signals[signal.0]);
        let value = self.evaluate(value)?;
        match (&definition.combine, cell.emitted_at) {
            (Some(combine), earlier) if earlier.is_some() || cell.is_supplied => {
                apply(combine, vec![self.read(signal, cell.current.as_ref(), span)?, value], span)
            }
            (None, Some(earlier)) if !self.definitions.is_sequential => {
                let message = format!("`{}` is emitted twice in this instant, but has no `combine`", definition.name);
                let error = Diagnostic::new(Code::SimulationError, span, message);
                Err(Box::new(error.with_related(earlier, "it was already emitted here")))
            }
            _ => Ok(value),
        }
    }

    fn answer(&mut self, question: &Question, span: Span) -> Computed<bool> {
        let count = |cell: &Option<Datum>| match cell {
            Some(Datum::Integer(count)) => Ok(*count),
            _ => failure(span, "this count is not known".to_owned()),
        };
        match question {
            Question::Holds(condition) | Question::Part(Some(condition)) => {
                Ok(self.evaluate(condition)? == Datum::Boolean(true))
            }
            Question::Part(None) => failure(span, "this has no value".to_owned()),
            Question::IsPositive { counter } => Ok(count(&self.variables[*counter])? > 0),
            Question::RunsOut { counter } => {
                let left = count(&self.variables[*counter])?.saturating_sub(1);
                self.variables[*counter] = Some(Datum::Integer(left));
                Ok(left <= 0)
            }
        }
    }

    fn evaluate(&self, expression: &Expression) -> Computed<Datum> {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Literal(value) => Ok(value.clone()),
            ExpressionKind::WideInteger => failure(span, "this number does not fit in a 32-bit integer".to_owned()),
            ExpressionKind::Constant(constant) => self.constants[*constant].clone(),
            ExpressionKind::HostConstant(name) => needs_host(span, "constant", name),
            ExpressionKind::Variable(variable, name) => match &self.variables[*variable] {
                Some(value) => Ok(value.clone()),
                None => failure(span, format!("the variable `{name}` is read before it has a value")),
            },
            ExpressionKind::Value(signal) => self.read(*signal, self.signals[signal.0].current.as_ref(), span),
            ExpressionKind::PreviousValue(signal) => self.read(*signal, self.signals[signal.0].previous.as_ref(), span),
            ExpressionKind::Apply(Function::Host(name), _) => needs_host(span, "function", name),
            ExpressionKind::Apply(function, arguments) => {
                let deciding = match function {
                    Function::Binary(BinaryOperator::And) => Some(Datum::Boolean(false)),
                    Function::Binary(BinaryOperator::Or) => Some(Datum::Boolean(true)),
                    _ => None,
                };
                let mut values = Vec::new();
                for argument in arguments {
                    let value = self.evaluate(argument)?;
                    if Some(&value) == deciding.as_ref() {
                        return Ok(value);
                    }
                    values.push(value);
                }
                apply(function, values, span)
            }
        }
    }

    fn read(&self, signal: DeclarationId, value: Option<&Datum>, span: Span) -> Computed<Datum> {
        let definition = &self.definitions.signals[signal.0];
        match (value, &definition.default) {
            (Some(value), _) => Ok(value.clone()),
            (None, default) => {
                // An initial value that could not be computed is the better explanation.
                default.as_ref().map(|default| self.evaluate(default)).transpose()?;
                failure(span, format!("the value of `{}` is read before it has one", definition.name))
            }
        }
    }
}

fn apply(function: &Function, arguments: Vec<Datum>, span: Span) -> Computed<Datum> {
    let mut arguments = arguments.into_iter();
    let result = match (function, arguments.next(), arguments.next()) {
        (Function::Host(name), ..) => return needs_host(span, "function", name),
        (Function::Unary(operator), Some(operand), _) => operand.unary(*operator),
        (Function::Binary(BinaryOperator::Divide | BinaryOperator::Modulo), _, Some(Datum::Integer(0))) => {
            return failure(span, "division by zero".to_owned());
        }
        (Function::Binary(operator), Some(left), Some(right)) => left.binary(*operator, right),
        _ => None,
    };
    result.map_or_else(|| failure(span, "this operation is not defined for these values".to_owned()), Ok)
}
