//! The writes of SCEst and SCL. There a variable is declared like a signal, so that threads can share it.

use causeway_circuit::SignalKind;
use causeway_source::Span;

use super::{Expanded, Expander, Frame, Meaning, unresolved};
use crate::ast::{self, BinaryOperator, Direction, Flavour, Name, VariableDeclaration};
use crate::checked::{SymbolKind, Type};
use crate::data::{ActionKind, Datum, Expression, ExpressionKind, Function, SignalData};
use crate::kernel::{Declaration, DeclarationId, Effect, Nature, Term, TermId, Use};

impl Expander {
    pub(super) fn declare_shared(
        &mut self,
        frame: &mut Frame,
        written: &VariableDeclaration,
        kind: SignalKind,
        starts_at_zero: bool,
    ) -> Expanded<DeclarationId> {
        let Name { text: name, span } = written.name.clone();
        let SymbolKind::Variable { ty, .. } = &frame.module.symbol(frame.symbol(&written.name)?).kind else {
            return Err(unresolved(span));
        };
        let nature = if *ty == Type::Boolean { Nature::Flag } else { Nature::Data };
        let zero = Datum::zero(ty).filter(|_| starts_at_zero);
        self.kernel.data.signals.push(SignalData {
            name: name.clone(),
            ty: Some(ty.clone()),
            combine: None,
            default: zero.map(|zero| Expression { kind: ExpressionKind::Literal(zero), span }.into()),
            nature,
        });
        let (instance, history) = (frame.instance, usize::from(nature == Nature::Flag));
        let declaration =
            Declaration { name, span, instance, kind, is_valued: true, is_combined: false, history, nature };
        self.kernel.signals.push(declaration);
        Ok(DeclarationId(self.kernel.signals.len() - 1))
    }

    /// Declares a variable of the root's header, and returns what gives it its initial value.
    pub(super) fn declare_static(
        &mut self,
        frame: &mut Frame,
        direction: Option<Direction>,
        written: &VariableDeclaration,
    ) -> Expanded<Option<TermId>> {
        let kind = match direction {
            None => SignalKind::Local,
            Some(Direction::Output) => SignalKind::Output,
            Some(Direction::InputOutput) => SignalKind::InputOutput,
            Some(Direction::Input | Direction::Return | Direction::Sensor) => SignalKind::Input,
        };
        let id = self.declare_shared(frame, written, kind, true)?;
        let is_given = matches!(kind, SignalKind::Input | SignalKind::InputOutput);
        let initial = self.optional_expression(frame, written.initial.as_deref())?;
        frame.bind(&written.name, Meaning::Shared(id))?;
        self.kernel.interface.push(id);
        if is_given && self.kernel.signals[id.0].nature == Nature::Data {
            self.kernel.data.sensors.push(id);
        }
        match initial {
            Some(initial) if is_given => {
                self.pending_reads.clear();
                self.kernel.data.signals[id.0].default = Some(initial.into());
                Ok(None)
            }
            Some(initial) => Ok(Some(self.write(frame.signal(&written.name)?, Some(initial)))),
            None => Ok(None),
        }
    }

    /// Returns the variables, and what gives each incarnation its initial value.
    pub(super) fn declare_locals<'a>(
        &mut self,
        frame: &mut Frame,
        written: impl IntoIterator<Item = &'a VariableDeclaration>,
        is_in_header: bool,
    ) -> Expanded<(Vec<DeclarationId>, Vec<TermId>)> {
        let starts_at_zero = is_in_header || frame.module.syntax.flavour == Flavour::Scl;
        let (mut variables, mut setup) = (Vec::new(), Vec::new());
        for declaration in written {
            let id = self.declare_shared(frame, declaration, SignalKind::Local, starts_at_zero)?;
            let initial = self.optional_expression(frame, declaration.initial.as_deref())?;
            let initial = initial.or_else(|| self.kernel.data.signals[id.0].default.as_deref().cloned());
            frame.bind(&declaration.name, Meaning::Shared(id))?;
            setup.push(self.write(frame.signal(&declaration.name)?, initial));
            variables.push(id);
        }
        Ok((variables, setup))
    }

    pub(super) fn assign(
        &mut self,
        frame: &mut Frame,
        name: &Name,
        value: &ast::Expression,
        span: Span,
    ) -> Expanded<TermId> {
        let value = Some(self.expression(frame, value)?);
        Ok(match *frame.meaning(name)? {
            Meaning::Variable(variable) => self.act(ActionKind::Assign { variable, value }, span),
            _ => self.write(Use { span, ..frame.signal(name)? }, value),
        })
    }

    /// With no value, the variable takes any.
    pub(super) fn write(&mut self, at: Use, value: Option<Expression>) -> TermId {
        let (signal, nature) = (at.signal, self.kernel.signals[at.signal.0].nature);
        let own_reads = self.pending_reads.iter().filter(|read| read.signal == signal).count();
        let update = value.as_ref().filter(|_| own_reads == 1 && nature != Nature::Signal);
        let update = update.and_then(|value| update_of(signal, value));
        let effect = update.map_or_else(|| Effect::Initialise(self.literal(value.as_ref())), Effect::Update);
        if update.is_some() {
            self.pending_reads.retain(|read| read.signal != signal);
        }
        let action = self.action(ActionKind::Set { signal, value: value.clone() }, at.span);
        if nature == Nature::Flag {
            self.follow_written(action, &at, value.as_ref(), update);
        }
        self.term(Term::Write { signal: at, effect, action })
    }

    pub(super) fn unemit(&mut self, at: Use) -> TermId {
        let action = self.action(ActionKind::Wait, at.span);
        self.term(Term::Write { signal: at, effect: Effect::Unemit, action })
    }

    pub(super) fn literal(&self, value: Option<&Expression>) -> Option<Datum> {
        match &value?.kind {
            ExpressionKind::Literal(datum) => Some(datum.clone()),
            ExpressionKind::Constant(constant) => self.literal(self.kernel.data.constants.get(*constant)),
            _ => None,
        }
    }
}

/// The kind of update that `variable = value` is, if `value` merely combines the variable with other things.
fn update_of(variable: DeclarationId, value: &Expression) -> Option<BinaryOperator> {
    use BinaryOperator as Op;
    let ExpressionKind::Apply(Function::Binary(operator), operands) = &value.kind else { return None };
    let (kind, sides) = match operator {
        Op::Add | Op::Multiply | Op::BitAnd | Op::BitOr | Op::BitXor => (*operator, 2),
        Op::Subtract => (Op::Add, 1),
        Op::And => (Op::BitAnd, 2),
        Op::Or => (Op::BitOr, 2),
        _ => return None,
    };
    let holds_it = |operand: &Expression| match operand.kind {
        ExpressionKind::Value(read) => read == variable,
        _ => update_of(variable, operand) == Some(kind),
    };
    operands.iter().take(sides).any(holds_it).then_some(kind)
}
