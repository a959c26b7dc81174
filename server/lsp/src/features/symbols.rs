//! Document and workspace symbols.

// lsp-types marks a field as deprecated that every literal must still fill.
#![allow(deprecated)]

use std::iter::Peekable;

use blockscope_ide::{self as ide, NameKind, Symbol};
use rustc_hash::FxHashSet;
use tower_lsp::lsp_types::*;

use crate::client_config::ClientConfig;
use crate::places::View;
use crate::session::Session;

/// Deeper symbols are listed as siblings, because JSON readers limit nesting.
const DEPTH_LIMIT: usize = 40;

pub(super) const DOCUMENT_KINDS: &str = "/textDocument/documentSymbol/symbolKind";

pub(crate) fn of_document(
    session: &mut Session,
    params: DocumentSymbolParams,
) -> Option<DocumentSymbolResponse> {
    let document = session.document(&params.text_document.uri)?;
    let snapshot = session.snapshot();
    let (view, all) = (snapshot.view(document), ide::symbols(&snapshot.db, document.file));
    let symbols = all.into_iter().filter(|it| view.part.contains(it.site.name));
    let kind = |it| kind(it, &session.config, DOCUMENT_KINDS);
    Some(if snapshot.supports("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") {
        nested(&mut symbols.peekable(), (0, 0), &view, &kind).into()
    } else {
        let flat = |it: Symbol| information(view.location(it.site.whole), kind(it.kind), it);
        symbols.map(flat).collect::<Vec<_>>().into()
    })
}

pub(crate) fn of_workspace(
    session: &mut Session,
    params: WorkspaceSymbolParams,
) -> Option<Vec<SymbolInformation>> {
    let files = session.all_files();
    let snapshot = session.snapshot();
    let found = ide::search_symbols(&snapshot.db, &files, &params.query).into_iter();
    let convert = |it: Symbol| {
        let kind = kind(it.kind, &session.config, "/workspace/symbol/symbolKind");
        information(snapshot.location(it.site.file, it.site.name), kind, it)
    };
    // A name in an include file is found through each of its includers.
    let mut seen = FxHashSet::default();
    let is_new = |it: &Symbol| {
        let origin = it.site.file.source(&snapshot.db).origin(it.site.name);
        seen.insert((&origin.file.path, origin.range, it.name.clone()))
    };
    Some(found.filter(is_new).map(convert).collect())
}

/// Takes the symbols of at least `depth`, which `level` others are around in this document.
fn nested(
    symbols: &mut Peekable<impl Iterator<Item = Symbol>>,
    (depth, level): (usize, usize),
    view: &View<'_>,
    kind: &impl Fn(NameKind) -> SymbolKind,
) -> Vec<DocumentSymbol> {
    let mut siblings = Vec::new();
    while let Some(symbol) = symbols.next_if(|it| it.depth >= depth) {
        let range = view.range(symbol.site.whole.cover(symbol.site.name));
        let selection_range = view.range(symbol.site.name);
        let children = (level < DEPTH_LIMIT)
            .then(|| nested(symbols, (symbol.depth + 1, level + 1), view, kind));
        siblings.push(DocumentSymbol {
            name: symbol.name.into(),
            detail: Some(symbol.detail.into()),
            kind: kind(symbol.kind),
            range,
            selection_range,
            children: children.filter(|it| !it.is_empty()),
            tags: None,
            deprecated: None,
        });
    }
    siblings
}

fn information(location: Location, kind: SymbolKind, symbol: Symbol) -> SymbolInformation {
    SymbolInformation {
        name: symbol.name.into(),
        kind,
        location,
        container_name: symbol.container.map(String::from),
        tags: None,
        deprecated: None,
    }
}

/// The protocol's first version has the kinds up to `ARRAY`. A client lists others at `capability`.
pub(super) fn kind(kind: NameKind, client: &ClientConfig, capability: &str) -> SymbolKind {
    let with_fallback = |newer, older| {
        if client.value_set_contains(capability, newer) == Some(true) { newer } else { older }
    };
    match kind {
        NameKind::Program | NameKind::Unit => SymbolKind::MODULE,
        NameKind::Procedure => SymbolKind::FUNCTION,
        NameKind::Parameter | NameKind::Variable => SymbolKind::VARIABLE,
        NameKind::Array => SymbolKind::ARRAY,
        NameKind::Constant => SymbolKind::CONSTANT,
        NameKind::EnumerationMember => with_fallback(SymbolKind::ENUM_MEMBER, SymbolKind::CONSTANT),
        NameKind::Type => with_fallback(SymbolKind::STRUCT, SymbolKind::CLASS),
        NameKind::Class => SymbolKind::CLASS,
        NameKind::Method => SymbolKind::METHOD,
        NameKind::Property => SymbolKind::PROPERTY,
        NameKind::Field => SymbolKind::FIELD,
        NameKind::Label => with_fallback(SymbolKind::KEY, SymbolKind::CONSTANT),
    }
}
