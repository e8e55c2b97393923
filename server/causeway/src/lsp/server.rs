//! The handlers. They start in order but finish in any, so each changes the session before its first `await`.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;
use serde_json::Value;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;
use tower_lsp_server::{Client, LanguageServer};

use super::client::ClientFeatures;
use super::convert::{self, SERVER_NAME};
use super::navigate::{colours, complete, outline, references};
use super::requests::Requests;
use super::session::Session;
use super::transport::Connection;
use super::{actions, capabilities, explain, watch};

#[derive(Clone)]
pub struct Server {
    client: Client,
    connection: Connection,
    session: Arc<Mutex<Session>>,
    requests: Requests,
    was_shut_down: Arc<AtomicBool>,
}

impl Server {
    pub fn new(client: Client, connection: Connection, session: Session, was_shut_down: Arc<AtomicBool>) -> Server {
        let session = Arc::new(Mutex::new(session));
        Server { client, connection, requests: Requests(session.clone()), session, was_shut_down }
    }

    pub async fn picture(&self, parameters: explain::PictureParams) -> Result<Option<Value>> {
        self.requests
            .answer(parameters.text_document.uri.clone(), move |view, file| explain::picture(view, file, &parameters))
            .await
    }

    async fn configure(&self, value: &Value) {
        match convert::settings(value) {
            Ok(settings) => self.session.lock().configure(settings),
            Err(reason) => self.client.show_message(MessageType::ERROR, format!("Causeway: {reason}")).await,
        }
    }

    /// In a task of its own, like every request to the client, so that a client that does not answer blocks nothing.
    fn fetch_settings(&self) {
        if !self.session.lock().features.serves_settings {
            return;
        }
        let server = self.clone();
        tokio::spawn(async move {
            let item = ConfigurationItem { scope_uri: None, section: Some(SERVER_NAME.into()) };
            let values = server.client.configuration(vec![item]).await.unwrap_or_default();
            if let Some(value) = values.first().filter(|value| value.is_object()) {
                server.configure(value).await;
            }
        });
    }
}

fn uris(folders: Vec<WorkspaceFolder>) -> Vec<Uri> {
    folders.into_iter().map(|folder| folder.uri).collect()
}

impl LanguageServer for Server {
    async fn initialize(&self, parameters: InitializeParams) -> Result<InitializeResult> {
        if let Some(process_id) = parameters.process_id {
            tokio::spawn(self.connection.clone().end_with_process(process_id));
        }
        let features = ClientFeatures::of(&parameters.capabilities);
        let mut folders = uris(parameters.workspace_folders.unwrap_or_default());
        if folders.is_empty() {
            #[expect(deprecated, reason = "older clients send nothing else")]
            folders.extend(parameters.root_uri);
        }
        self.session.lock().set_features(features);
        self.session.lock().change_folders(&folders, &[]);
        self.configure(&parameters.initialization_options.unwrap_or_default()).await;
        Ok(InitializeResult {
            capabilities: capabilities::of_the_server(features.unit),
            server_info: Some(ServerInfo { name: SERVER_NAME.into(), version: Some(env!("CARGO_PKG_VERSION").into()) }),
            ..Default::default()
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.session.lock().features.watches_files {
            watch::start(self.client.clone(), self.session.clone());
        }
        self.fetch_settings();
    }

    async fn shutdown(&self) -> Result<()> {
        self.was_shut_down.store(true, Ordering::Relaxed);
        self.session.lock().cancel();
        Ok(())
    }

    async fn goto_definition(&self, parameters: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        let TextDocumentPositionParams { text_document, position } = parameters.text_document_position_params;
        self.requests.answer(text_document.uri, move |view, file| references::definition(view, file, position)).await
    }

    async fn references(&self, parameters: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let TextDocumentPositionParams { text_document, position } = parameters.text_document_position;
        self.requests
            .answer(text_document.uri, move |view, file| references::all(view, file, position, parameters.context))
            .await
    }

    async fn document_highlight(&self, parameters: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        let TextDocumentPositionParams { text_document, position } = parameters.text_document_position_params;
        self.requests.answer(text_document.uri, move |view, file| references::highlights(view, file, position)).await
    }

    async fn prepare_rename(&self, parameters: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        let TextDocumentPositionParams { text_document, position } = parameters;
        self.requests
            .answer(text_document.uri, move |view, file| references::prepare_rename(view, file, position))
            .await?
            .transpose()
    }

    async fn rename(&self, parameters: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let TextDocumentPositionParams { text_document, position } = parameters.text_document_position;
        self.requests
            .answer(text_document.uri, move |view, file| references::rename(view, file, position, &parameters.new_name))
            .await?
            .transpose()
    }

    async fn completion(&self, parameters: CompletionParams) -> Result<Option<CompletionResponse>> {
        let TextDocumentPositionParams { text_document, position } = parameters.text_document_position;
        self.requests.answer(text_document.uri, move |view, file| complete::list(view, file, position)).await
    }

    async fn document_symbol(&self, parameters: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        let are_nested = self.session.lock().features.nests_symbols;
        self.requests
            .answer(parameters.text_document.uri, move |view, file| outline::document_symbols(view, file, are_nested))
            .await
    }

    async fn symbol(&self, parameters: WorkspaceSymbolParams) -> Result<Option<WorkspaceSymbolResponse>> {
        self.requests.answer_in_workspace(move |view| outline::workspace_symbols(view, &parameters.query)).await
    }

    async fn folding_range(&self, parameters: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.requests.answer(parameters.text_document.uri, outline::folds).await
    }

    async fn semantic_tokens_full(&self, parameters: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.requests
            .answer(parameters.text_document.uri, |view, file| Some(colours::tokens(view, file, None)?.into()))
            .await
    }

    async fn semantic_tokens_range(
        &self,
        parameters: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let range = Some(parameters.range);
        self.requests
            .answer(parameters.text_document.uri, move |view, file| Some(colours::tokens(view, file, range)?.into()))
            .await
    }

    async fn hover(&self, parameters: HoverParams) -> Result<Option<Hover>> {
        let TextDocumentPositionParams { text_document, position } = parameters.text_document_position_params;
        let reads_markdown = self.session.lock().features.reads_markdown;
        self.requests
            .answer(text_document.uri, move |view, file| explain::hover(view, file, position, reads_markdown))
            .await
    }

    async fn inlay_hint(&self, parameters: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.requests
            .answer(parameters.text_document.uri, move |view, file| explain::inlay_hints(view, file, parameters.range))
            .await
    }

    async fn code_action(&self, parameters: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        actions::answer(&self.requests, parameters).await
    }

    async fn code_lens(&self, parameters: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.requests.answer(parameters.text_document.uri, explain::code_lenses).await
    }

    async fn did_open(&self, parameters: DidOpenTextDocumentParams) {
        self.session.lock().open(parameters.text_document);
    }

    async fn did_change(&self, parameters: DidChangeTextDocumentParams) {
        self.session.lock().change(parameters);
    }

    async fn did_save(&self, parameters: DidSaveTextDocumentParams) {
        self.session.lock().changed_on_disk([&parameters.text_document.uri]);
    }

    async fn did_close(&self, parameters: DidCloseTextDocumentParams) {
        self.session.lock().close(&parameters.text_document.uri);
    }

    async fn did_change_watched_files(&self, parameters: DidChangeWatchedFilesParams) {
        self.session.lock().changed_on_disk(parameters.changes.iter().map(|change| &change.uri));
    }

    async fn did_change_workspace_folders(&self, parameters: DidChangeWorkspaceFoldersParams) {
        self.session.lock().change_folders(&uris(parameters.event.added), &uris(parameters.event.removed));
    }

    async fn did_change_configuration(&self, parameters: DidChangeConfigurationParams) {
        match parameters.settings.as_object() {
            Some(settings) if !settings.is_empty() => self.configure(&parameters.settings).await,
            _ => self.fetch_settings(),
        }
    }
}
