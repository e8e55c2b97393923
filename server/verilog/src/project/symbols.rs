//! The names that hovers need. All other navigation is left to the user's Verilog server.

use std::sync::Arc;

use causeway_analysis::names::{HoverNames, Symbol, SymbolKind};
use causeway_source::Span;
use causeway_workspace::{File, Snapshot};

use super::setup::project_of;
use crate::Module;

fn modules(snapshot: &Snapshot, file: &Arc<File>) -> Vec<Arc<Module>> {
    let expansion = project_of(snapshot, file).expand(snapshot, file, None, file);
    expansion.map(|expansion| expansion.outline.modules.clone()).unwrap_or_default()
}

pub(crate) struct Nets;

impl HoverNames for Nets {
    /// On a field, the symbol has the name of that field and the declaration of the whole.
    fn symbol_at(&self, snapshot: &Snapshot, file: &Arc<File>, offset: usize) -> Option<Symbol> {
        let holds = |span: Span| span.contains(Span::new(file.id, offset..offset));
        modules(snapshot, file).iter().filter(|module| holds(module.span)).find_map(|module| {
            let word =
                module.words.iter().find(|word| holds(word.span) && word.span.range().len() <= word.name.len() + 1)?;
            Some(Symbol { span: word.span, ..declared(module, &module.dotted_name(word)?)? })
        })
    }

    /// The name of a bit means its vector.
    fn symbols_named(&self, snapshot: &Snapshot, file: &Arc<File>, name: &str) -> Vec<Symbol> {
        let vector = name.strip_suffix(']').and_then(|rest| rest.rsplit_once('[')).map_or(name, |(vector, _)| vector);
        let modules = modules(snapshot, file).into_iter().filter(|module| module.span.file == file.id);
        modules
            .filter_map(|module| declared(&module, if module.declaration(name).is_some() { name } else { vector }))
            .collect()
    }
}

fn declared(module: &Module, name: &str) -> Option<Symbol> {
    let span = module.declaration(name).or_else(|| module.declaration(name.split(['.', '[']).next()?))?.span;
    Some(Symbol { name: name.into(), kind: SymbolKind::Net, span, declaration: Some(span), description: "net".into() })
}
