//! Converts each request to a call of `blockscope_ide`, and its result back to LSP types.

pub(crate) mod actions;
pub(crate) mod diagnostics;
pub(crate) mod formatting;
pub(crate) mod hierarchy;
pub(crate) mod navigation;
pub(crate) mod pull_diagnostics;
pub(crate) mod reading;
pub(crate) mod rename;
pub(crate) mod symbols;
pub(crate) mod tokens;
pub(crate) mod typing;

use tower_lsp::jsonrpc::{Error, ErrorCode};
use tower_lsp::lsp_types::*;

use crate::places::DocumentEdits;
use crate::session::Session;

/// The protocol's `RequestFailed`, whose message editors show to the user.
pub(crate) fn request_failed(reason: impl ToString) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: reason.to_string().into(), data: None }
}

/// With versions if the client takes them, so that it can refuse edits for a text that has changed.
fn workspace_edit(session: &Session, changes: Vec<DocumentEdits>) -> WorkspaceEdit {
    let changes = changes.into_iter();
    if !session.config.supports("/workspace/workspaceEdit/documentChanges") {
        return WorkspaceEdit::new(changes.map(|it| (it.uri, it.edits)).collect());
    }
    let versioned = changes.map(|DocumentEdits { uri, version, edits }| TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    });
    let document_changes = Some(DocumentChanges::Edits(versioned.collect()));
    WorkspaceEdit { document_changes, ..WorkspaceEdit::default() }
}
