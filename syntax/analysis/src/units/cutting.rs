//! Cuts the nested bodies out of a unit, and makes units of them.
//!
//! Each gets its own piece of the tree. Reparsing shares what it did not touch, so only the units
//! around an edit are cut again.

use std::hash::{DefaultHasher, Hash, Hasher};

use blockscope_ir::{TextRange, TextSize, UnitId};
use blockscope_tree::{Language, SyntaxKind};
use rowan::{GreenNode, GreenNodeData, NodeOrToken};
use rustc_hash::FxHashMap;

use super::Unit;
use super::skeleton::{Skeleton, is_body};
use crate::Db;

/// A unit's tree with all that is nested in it. It is compared by address.
#[derive(Clone, Debug)]
pub struct Piece(pub(super) GreenNode);

impl PartialEq for Piece {
    fn eq(&self, other: &Piece) -> bool {
        std::ptr::eq::<GreenNodeData>(&*self.0, &*other.0)
    }
}

#[derive(PartialEq, salsa::SalsaValue)]
pub(super) struct Cut<'db> {
    pub(super) skeleton: Skeleton,
    /// One for each of the skeleton's bodies.
    pub(super) units: Box<[Unit<'db>]>,
    pub(super) ids: Box<[UnitId]>,
}

struct Nested<'a> {
    body: &'a GreenNodeData,
    range: TextRange,
    /// The name of the procedure that it belongs to, as written.
    name: &'a str,
}

#[salsa::tracked]
pub(super) fn cut<'db>(db: &'db dyn Db, unit: Unit<'db>) -> Cut<'db> {
    let (file, id, flavour) = (unit.file(db), unit.id(db), unit.flavour(db));
    let Piece(green) = unit.piece(db);
    let mut nested = Vec::new();
    find_bodies(flavour.language, green, 0.into(), &mut nested);

    let mut namesakes: FxHashMap<&str, u32> = FxHashMap::default();
    let mut ordinal = |name| *namesakes.entry(name).and_modify(|it| *it += 1).or_default();
    let ids: Box<[_]> =
        nested.iter().map(|it| UnitId(hash((id, it.name, ordinal(it.name))))).collect();
    let units = std::iter::zip(&nested, &ids)
        .map(|(it, &id)| Unit::new(db, file, id, Some(unit), flavour, Piece(it.body.to_owned())))
        .collect();
    let bodies = nested.iter().map(|it| it.range).collect();
    Cut { skeleton: Skeleton { green: green.clone(), bodies }, units, ids }
}

fn find_bodies<'a>(
    language: Language,
    node: &'a GreenNodeData,
    start: TextSize,
    found: &mut Vec<Nested<'a>>,
) {
    let mut offset = start;
    for child in node.children() {
        let range = TextRange::at(offset, child.text_len());
        match child {
            NodeOrToken::Node(body) if is_body(body) => {
                found.push(Nested { body, range, name: name_of(node).unwrap_or("") });
            }
            NodeOrToken::Node(child) if may_hold_bodies(language, child) => {
                find_bodies(language, child, offset, found);
            }
            _ => {}
        }
        offset = range.end();
    }
}

/// Skipping what cannot hold a procedure spares most of the tree. In Blocks anything can.
fn may_hold_bodies(language: Language, node: &GreenNodeData) -> bool {
    use SyntaxKind::*;
    let kind = SyntaxKind::from(node.kind());
    match (language, kind) {
        (Language::Blocks, _) => true,
        (_, NAME | PARAM_LIST | VALUE_PART | SPECIFICATION | VAR_DECL | ARRAY_DECL) => false,
        (_, ASSIGN_STMT | CALL_STMT | GOTO_STMT | FOR_ELEMENT) => false,
        (Language::Pascal, _) => !kind.is_statement(),
        (Language::Algol60, _) => !kind.is_expression(),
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

pub(super) fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
