//! The handlers of the LSP methods. Each queues its job before its first `await`, which keeps the
//! jobs in the order of the messages.

use std::sync::{Arc, OnceLock};

use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::request::{GotoDeclarationParams, GotoDeclarationResponse};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use crate::capabilities;
use crate::client_config::{ClientConfig, SECTION};
use crate::features::pull_diagnostics::{self, WorkspacePull};
use crate::features::{
    actions, formatting, hierarchy, navigation, reading, rename, request_failed, symbols, tokens,
    typing,
};
use crate::session::Session;
use crate::worker::Worker;

pub(crate) struct Server {
    client: Client,
    worker: Arc<Worker<Session>>,
    /// The configuration from `initialize`. The session has a copy that follows later changes.
    config: OnceLock<ClientConfig>,
}

impl Server {
    pub(crate) fn new(client: Client) -> Server {
        let worker = Arc::new(Worker::start(Session::new(client.clone())));
        Server { client, worker, config: OnceLock::new() }
    }

    fn supports(&self, capability: &str) -> bool {
        self.config.get().is_some_and(|it| it.supports(capability))
    }

    /// Runs a feature that cannot fail. It returns `None` for an unknown file.
    async fn run_feature<P: Send + 'static, T: Send + 'static>(
        &self,
        feature: fn(&mut Session, P) -> Option<T>,
        params: P,
    ) -> Result<Option<T>> {
        self.worker.request(move |session| Ok(feature(session, params))).await
    }

    /// Asks the client for our settings, if it can be asked. Nothing waits for its answer.
    fn fetch_settings(&self) {
        if !self.supports("/workspace/configuration") {
            return;
        }
        let (client, worker) = (self.client.clone(), self.worker.clone());
        let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
        tokio::spawn(async move {
            if let Some(section) =
                client.configuration(vec![item]).await.ok().and_then(|mut it| it.pop())
            {
                worker.change(move |session| session.configure(&section));
            }
        });
    }
}

fn uris(folders: Vec<WorkspaceFolder>) -> Vec<Url> {
    folders.into_iter().map(|folder| folder.uri).collect()
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        // The transport has put all the capabilities under `experimental`, and the root among the folders.
        let declared = params.capabilities.experimental.unwrap_or_default();
        let config =
            ClientConfig::new(declared, &params.initialization_options.unwrap_or_default());
        let capabilities = capabilities::server_capabilities(&config);
        _ = self.config.set(config.clone());
        let folders = uris(params.workspace_folders.unwrap_or_default());
        self.worker.change(move |session| {
            session.config = config;
            session.change_folders(&folders, &[]);
        });
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        let server_info = Some(ServerInfo { name: "blockscope".to_owned(), version });
        Ok(InitializeResult { capabilities, server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.fetch_settings();
        if self.supports("/workspace/didChangeWatchedFiles/dynamicRegistration") {
            let client = self.client.clone();
            tokio::spawn(async move {
                client.register_capability(vec![capabilities::watched_files()]).await
            });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        // Earlier requests are answered first.
        self.worker.request(|_| Ok(())).await
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.worker.change(|session| session.open(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.worker.change(|session| session.change(params));
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.worker.change(move |session| {
            session.workspace.invalidate(&params.text_document.uri);
            session.scan_disk();
        });
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.worker.change(move |session| session.close(&params.text_document.uri));
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.worker.change(move |session| {
            for change in &params.changes {
                session.workspace.invalidate(&change.uri);
                session.reports.note_file_event(change);
            }
            session.scan_disk();
        });
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        match params.settings.get(SECTION).cloned() {
            Some(section) => self.worker.change(move |session| session.configure(&section)),
            None => self.fetch_settings(),
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let (added, removed) = (uris(params.event.added), uris(params.event.removed));
        self.worker.change(move |session| session.change_folders(&added, &removed));
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        self.worker.request(|session| Ok(pull_diagnostics::of_document(session, params))).await
    }

    async fn workspace_diagnostic(
        &self,
        params: WorkspaceDiagnosticParams,
    ) -> Result<WorkspaceDiagnosticReportResult> {
        let mut pull =
            self.worker.request(|session| Ok(WorkspacePull::start(session, params))).await?;
        // Each step is a job of its own, so that edits and other requests are served in between.
        while !pull.is_done() {
            pull = self.worker.request(|session| Ok(pull.step(session))).await?;
        }
        Ok(pull.finish())
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.worker.request(|session| formatting::document(session, params)).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.run_feature(formatting::range, params).await
    }

    async fn on_type_formatting(
        &self,
        params: DocumentOnTypeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.run_feature(formatting::on_type, params).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.worker.request(|session| rename::prepare(session, params)).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        self.worker.request(|session| rename::rename(session, params)).await
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        self.run_feature(rename::will_rename_files, params).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.run_feature(actions::code_actions, params).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let edit = self.worker.request(|session| actions::edit_of_command(session, params)).await?;
        let response = self.client.apply_edit(edit).await?;
        if response.applied {
            return Ok(None);
        }
        let reason = response.failure_reason.unwrap_or_else(|| "it gave no reason".to_owned());
        Err(request_failed(format!("the editor did not make the change: {reason}")))
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.run_feature(reading::hover, params).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.run_feature(reading::inlay_hints, params).await
    }

    async fn inline_value(&self, params: InlineValueParams) -> Result<Option<Vec<InlineValue>>> {
        self.run_feature(reading::inline_values, params).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.run_feature(reading::code_lenses, params).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.run_feature(reading::folding_ranges, params).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.run_feature(reading::selection_ranges, params).await
    }

    async fn goto_declaration(
        &self,
        params: GotoDeclarationParams,
    ) -> Result<Option<GotoDeclarationResponse>> {
        self.run_feature(navigation::declaration, params).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.run_feature(navigation::definition, params).await
    }

    async fn goto_implementation(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.run_feature(navigation::implementation, params).await
    }

    async fn goto_type_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.run_feature(navigation::type_definition, params).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.run_feature(navigation::references, params).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.run_feature(navigation::highlights, params).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.run_feature(symbols::of_document, params).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        self.run_feature(symbols::of_workspace, params).await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.run_feature(hierarchy::prepare, params).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.run_feature(hierarchy::incoming, params).await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.run_feature(hierarchy::outgoing, params).await
    }

    async fn prepare_type_hierarchy(
        &self,
        params: TypeHierarchyPrepareParams,
    ) -> Result<Option<Vec<TypeHierarchyItem>>> {
        self.run_feature(hierarchy::prepare_type, params).await
    }

    async fn supertypes(
        &self,
        params: TypeHierarchySupertypesParams,
    ) -> Result<Option<Vec<TypeHierarchyItem>>> {
        self.run_feature(hierarchy::supertypes, params).await
    }

    async fn subtypes(
        &self,
        params: TypeHierarchySubtypesParams,
    ) -> Result<Option<Vec<TypeHierarchyItem>>> {
        self.run_feature(hierarchy::subtypes, params).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.run_feature(typing::completion, params).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.run_feature(typing::signature_help, params).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.run_feature(tokens::full, params).await
    }

    async fn semantic_tokens_full_delta(
        &self,
        params: SemanticTokensDeltaParams,
    ) -> Result<Option<SemanticTokensFullDeltaResult>> {
        self.run_feature(tokens::delta, params).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.run_feature(tokens::range, params).await
    }
}
