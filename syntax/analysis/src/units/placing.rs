//! All the units of a file, each with its place in today's text.

use blockscope_ir::{Placement, TextRange, TextSize, UnitId};
use rustc_hash::FxHashMap;

use super::cutting::{Piece, cut, hash};
use super::{Flavour, Unit};
use crate::{Db, File};

#[derive(salsa::SalsaValue)]
pub(crate) struct Outline<'db> {
    /// In the order of the text, so the file's own unit is first.
    pub(crate) entries: Vec<OutlineEntry<'db>>,
    pub(crate) positions: FxHashMap<UnitId, usize>,
}

#[derive(salsa::SalsaValue)]
pub(crate) struct OutlineEntry<'db> {
    pub(crate) unit: Unit<'db>,
    pub(crate) id: UnitId,
    pub(crate) parent: Option<usize>,
    pub(crate) placement: Placement,
}

/// This runs after every edit, and so may read the offsets that a skeleton is not compared by.
#[salsa::tracked(no_eq)]
pub(crate) fn outline(db: &dyn Db, file: File) -> Outline<'_> {
    let parse = file.parse(db);
    let (id, green) = (UnitId(hash(file.path(db))), parse.green());
    let root = Unit::new(db, file, id, None, Flavour::of(parse), Piece(green.clone()));

    let mut entries = Vec::new();
    let mut pending = vec![(root, id, None, TextRange::up_to(green.text_len()))];
    while let Some((unit, id, parent, range)) = pending.pop() {
        let (cut, position) = (cut(db, unit), entries.len());
        let bodies = cut.skeleton.bodies.iter().map(|&body| body + range.start());
        let nested = cut.units.iter().zip(&cut.ids).zip(bodies.clone()).rev();
        pending.extend(nested.map(|((&unit, &id), body)| (unit, id, Some(position), body)));
        entries.push(OutlineEntry { unit, id, parent, placement: place(range, bodies) });
    }
    let positions = entries.iter().enumerate().map(|(at, it)| (it.id, at)).collect();
    Outline { entries, positions }
}

fn place(range: TextRange, bodies: impl Iterator<Item = TextRange>) -> Placement {
    let mut skipped = range.start();
    let holes = (0..).zip(bodies).map(|(count, body)| {
        let byte = body.start() - skipped + TextSize::new(count);
        skipped += body.len();
        (byte, body)
    });
    Placement { range, holes: holes.collect() }
}
