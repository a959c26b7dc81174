//! Renaming.

use blockscope_ide as ide;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::navigation::{files_that_may_refer, in_other_includers};
use super::{request_failed, workspace_edit};
use crate::session::Session;

pub(crate) fn prepare(
    session: &mut Session,
    params: TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>> {
    let Some((file, offset)) = session.locate(&params) else { return Ok(None) };
    let snapshot = session.snapshot();
    let range = ide::prepare_rename(&snapshot.db, file, offset).map_err(request_failed)?;
    Ok(Some(PrepareRenameResponse::Range(snapshot.location(file, range).range)))
}

pub(crate) fn rename(session: &mut Session, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
    let Some((file, offset)) = session.locate(&params.text_document_position) else {
        return Ok(None);
    };
    let others = files_that_may_refer(session, file, offset);
    let rename_at = |session: &Session, file, offset| {
        ide::rename(&session.snapshot().db, file, offset, &params.new_name, &others)
            .map_err(request_failed)
    };
    let mut changes = rename_at(session, file, offset)?;
    let ranges = changes.iter().flat_map(|(file, edits)| edits.iter().map(|it| (*file, it.0)));
    for (file, offset) in in_other_includers(session, ranges) {
        // The place may be inactive in this includer.
        if ide::prepare_rename(&session.snapshot().db, file, offset).is_ok() {
            changes.extend(rename_at(session, file, offset)?);
        }
    }
    let edits = session.snapshot().edits(changes).ok_or_else(|| {
        request_failed("the name is used in the text of a macro, so it cannot be renamed")
    })?;
    Ok(Some(workspace_edit(session, edits)))
}
