//! A unit together with where it lies in today's text.
//!
//! These are plain functions, not queries: offsets change with every edit.

use blockscope_ir::{Placement, Span, TextRange, TextSize, UnitId};

use super::placing::{Outline, OutlineEntry};
use super::{Unit, body, outline};
use crate::libraries::library_of;
use crate::{Body, Db, File};

#[derive(Clone, Copy)]
pub struct UnitView<'db> {
    pub file: File,
    outline: &'db Outline<'db>,
    position: usize,
}

/// The units of a file in the order of the text, each after the one around it.
pub fn units(db: &dyn Db, file: File) -> impl DoubleEndedIterator<Item = UnitView<'_>> + Clone {
    let outline = outline(db, file);
    (0..outline.entries.len()).map(move |position| UnitView { file, outline, position })
}

/// The innermost unit whose text holds or touches an offset.
pub fn unit_at(db: &dyn Db, file: File, offset: TextSize) -> UnitView<'_> {
    let outline = outline(db, file);
    let started = outline.entries.partition_point(|it| it.placement.range.start() <= offset);
    let mut unit = UnitView { file, outline, position: started.saturating_sub(1) };
    while let Some(parent) = unit.parent().filter(|_| !unit.range().contains_inclusive(offset)) {
        unit = parent;
    }
    unit
}

/// A unit of a file or of one of its libraries.
pub fn find_unit(db: &dyn Db, file: File, id: UnitId) -> Option<UnitView<'_>> {
    let within = |file| {
        let outline = outline(db, file);
        Some(UnitView { file, outline, position: *outline.positions.get(&id)? })
    };
    within(file).or_else(|| within(library_of(db, file, id)?))
}

impl<'db> UnitView<'db> {
    fn entry(self) -> &'db OutlineEntry<'db> {
        &self.outline.entries[self.position]
    }

    /// The key of queries on this unit.
    pub fn unit(self) -> Unit<'db> {
        self.entry().unit
    }

    pub fn id(self) -> UnitId {
        self.entry().id
    }

    pub fn parent(self) -> Option<UnitView<'db>> {
        self.entry().parent.map(|position| UnitView { position, ..self })
    }

    pub fn body(self, db: &'db dyn Db) -> &'db Body {
        body(db, self.unit())
    }

    pub fn placement(self) -> &'db Placement {
        &self.entry().placement
    }

    /// The unit's range in its file.
    pub fn range(self) -> TextRange {
        self.placement().range
    }

    /// The range in the file of one of the unit's spans.
    pub fn range_of(self, span: Span) -> TextRange {
        self.placement().range_of(span)
    }

    /// The unit's own offset for one in the file.
    pub fn offset_of(self, offset: TextSize) -> TextSize {
        self.placement().offset_in_unit(offset)
    }
}
