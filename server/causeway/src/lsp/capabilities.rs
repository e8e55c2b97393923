//! What the client and the server agree on at the start.

use causeway_source::ColumnUnit;
use tower_lsp_server::ls_types::*;

#[derive(Clone, Copy)]
pub struct Agreement {
    pub unit: ColumnUnit,
    pub client_watches_files: bool,
    pub client_takes_relative_patterns: bool,
    pub client_serves_settings: bool,
    pub client_nests_symbols: bool,
    pub client_reads_markdown: bool,
    pub client_shows_progress: bool,
    /// It wants our own notification of each file's verdict.
    pub client_shows_status: bool,
    pub client_refreshes_lenses: bool,
    pub client_refreshes_hints: bool,
    pub client_versions_edits: bool,
}

impl Agreement {
    pub fn with(client: &ClientCapabilities) -> Agreement {
        let encodings = client.general.as_ref().and_then(|general| general.position_encodings.as_ref());
        let offers_utf8 = encodings.is_some_and(|encodings| encodings.contains(&PositionEncodingKind::UTF8));
        let workspace = client.workspace.as_ref();
        let watching = workspace.and_then(|workspace| workspace.did_change_watched_files).unwrap_or_default();
        let symbols = client.text_document.as_ref().and_then(|document| document.document_symbol.as_ref());
        let hover_formats =
            client.text_document.as_ref().and_then(|document| document.hover.as_ref()?.content_format.as_ref());
        Agreement {
            client_shows_progress: client.window.as_ref().and_then(|window| window.work_done_progress) == Some(true),
            client_shows_status: client.experimental.as_ref().is_some_and(|extras| extras["causewayStatus"] == true),
            client_reads_markdown: hover_formats.is_none_or(|formats| formats.contains(&MarkupKind::Markdown)),
            client_refreshes_lenses: workspace.and_then(|workspace| workspace.code_lens.as_ref()?.refresh_support)
                == Some(true),
            client_refreshes_hints: workspace.and_then(|workspace| workspace.inlay_hint.as_ref()?.refresh_support)
                == Some(true),
            client_versions_edits: workspace.and_then(|workspace| workspace.workspace_edit.as_ref()?.document_changes)
                == Some(true),
            unit: if offers_utf8 { ColumnUnit::Utf8 } else { ColumnUnit::Utf16 },
            client_nests_symbols: symbols.and_then(|symbols| symbols.hierarchical_document_symbol_support)
                == Some(true),
            client_watches_files: watching.dynamic_registration == Some(true),
            client_takes_relative_patterns: watching.relative_pattern_support == Some(true),
            client_serves_settings: workspace.and_then(|workspace| workspace.configuration) == Some(true),
        }
    }

    pub fn server_capabilities(self) -> ServerCapabilities {
        let is_utf8 = self.unit == ColumnUnit::Utf8;
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(TextDocumentSyncSaveOptions::Supported(true)),
            ..Default::default()
        };
        let folders =
            WorkspaceFoldersServerCapabilities { supported: Some(true), change_notifications: Some(OneOf::Left(true)) };
        ServerCapabilities {
            position_encoding: Some(if is_utf8 { PositionEncodingKind::UTF8 } else { PositionEncodingKind::UTF16 }),
            text_document_sync: Some(sync.into()),
            code_action_provider: Some(super::actions::capability()),
            hover_provider: Some(true.into()),
            inlay_hint_provider: Some(OneOf::Left(true)),
            code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
            workspace: Some(WorkspaceServerCapabilities { workspace_folders: Some(folders), ..Default::default() }),
            ..super::navigate::capabilities()
        }
    }
}
