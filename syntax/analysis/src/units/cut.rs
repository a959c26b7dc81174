//! Cuts a file into units.
//!
//! This is the only query that runs after every edit. It hands each unit its own piece of the
//! tree, and salsa goes further only where a piece has changed.

use std::hash::{DefaultHasher, Hash, Hasher};

use blockscope_ir::{Placement, TextRange, TextSize, UnitId};
use blockscope_tree::{Language, SyntaxKind};
use rowan::{GreenNodeData, NodeOrToken};
use rustc_hash::FxHashMap;

use super::skeleton::{Skeleton, is_body};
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

#[salsa::tracked(no_eq)]
pub(crate) fn outline(db: &dyn Db, file: File) -> Outline<'_> {
    let parse = file.parse(db);
    let mut cutter = Cutter { db, file, flavour: Flavour::of(parse), entries: Vec::new() };
    cutter.cut(parse.green(), 0.into(), UnitId(hash(file.path(db))), None);
    let positions = cutter.entries.iter().enumerate().map(|(at, it)| (it.id, at)).collect();
    Outline { entries: cutter.entries, positions }
}

struct Cutter<'db> {
    db: &'db dyn Db,
    file: File,
    flavour: Flavour,
    entries: Vec<OutlineEntry<'db>>,
}

struct Nested<'a> {
    body: &'a GreenNodeData,
    start: TextSize,
    /// The name of the procedure that it belongs to, as written.
    name: &'a str,
}

impl Cutter<'_> {
    fn cut(&mut self, node: &GreenNodeData, start: TextSize, id: UnitId, parent: Option<usize>) {
        let mut nested = Vec::new();
        self.find_bodies(node, start, &mut nested);

        let mut namesakes: FxHashMap<&str, u32> = FxHashMap::default();
        let mut skipped = start;
        let (mut ids, mut holes) = (Vec::new(), Vec::new());
        for (count, Nested { body, start, name }) in (0..).zip(&nested) {
            let ordinal = *namesakes.entry(name).and_modify(|it| *it += 1).or_default();
            ids.push(UnitId(hash((id, name, ordinal))));
            holes.push((
                start - skipped + TextSize::new(count),
                TextRange::at(*start, body.text_len()),
            ));
            skipped += body.text_len();
        }

        let around = parent.map(|at| self.entries[at].unit);
        let bodies = nested.iter().map(|it| it.start - start).collect();
        let skeleton = Skeleton { green: node.to_owned(), bodies };
        let unit = Unit::new(self.db, self.file, id, around, self.flavour, skeleton, ids.clone());
        let placement = Placement { range: TextRange::at(start, node.text_len()), holes };
        let position = self.entries.len();
        self.entries.push(OutlineEntry { unit, id, parent, placement });
        for (child, id) in nested.iter().zip(ids) {
            self.cut(child.body, child.start, id, Some(position));
        }
    }

    fn find_bodies<'a>(
        &self,
        node: &'a GreenNodeData,
        start: TextSize,
        found: &mut Vec<Nested<'a>>,
    ) {
        let mut offset = start;
        for child in node.children() {
            match child {
                NodeOrToken::Node(body) if is_body(body) => {
                    found.push(Nested { body, start: offset, name: name_of(node).unwrap_or("") });
                }
                NodeOrToken::Node(child) if self.may_hold_bodies(child) => {
                    self.find_bodies(child, offset, found);
                }
                _ => {}
            }
            offset += child.text_len();
        }
    }

    /// Skipping what cannot hold a procedure spares most of the tree. In Blocks anything can.
    fn may_hold_bodies(&self, node: &GreenNodeData) -> bool {
        use SyntaxKind::*;
        let kind = SyntaxKind::from(node.kind());
        match (self.flavour.language, kind) {
            (Language::Blocks, _) => true,
            (_, NAME | PARAM_LIST | VALUE_PART | SPECIFICATION | VAR_DECL | ARRAY_DECL) => false,
            (_, ASSIGN_STMT | CALL_STMT | GOTO_STMT | FOR_ELEMENT) => false,
            (Language::Pascal, _) => !kind.is_statement(),
            (Language::Algol60, _) => !kind.is_expression(),
        }
    }
}

/// The first name that a procedure's heading declares, which is its own.
fn name_of(node: &GreenNodeData) -> Option<&str> {
    let mut heading =
        node.children().filter_map(NodeOrToken::into_node).take_while(|it| !is_body(it));
    heading.find_map(|child| {
        if child.kind() == SyntaxKind::NAME.into() {
            Some(child.children().next()?.into_token()?.text())
        } else {
            name_of(child)
        }
    })
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
