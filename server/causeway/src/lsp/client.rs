//! What the client says at the start that it can do.

use causeway_source::ColumnUnit;
use tower_lsp_server::ls_types::*;

#[derive(Clone, Copy)]
pub struct ClientFeatures {
    pub unit: ColumnUnit,
    pub watches_files: bool,
    pub takes_relative_patterns: bool,
    pub serves_settings: bool,
    pub nests_symbols: bool,
    pub reads_markdown: bool,
    pub shows_progress: bool,
    /// It wants our own notification of each file's verdict.
    pub shows_status: bool,
    pub refreshes_lenses: bool,
    pub refreshes_hints: bool,
    pub versions_edits: bool,
}

impl ClientFeatures {
    pub fn of(client: &ClientCapabilities) -> ClientFeatures {
        let encodings = client.general.as_ref().and_then(|general| general.position_encodings.as_ref());
        let offers_utf8 = encodings.is_some_and(|encodings| encodings.contains(&PositionEncodingKind::UTF8));
        let workspace = client.workspace.as_ref();
        let watching = workspace.and_then(|workspace| workspace.did_change_watched_files).unwrap_or_default();
        let symbols = client.text_document.as_ref().and_then(|document| document.document_symbol.as_ref());
        let hover_formats =
            client.text_document.as_ref().and_then(|document| document.hover.as_ref()?.content_format.as_ref());
        ClientFeatures {
            shows_progress: client.window.as_ref().and_then(|window| window.work_done_progress) == Some(true),
            shows_status: client.experimental.as_ref().is_some_and(|extras| extras["causewayStatus"] == true),
            reads_markdown: hover_formats.is_none_or(|formats| formats.contains(&MarkupKind::Markdown)),
            refreshes_lenses: workspace.and_then(|workspace| workspace.code_lens.as_ref()?.refresh_support)
                == Some(true),
            refreshes_hints: workspace.and_then(|workspace| workspace.inlay_hint.as_ref()?.refresh_support)
                == Some(true),
            versions_edits: workspace.and_then(|workspace| workspace.workspace_edit.as_ref()?.document_changes)
                == Some(true),
            unit: if offers_utf8 { ColumnUnit::Utf8 } else { ColumnUnit::Utf16 },
            nests_symbols: symbols.and_then(|symbols| symbols.hierarchical_document_symbol_support) == Some(true),
            watches_files: watching.dynamic_registration == Some(true),
            takes_relative_patterns: watching.relative_pattern_support == Some(true),
            serves_settings: workspace.and_then(|workspace| workspace.configuration) == Some(true),
        }
    }
}

impl Default for ClientFeatures {
    fn default() -> ClientFeatures {
        ClientFeatures::of(&ClientCapabilities::default())
    }
}
