//! The bodies in which a file is analysed, and the query that analyses one.
//!
//! A body is a procedure's body, the main program, or what remains of the file. [`analyze`] does all
//! the work for one. It sees the bodies around it through its [`imports`], and so runs again only if
//! its own text has changed, or the meaning of a name that it uses.

mod cache;
mod changes;
mod free_names;
mod index;
mod own_syntax;
mod specialized;
mod split;
mod view;

use blockscope_ir::{BodyId, SmolStr, TextSize};
use blockscope_tree::{CodePage, Dialect, Language, Spelling, SyntaxNode};

pub use cache::BodyCache;
use index::body_index;
pub(crate) use specialized::instances;
use split::{MANY_NESTED, Subtree, split_bodies};
pub use view::{BodyView, bodies, body_at, find_body};

use crate::binder::imports::imports;
use crate::binder::{Builder, Environment};
use crate::generics::generics_of;
use crate::pascal::{StandardUnits, names_format_settings, switches_after_bodies};
use crate::units::{UnitSource, header, used_units};
use crate::{BodyAnalysis, Db, File, language};

#[salsa::tracked(debug)]
pub struct Body<'db> {
    #[returns(copy)]
    pub file: File,
    #[returns(copy)]
    pub id: BodyId,
    #[returns(copy)]
    pub parent: Option<Body<'db>>,
    /// For the declarations of a specialization, the body that asked for it.
    #[returns(copy)]
    pub(crate) requester: Option<Body<'db>>,
    /// For a routine of a specialization, the generic's own body.
    #[returns(copy)]
    pub(crate) template: Option<BodyId>,
    #[tracked]
    #[returns(copy)]
    pub(crate) options: LanguageOptions,
    #[tracked]
    subtree: Subtree,
}

impl<'db> Body<'db> {
    /// The body's own tree, in which offsets are spans.
    pub fn syntax(self, db: &'db dyn Db) -> SyntaxNode {
        let kept = analyze(db, self).syntax.clone().map(SyntaxNode::new_root);
        kept.unwrap_or_else(|| split_bodies(db, self).own_syntax.tree())
    }

    /// This body, then those around it.
    pub(crate) fn ancestors(self, db: &'db dyn Db) -> impl Iterator<Item = Body<'db>> {
        std::iter::successors(Some(self), move |body| body.parent(db))
    }

    /// The keys of the outer names that it seems to use, in order.
    pub(crate) fn free_names(self, db: &'db dyn Db) -> &'db [SmolStr] {
        &split_bodies(db, self).free_names
    }

    /// The bodies directly inside it, in the order of the text.
    pub fn nested(self, db: &'db dyn Db) -> &'db [BodyId] {
        &split_bodies(db, self).ids
    }

    pub(crate) fn nested_bodies(self, db: &'db dyn Db) -> &'db [Body<'db>] {
        &split_bodies(db, self).bodies
    }

    /// A unit's tree, in which only the offsets up to its first nested body are spans.
    pub(crate) fn interface_syntax(self, db: &'db dyn Db) -> SyntaxNode {
        SyntaxNode::new_root(split_bodies(db, self).own_syntax.green.clone())
    }
}

/// What a body needs to know of the way in which its whole file is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LanguageOptions {
    pub(crate) language: Language,
    pub(crate) spelling: Spelling,
    pub(crate) dialect: Dialect,
    /// Whether the rules of ISO 7185 on variants apply.
    pub(crate) checks_variants: bool,
    pub(crate) standard_units: StandardUnits,
    /// Whether it lists any other unit.
    pub(crate) has_own_units: bool,
    /// Whether it is a unit that is built into blockscope.
    pub(crate) is_builtin: bool,
    /// Whether it, or another file of the same program, may change `DefaultFormatSettings`.
    pub(crate) may_change_format_settings: bool,
    /// The legacy code page of a Pascal source, in which each of its characters is one byte.
    pub(crate) code_page: Option<CodePage>,
    /// Whether it starts with `#lang`, as an ALGOL program for Racket does.
    pub(crate) is_racket: bool,
}

impl LanguageOptions {
    pub(crate) fn of(db: &dyn Db, file: File) -> LanguageOptions {
        let (parse, units) = (file.parse(db), used_units(db, file));
        let first = parse.green().children().find_map(|child| child.into_token());
        let is_racket = first.is_some_and(|token| token.text().starts_with("#lang"));
        let standard_units = StandardUnits::of(db, file, units.iter().map(|it| &it.key));
        let has_own_units = units.iter().any(|it| !matches!(it.source, UnitSource::Standard(_)));
        LanguageOptions {
            language: parse.language(),
            spelling: parse.spelling(),
            dialect: parse.dialect(),
            standard_units,
            has_own_units,
            is_builtin: file.is_builtin(db),
            may_change_format_settings: standard_units.has("sysutils")
                && (has_own_units
                    || header(db, file).is_unit
                    || names_format_settings(file.text(db))),
            checks_variants: parse.dialect() == Dialect::Iso
                && !parse.options().has_unchecked_variants,
            code_page: parse.options().code_page.filter(|_| parse.language() == Language::Pascal),
            is_racket,
        }
    }
}

/// Resolves, checks and lowers one body.
#[salsa::tracked(no_eq)]
pub fn analyze<'db>(db: &'db dyn Db, body: Body<'db>) -> BodyAnalysis {
    if let Some(requester) = body.requester(db) {
        let made = generics_of(db, requester).specialization(body.id(db));
        let made = made.expect("the requester has made it");
        return BodyAnalysis {
            syntax: Some(made.template.syntax.clone()),
            ..made.analysis.clone()
        };
    }
    let split = split_bodies(db, body);
    let tree = split.own_syntax.tree();
    let nested = split.own_syntax.placeholders().zip(split.ids.iter().copied()).collect();
    let mut builder = Builder::new(Environment::around(db, body), body.id(db), nested);
    if !split.ids.is_empty() {
        let states = switches_after_bodies(db, body.file(db));
        let ends = split.own_syntax.placeholders().map(|start| start + TextSize::new(1));
        let changing = ends.zip(&split.ids).filter_map(|(end, id)| Some((end, *states.get(id)?)));
        builder.switches_after_bodies = changing.collect();
    }
    let context = imports(db, body).as_ref().map(|it| &it.context);
    builder.is_in_template = context.is_some_and(|it| it.is_template);
    if body.parent(db).is_none() || context.is_some() {
        language::lower(&mut builder, &tree, context);
    }
    let syntax = (split.ids.len() >= MANY_NESTED).then(|| tree.green().to_owned());
    BodyAnalysis { syntax, ..builder.finish() }
}

#[salsa::tracked(returns(copy))]
pub(crate) fn outermost_body(db: &dyn Db, file: File) -> Body<'_> {
    body_index(db, file).entries[0].body
}
