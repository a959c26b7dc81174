//! Units, the pieces in which a file is analysed, and the queries on each.
//!
//! A unit is a procedure body, ALGOL's main program, or what remains of the file. [`body`] does all
//! the work for one. It sees the units around it only through [`entry`] and [`shared_scope`], which
//! hold no offsets and no code, and so stay the same while those units' statements are edited.

mod cutting;
mod placing;
mod skeleton;
mod view;

use std::sync::Arc;

use blockscope_ir::UnitId;
use blockscope_tree::{CodePage, Dialect, Language, Parse, Spelling, SyntaxNode};

use cutting::{Piece, cut};
use placing::outline;
pub use view::{UnitView, find_unit, unit_at, units};

use crate::binder::{Builder, Entry, Environment, Scope};
use crate::pascal::Units;
use crate::{Body, Db, File, language};

#[salsa::tracked(debug)]
pub struct Unit<'db> {
    #[returns(copy)]
    pub file: File,
    #[returns(copy)]
    pub id: UnitId,
    #[returns(copy)]
    pub parent: Option<Unit<'db>>,
    #[tracked]
    #[returns(copy)]
    pub(crate) flavour: Flavour,
    #[tracked]
    piece: Piece,
}

impl<'db> Unit<'db> {
    /// The unit's own tree, in which offsets are spans.
    pub fn syntax(self, db: &'db dyn Db) -> SyntaxNode {
        cut(db, self).skeleton.tree()
    }

    /// The units directly inside it, in the order of the text.
    pub fn nested(self, db: &'db dyn Db) -> &'db [UnitId] {
        &cut(db, self).ids
    }
}

/// What a unit needs to know of the way in which its whole file is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flavour {
    pub(crate) language: Language,
    pub(crate) spelling: Spelling,
    pub(crate) dialect: Dialect,
    pub(crate) units: Units,
    /// The legacy code page of a Pascal source, in which each of its characters is one byte.
    pub(crate) code_page: Option<CodePage>,
    /// Whether it starts with `#lang`, as an ALGOL program for Racket does.
    pub(crate) is_racket: bool,
}

impl Flavour {
    pub(crate) fn of(parse: &Parse) -> Flavour {
        let first = parse.green().children().find_map(|child| child.into_token());
        let is_racket = first.is_some_and(|token| token.text().starts_with("#lang"));
        Flavour {
            language: parse.language(),
            spelling: parse.spelling(),
            dialect: parse.dialect(),
            units: Units::of(parse),
            code_page: parse.options().code_page.filter(|_| parse.language() == Language::Pascal),
            is_racket,
        }
    }
}

/// Resolves, checks and lowers one unit.
#[salsa::tracked(no_eq)]
pub fn body<'db>(db: &'db dyn Db, unit: Unit<'db>) -> Body {
    let tree = unit.syntax(db);
    let mut builder = Builder::new(Environment::around(db, unit), unit.id(db));
    builder.expect_nested(&tree, unit.nested(db));
    // A body has no entry if the declaration around it is too broken to be read.
    if unit.parent(db).is_none() || entry(db, unit).is_some() {
        language::lower(&mut builder, &tree, entry(db, unit).as_ref());
    }
    builder.finish()
}

/// How the enclosing unit declares this one.
#[salsa::tracked]
pub(crate) fn entry<'db>(db: &'db dyn Db, unit: Unit<'db>) -> Option<Entry> {
    body(db, unit.parent(db)?).entries.get(&unit.id(db)).cloned()
}

/// One of a unit's scopes, for the units nested in it.
#[salsa::tracked(returns(deref))]
pub(crate) fn shared_scope<'db>(db: &'db dyn Db, unit: Unit<'db>, index: usize) -> Arc<Scope> {
    let scopes = &body(db, unit).scopes;
    // An index from an older revision is asked for only to learn that the answer has changed.
    scopes.get(index).unwrap_or(&scopes[0]).scope.clone()
}

#[salsa::tracked(returns(copy))]
pub(crate) fn outermost_unit(db: &dyn Db, file: File) -> Unit<'_> {
    outline(db, file).entries[0].unit
}
