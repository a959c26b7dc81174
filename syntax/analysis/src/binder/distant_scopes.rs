//! Searches the scopes around a deeply nested body in less than linear time.
//!
//! As in a Fenwick tree, each body knows the keys of a run of bodies from itself outward, whose length
//! is the lowest set bit of its depth. A search skips a run that lacks its key.

use blockscope_ir::{BodyId, SmolStr};
use rustc_hash::FxHashSet;

use super::scope::{Scope, ScopeView};
use crate::Db;
use crate::bodies::{Body, analyze};

/// This many bodies around one are searched one by one, which is all of them in most programs.
pub(super) const NEAR_BODIES: usize = 16;

/// The scopes of a body's parent that enclose it, each with the number of its visible names.
pub(super) fn scopes_around<'db>(
    db: &'db dyn Db,
    body: Body<'db>,
) -> impl Iterator<Item = (&'db Scope, usize)> {
    let parent = body.parent(db);
    let own = parent.into_iter().flat_map(move |it| scopes_in(db, it, body.id(db)));
    // A specialization's scope takes the place of that of the generic's parameters.
    let generic = body.template(db).and_then(|template| Some((parent?.parent(db)?, template)));
    own.chain(generic.into_iter().flat_map(move |it| scopes_in(db, it.0, it.1).skip(1)))
}

fn scopes_in<'db>(
    db: &'db dyn Db,
    outer: Body<'db>,
    inner: BodyId,
) -> impl Iterator<Item = (&'db Scope, usize)> {
    let analysis = analyze(db, outer);
    let scope_of = |view: ScopeView| &analysis.scopes[view.scope].scope;
    let first = analysis.contexts.get(&inner).map(|context| context.0);
    std::iter::successors(first, move |&view| scope_of(view).parent)
        .map(move |view| (scope_of(view), view.visible))
}

/// Those of the scopes around a body and its ancestors that may have a key, from the innermost out.
pub(super) fn scopes_with_key<'db>(
    db: &'db dyn Db,
    first: Option<Body<'db>>,
    key: &str,
) -> impl Iterator<Item = (&'db Scope, usize)> {
    let skip = move |mut next: Option<Body<'db>>| loop {
        let run = run_from(db, next?);
        if run.has_members || run.keys.contains(key) {
            return next;
        }
        next = run.beyond;
    };
    let mut next = first;
    let bodies = std::iter::from_fn(move || skip(next).inspect(|body| next = body.parent(db)));
    bodies.flat_map(move |body| scopes_around(db, body))
}

/// The body of the program or the unit that a body is in, or is.
pub(super) fn main_body<'db>(db: &'db dyn Db, body: Body<'db>) -> Option<Body<'db>> {
    let is_main = |it: &Body<'db>| it.parent(db).is_some_and(|it| it.parent(db).is_none());
    let near = body.ancestors(db).take(NEAR_BODIES).find(is_main);
    near.or_else(|| body.parent(db).and_then(|_| nesting(db, body).main))
}

#[derive(PartialEq, salsa::SalsaValue)]
struct Run<'db> {
    /// Those of declarations and of functions' results.
    keys: FxHashSet<SmolStr>,
    /// Whether a scope opens the members of a type, which are not among the keys.
    has_members: bool,
    beyond: Option<Body<'db>>,
}

#[salsa::tracked]
fn run_from<'db>(db: &'db dyn Db, body: Body<'db>) -> Run<'db> {
    let depth = nesting(db, body).depth.max(1);
    let (mut bodies, mut keys, mut has_members) = (body.ancestors(db), FxHashSet::default(), false);
    for inner in bodies.by_ref().take(1 << depth.trailing_zeros()) {
        for (scope, _) in scopes_around(db, inner) {
            let result = scope.header.result.iter().map(|it| &it.1);
            keys.extend(scope.names().iter().chain(result).map(|it| it.key.clone()));
            has_members |= scope.has_members();
        }
    }
    Run { keys, has_members, beyond: bodies.next() }
}

#[derive(PartialEq, salsa::SalsaValue)]
struct Nesting<'db> {
    depth: u32,
    main: Option<Body<'db>>,
}

#[salsa::tracked]
fn nesting<'db>(db: &'db dyn Db, body: Body<'db>) -> Nesting<'db> {
    match body.parent(db).map(|parent| nesting(db, parent)) {
        None => Nesting { depth: 0, main: None },
        Some(outer) => Nesting { depth: outer.depth + 1, main: outer.main.or(Some(body)) },
    }
}
