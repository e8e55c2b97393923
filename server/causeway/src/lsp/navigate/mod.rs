//! The everyday requests, each converted, asked of the snapshot, and converted back.

pub mod colours;
pub mod complete;
pub mod outline;
pub mod references;

use tower_lsp_server::ls_types::*;

pub fn capabilities() -> ServerCapabilities {
    let tokens = SemanticTokensOptions {
        legend: colours::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    let rename = RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
    let trigger_characters = Some(vec!["?".into(), ".".into()]);
    ServerCapabilities {
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(rename)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(tokens.into()),
        completion_provider: Some(CompletionOptions { trigger_characters, ..Default::default() }),
        ..Default::default()
    }
}
