//! Checks declarations: those of the interface, and those of local signals and traps.

use causeway_source::{Code, Diagnostic};

use super::scope::{ModuleScope, Namespace};
use super::types::{Domain, Signature};
use crate::ast::{Combine, Declaration, Direction, Flavour, Name, Routine, SignalDeclaration, VariableDeclaration};
use crate::checked::{SymbolId, SymbolKind, Type};

impl ModuleScope<'_> {
    /// Goes kind by kind, so that the order of the declarations does not matter.
    pub fn declare_interface(&mut self, declarations: &[Declaration]) {
        for declaration in declarations {
            if let Declaration::Type(name) = declaration {
                self.declare(name, SymbolKind::Type);
            }
        }
        for declaration in declarations {
            self.declare_data(declaration);
        }
        self.check_constants(declarations);
        for declaration in declarations {
            if let Declaration::Signal(direction, signal) = declaration {
                self.declare_interface_signal(*direction, signal);
            }
        }
        for declaration in declarations {
            match declaration {
                Declaration::Variable(_, variable) => self.declare_module_variable(variable),
                Declaration::Implication(left, right) => [left, right].into_iter().for_each(|name| self.related(name)),
                Declaration::Exclusion(names) => names.iter().for_each(|name| self.related(name)),
                _ => {}
            }
        }
    }

    fn declare_data(&mut self, declaration: &Declaration) {
        let (name, kind) = match declaration {
            Declaration::Constant { name, value, ty } => {
                (name, SymbolKind::Constant { ty: self.resolve_type(ty), value: value.clone() })
            }
            Declaration::Function { name, parameters, result } => {
                (name, SymbolKind::Function { parameters: self.types(parameters), result: self.resolve_type(result) })
            }
            Declaration::Procedure(Routine { name, by_reference, by_value }) => {
                (name, SymbolKind::Procedure { by_reference: self.types(by_reference), by_value: self.types(by_value) })
            }
            Declaration::Task(Routine { name, by_reference, by_value }) => {
                (name, SymbolKind::Task { by_reference: self.types(by_reference), by_value: self.types(by_value) })
            }
            _ => return,
        };
        self.declare(name, kind);
    }

    fn declare_interface_signal(&mut self, direction: Direction, signal: &SignalDeclaration) {
        let mut ty = self.carried_type(signal);
        if direction == Direction::Sensor && ty.is_none() {
            let message = format!("the sensor `{}` needs a type", signal.name.text);
            self.diagnostics.push(Diagnostic::new(Code::TypeMismatch, signal.name.span, message));
            ty = Some(Type::Error);
        }
        self.declare(&signal.name, SymbolKind::Signal { direction: Some(direction), ty });
    }

    fn declare_module_variable(&mut self, variable: &VariableDeclaration) {
        let Name { text, span } = &variable.name;
        // A trace could not tell the two apart.
        if let Some(signal) = self.lookup(Namespace::Signal, text).filter(|_| self.flavour == Flavour::Scest) {
            let message = format!("`{text}` is both a signal and a variable of the interface");
            self.report_about(signal, Diagnostic::new(Code::DuplicateName, *span, message));
        }
        self.declare_variables(std::slice::from_ref(variable));
    }

    /// Declares local signals or traps. Their initial values are read in the outer scope.
    pub fn declare_locals(
        &mut self,
        locals: &[SignalDeclaration],
        kind: fn(&SignalDeclaration, Option<Type>) -> SymbolKind,
    ) -> Vec<SymbolId> {
        let kinds: Vec<SymbolKind> = locals.iter().map(|local| kind(local, self.carried_type(local))).collect();
        locals.iter().zip(kinds).map(|(local, kind)| self.declare(&local.name, kind)).collect()
    }

    /// Also checks the initial value and the way to combine against the type.
    fn carried_type(&mut self, signal: &SignalDeclaration) -> Option<Type> {
        let ty = self.resolve_type(signal.ty.as_ref()?);
        self.initial_value(&signal.name, signal.initial.as_deref(), &ty);
        match signal.combine.as_deref() {
            Some(Combine::Operator(operator, span)) if !Domain::of_binary(*operator).contains(&ty) => {
                let message = format!("`{}` cannot combine values of type `{}`", operator.symbol(), ty.name());
                self.diagnostics.push(Diagnostic::new(Code::TypeMismatch, *span, message));
            }
            Some(Combine::Function(function)) => self.combine_function(function, &ty),
            _ => {}
        }
        Some(ty)
    }

    fn combine_function(&mut self, function: &Name, ty: &Type) {
        let Some(id) = self.resolve(Namespace::Function, function) else { return };
        let needed = Signature::function(vec![ty.clone(), ty.clone()], ty.clone());
        let actual = Signature::of(&self.symbol(id).kind);
        if !actual.matches(&needed) {
            let (name, actual, needed) = (&function.text, actual.describe(), needed.describe());
            self.report_mismatch(id, function.span, format!("`{name}` {actual}, but a combine function here {needed}"));
        }
    }

    fn related(&mut self, name: &Name) {
        let Some(id) = self.resolve(Namespace::Signal, name) else { return };
        let role = match self.symbol(id).kind {
            SymbolKind::Signal { direction: Some(Direction::Output), .. } => "an output",
            SymbolKind::Signal { direction: Some(Direction::Sensor), .. } => "a sensor",
            _ => return,
        };
        self.report_mismatch(
            id,
            name.span,
            format!("a relation is about input signals, but `{}` is {role}", name.text),
        );
    }

    pub fn resolve_type(&mut self, name: &Name) -> Type {
        self.resolve(Namespace::Type, name).map_or(Type::Error, |_| Type::named(&name.text))
    }

    fn types(&mut self, names: &[Name]) -> Vec<Type> {
        names.iter().map(|name| self.resolve_type(name)).collect()
    }
}
