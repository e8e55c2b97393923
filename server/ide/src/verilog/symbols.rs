//! The names that hovers need. All other navigation is left to the user's Verilog server.

use causeway_source::Span;
use causeway_verilog::Module;

use crate::hierarchy::definitions;
use crate::{File, Symbol, SymbolKind};

pub(crate) fn symbol_at(file: &File, offset: usize) -> Option<Symbol> {
    let holds = |span: Span| span.contains(Span::new(file.id, offset..offset));
    let module = definitions::<Module>(file).iter().find(|module| holds(module.span))?;
    let word = module.words.iter().find(|word| holds(word.span) && !word.is_label)?;
    Some(Symbol { span: word.span, ..declared(module, &word.name)? })
}

/// The name of a bit means its vector.
pub(crate) fn symbols_named(file: &File, name: &str) -> Vec<Symbol> {
    let vector = name.split('[').next().unwrap_or(name);
    definitions::<Module>(file)
        .iter()
        .filter_map(|module| declared(module, name).or(declared(module, vector)))
        .collect()
}

fn declared(module: &Module, name: &str) -> Option<Symbol> {
    let span = module.declaration(name)?.span;
    Some(Symbol { name: name.into(), kind: SymbolKind::Net, span, declaration: Some(span), description: "net".into() })
}
