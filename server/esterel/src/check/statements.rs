//! Resolves the names and checks the types in statements.

use causeway_source::{Code, Diagnostic, Span};

use super::expressions::for_each_tested;
use super::scope::{ModuleScope, Namespace, with_suggestion};
use super::sharing::Access;
use crate::ast::{
    Case, Direction, ExecCase, Expression, Invocation, Name, SignalDeclaration, SignalExpression, Statement,
    StatementKind, VariableDeclaration,
};
use crate::checked::{SymbolId, SymbolKind, Type};

impl ModuleScope<'_> {
    pub fn statement(&mut self, statement: &Statement) {
        use StatementKind as Kind;
        match &statement.kind {
            Kind::Error | Kind::Nothing | Kind::Pause | Kind::Halt | Kind::Label(_) | Kind::Goto(_) => {}
            Kind::Emit { signal, value } | Kind::Sustain { signal, value } => {
                let id = self.resolve_signal(signal, "emitted");
                self.carried_value(id, signal, value.as_ref());
            }
            Kind::Unemit { signal } => drop(self.resolve_signal(signal, "withdrawn")),
            Kind::Set { signal, value } => {
                let id = self.resolve_signal(signal, "set");
                self.carried_value(id, signal, Some(value));
            }
            Kind::Exit { trap, value } => {
                let id = self.resolve(Namespace::Trap, trap);
                self.carried_value(id, trap, value.as_ref());
            }
            Kind::Assign { variable, value } => {
                let (_, ty) = self.write(variable);
                self.expect(value, &ty, || format!("the value assigned to `{}`", variable.text));
            }
            Kind::Call(invocation) => self.invocation(Namespace::Procedure, invocation),
            Kind::Exec(cases) => cases.iter().for_each(|case| self.exec_case(case)),
            Kind::Sequence(members) => members.iter().for_each(|member| self.statement(member)),
            Kind::Parallel(threads) => self.threads(threads.iter(), "thread"),
            Kind::Block(body) | Kind::Loop(body) => self.statement(body),
            Kind::Present { cases, otherwise } => {
                self.cases(cases, Self::presence_test);
                self.optional(otherwise.as_deref());
            }
            Kind::If { cases, otherwise } => {
                self.cases(cases, |this, condition| {
                    this.expect(condition, &Type::Boolean, || "a condition".to_owned())
                });
                self.optional(otherwise.as_deref());
            }
            Kind::Repeat { count, body, .. } => {
                self.count(count);
                self.statement(body);
            }
            Kind::LoopEach { body, delay }
            | Kind::Every { body, delay }
            | Kind::Upto { body, delay }
            | Kind::Suspend { body, delay } => {
                self.statement(body);
                self.delay(delay);
            }
            Kind::Await(cases) => self.cases(cases, Self::delay),
            Kind::Abort { body, cases, .. } => {
                self.statement(body);
                self.cases(cases, Self::delay);
            }
            Kind::Watching { body, case } => {
                self.statement(body);
                self.cases(std::slice::from_ref(&**case), Self::delay);
            }
            Kind::Trap { traps, body, handlers } => self.trap(traps, body, handlers),
            Kind::Signal { signals, body } => self.scoped(|this| {
                this.declare_locals(signals, |_signal, ty| SymbolKind::Signal { direction: None, ty });
                this.statement(body);
            }),
            Kind::Var { variables, body } => self.scoped(|this| {
                this.declare_variables(variables);
                this.statement(body);
            }),
            Kind::Run { module, renamings, .. } => self.instantiate(module, renamings),
        }
    }

    fn optional(&mut self, statement: Option<&Statement>) {
        if let Some(statement) = statement {
            self.statement(statement);
        }
    }

    fn cases<Condition>(&mut self, cases: &[Case<Condition>], check: fn(&mut Self, &Condition)) {
        for case in cases {
            check(self, &case.condition);
            self.optional(case.body.as_ref());
        }
    }

    /// The value in an emission or an exit: there must be one exactly when the signal or the trap has a type.
    fn carried_value(&mut self, id: Option<SymbolId>, name: &Name, value: Option<&Expression>) {
        let actual = value.map(|value| (value.span, self.type_of(value)));
        let Some(id) = id else { return };
        let subject = |this: &Self| format!("the {} `{}`", Namespace::of(&this.symbol(id).kind).noun(), name.text);
        match (self.value_type(id), actual) {
            (None, None) => {}
            (Some(ty), Some((span, actual))) => {
                self.expect_type(span, &actual, &ty, || format!("the value of `{}`", name.text));
            }
            (None, Some(_)) => {
                self.report_mismatch(id, name.span, format!("{} is pure, so it takes no value", subject(self)));
            }
            (Some(ty), None) => {
                self.report_mismatch(id, name.span, format!("{} needs a value of type `{}`", subject(self), ty.name()));
            }
        }
    }

    fn write(&mut self, name: &Name) -> (Span, Type) {
        let variable = self.resolve(Namespace::Variable, name);
        self.accesses.extend(variable.map(|variable| Access { variable, span: name.span, is_write: true }));
        (name.span, variable.and_then(|id| self.value_type(id)).unwrap_or(Type::Error))
    }

    fn invocation(&mut self, namespace: Namespace, Invocation { name, by_reference, by_value }: &Invocation) {
        let arguments = [by_reference.iter().map(|name| self.write(name)).collect(), self.argument_types(by_value)];
        if let Some(id) = self.resolve(namespace, name) {
            self.match_arguments(id, name, &arguments);
        }
    }

    fn exec_case(&mut self, ExecCase { task, return_signal, body }: &ExecCase) {
        self.invocation(Namespace::Task, task);
        let Name { text, span } = return_signal;
        if let Some(id) = self.resolve(Namespace::Signal, return_signal) {
            if !matches!(self.symbol(id).kind, SymbolKind::Signal { direction: Some(Direction::Return), .. }) {
                self.report_mismatch(id, *span, format!("`{text}` must be declared with `return` to end a task"));
            } else if let Some(other) = self.returns.insert(id, *span) {
                let error = Diagnostic::new(Code::DuplicateName, *span, format!("two tasks return through `{text}`"));
                self.diagnostics.push(error.with_related(other, "each `exec` needs a return signal of its own"));
            }
        }
        self.optional(body.as_ref());
    }

    /// The initial values are read in the outer scope.
    pub fn declare_variables(&mut self, variables: &[VariableDeclaration]) {
        let types: Vec<Type> = variables.iter().map(|variable| self.resolve_type(&variable.ty)).collect();
        for (variable, ty) in variables.iter().zip(&types) {
            self.initial_value(&variable.name, variable.initial.as_deref(), ty);
        }
        for (variable, ty) in variables.iter().zip(types) {
            self.declare(&variable.name, SymbolKind::Variable { ty });
        }
    }

    fn trap(&mut self, traps: &[SignalDeclaration], body: &Statement, handlers: &[Case<SignalExpression>]) {
        let mut own = self.scoped(|this| {
            let own = this.declare_locals(traps, |_, ty| SymbolKind::Trap { ty });
            this.statement(body);
            own
        });
        own.sort();
        self.scoped(|this| {
            own.iter().for_each(|id| this.reveal(Namespace::HandledTrap, *id));
            for handler in handlers {
                for_each_tested(&handler.condition, 0, &mut |name, pre_depth| this.handled(&own, name, pre_depth));
            }
            this.threads(handlers.iter().filter_map(|handler| handler.body.as_ref()), "handler");
        });
    }

    fn handled(&mut self, own: &[SymbolId], Name { text, span }: &Name, pre_depth: usize) {
        let Some(id) = self.lookup(Namespace::HandledTrap, text).filter(|id| own.binary_search(id).is_ok()) else {
            let message = format!("`{text}` is not one of the traps that this statement declares");
            let known = own.iter().map(|id| self.symbol(*id).name.as_str());
            let error = with_suggestion(Diagnostic::new(Code::UnknownName, *span, message), text, known);
            return self.diagnostics.push(error);
        };
        self.names.insert(span.start, id);
        if pre_depth > 0 {
            self.report_mismatch(id, *span, format!("`pre` applies to signals, but `{text}` is a trap"));
        }
    }
}
