//! The list of a file's bodies, each with its current position in the text.

use blockscope_ir::{BodyId, SourceMap, TextRange, TextSize};
use rustc_hash::FxHashMap;
use salsa::Revision;

use super::own_syntax::placeholders;
use super::split::{Subtree, hash, own_syntax_changed_at, split_bodies};
use super::{Body, LanguageOptions};
use crate::{Db, File};

/// In a shorter body, any change counts as a change of all its nested bodies, which saves queries.
pub(super) const LONG_BODY: TextSize = TextSize::new(10_000);

#[derive(salsa::SalsaValue)]
pub(crate) struct BodyIndex<'db> {
    /// In the order of the text, so the file's own body is first.
    pub(crate) entries: Vec<IndexedBody<'db>>,
    pub(crate) positions: FxHashMap<BodyId, usize>,
}

#[derive(salsa::SalsaValue)]
pub(crate) struct IndexedBody<'db> {
    pub(crate) body: Body<'db>,
    pub(crate) id: BodyId,
    pub(crate) parent: Option<usize>,
    pub(crate) source_map: SourceMap,
    /// Its own syntax has not changed since.
    pub(crate) syntax_changed_at: Revision,
}

/// This query runs after every edit. So it may read the offsets of an `OwnSyntax`, which equality
/// ignores and other queries must not rely on.
#[salsa::tracked(no_eq)]
pub(crate) fn body_index(db: &dyn Db, file: File) -> BodyIndex<'_> {
    let parse = file.parse(db);
    let (id, green) = (BodyId::from_hash(hash(file.path(db))), parse.green());
    let root = Body::new(
        db,
        file,
        id,
        None,
        None,
        None,
        LanguageOptions::of(db, file),
        Subtree(green.clone()),
    );

    let mut entries: Vec<IndexedBody<'_>> = Vec::new();
    let mut pending = vec![(root, id, None, TextRange::up_to(green.text_len()))];
    while let Some((body, id, parent, range)) = pending.pop() {
        let (split, position) = (split_bodies(db, body), entries.len());
        let ranges = split.own_syntax.ranges.iter().map(|&it| it + range.start());
        let nested = split.bodies.iter().zip(&split.ids).zip(ranges.clone()).rev();
        pending.extend(nested.map(|((&body, &id), it)| (body, id, Some(position), it)));
        let holes = placeholders(range.start(), ranges.clone()).zip(ranges).collect();
        let syntax_changed_at = if range.len() > LONG_BODY {
            own_syntax_changed_at(db, body)
        } else {
            split.changed_at
        };
        entries.push(IndexedBody {
            body,
            id,
            parent,
            source_map: SourceMap { range, holes },
            syntax_changed_at,
        });
    }
    let positions = entries.iter().enumerate().map(|(at, it)| (it.id, at)).collect();
    BodyIndex { entries, positions }
}
