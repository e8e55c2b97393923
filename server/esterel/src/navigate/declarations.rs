//! The things that a module declares, each described as it is written.

use causeway_analysis::names::{Entity, EntityId, Exposure, Names, SymbolKind};
use causeway_source::Span;
use causeway_workspace::{File, Snapshot};

use crate::ast::{
    Combine, Declaration, Direction, Expression, Flavour, Module, Name, Routine, SignalDeclaration, Statement,
    StatementKind, VariableDeclaration,
};

/// Every statement of a module, outer ones first.
pub(super) fn statements(module: &Module) -> impl Iterator<Item = &Statement> {
    let mut pending = vec![&module.body];
    std::iter::from_fn(move || {
        let statement = pending.pop()?;
        pending.extend(statement.parts().into_iter().rev());
        Some(statement)
    })
}

/// Adds the module and all that it declares, unless that is done.
pub(super) fn declare(names: &mut Names, snapshot: &Snapshot, module: &Module) -> EntityId {
    if let Some(known) = names.declared_at(module.name.span) {
        return known;
    }
    let Name { text, span } = &module.name;
    let entity = Entity::new(text, SymbolKind::Module, Some(*span), module.span);
    let owner = names.declare(Entity { description: format!("module {text}").into(), ..entity });
    if let Some(file) = snapshot.file(span.file) {
        let mut declarer =
            Declarer { names, file: &file, module, owner, scope: module.span, exposure: Exposure::Shared };
        module.declarations.iter().for_each(|declaration| declarer.interface(declaration));
        declarer.exposure = Exposure::Local;
        statements(module).for_each(|statement| declarer.locals(statement));
    }
    owner
}

struct Declarer<'a> {
    names: &'a mut Names,
    file: &'a File,
    module: &'a Module,
    owner: EntityId,
    scope: Span,
    exposure: Exposure,
}

impl Declarer<'_> {
    fn interface(&mut self, declaration: &Declaration) {
        self.exposure = Exposure::Shared;
        match declaration {
            Declaration::Type(name) => self.add(SymbolKind::Type, "type", name, ""),
            Declaration::Constant { name, value, ty } => {
                let rest = format!("{} : {}", self.value("=", value.as_deref()), ty.text);
                self.add(SymbolKind::Constant, "constant", name, &rest);
            }
            Declaration::Function { name, parameters, result } => {
                self.add(SymbolKind::Function, "function", name, &format!("{} : {}", tuple(parameters), result.text));
            }
            Declaration::Procedure(routine) => self.routine(SymbolKind::Procedure, "procedure", routine),
            Declaration::Task(routine) => self.routine(SymbolKind::Task, "task", routine),
            Declaration::Signal(direction, signal) => {
                let (kind, keyword, exposure) = match direction {
                    Direction::Input => (SymbolKind::Signal, "input", Exposure::Input),
                    Direction::Output => (SymbolKind::Signal, "output", Exposure::Output),
                    Direction::InputOutput => (SymbolKind::Signal, "inputoutput", Exposure::Shared),
                    Direction::Return => (SymbolKind::Signal, "return", Exposure::Input),
                    Direction::Sensor => (SymbolKind::Sensor, "sensor", Exposure::Input),
                };
                self.exposure = exposure;
                self.signal(kind, keyword, signal);
            }
            Declaration::Variable(direction, variable) => {
                let (keyword, exposure) = match direction {
                    None => ("", Exposure::Local),
                    Some(Direction::Input) => ("input ", Exposure::Input),
                    Some(Direction::Output) => ("output ", Exposure::Output),
                    Some(_) if self.module.flavour == Flavour::Scl => ("input output ", Exposure::Shared),
                    Some(_) => ("inputoutput ", Exposure::Shared),
                };
                self.exposure = exposure;
                self.typed_variable(keyword, variable);
            }
            Declaration::Implication(..) | Declaration::Exclusion(_) => {}
        }
    }

    fn locals(&mut self, statement: &Statement) {
        self.scope = statement.span;
        match &statement.kind {
            StatementKind::Signal { signals, .. } => {
                signals.iter().for_each(|signal| self.signal(SymbolKind::Signal, "signal", signal));
            }
            StatementKind::Trap { traps, .. } => {
                traps.iter().for_each(|trap| self.signal(SymbolKind::Trap, "trap", trap))
            }
            StatementKind::Label(name) => {
                self.scope = self.module.span;
                self.add(SymbolKind::Label, "label", name, "");
            }
            StatementKind::Var { variables, .. } if self.module.flavour == Flavour::Scl => {
                variables.iter().for_each(|variable| self.typed_variable("", variable));
            }
            StatementKind::Var { variables, .. } => {
                for variable in variables {
                    let rest = format!("{} : {}", self.value(":=", variable.initial.as_deref()), variable.ty.text);
                    self.add(SymbolKind::Variable, "variable", &variable.name, &rest);
                }
            }
            _ => {}
        }
    }

    /// One that is declared with its type first, as in `input bool free`.
    fn typed_variable(&mut self, direction: &str, VariableDeclaration { name, initial, ty }: &VariableDeclaration) {
        let keyword = format!("{direction}{}", self.file.text().slice(ty.span.range()));
        let operator = if self.module.flavour == Flavour::Scl { "=" } else { ":=" };
        self.add(SymbolKind::Variable, &keyword, name, &self.value(operator, initial.as_deref()));
    }

    fn routine(&mut self, kind: SymbolKind, keyword: &str, Routine { name, by_reference, by_value }: &Routine) {
        self.add(kind, keyword, name, &(tuple(by_reference) + &tuple(by_value)));
    }

    fn signal(&mut self, kind: SymbolKind, keyword: &str, signal: &SignalDeclaration) {
        let ty = match (&signal.ty, signal.combine.as_deref()) {
            (None, _) => String::new(),
            (Some(ty), None) => format!(" : {}", ty.text),
            (Some(ty), Some(Combine::Operator(with, _))) => format!(" : combine {} with {}", ty.text, with.symbol()),
            (Some(ty), Some(Combine::Function(with))) => format!(" : combine {} with {}", ty.text, with.text),
        };
        self.add(kind, keyword, &signal.name, &(self.value(":=", signal.initial.as_deref()) + &ty));
    }

    fn value(&self, operator: &str, value: Option<&Expression>) -> String {
        value.map(|value| format!(" {operator} {}", self.file.text().slice(value.span.range()))).unwrap_or_default()
    }

    fn add(&mut self, kind: SymbolKind, keyword: &str, Name { text, span }: &Name, rest: &str) {
        if !text.is_empty() {
            self.names.declare(Entity {
                exposure: self.exposure,
                owner: Some(self.owner),
                description: [keyword, " ", text, rest].concat().into(),
                ..Entity::new(text, kind, Some(*span), self.scope)
            });
        }
    }
}

fn tuple(types: &[Name]) -> String {
    format!("({})", types.iter().map(|ty| ty.text.as_str()).collect::<Vec<_>>().join(", "))
}
