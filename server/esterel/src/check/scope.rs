//! The names in scope during the walk over a module. Each kind of thing has a namespace of its own.

use std::sync::Arc;

use causeway_source::{Code, Diagnostic, Span, nearest_name};
use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::Callee;
use super::sharing::Access;
use crate::ast::{Flavour, Module, Name};
use crate::checked::{Instantiation, Symbol, SymbolId, SymbolKind, Type};

/// Looking for a near name reads every name in scope, so it stops after this many errors in a module.
const SUGGESTION_LIMIT: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Namespace {
    Signal,
    Variable,
    Constant,
    /// The traps that an `exit` can reach.
    Trap,
    /// The traps whose handlers are being read.
    HandledTrap,
    Type,
    Function,
    Procedure,
    Task,
    Label,
}

impl Namespace {
    const ALL: [Namespace; 10] = [
        Self::Signal,
        Self::Variable,
        Self::Constant,
        Self::Trap,
        Self::HandledTrap,
        Self::Type,
        Self::Function,
        Self::Procedure,
        Self::Task,
        Self::Label,
    ];

    pub fn of(kind: &SymbolKind) -> Namespace {
        match kind {
            SymbolKind::Type => Self::Type,
            SymbolKind::Constant { .. } => Self::Constant,
            SymbolKind::Function { .. } => Self::Function,
            SymbolKind::Procedure { .. } => Self::Procedure,
            SymbolKind::Task { .. } => Self::Task,
            SymbolKind::Signal { .. } => Self::Signal,
            SymbolKind::Trap { .. } => Self::Trap,
            SymbolKind::Variable { .. } => Self::Variable,
            SymbolKind::Label => Self::Label,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Signal => "signal",
            Self::Variable => "variable",
            Self::Constant => "constant",
            Self::Trap | Self::HandledTrap => "trap",
            Self::Type => "type",
            Self::Function => "function",
            Self::Procedure => "procedure",
            Self::Task => "task",
            Self::Label => "label",
        }
    }
}

type Key = (Namespace, CompactString);

pub(super) struct ModuleScope<'a> {
    pub flavour: Flavour,
    /// By the offset of the name in each `run` whose module was found.
    pub callees: &'a FxHashMap<u32, Arc<Callee>>,
    pub symbols: Vec<Symbol>,
    pub names: FxHashMap<u32, SymbolId>,
    pub runs: FxHashMap<u32, Instantiation>,
    pub diagnostics: Vec<Diagnostic>,
    /// Every use of a variable so far, in source order.
    pub accesses: Vec<Access>,
    /// The `exec` that waits for each return signal.
    pub returns: FxHashMap<SymbolId, Span>,
    visible: FxHashMap<Key, SymbolId>,
    /// What each visible name hides, to restore when its scope ends.
    hidden: Vec<(Key, Option<SymbolId>)>,
    /// The first symbol of the innermost list of declarations.
    group_start: SymbolId,
}

impl<'a> ModuleScope<'a> {
    pub fn new(flavour: Flavour, callees: &'a FxHashMap<u32, Arc<Callee>>) -> ModuleScope<'a> {
        let mut scope = ModuleScope {
            flavour,
            callees,
            symbols: Vec::new(),
            names: FxHashMap::default(),
            runs: FxHashMap::default(),
            diagnostics: Vec::new(),
            accesses: Vec::new(),
            returns: FxHashMap::default(),
            visible: FxHashMap::default(),
            hidden: Vec::new(),
            group_start: SymbolId::TICK,
        };
        let tick = SymbolKind::Signal { direction: None, ty: None };
        scope.add(Symbol { name: "tick".into(), declaration: None, kind: tick });
        for ty in Type::PREDEFINED {
            scope.add(Symbol { name: ty.name().into(), declaration: None, kind: SymbolKind::Type });
        }
        scope
    }

    /// Of the tokens, about a third are names that need to be resolved.
    pub fn reserve_for(&mut self, module: &Module) {
        let declared = module.declarations.len();
        self.names.reserve(module.token_count / 3);
        self.runs.reserve(self.callees.len());
        self.symbols.reserve(declared);
        self.visible.reserve(declared);
        self.hidden.reserve(declared);
    }

    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0 as usize]
    }

    /// Runs `walk` in a scope of its own, where declarations may hide outer ones.
    pub fn scoped<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.hidden.len();
        self.group_start = SymbolId(self.symbols.len() as u32);
        let result = walk(self);
        for (key, hidden) in self.hidden.drain(outer..).rev() {
            match hidden {
                Some(id) => self.visible.insert(key, id),
                None => self.visible.remove(&key),
            };
        }
        result
    }

    /// Of two declarations of a name in one scope, the first counts.
    pub fn declare(&mut self, name: &Name, kind: SymbolKind) -> SymbolId {
        let namespace = Namespace::of(&kind);
        let id = match self.lookup(namespace, &name.text).filter(|id| *id >= self.group_start) {
            Some(first) => {
                let fault = if self.symbol(first).declaration.is_some() { "declared twice" } else { "predefined" };
                let message = format!("the {} `{}` is {fault}", namespace.noun(), name.text);
                self.report_about(first, Diagnostic::new(Code::DuplicateName, name.span, message));
                first
            }
            None => self.add(Symbol { name: name.text.clone(), declaration: Some(name.span), kind }),
        };
        self.names.insert(name.span.start, id);
        id
    }

    fn add(&mut self, symbol: Symbol) -> SymbolId {
        let (id, namespace) = (SymbolId(self.symbols.len() as u32), Namespace::of(&symbol.kind));
        self.symbols.push(symbol);
        self.reveal(namespace, id);
        id
    }

    pub fn reveal(&mut self, namespace: Namespace, id: SymbolId) {
        let key = (namespace, self.symbol(id).name.clone());
        let hidden = self.visible.insert(key.clone(), id);
        self.hidden.push((key, hidden));
    }

    pub fn lookup(&self, namespace: Namespace, name: &str) -> Option<SymbolId> {
        self.visible.get(&(namespace, name.into())).copied()
    }

    pub fn resolve(&mut self, namespace: Namespace, name: &Name) -> Option<SymbolId> {
        self.resolve_among(&[namespace], name)
    }

    /// Records what `name` means in the first of `namespaces` that has it, or reports it as unknown.
    pub fn resolve_among(&mut self, namespaces: &[Namespace], name: &Name) -> Option<SymbolId> {
        let found = namespaces.iter().find_map(|namespace| self.lookup(*namespace, &name.text));
        match found {
            Some(id) => drop(self.names.insert(name.span.start, id)),
            None => self.report_unknown(namespaces, name),
        }
        found
    }

    fn report_unknown(&mut self, wanted: &[Namespace], Name { text, span }: &Name) {
        let exists = |namespace: &Namespace| {
            self.flavour != Flavour::Scl || matches!(namespace, Namespace::Variable | Namespace::Label)
        };
        let nouns = wanted.iter().copied().filter(exists).map(Namespace::noun);
        let noun = nouns.collect::<Vec<_>>().join(" or ");
        let error = |message| Diagnostic::new(Code::UnknownName, *span, message);
        let Some((actual, id)) =
            Namespace::ALL.into_iter().filter(exists).find_map(|other| Some((other, self.lookup(other, text)?)))
        else {
            let error = self.suggest(error(format!("the {noun} `{text}` is not declared")), text, wanted);
            return self.diagnostics.push(error);
        };
        let misplaced = error(format!("`{text}` is a {}, not a {noun}", actual.noun()));
        let is_pure = matches!(self.symbol(id).kind, SymbolKind::Signal { ty: None, .. });
        let error = match (wanted, actual) {
            ([Namespace::Trap], Namespace::HandledTrap) => error(format!("a handler of `{text}` cannot exit `{text}`")),
            ([Namespace::HandledTrap], Namespace::Trap) => error(format!("`??{text}` can only be read in its handler")),
            ([Namespace::Variable, _], Namespace::Signal) if is_pure => {
                misplaced.with_help(format!("test a signal with `present {text}`"))
            }
            ([Namespace::Variable, _], Namespace::Signal) => misplaced.with_help(format!("its value is `?{text}`")),
            ([Namespace::Variable], Namespace::Signal) if !is_pure => {
                misplaced.with_help(format!("give a signal its value with `emit {text}(...)`"))
            }
            ([Namespace::Signal], Namespace::Variable) => {
                misplaced.with_note("data is tested with `if`, and set with `:=`")
            }
            _ => misplaced,
        };
        self.report_about(id, error);
    }

    pub fn suggest(&self, error: Diagnostic, typed: &str, namespaces: &[Namespace]) -> Diagnostic {
        if self.diagnostics.len() >= SUGGESTION_LIMIT {
            return error;
        }
        let candidates = self.visible.keys().filter(|(namespace, _)| namespaces.contains(namespace));
        let meant = match (namespaces, typed) {
            ([Namespace::Type], "int") => "integer",
            ([Namespace::Type], "bool") => "boolean",
            _ => return with_suggestion(error, typed, candidates.map(|(_, name)| name.as_str())),
        };
        error.with_help(format!("did you mean `{meant}`?"))
    }

    /// Reports `error`, with the declaration of `id` as a related place.
    pub fn report_about(&mut self, id: SymbolId, error: Diagnostic) {
        self.diagnostics.push(with_declaration(error, self.symbol(id)));
    }

    pub fn report_mismatch(&mut self, id: SymbolId, span: Span, message: String) {
        self.report_about(id, Diagnostic::new(Code::TypeMismatch, span, message));
    }
}

pub(super) fn with_declaration(error: Diagnostic, symbol: &Symbol) -> Diagnostic {
    match symbol.declaration {
        Some(span) => error.with_related(span, format!("`{}` is declared here", symbol.name)),
        None => error,
    }
}

pub(super) fn with_suggestion<'a>(error: Diagnostic, typed: &str, known: impl Iterator<Item = &'a str>) -> Diagnostic {
    match nearest_name(typed, known) {
        Some(near) => error.with_help(format!("did you mean `{near}`?")),
        None => error,
    }
}
