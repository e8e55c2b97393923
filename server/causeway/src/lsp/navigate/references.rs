//! Definitions, references, highlights and renaming.

use std::collections::HashMap;
use std::sync::Arc;

use causeway_analysis::Reference;
use causeway_analysis::names::Role;
use causeway_source::Span;
use causeway_workspace::File;
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types::*;

use crate::lsp::view::View;

/// The protocol's code for a request that is well formed but cannot be granted.
const REQUEST_FAILED: i64 = -32803;

pub fn definition(view: &View, file: &Arc<File>, position: Position) -> Option<GotoDefinitionResponse> {
    let symbol = view.analysis.symbol_at(file, view.offset(file, position))?;
    Some(view.location(symbol.declaration?)?.into())
}

pub fn all(view: &View, file: &Arc<File>, position: Position, context: ReferenceContext) -> Option<Vec<Location>> {
    let references = view.analysis.references(file, view.offset(file, position))?;
    let wanted = references.iter().filter(|reference| context.include_declaration || !reference.is_declaration);
    Some(wanted.filter_map(|reference| view.location(reference.span)).collect())
}

pub fn highlights(view: &View, file: &Arc<File>, position: Position) -> Option<Vec<DocumentHighlight>> {
    let highlight = |reference: Reference| {
        let kind = match reference.role {
            Role::Write => DocumentHighlightKind::WRITE,
            Role::Read => DocumentHighlightKind::READ,
            Role::Mention => DocumentHighlightKind::TEXT,
        };
        Some(DocumentHighlight { range: view.range(reference.span)?, kind: Some(kind) })
    };
    view.analysis.highlights(file, view.offset(file, position))?.into_iter().map(highlight).collect()
}

pub fn prepare_rename(view: &View, file: &Arc<File>, position: Position) -> Option<Result<PrepareRenameResponse>> {
    let symbol = view.analysis.renamable(file, view.offset(file, position))?;
    symbol.map(|symbol| view.range(symbol.span).map(PrepareRenameResponse::Range)).map_err(refusal).transpose()
}

pub fn rename(view: &View, file: &Arc<File>, position: Position, name: &str) -> Option<Result<WorkspaceEdit>> {
    let edit = |places: Vec<Span>| {
        let mut changes = HashMap::<Uri, Vec<TextEdit>>::new();
        for place in places {
            let Location { uri, range } = view.location(place)?;
            changes.entry(uri).or_default().push(TextEdit::new(range, name.into()));
        }
        Some(WorkspaceEdit::new(changes))
    };
    view.analysis.rename(file, view.offset(file, position), name)?.map(edit).map_err(refusal).transpose()
}

fn refusal(reason: String) -> Error {
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: reason.into(), data: None }
}
