//! Symbols and folds.
#![expect(deprecated, reason = "a symbol cannot be built without its `deprecated` field")]

use std::sync::Arc;

use causeway_analysis::Outline;
use causeway_analysis::names::Symbol;
use causeway_analysis::names::SymbolKind as Kind;
use causeway_source::Span;
use causeway_workspace::File;
use tower_lsp_server::ls_types::*;

use crate::lsp::view::View;

pub fn document_symbols(view: &View, file: &Arc<File>, are_nested: bool) -> Option<DocumentSymbolResponse> {
    let outlines = view.analysis.outline(file).into_iter();
    if are_nested {
        let tree = |Outline { symbol, extent, members }| {
            let children = members.iter().map(|member| nested(view, member, member.span)).collect();
            Some(DocumentSymbol { children, ..nested(view, &symbol, extent)? })
        };
        return Some(DocumentSymbolResponse::Nested(outlines.filter_map(tree).collect()));
    }
    let mut symbols = Vec::new();
    for Outline { symbol, extent, members } in outlines {
        symbols.extend(flat(view, &symbol, extent, None));
        symbols.extend(members.iter().filter_map(|member| flat(view, member, member.span, Some(symbol.name.clone()))));
    }
    Some(DocumentSymbolResponse::Flat(symbols))
}

pub fn workspace_symbols(view: &View, query: &str) -> Option<WorkspaceSymbolResponse> {
    let matches = view.analysis.workspace_symbols(query).into_iter();
    let symbols = matches.filter_map(|found| flat(view, &found.symbol, found.symbol.span, found.container));
    Some(WorkspaceSymbolResponse::Flat(symbols.collect()))
}

pub fn folds(view: &View, file: &Arc<File>) -> Option<Vec<FoldingRange>> {
    let fold = |(start_line, end_line)| FoldingRange { start_line, end_line, ..Default::default() };
    Some(view.analysis.folds(file).into_iter().map(fold).collect())
}

fn nested(view: &View, symbol: &Symbol, extent: Span) -> Option<DocumentSymbol> {
    Some(DocumentSymbol {
        name: symbol.name.clone(),
        detail: Some(symbol.description.clone()),
        kind: kind(symbol.kind),
        tags: None,
        deprecated: None,
        // Editors reject a name that lies outside its symbol.
        range: view.range(if extent.contains(symbol.span) { extent } else { symbol.span })?,
        selection_range: view.range(symbol.span)?,
        children: None,
    })
}

fn flat(view: &View, symbol: &Symbol, extent: Span, container_name: Option<String>) -> Option<SymbolInformation> {
    let (name, location) = (symbol.name.clone(), view.location(extent)?);
    Some(SymbolInformation { name, kind: kind(symbol.kind), tags: None, deprecated: None, location, container_name })
}

fn kind(kind: Kind) -> SymbolKind {
    match kind {
        Kind::Module | Kind::Model => SymbolKind::MODULE,
        Kind::Signal | Kind::Sensor => SymbolKind::EVENT,
        Kind::Variable | Kind::Net => SymbolKind::VARIABLE,
        Kind::Register => SymbolKind::FIELD,
        Kind::Constant => SymbolKind::CONSTANT,
        Kind::Trap | Kind::Label => SymbolKind::KEY,
        Kind::Type => SymbolKind::CLASS,
        Kind::Function | Kind::Procedure | Kind::Task => SymbolKind::FUNCTION,
    }
}
