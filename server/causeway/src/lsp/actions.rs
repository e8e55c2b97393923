//! Code actions. Each carries its edit, since it is offered only once that is proved.

use std::sync::Arc;

use causeway_analysis::{Action, Purpose};
use causeway_prove::Budget;
use causeway_source::{Edits, Span};
use causeway_workspace::File;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::*;

use super::requests::Requests;
use super::view::View;

const PURPOSES: [Purpose; 3] = [Purpose::CureLoop, Purpose::CureFile, Purpose::RemoveSafeLoops];

fn kind(purpose: Purpose) -> CodeActionKind {
    match purpose {
        Purpose::CureLoop => CodeActionKind::QUICKFIX,
        Purpose::CureFile => CodeActionKind::SOURCE_FIX_ALL,
        Purpose::RemoveSafeLoops => CodeActionKind::REFACTOR_REWRITE,
    }
}

pub fn capability() -> CodeActionProviderCapability {
    CodeActionOptions { code_action_kinds: Some(PURPOSES.map(kind).into()), ..Default::default() }.into()
}

/// A cancelled request is dropped, and that stops its proofs.
struct CancelOnDrop(Budget);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

pub async fn answer(requests: &Requests, parameters: CodeActionParams) -> Result<Option<CodeActionResponse>> {
    let (budget, has_versions) = {
        let session = requests.0.lock();
        (session.budget_for_request(), session.features.versions_edits)
    };
    let request = CancelOnDrop(budget.clone());
    let CodeActionParams { text_document, range, context, .. } = parameters;
    let find = move |view: &View, file: &Arc<File>| {
        let (start, end) = (view.offset(file, range.start), view.offset(file, range.end));
        let range = Span::new(file.id, start.min(end)..start.max(end));
        let actions = view.analysis.actions(file, range, &wanted(context.only.as_deref()), &budget);
        Some(actions.into_iter().filter_map(|action| convert(view, action, has_versions)).collect())
    };
    let actions = requests.answer(text_document.uri, find).await;
    if request.0.is_cancelled() { Err(Error::content_modified()) } else { actions }
}

/// A kind stands for all below it: `refactor` takes in `refactor.rewrite`.
fn wanted(only: Option<&[CodeActionKind]>) -> Vec<Purpose> {
    let covers = |asked: &CodeActionKind, purpose: Purpose| {
        let asked = asked.as_str();
        asked.is_empty() || format!("{}.", kind(purpose).as_str()).starts_with(&format!("{asked}."))
    };
    let only = only.filter(|only| !only.is_empty());
    PURPOSES
        .into_iter()
        .filter(|&purpose| only.is_none_or(|only| only.iter().any(|asked| covers(asked, purpose))))
        .collect()
}

fn convert(view: &View, action: Action, has_versions: bool) -> Option<CodeActionOrCommand> {
    let action = CodeAction {
        edit: Some(workspace_edit(view, &action.fix.edits, has_versions)?),
        title: action.fix.title,
        kind: Some(kind(action.purpose)),
        diagnostics: action.diagnostic.map(|diagnostic| vec![view.diagnostic(&diagnostic)]),
        is_preferred: action.is_preferred.then_some(true),
        ..Default::default()
    };
    Some(action.into())
}

fn workspace_edit(view: &View, edits: &Edits, has_versions: bool) -> Option<WorkspaceEdit> {
    let mut files = Vec::new();
    for file in edits.files() {
        let changes =
            edits.in_file(file).iter().map(|edit| Some(TextEdit::new(view.range(edit.span)?, edit.text.clone())));
        let version = view.documents.iter().find(|document| document.id == file).map(|document| document.version);
        files.push((view.location(Span::new(file, 0..0))?.uri, version, changes.collect::<Option<Vec<_>>>()?));
    }
    if !has_versions {
        return Some(WorkspaceEdit::new(files.into_iter().map(|(uri, _, changes)| (uri, changes)).collect()));
    }
    let documents = files.into_iter().map(|(uri, version, changes)| TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
        edits: changes.into_iter().map(OneOf::Left).collect(),
    });
    Some(WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(documents.collect())), ..Default::default() })
}
