//! A body together with its current position in the file.
//!
//! These are plain functions, not queries: offsets change with every edit.

use blockscope_ir::{BodyId, SourceMap, Span, TextRange, TextSize};

use super::index::{BodyIndex, IndexedBody};
use super::{Body, analyze, body_index, instances};
use crate::libraries::library_of;
use crate::units::{loaded_builtin_units, reachable_units, unit_with_body};
use crate::{BodyAnalysis, Db, File};

#[derive(Clone, Copy)]
pub struct BodyView<'db> {
    pub file: File,
    body_index: &'db BodyIndex<'db>,
    position: usize,
}

/// The bodies of a file in the order of the text, each after the one around it.
pub fn bodies(db: &dyn Db, file: File) -> impl DoubleEndedIterator<Item = BodyView<'_>> + Clone {
    let body_index = body_index(db, file);
    (0..body_index.entries.len()).map(move |position| BodyView { file, body_index, position })
}

/// The innermost body whose text holds or touches an offset.
pub fn body_at(db: &dyn Db, file: File, offset: TextSize) -> BodyView<'_> {
    let body_index = body_index(db, file);
    let first_after =
        body_index.entries.partition_point(|it| it.source_map.range.start() <= offset);
    let mut body = BodyView { file, body_index, position: first_after.saturating_sub(1) };
    while let Some(parent) = body.parent().filter(|_| !body.range().contains_inclusive(offset)) {
        body = parent;
    }
    body
}

/// A body of a file, or of one of its libraries, units or specializations.
pub fn find_body(db: &dyn Db, file: File, id: BodyId) -> Option<BodyView<'_>> {
    let within = |file| {
        let body_index = body_index(db, file);
        Some(BodyView { file, body_index, position: *body_index.positions.get(&id)? })
    };
    within(file)
        .or_else(|| within(library_of(db, file, id).or_else(|| unit_with_body(db, file, id))?))
        .or_else(|| reachable_units(db, file).iter().rev().find_map(|&unit| within(unit)))
        .or_else(|| loaded_builtin_units(db).find_map(within))
        .or_else(|| {
            let files = [file].into_iter().chain(reachable_units(db, file).iter().copied());
            files.filter(|_| id != BodyId::BUILTIN).find_map(|it| instances(db, it).find(db, id))
        })
}

impl<'db> BodyView<'db> {
    pub(super) fn of(db: &'db dyn Db, body_index: &'db BodyIndex<'db>, position: usize) -> Self {
        BodyView { file: body_index.entries[position].body.file(db), body_index, position }
    }

    fn entry(self) -> &'db IndexedBody<'db> {
        &self.body_index.entries[self.position]
    }

    /// The key of queries on this body.
    pub fn body(self) -> Body<'db> {
        self.entry().body
    }

    pub fn id(self) -> BodyId {
        self.entry().id
    }

    pub fn parent(self) -> Option<BodyView<'db>> {
        self.entry().parent.map(|position| BodyView { position, ..self })
    }

    pub fn analysis(self, db: &'db dyn Db) -> &'db BodyAnalysis {
        analyze(db, self.body())
    }

    pub fn source_map(self) -> &'db SourceMap {
        &self.entry().source_map
    }

    /// The body's range in its file.
    pub fn range(self) -> TextRange {
        self.source_map().range
    }

    /// The range in the file of one of the body's spans.
    pub fn range_of(self, span: Span) -> TextRange {
        self.source_map().range_of(span)
    }

    /// The body's own offset for one in the file.
    pub fn offset_of(self, offset: TextSize) -> TextSize {
        self.source_map().offset_in_body(offset)
    }
}
