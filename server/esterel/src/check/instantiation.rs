//! Connects a `run` to its module: the renamings first, and then by name whatever is left.

use std::sync::Arc;

use causeway_source::{Code, Diagnostic, Span};
use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::Callee;
use super::expressions::is_sensor;
use super::scope::{ModuleScope, Namespace, with_declaration, with_suggestion};
use super::types::{Domain, Signature, result_type};
use crate::ast::{Actual, BinaryOperator, Name, Renaming, RenamingKind, UnaryOperator};
use crate::checked::{Binding, CheckedModule, Instantiation, Symbol, SymbolId, SymbolKind, Type};

/// What the caller gives for a symbol of the module that is run.
struct Supplied {
    /// `None` if it was reported as unknown.
    binding: Option<Binding>,
    span: Span,
}

/// The symbols of a module's interface, by their names.
pub(super) struct Formals {
    named: FxHashMap<(Namespace, CompactString), SymbolId>,
    /// The interface ends before this symbol.
    end: usize,
}

impl Formals {
    pub fn of(module: &CheckedModule) -> Formals {
        let named = interface(module).map(|(id, symbol)| ((Namespace::of(&symbol.kind), symbol.name.clone()), id));
        Formals { named: named.collect(), end: interface(module).last().map_or(0, |(id, _)| id.0 as usize + 1) }
    }

    fn find(&self, namespace: Namespace, name: &CompactString) -> Option<SymbolId> {
        self.named.get(&(namespace, name.clone())).copied()
    }
}

/// One `run` in the course of being connected.
struct Connection<'a> {
    module: &'a Name,
    formals: &'a Formals,
    /// By symbol of the callee.
    renamed: Vec<Option<Supplied>>,
    /// What each renamed type of the callee stands for.
    types: FxHashMap<CompactString, Type>,
}

impl Connection<'_> {
    /// The signature that `formal` has in the caller's terms.
    fn signature(&self, formal: &Symbol) -> Signature {
        let mut signature = Signature::of(&formal.kind);
        for ty in signature.types_mut() {
            if let Some(actual) = self.types.get(ty.name()) {
                *ty = actual.clone();
            }
        }
        signature
    }
}

/// The symbols that the module declares before its body.
fn interface(module: &CheckedModule) -> impl Iterator<Item = (SymbolId, &Symbol)> {
    (0..).map(SymbolId).zip(&module.symbols).filter(|(_, symbol)| symbol.declaration.is_some()).take_while(
        |(_, symbol)| {
            use SymbolKind::{Label, Signal, Trap, Variable};
            !matches!(symbol.kind, Signal { direction: None, .. } | Trap { .. } | Variable { .. } | Label)
        },
    )
}

fn namespace(kind: RenamingKind) -> Namespace {
    match kind {
        RenamingKind::Type => Namespace::Type,
        RenamingKind::Constant => Namespace::Constant,
        RenamingKind::Function => Namespace::Function,
        RenamingKind::Procedure => Namespace::Procedure,
        RenamingKind::Task => Namespace::Task,
        RenamingKind::Signal => Namespace::Signal,
    }
}

impl ModuleScope<'_> {
    pub fn instantiate(&mut self, module: &Name, renamings: &[Renaming]) {
        let supplied: Vec<Supplied> = renamings.iter().map(|renaming| self.supplied(renaming)).collect();
        let Some(Callee { checked: callee, formals, .. }) = self.callees.get(&module.span.start).map(Arc::as_ref)
        else {
            return;
        };
        let mut bindings = Vec::with_capacity(renamings.len());
        // After a syntax error, part of the interface may be lost.
        if !callee.syntax.has_syntax_error {
            let renamed = (0..formals.end).map(|_| None).collect();
            let mut connection = Connection { module, formals, renamed, types: FxHashMap::default() };
            let are_formals_known = self.rename(&mut connection, renamings, supplied);
            for (id, formal) in interface(callee) {
                let renamed = connection.renamed[id.0 as usize].take();
                // Only a renaming overrides the value that a module gives to its own constant.
                let keeps_value =
                    renamed.is_none() && matches!(formal.kind, SymbolKind::Constant { value: Some(_), .. });
                let supplied = renamed.or_else(|| are_formals_known.then(|| self.capture(module, formal))?);
                let binding = supplied.and_then(|supplied| self.bind(&connection, formal, supplied));
                bindings.extend(binding.filter(|_| !keeps_value).map(|binding| (id, binding)));
            }
        }
        self.runs.insert(module.span.start, Instantiation { module: Arc::clone(callee), bindings });
    }

    fn supplied(&mut self, renaming: &Renaming) -> Supplied {
        let (binding, span) = match &renaming.actual {
            Actual::Name(name) => (self.resolve(namespace(renaming.kind), name).map(Binding::Symbol), name.span),
            Actual::Value(value) => (Some(Binding::Value(value.clone())), value.span),
            Actual::Operator(operator, span) => (Some(Binding::Operator(*operator)), *span),
            Actual::UnaryOperator(operator, span) => (Some(Binding::UnaryOperator(*operator)), *span),
        };
        Supplied { binding, span }
    }

    /// Returns whether the module has every name that is renamed. If not, it is unclear which are left to capture.
    fn rename(&mut self, connection: &mut Connection, renamings: &[Renaming], supplied: Vec<Supplied>) -> bool {
        let formals = connection.formals;
        let mut are_formals_known = true;
        for (Renaming { kind, actual, formal }, supplied) in renamings.iter().zip(supplied) {
            let (wanted, text) = (namespace(*kind), &formal.text);
            let Some(id) = formals.find(wanted, text) else {
                let message = format!("`{}` has no {} `{text}` to rename", connection.module.text, wanted.noun());
                let error = Diagnostic::new(Code::InterfaceMismatch, formal.span, message);
                let known =
                    formals.named.keys().filter(|(namespace, _)| *namespace == wanted).map(|(_, name)| name.as_str());
                self.diagnostics.push(match actual {
                    Actual::Name(Name { text: first, .. }) if formals.find(wanted, first).is_some() => {
                        let module = &connection.module.text;
                        error.with_help(format!("the name from `{module}` comes second: write `{text} / {first}`"))
                    }
                    _ => with_suggestion(error, text, known),
                });
                are_formals_known = false;
                continue;
            };
            if let Some(first) = &connection.renamed[id.0 as usize] {
                let error = Diagnostic::new(Code::DuplicateName, formal.span, format!("`{text}` is renamed twice"));
                self.diagnostics.push(error.with_related(first.span, "this already stands for it"));
                continue;
            }
            if wanted == Namespace::Type {
                let actual = match supplied.binding {
                    Some(Binding::Symbol(actual)) => Type::named(&self.symbol(actual).name),
                    _ => Type::Error,
                };
                connection.types.insert(text.clone(), actual);
            }
            connection.renamed[id.0 as usize] = Some(supplied);
        }
        are_formals_known
    }

    /// A signal must exist in the caller. Data need not: the host defines it for all modules.
    fn capture(&mut self, module: &Name, formal: &Symbol) -> Option<Supplied> {
        let (namespace, name) = (Namespace::of(&formal.kind), &formal.name);
        let actual = self.lookup(namespace, name);
        if actual.is_none() && namespace == Namespace::Signal {
            let noun = if is_sensor(&formal.kind) { "sensor" } else { "signal" };
            let message = format!("`{}` needs the {noun} `{name}`, which is not declared here", module.text);
            let error = Diagnostic::new(Code::InterfaceMismatch, module.span, message)
                .with_help(format!("declare `{name}`, or rename it: `run {} [signal Other / {name}]`", module.text));
            self.diagnostics.push(with_declaration(self.suggest(error, name, &[namespace]), formal));
        }
        Some(Supplied { binding: Some(Binding::Symbol(actual?)), span: module.span })
    }

    /// Checks that what is supplied fits `formal`.
    fn bind(&mut self, connection: &Connection, formal: &Symbol, supplied: Supplied) -> Option<Binding> {
        let needed = connection.signature(formal);
        let is_unary = needed.parameter_lists.first().is_some_and(|parameters| parameters.len() == 1);
        let binding = match supplied.binding? {
            Binding::Operator(BinaryOperator::Subtract) if is_unary => Binding::UnaryOperator(UnaryOperator::Negate),
            binding => binding,
        };
        if let Some(fault) = self.misfit(&binding, formal, &needed) {
            let message = format!("`{}` of `{}` {fault}", formal.name, connection.module.text);
            let error = with_declaration(Diagnostic::new(Code::InterfaceMismatch, supplied.span, message), formal);
            match binding {
                Binding::Symbol(actual) => self.report_about(actual, error),
                _ => self.diagnostics.push(error),
            }
        }
        Some(binding)
    }

    /// Completes "`X` of `Module` ...", if `binding` cannot stand for `formal`.
    fn misfit(&mut self, binding: &Binding, formal: &Symbol, needed: &Signature) -> Option<String> {
        let operand = needed.parameter_lists.iter().flatten().next().cloned().unwrap_or(Type::Error);
        let operator_misfit = |symbol: &str, domain: Domain, signature: Signature| {
            let fits = domain.contains(&operand) && signature.matches(needed);
            (!fits).then(|| format!("{}, which `{symbol}` does not", needed.describe()))
        };
        let (name, actual) = match binding {
            Binding::Operator(operator) => {
                let signature = Signature::function(vec![operand.clone(); 2], result_type(*operator, &operand));
                return operator_misfit(operator.symbol(), Domain::of_binary(*operator), signature);
            }
            Binding::UnaryOperator(operator) => {
                let signature = Signature::function(vec![operand.clone()], operand.clone());
                return operator_misfit(operator.symbol(), Domain::of_unary(*operator), signature);
            }
            Binding::Value(value) => (None, Signature { value: Some(self.type_of(value)), ..Signature::default() }),
            Binding::Symbol(id) => {
                let actual = self.symbol(*id);
                if is_sensor(&actual.kind) && !is_sensor(&formal.kind) {
                    return Some(format!("is a signal, but `{}` is a sensor here", actual.name));
                }
                (Some(&actual.name), Signature::of(&actual.kind))
            }
        };
        let subject = || name.map_or_else(|| "this value".to_owned(), |name| format!("here `{name}`"));
        (!actual.matches(needed)).then(|| format!("{}, but {} {}", needed.describe(), subject(), actual.describe()))
    }
}
