//! Completion.

use std::sync::Arc;

use causeway_analysis::names::Candidate;
use causeway_analysis::names::SymbolKind as Kind;
use causeway_workspace::File;
use tower_lsp_server::ls_types::*;

use crate::lsp::view::View;

pub fn list(view: &View, file: &Arc<File>, position: Position) -> Option<CompletionResponse> {
    let completion = view.analysis.complete(file, view.offset(file, position))?;
    // A net's name may hold characters at which the editor would end a word.
    let range = view.range(completion.typed)?;
    let item = |candidate: Candidate| CompletionItem {
        label: candidate.text.to_string(),
        kind: Some(candidate.kind.map_or(CompletionItemKind::KEYWORD, kind)),
        detail: Some(candidate.description.into()),
        text_edit: Some(TextEdit::new(range, candidate.text.into()).into()),
        ..Default::default()
    };
    let items = completion.candidates.into_iter().map(item).collect();
    Some(CompletionList { is_incomplete: completion.is_cut_short, items }.into())
}

fn kind(kind: Kind) -> CompletionItemKind {
    match kind {
        Kind::Module | Kind::Model => CompletionItemKind::MODULE,
        Kind::Signal | Kind::Sensor => CompletionItemKind::EVENT,
        Kind::Variable | Kind::Net => CompletionItemKind::VARIABLE,
        Kind::Register => CompletionItemKind::FIELD,
        Kind::Constant => CompletionItemKind::CONSTANT,
        Kind::Trap | Kind::Label => CompletionItemKind::REFERENCE,
        Kind::Type => CompletionItemKind::CLASS,
        Kind::Function | Kind::Procedure | Kind::Task => CompletionItemKind::FUNCTION,
    }
}
