//! The call hierarchy and the type hierarchy. An item is found again by the place of its name.

use blockscope_analysis::{File, Site};
use blockscope_ide::{self as ide, Symbol};
use blockscope_ir::{TextRange, TextSize};
use tower_lsp::lsp_types::*;

use super::navigation::files_that_may_refer;
use super::symbols;
use crate::session::{Session, Snapshot};

pub(crate) fn prepare(
    session: &mut Session,
    params: CallHierarchyPrepareParams,
) -> Option<Vec<CallHierarchyItem>> {
    let (file, offset) = session.locate(&params.text_document_position_params)?;
    let snapshot = session.snapshot();
    Some(vec![item(&snapshot, ide::callable_at(&snapshot.db, file, offset)?)])
}

pub(crate) fn incoming(
    session: &mut Session,
    params: CallHierarchyIncomingCallsParams,
) -> Option<Vec<CallHierarchyIncomingCall>> {
    let (file, offset) = locate(session, params.item.uri, params.item.selection_range)?;
    let others = files_that_may_refer(session, file, offset);
    let snapshot = session.snapshot();
    let convert = |calls: ide::Calls| CallHierarchyIncomingCall {
        from_ranges: ranges(&snapshot, calls.symbol.site, &calls.ranges),
        from: item(&snapshot, calls.symbol),
    };
    Some(
        ide::incoming_calls(&snapshot.db, file, offset, &others).into_iter().map(convert).collect(),
    )
}

pub(crate) fn outgoing(
    session: &mut Session,
    params: CallHierarchyOutgoingCallsParams,
) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let (file, offset) = locate(session, params.item.uri, params.item.selection_range)?;
    let snapshot = session.snapshot();
    let caller = ide::callable_at(&snapshot.db, file, offset)?.site;
    let convert = |calls: ide::Calls| CallHierarchyOutgoingCall {
        from_ranges: ranges(&snapshot, caller, &calls.ranges),
        to: item(&snapshot, calls.symbol),
    };
    Some(ide::outgoing_calls(&snapshot.db, file, offset).into_iter().map(convert).collect())
}

pub(crate) fn prepare_type(
    session: &mut Session,
    params: TypeHierarchyPrepareParams,
) -> Option<Vec<TypeHierarchyItem>> {
    let (file, offset) = session.locate(&params.text_document_position_params)?;
    let snapshot = session.snapshot();
    Some(type_items(&snapshot, vec![ide::class_at(&snapshot.db, file, offset)?]))
}

pub(crate) fn supertypes(
    session: &mut Session,
    params: TypeHierarchySupertypesParams,
) -> Option<Vec<TypeHierarchyItem>> {
    let (file, offset) = locate(session, params.item.uri, params.item.selection_range)?;
    let snapshot = session.snapshot();
    Some(type_items(&snapshot, ide::supertypes(&snapshot.db, file, offset)))
}

pub(crate) fn subtypes(
    session: &mut Session,
    params: TypeHierarchySubtypesParams,
) -> Option<Vec<TypeHierarchyItem>> {
    let (file, offset) = locate(session, params.item.uri, params.item.selection_range)?;
    let others = files_that_may_refer(session, file, offset);
    let snapshot = session.snapshot();
    Some(type_items(&snapshot, ide::subtypes(&snapshot.db, file, offset, &others)))
}

fn type_items(snapshot: &Snapshot<'_>, symbols: Vec<Symbol>) -> Vec<TypeHierarchyItem> {
    let convert = |symbol| {
        let CallHierarchyItem { name, kind, detail, uri, range, selection_range, .. } =
            item(snapshot, symbol);
        TypeHierarchyItem {
            name,
            kind,
            detail,
            uri,
            range,
            selection_range,
            tags: None,
            data: None,
        }
    };
    symbols.into_iter().map(convert).collect()
}

fn locate(session: &mut Session, uri: Url, name: Range) -> Option<(File, TextSize)> {
    session.locate(&TextDocumentPositionParams::new(TextDocumentIdentifier::new(uri), name.start))
}

/// The calls as ranges of their caller's document.
fn ranges(snapshot: &Snapshot<'_>, caller: Site, ranges: &[TextRange]) -> Vec<Range> {
    let view = snapshot.view_at(caller.file, caller.name);
    ranges.iter().map(|&range| view.range(range)).collect()
}

fn item(snapshot: &Snapshot<'_>, symbol: Symbol) -> CallHierarchyItem {
    let (site, view) = (symbol.site, snapshot.view_at(symbol.site.file, symbol.site.name));
    CallHierarchyItem {
        name: symbol.name.into(),
        kind: symbols::kind(symbol.kind, &snapshot.session.config, symbols::DOCUMENT_KINDS),
        detail: Some(symbol.detail.into()),
        uri: view.uri.clone(),
        range: view.range(site.whole.cover(site.name)),
        selection_range: view.range(site.name),
        tags: None,
        data: None,
    }
}
