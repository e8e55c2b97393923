//! What a name in the text stands for.

use causeway_source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SymbolKind {
    Module,
    Model,
    Signal,
    Sensor,
    Variable,
    Constant,
    Trap,
    Label,
    Type,
    Function,
    Procedure,
    Task,
    Net,
    Register,
}

impl SymbolKind {
    /// Kinds that share a namespace give the same one.
    pub fn namespace(self) -> SymbolKind {
        match self {
            SymbolKind::Sensor => SymbolKind::Signal,
            SymbolKind::Register => SymbolKind::Net,
            other => other,
        }
    }

    pub fn is_definition(self) -> bool {
        matches!(self, SymbolKind::Module | SymbolKind::Model)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    /// The name that was asked about.
    pub span: Span,
    /// The declared name, with no renaming followed; for a net, its driver. `None` for what is predefined.
    pub declaration: Option<Span>,
    /// Such as `output Level := 0 : integer` or `input net`.
    pub description: String,
}
