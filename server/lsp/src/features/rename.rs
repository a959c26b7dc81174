//! Renaming, and keeping the name of a Pascal unit the same as that of its file.

use blockscope_analysis::{File, header};
use blockscope_ide as ide;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::navigation::{files_that_may_refer, in_other_includers};
use super::{request_failed, workspace_edit};
use crate::session::Session;
use crate::workspace::path_of;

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
    let mut edit = workspace_edit(session, edits);
    let renamed = ide::file_to_rename(&session.snapshot().db, file, offset, &params.new_name);
    if let Some((unit, name)) = renamed {
        add_file_rename(session, &mut edit, unit, &name)?;
    }
    Ok(Some(edit))
}

/// The file is renamed last, since the text edits refer to its old name.
fn add_file_rename(
    session: &Session,
    edit: &mut WorkspaceEdit,
    unit: File,
    name: &str,
) -> Result<()> {
    let old_uri = session.workspace.state(unit).uri.clone();
    if path_of(&old_uri).with_file_name(name).exists() {
        return Err(request_failed(format!("there is already a file `{name}`")));
    }
    let (mut new_uri, is_supported) = (old_uri.clone(), session.config.can_rename_files());
    _ = new_uri.path_segments_mut().map(|mut path| _ = path.pop().push(name));
    match edit.document_changes.take() {
        Some(DocumentChanges::Edits(edits)) if is_supported => {
            let rename = RenameFile { old_uri, new_uri, options: None, annotation_id: None };
            let edits = edits.into_iter().map(DocumentChangeOperation::Edit);
            let all = edits.chain([DocumentChangeOperation::Op(ResourceOp::Rename(rename))]);
            edit.document_changes = Some(DocumentChanges::Operations(all.collect()));
        }
        changes => {
            edit.document_changes = changes;
            session.warn(format!(
                "Now rename the unit's file to `{name}`. This editor cannot do that."
            ));
        }
    }
    Ok(())
}

/// The edits that rename the units whose files are about to be renamed.
pub(crate) fn will_rename_files(
    session: &mut Session,
    params: RenameFilesParams,
) -> Option<WorkspaceEdit> {
    let mut changes = Vec::new();
    for FileRename { old_uri, new_uri } in params.files {
        let (Ok(old), Ok(new)) = (Url::parse(&old_uri), Url::parse(&new_uri)) else { continue };
        let unit = session.workspace.find(&old);
        let Some(unit) = unit.filter(|&it| header(session.workspace.db(), it).is_unit) else {
            continue;
        };
        let (new, others) = (path_of(&new), session.all_files());
        let name = new.file_name().unwrap_or_default().to_string_lossy();
        match ide::rename_with_file(&session.snapshot().db, unit, &name, &others) {
            Ok(edits) => changes.extend(edits),
            Err(reason) => {
                session.warn(format!("The unit in `{name}` keeps its old name: {reason}."))
            }
        }
    }
    let edits = session.snapshot().edits(changes).filter(|it| !it.is_empty())?;
    Some(workspace_edit(session, edits))
}
