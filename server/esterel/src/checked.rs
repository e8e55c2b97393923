//! What the static checks learn about a module: what each name means, and how each `run` is connected.

use std::sync::Arc;

use causeway_source::{Diagnostic, Span};
use compact_str::CompactString;
use rustc_hash::FxHashMap;

use crate::ast::{self, BinaryOperator, Direction, Expression, UnaryOperator};

/// A position in [`CheckedModule::symbols`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SymbolId(pub u32);

impl SymbolId {
    /// The signal `tick`, which every module has.
    pub const TICK: SymbolId = SymbolId(0);
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: CompactString,
    /// The declared name; `None` for what is predefined.
    pub declaration: Option<Span>,
    pub kind: SymbolKind,
}

#[derive(Clone, Debug)]
pub enum SymbolKind {
    Type,
    /// With no value, the host defines it.
    Constant {
        ty: Type,
        value: Option<Box<Expression>>,
    },
    Function {
        parameters: Vec<Type>,
        result: Type,
    },
    Procedure {
        by_reference: Vec<Type>,
        by_value: Vec<Type>,
    },
    Task {
        by_reference: Vec<Type>,
        by_value: Vec<Type>,
    },
    /// `direction` is `None` for a local signal, and `ty` for a pure one.
    Signal {
        direction: Option<Direction>,
        ty: Option<Type>,
    },
    Trap {
        ty: Option<Type>,
    },
    Variable {
        ty: Type,
    },
    /// Visible in the whole module.
    Label,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Boolean,
    Integer,
    Float,
    Double,
    String,
    /// Defined by the host.
    Host(CompactString),
    /// Already reported as wrong; it matches anything, so that one mistake gives one message.
    Error,
}

#[derive(Clone, Debug)]
pub struct CheckedModule {
    pub syntax: Arc<ast::Module>,
    pub symbols: Vec<Symbol>,
    /// The symbol of each name in the module, declarations included, by the offset at which the name starts.
    pub names: FxHashMap<u32, SymbolId>,
    /// By the offset at which the name of the module that is run starts.
    pub runs: FxHashMap<u32, Instantiation>,
    /// Name, type, interface and loop errors. Syntax errors are in [`ast::SourceFile`].
    pub diagnostics: Vec<Diagnostic>,
    /// Neither this module nor one that it runs has an error, of syntax or otherwise.
    pub is_valid: bool,
}

impl CheckedModule {
    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0 as usize]
    }

    pub fn resolve(&self, name: &ast::Name) -> Option<SymbolId> {
        self.names.get(&name.span.start).copied()
    }
}

#[derive(Clone, Debug)]
pub struct Instantiation {
    pub module: Arc<CheckedModule>,
    /// In the order of the symbols of the module that is run: all its interface signals and sensors, whether renamed or
    /// captured by name, and those of its constants and functions that the caller renames or also declares.
    pub bindings: Vec<(SymbolId, Binding)>,
}

impl Instantiation {
    pub fn binding(&self, formal: SymbolId) -> Option<&Binding> {
        let position = self.bindings.binary_search_by_key(&formal, |(id, _)| *id).ok()?;
        Some(&self.bindings[position].1)
    }
}

/// What a symbol stands for, in terms of the calling module.
#[derive(Clone, Debug)]
pub enum Binding {
    Symbol(SymbolId),
    Value(Box<Expression>),
    Operator(BinaryOperator),
    UnaryOperator(UnaryOperator),
}
