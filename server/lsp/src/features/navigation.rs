//! Declarations, definitions, references and highlights.

use blockscope_analysis::{Db, File};
use blockscope_disk::absolute;
use blockscope_ide::{self as ide, Access, NavigationTarget};
use blockscope_ir::{Part, TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};
use tower_lsp::lsp_types::*;

use crate::session::{Session, Snapshot};

pub(crate) fn declaration(
    session: &mut Session,
    params: GotoDefinitionParams,
) -> Option<GotoDefinitionResponse> {
    go_to(session, params, ide::declaration_of, "/textDocument/declaration/linkSupport")
}

pub(crate) fn definition(
    session: &mut Session,
    params: GotoDefinitionParams,
) -> Option<GotoDefinitionResponse> {
    let included = included_file(session, &params.text_document_position_params);
    let link_support = "/textDocument/definition/linkSupport";
    included
        .map(|it| vec![it].into())
        .or_else(|| go_to(session, params, ide::definition_of, link_support))
}

/// The start of the file that the directive at a position includes.
fn included_file(session: &mut Session, at: &TextDocumentPositionParams) -> Option<Location> {
    let document = session.document(&at.text_document.uri)?;
    let snapshot = session.snapshot();
    let view = snapshot.view(document);
    let later = document.file.source(&snapshot.db).parts().skip(document.part + 1);
    let mut inside =
        later.map(Part::extent).take_while(|it| view.part.extent().contains_range(*it));
    let found =
        inside.find(|&it| view.part.written(it).contains(view.positions.offset(at.position)))?;
    Some(snapshot.location(document.file, TextRange::empty(found.start())))
}

pub(crate) fn implementation(
    session: &mut Session,
    params: GotoDefinitionParams,
) -> Option<GotoDefinitionResponse> {
    let (file, offset) = session.locate(&params.text_document_position_params)?;
    let others = files_that_may_refer(session, file, offset);
    let snapshot = session.snapshot();
    let targets = ide::implementations(&snapshot.db, file, offset, &others);
    response(&snapshot, file, targets, "/textDocument/implementation/linkSupport")
}

pub(crate) fn type_definition(
    session: &mut Session,
    params: GotoDefinitionParams,
) -> Option<GotoDefinitionResponse> {
    go_to(session, params, ide::type_definition, "/textDocument/typeDefinition/linkSupport")
}

fn go_to(
    session: &mut Session,
    params: GotoDefinitionParams,
    find: fn(&dyn Db, File, TextSize) -> Option<NavigationTarget>,
    link_support: &str,
) -> Option<GotoDefinitionResponse> {
    let (file, offset) = session.locate(&params.text_document_position_params)?;
    let snapshot = session.snapshot();
    response(&snapshot, file, Vec::from_iter(find(&snapshot.db, file, offset)), link_support)
}

fn response(
    snapshot: &Snapshot<'_>,
    file: File,
    targets: Vec<NavigationTarget>,
    link_support: &str,
) -> Option<GotoDefinitionResponse> {
    let links = targets.iter().map(|&NavigationTarget { origin, site }| {
        let view = snapshot.view_at(site.file, site.name);
        LocationLink {
            origin_selection_range: Some(snapshot.location(file, origin).range),
            target_uri: view.uri.clone(),
            target_range: view.range(site.whole.cover(site.name)),
            target_selection_range: view.range(site.name),
        }
    });
    let plain = |it: LocationLink| Location::new(it.target_uri, it.target_selection_range);
    (!targets.is_empty()).then(|| match snapshot.supports(link_support) {
        true => Vec::from_iter(links).into(),
        false => Vec::from_iter(links.map(plain)).into(),
    })
}

/// The rest of the workspace is read only for a name that other files can see.
pub(super) fn files_that_may_refer(
    session: &mut Session,
    file: File,
    offset: TextSize,
) -> Vec<File> {
    let is_exported = ide::is_exported(&session.snapshot().db, file, offset);
    if is_exported { session.all_files() } else { Vec::new() }
}

/// The same places in the other files that include the text in which some ranges are. A name in an
/// include file is a name of each of its includers. There is one place for each such file.
pub(super) fn in_other_includers(
    session: &mut Session,
    ranges: impl IntoIterator<Item = (File, TextRange)>,
) -> Vec<(File, TextSize)> {
    let (mut seen, mut included) = (FxHashSet::default(), FxHashMap::default());
    for (file, range) in ranges {
        let source = file.source(session.workspace.db());
        seen.insert(file);
        if let Some(origin) =
            source.exact_origin(range).filter(|_| source.part_at(range).index() > 0)
        {
            included.entry(absolute(&origin.file.path)).or_insert(origin.range.start());
        }
    }
    let others = if included.is_empty() { Vec::new() } else { session.all_files() };
    let place_in = |other: File| {
        let source = other.source(session.workspace.db());
        let offset_of = |part: Part<'_>| Some(part.expanded(*included.get(&part.file().path)?));
        Some((other, source.parts().skip(1).find_map(offset_of)?))
    };
    others.into_iter().filter(|it| !seen.contains(it)).filter_map(place_in).collect()
}

pub(crate) fn references(session: &mut Session, params: ReferenceParams) -> Option<Vec<Location>> {
    let (file, offset) = session.locate(&params.text_document_position)?;
    let others = files_that_may_refer(session, file, offset);
    let mut found = ide::references(&session.snapshot().db, file, offset, &others);
    let declarations = found.iter().filter(|it| it.access == Access::Declaration);
    for (file, offset) in in_other_includers(session, declarations.map(|it| (it.file, it.range))) {
        found.extend(ide::references(&session.snapshot().db, file, offset, &others));
    }
    found.retain(|it| params.context.include_declaration || it.access != Access::Declaration);
    Some(session.snapshot().locations(found.iter().map(|it| (it.file, it.range))))
}

pub(crate) fn highlights(
    session: &mut Session,
    params: DocumentHighlightParams,
) -> Option<Vec<DocumentHighlight>> {
    let (file, offset) = session.locate(&params.text_document_position_params)?;
    let snapshot = session.snapshot();
    let view = snapshot.view_at(file, TextRange::empty(offset));
    let convert = |found: ide::Reference| DocumentHighlight {
        range: view.range(found.range),
        kind: Some(match found.access {
            Access::Read => DocumentHighlightKind::READ,
            Access::Write => DocumentHighlightKind::WRITE,
            Access::Declaration | Access::Mention => DocumentHighlightKind::TEXT,
        }),
    };
    let found = ide::highlights(&snapshot.db, file, offset).into_iter();
    Some(found.filter(|it| view.part.contains(it.range)).map(convert).collect())
}
