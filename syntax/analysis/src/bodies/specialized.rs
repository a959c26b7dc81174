//! The bodies of specializations. They are in no file's list, but each has the text of a generic.
//!
//! One body holds a specialization's declarations. Its parent is the body that declares the generic,
//! and inside it is a body for each routine, with the subtree of the generic's own.

use blockscope_ir::{BodyId, SmolStr, SourceMap, TextRange, TextSize};
use blockscope_tree::SyntaxKind;
use rowan::GreenNode;
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::plumbing::current_revision;

use super::index::{BodyIndex, IndexedBody};
use super::split::Subtree;
use super::{Body, BodyView, analyze, bodies, find_body};
use crate::generics::Specialization;
use crate::{Db, File, Resolution};

/// How long a chain of specializations may be, in which a routine of each asks for the next.
const MAX_DEPTH: usize = 16;

#[derive(salsa::SalsaValue)]
pub(crate) struct Instances<'db> {
    index: BodyIndex<'db>,
    /// One for each entry. A specialization that never runs has none.
    requests: Vec<Option<Request>>,
    /// The request that led to too long a chain.
    pub(crate) endless: Option<TextRange>,
}

/// A specialization, and the place in the file that needs it, directly or not.
#[derive(Clone)]
pub(crate) struct Request {
    pub(crate) name: SmolStr,
    pub(crate) range: TextRange,
}

impl<'db> Instances<'db> {
    /// Each comes after the one around it.
    pub(crate) fn bodies(
        &'db self,
        db: &'db dyn Db,
    ) -> impl Iterator<Item = (BodyView<'db>, Option<&'db Request>)> {
        let requests = self.requests.iter().enumerate();
        requests.map(move |(at, it)| (BodyView::of(db, &self.index, at), it.as_ref()))
    }

    pub(super) fn find(&'db self, db: &'db dyn Db, id: BodyId) -> Option<BodyView<'db>> {
        Some(BodyView::of(db, &self.index, *self.index.positions.get(&id)?))
    }
}

/// The bodies of all the specializations that a file needs.
#[salsa::tracked(no_eq)]
pub(crate) fn instances(db: &dyn Db, file: File) -> Instances<'_> {
    let index = BodyIndex { entries: Vec::new(), positions: FxHashMap::default() };
    let all = Instances { index, requests: Vec::new(), endless: None };
    let mut search = Search { db, all, running: FxHashSet::default() };
    for body in bodies(db, file) {
        for (specialization, at) in &body.analysis(db).generics.specializations {
            search.add(specialization, body.body(), at.map(|it| body.range_of(it)), 0);
        }
    }
    search.all
}

struct Search<'db> {
    db: &'db dyn Db,
    all: Instances<'db>,
    /// The specializations whose routines have been added.
    running: FxHashSet<BodyId>,
}

impl<'db> Search<'db> {
    fn add(
        &mut self,
        specialization: &Specialization,
        requester: Body<'db>,
        range: Option<TextRange>,
        depth: usize,
    ) -> Option<()> {
        let (db, id, template) = (self.db, specialization.id(), &specialization.template);
        let declaring = find_body(db, template.file, template.id.body)?;
        let whole = declaring.analysis(db).sites.get(&template.id)?.whole;
        let position = self.all.index.positions.get(&id).copied().unwrap_or_else(|| {
            let empty = Subtree(GreenNode::new(SyntaxKind::BODY.into(), []));
            let (file, parent, options) = (template.file, Some(declaring.body()), template.options);
            let body = Body::new(db, file, id, parent, Some(requester), None, options, empty);
            self.push(body, None, SourceMap { range: declaring.range_of(whole), holes: Vec::new() })
        });
        let range = range.filter(|_| self.all.endless.is_none() && self.running.insert(id))?;
        if depth > MAX_DEPTH {
            self.all.endless = Some(range);
            return None;
        }

        let (analysis, first) = (&specialization.analysis, self.all.requests.len());
        let name_of = |routine| Some(analysis.sites.get(&routine)?.name.start());
        let mut routines =
            Vec::from_iter((analysis.contexts.iter()).filter_map(|(&id, (_, context))| {
                Some((name_of(context.routine.as_ref()?.id)?, id))
            }));
        routines.sort_by_key(|it| it.0);
        for (name, id) in routines {
            if let Some(original) = body_of_routine_at(db, declaring, whole.start() + name) {
                let (from, parent) = (original.body(), Some(self.all.index.entries[position].body));
                let (file, options, subtree) = (from.file(db), from.options(db), from.subtree(db));
                let template = Some(original.id());
                let body =
                    Body::new(db, file, id, parent, None, template, options, subtree.clone());
                self.push_with_nested(body, position, original);
            }
        }

        let added = first..self.all.requests.len();
        for at in added.clone().chain([position]) {
            self.all.requests[at] = Some(Request { name: specialization.name.clone(), range });
        }
        for at in added {
            let body = self.all.index.entries[at].body;
            for (next, at) in &analyze(db, body).generics.specializations {
                self.add(next, body, at.and(Some(range)), depth + 1);
            }
        }
        Some(())
    }

    fn push_with_nested(&mut self, body: Body<'db>, parent: usize, original: BodyView<'db>) {
        let (db, position) =
            (self.db, self.push(body, Some(parent), original.source_map().clone()));
        for (&nested, &id) in body.nested_bodies(db).iter().zip(original.body().nested(db)) {
            let original = find_body(db, original.file, id).expect("a nested body is in the file");
            self.push_with_nested(nested, position, original);
        }
    }

    fn push(&mut self, body: Body<'db>, parent: Option<usize>, source_map: SourceMap) -> usize {
        let (id, syntax_changed_at) = (body.id(self.db), current_revision(self.db));
        let (index, position) = (&mut self.all.index, self.all.requests.len());
        index.entries.push(IndexedBody { body, id, parent, source_map, syntax_changed_at });
        index.positions.insert(id, position);
        self.all.requests.push(None);
        position
    }
}

/// The body of the routine whose name is declared at an offset of another body.
fn body_of_routine_at<'db>(
    db: &'db dyn Db,
    declaring: BodyView<'db>,
    offset: TextSize,
) -> Option<BodyView<'db>> {
    let analysis = declaring.analysis(db);
    let Resolution::Declared(routine) = analysis.occurrence_at(offset)?.target else { return None };
    find_body(db, declaring.file, analysis.ir.declarations.find(routine)?.body()?)
}
