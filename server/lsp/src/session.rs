//! The state of one LSP session, and the background work that pushes diagnostics.

use std::collections::VecDeque;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::time::{Duration, Instant};

use blockscope_analysis::{Database, Db, Diagnostic, File};
use blockscope_ir::TextSize;
use futures::executor::block_on;
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Cancelled;
use serde_json::Value;
use tokio::runtime::Handle;
use tower_lsp::Client;
use tower_lsp::jsonrpc::Error;
use tower_lsp::lsp_types::{self as lsp, *};

use crate::check::check;
use crate::client_config::ClientConfig;
use crate::features::diagnostics;
use crate::features::pull_diagnostics::ReportCache;
use crate::worker::{Cancellation, State};
use crate::workspace::{Document, Workspace, path_of};

/// Not every client watches files, and none watches outside its folders, so the server also polls
/// the disk. After a scan it waits this many times as long as the scan took.
pub(crate) const SCAN_BACKOFF: u32 = 100;
const IDLE_SCAN_INTERVAL: Duration = Duration::from_secs(1);

pub(crate) struct Session {
    client: Client,
    runtime: Handle,
    pub(crate) config: ClientConfig,
    pub(crate) workspace: Workspace,
    /// The last semantic tokens of each document, with their result id, for computing a delta.
    pub(crate) sent_tokens: FxHashMap<File, (u64, Vec<SemanticToken>)>,
    pub(crate) reports: ReportCache,
    /// The last diagnostics, with their file and revision. Code actions ask for them again.
    last_diagnostics: Option<(File, u64, Arc<[Diagnostic]>)>,
    /// The documents that have not been checked since they were opened.
    unchecked: FxHashSet<File>,
    /// The documents whose diagnostics are yet to be pushed, and the same as a set.
    unpublished: (VecDeque<File>, FxHashSet<File>),
    /// The closed include files that have diagnostics in the client, each with its includer.
    marked_includes: FxHashMap<Url, File>,
    /// Whether all documents need refreshing. That is done once the worker is idle.
    is_stale: bool,
    next_scan: Instant,
    cancellation: Arc<Cancellation>,
}

/// Read-only access to a session, for queries that can be cancelled.
pub(crate) struct Snapshot<'a> {
    /// A clone, because each has its own cancellation token. Drop it before changing an input, or
    /// salsa blocks.
    pub(crate) db: Database,
    pub(crate) session: &'a Session,
}

impl Session {
    pub(crate) fn new(client: Client) -> Session {
        Session {
            client,
            runtime: Handle::current(),
            config: ClientConfig::new(Value::Null, &Value::Null),
            workspace: Workspace::default(),
            sent_tokens: FxHashMap::default(),
            reports: ReportCache::default(),
            last_diagnostics: None,
            unchecked: FxHashSet::default(),
            unpublished: Default::default(),
            marked_includes: FxHashMap::default(),
            is_stale: false,
            next_scan: Instant::now(),
            cancellation: Arc::default(),
        }
    }

    pub(crate) fn snapshot(&self) -> Snapshot<'_> {
        let db = self.workspace.db().clone();
        self.cancellation.set_token(Some(db.cancellation_token()));
        Snapshot { db, session: self }
    }

    /// Where the document that a request is about is analysed.
    pub(crate) fn document(&mut self, uri: &Url) -> Option<Document> {
        let file = self.workspace.find(uri)?;
        Some(self.workspace.document_of(file))
    }

    /// The file and the offset that a request is about. In an include file, they are its includer's.
    pub(crate) fn locate(&mut self, at: &TextDocumentPositionParams) -> Option<(File, TextSize)> {
        let document = self.document(&at.text_document.uri)?;
        Some((document.file, self.snapshot().view(document).offset(at.position)))
    }

    pub(crate) fn diagnostics(&mut self, file: File) -> Arc<[Diagnostic]> {
        let revision = self.workspace.revision();
        match &self.last_diagnostics {
            Some((last_diagnostics, at, found)) if (*last_diagnostics, *at) == (file, revision) => {
                found.clone()
            }
            _ => {
                let levels = &self.workspace.state(file).settings.levels;
                let is_first = self.unchecked.contains(&file);
                let found: Arc<[_]> = check(&self.snapshot().db, file, levels, is_first).into();
                self.unchecked.remove(&file);
                self.last_diagnostics = Some((file, revision, found.clone()));
                found
            }
        }
    }

    pub(crate) fn open(&mut self, document: TextDocumentItem) {
        let file = self.workspace.open(document);
        self.unchecked.insert(file);
        self.note_change(file);
    }

    pub(crate) fn change(&mut self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        if let Some(file) = self.workspace.document(&uri) {
            self.workspace.change(file, version, &params.content_changes, self.config.unit);
            self.note_change(file);
        }
    }

    pub(crate) fn close(&mut self, uri: &Url) {
        let Some(file) = self.workspace.close(uri) else { return };
        self.sent_tokens.remove(&file);
        self.publish_includes(file, Vec::new());
        self.note_change(file);
    }

    pub(crate) fn configure(&mut self, section: &Value) {
        let old = self.config.hints;
        self.config.configure(section);
        if self.config.hints != old {
            self.ask_to_refresh::<request::InlayHintRefreshRequest>("inlayHint");
        }
    }

    pub(crate) fn change_folders(&mut self, added: &[Url], removed: &[Url]) {
        let folders = &mut self.workspace.folders;
        folders.retain(|folder| removed.iter().all(|uri| path_of(uri) != *folder));
        folders.extend(added.iter().map(path_of).filter(|folder| folder.is_absolute()));
        self.reports.forget_listing();
    }

    /// Reloads the settings and libraries that have changed on disk.
    pub(crate) fn scan_disk(&mut self) {
        let (start, revision) = (Instant::now(), self.workspace.revision());
        // Set beforehand, so that a scan that panics is not retried at once.
        self.next_scan = start + IDLE_SCAN_INTERVAL;
        self.workspace.refresh();
        self.next_scan = Instant::now() + start.elapsed() * SCAN_BACKOFF;
        self.is_stale |= self.workspace.revision() != revision;
    }

    /// Every file that may refer to another's procedures.
    pub(crate) fn all_files(&mut self) -> Vec<File> {
        self.scan_disk();
        self.workspace.all_files()
    }

    pub(crate) fn warn(&self, message: String) {
        block_on(self.client.show_message(MessageType::WARNING, message));
    }

    fn note_change(&mut self, file: File) {
        self.schedule(file);
        self.is_stale |= self.workspace.shares_text(file);
        self.is_stale |=
            self.workspace.is_shared(file) && self.workspace.documents().any(|it| it != file);
    }

    fn invalidate_all(&mut self) {
        let documents: Vec<_> = self.workspace.documents().collect();
        documents.into_iter().for_each(|file| self.schedule(file));
        self.ask_to_refresh::<request::WorkspaceDiagnosticRefresh>("diagnostics");
        self.ask_to_refresh::<request::SemanticTokensRefresh>("semanticTokens");
        self.ask_to_refresh::<request::InlayHintRefreshRequest>("inlayHint");
    }

    fn schedule(&mut self, file: File) {
        let (queue, members) = &mut self.unpublished;
        if self.config.needs_pushed_diagnostics() && members.insert(file) {
            queue.push_back(file);
        }
    }

    fn ask_to_refresh<R: request::Request<Params = ()>>(&self, capability: &str)
    where
        R::Result: Send,
    {
        if self.config.supports(&format!("/workspace/{capability}/refreshSupport")) {
            let client = self.client.clone();
            self.runtime.spawn(async move { _ = client.send_request::<R>(()).await });
        }
    }

    fn publish(&mut self, file: File) {
        let state = self.workspace.state(file);
        let (uri, version) = (state.uri.clone(), state.version);
        let found = if version.is_some() { diagnostics::of(self, file) } else { Vec::new() };
        block_on(self.client.publish_diagnostics(uri, found, version));
        let included = if version.is_some() {
            diagnostics::of_closed_includes(self, file)
        } else {
            Vec::new()
        };
        self.publish_includes(file, included);
    }

    /// Replaces the diagnostics that a file has put in the closed files that it includes.
    pub(crate) fn publish_includes(
        &mut self,
        includer: File,
        found: Vec<(Url, Vec<lsp::Diagnostic>)>,
    ) {
        let is_outdated = |uri: &Url, by: &mut File| {
            *by == includer && found.iter().all(|(other, _)| other != uri)
        };
        let outdated: Vec<_> = self.marked_includes.extract_if(is_outdated).collect();
        for (uri, _) in outdated {
            // What is pushed for an open document replaces them anyway.
            if self.workspace.document(&uri).is_some() && self.config.needs_pushed_diagnostics() {
                continue;
            }
            block_on(self.client.publish_diagnostics(uri, Vec::new(), None));
            // Another document may include the same file, and still have diagnostics in it.
            self.is_stale = true;
        }
        for (uri, diagnostics) in found {
            self.marked_includes.insert(uri.clone(), includer);
            block_on(self.client.publish_diagnostics(uri, diagnostics, None));
        }
    }
}

impl State for Session {
    fn set_cancellation(&mut self, cancellation: Arc<Cancellation>) {
        self.cancellation = cancellation;
    }

    fn before_job(&mut self) {
        if Instant::now() >= self.next_scan {
            self.scan_disk();
        }
    }

    fn idle_timeout(&self) -> Duration {
        let has_work = self.is_stale || !self.unpublished.0.is_empty();
        if has_work { Duration::ZERO } else { IDLE_SCAN_INTERVAL }
    }

    fn idle(&mut self) {
        if std::mem::take(&mut self.is_stale) {
            self.invalidate_all();
        }
        let Some(file) = self.unpublished.0.pop_front() else { return self.before_job() };
        self.unpublished.1.remove(&file);
        // A cancelled check is retried. One that panics is not, since it would panic again.
        if let Err(Cancelled::Local) = Cancelled::catch(AssertUnwindSafe(|| self.publish(file))) {
            self.schedule(file);
        }
    }

    fn report(&self, error: Error) {
        block_on(self.client.show_message(MessageType::ERROR, error.message));
    }
}

impl Snapshot<'_> {
    pub(crate) fn supports(&self, capability: &str) -> bool {
        self.session.config.supports(capability)
    }
}

impl Drop for Snapshot<'_> {
    fn drop(&mut self) {
        self.session.cancellation.set_token(None);
    }
}
