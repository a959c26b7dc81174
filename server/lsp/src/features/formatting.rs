//! Formatting a document, a range, or the line that is being typed.

use blockscope_ide as ide;
use blockscope_ir::TextRange;
use blockscope_tree::ErrorKind;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::request_failed;
use crate::session::Session;

pub(crate) fn document(
    session: &mut Session,
    params: DocumentFormattingParams,
) -> Result<Option<Vec<TextEdit>>> {
    let Some(document) = session.document(&params.text_document.uri) else { return Ok(None) };
    let snapshot = session.snapshot();
    // Syntax errors are already shown as diagnostics, so format-on-save does not report them again.
    if document.file.parse(&snapshot.db).errors().iter().any(|it| it.kind == ErrorKind::Syntax) {
        return Ok(None);
    }
    let edits =
        ide::formatting(&snapshot.db, document.file, document.part).map_err(request_failed)?;
    Ok(Some(snapshot.view(document).positions.edits(edits)))
}

pub(crate) fn range(
    session: &mut Session,
    params: DocumentRangeFormattingParams,
) -> Option<Vec<TextEdit>> {
    let document = session.document(&params.text_document.uri)?;
    let snapshot = session.snapshot();
    let view = snapshot.view(document);
    let range = view.text_range(params.range);
    Some(view.own_edits(ide::range_formatting(&snapshot.db, document.file, range)))
}

pub(crate) fn on_type(
    session: &mut Session,
    params: DocumentOnTypeFormattingParams,
) -> Option<Vec<TextEdit>> {
    let (file, offset) = session.locate(&params.text_document_position)?;
    let snapshot = session.snapshot();
    let edits = ide::typing_formatting(&snapshot.db, file, offset, params.ch.chars().next()?);
    Some(snapshot.view_at(file, TextRange::empty(offset)).own_edits(edits))
}
