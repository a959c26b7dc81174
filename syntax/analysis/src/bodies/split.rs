//! Splits a body into its own syntax and its nested bodies.
//!
//! Each nested body is keyed by its green subtree. Incremental parsing shares unchanged subtrees,
//! so only the bodies that enclose an edit are split again.

use std::hash::{DefaultHasher, Hash, Hasher};

use blockscope_ir::{BodyId, SmolStr, TextRange, TextSize};
use blockscope_tree::{Language, SyntaxKind};
use rowan::{GreenNode, GreenNodeData, NodeOrToken};
use rustc_hash::FxHashMap;
use salsa::Revision;
use salsa::plumbing::current_revision;

use super::Body;
use super::free_names::free_names;
use super::own_syntax::{OwnSyntax, is_body};
use crate::Db;

/// A body with this many nested ones is split again after most edits, so listing its free names
/// would cost more than it saves. It depends on whole scopes instead.
pub(super) const MANY_NESTED: usize = 100;

/// A body's tree with all that is nested in it. It is compared by address.
#[derive(Clone, Debug)]
pub struct Subtree(pub(super) GreenNode);

impl PartialEq for Subtree {
    fn eq(&self, other: &Subtree) -> bool {
        std::ptr::eq::<GreenNodeData>(&*self.0, &*other.0)
    }
}

#[derive(salsa::SalsaValue)]
pub(super) struct SplitBody<'db> {
    pub(super) own_syntax: OwnSyntax,
    /// One for each nested body.
    pub(super) bodies: Box<[Body<'db>]>,
    pub(super) ids: Box<[BodyId]>,
    pub(super) free_names: Box<[SmolStr]>,
    /// When the body or one nested in it last changed.
    pub(super) changed_at: Revision,
}

impl PartialEq for SplitBody<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.bodies == other.bodies && self.own_syntax == other.own_syntax
    }
}

struct Nested<'a> {
    body: &'a GreenNodeData,
    range: TextRange,
    /// The name of the procedure that it belongs to, as written.
    name: &'a str,
    /// A hash of the names of the types before a method's name.
    owner: u64,
}

#[salsa::tracked]
pub(super) fn split_bodies<'db>(db: &'db dyn Db, body: Body<'db>) -> SplitBody<'db> {
    let (file, id, options) = (body.file(db), body.id(db), body.options(db));
    let Subtree(green) = body.subtree(db);
    let mut nested = Vec::new();
    find_bodies(options.language, green, 0.into(), &mut nested);

    let mut counts_by_name: FxHashMap<(u64, &str), u32> = FxHashMap::default();
    counts_by_name.reserve(nested.len());
    let mut next_occurrence =
        |name| *counts_by_name.entry(name).and_modify(|it| *it += 1).or_default();
    let names = nested.iter().map(|it| (it.owner, it.name));
    let ids: Box<[_]> =
        names.map(|name| BodyId::from_hash(hash((id, name, next_occurrence(name))))).collect();
    let bodies = std::iter::zip(&nested, &ids)
        .map(|(it, &id)| {
            Body::new(db, file, id, Some(body), None, None, options, Subtree(it.body.to_owned()))
        })
        .collect();
    let ranges = nested.iter().map(|it| it.range).collect();
    let free_names = match nested.len() {
        ..MANY_NESTED => free_names(options.language, green),
        _ => Box::default(),
    };
    let own_syntax = OwnSyntax { green: green.clone(), ranges };
    SplitBody { own_syntax, bodies, ids, free_names, changed_at: current_revision(db) }
}

/// When a body's own syntax last changed.
#[salsa::tracked(returns(copy))]
pub(super) fn own_syntax_changed_at<'db>(db: &'db dyn Db, body: Body<'db>) -> Revision {
    body.options(db);
    split_bodies(db, body);
    current_revision(db)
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
                found.push(Nested {
                    body,
                    range,
                    name: name_of(node).unwrap_or(""),
                    owner: owner_of(node),
                });
            }
            NodeOrToken::Node(child) if may_hold_bodies(language, child) => {
                find_bodies(language, child, offset, found);
            }
            _ => {}
        }
        offset = range.end();
    }
}

/// Whether a node can contain a procedure. This prunes most of the tree, except in Blocks, where
/// any expression can.
fn may_hold_bodies(language: Language, node: &GreenNodeData) -> bool {
    use SyntaxKind::*;
    let kind = SyntaxKind::from(node.kind());
    match (language, kind) {
        (Language::Blocks, _) => true,
        (_, NAME | PARAM_LIST | VALUE_PART | SPECIFICATION | VAR_DECL | ARRAY_DECL) => false,
        (_, VAR_SECTION | CONST_SECTION | TYPE_SECTION | NAMED_TYPE) => false,
        (_, ASSIGN_STMT | CALL_STMT | GOTO_STMT | FOR_ELEMENT) => false,
        (Language::Pascal, _) => !kind.is_statement(),
        (Language::Algol60, _) => !kind.is_expression(),
    }
}

/// The first name that a procedure's heading declares, which is its own.
fn name_of(node: &GreenNodeData) -> Option<&str> {
    let mut heading =
        node.children().filter_map(NodeOrToken::into_node).take_while(|it| !is_body(it));
    heading.find_map(|child| match child.kind().into() {
        SyntaxKind::NAME => Some(child.children().next()?.into_token()?.text()),
        SyntaxKind::TYPE_PARAM_LIST => None,
        _ => name_of(child),
    })
}

/// Keeps the ids of `A.Create` and `B.Create` independent of each other.
fn owner_of(node: &GreenNodeData) -> u64 {
    let names = node.children().filter(|it| it.kind() == SyntaxKind::NAME_REF.into());
    let tokens = names.filter_map(|it| it.into_node()?.children().next()?.into_token());
    tokens.fold(0, |outer, token| hash((outer, token.text())))
}

pub(super) fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
