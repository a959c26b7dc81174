//! Pascal's generics, which are templates: their text is checked again for each list of arguments.
//!
//! The body that writes `G<A>` checks G's declaration, and keeps the result as a [`Specialization`].
//! Its ids depend only on G and A, so all bodies that write `G<A>` get the same type. The bodies of
//! its routines are analysed afterwards, as [`instances`](crate::bodies::instances).

mod errors;

use std::sync::Arc;

use blockscope_ir::{BodyId, DeclId, Declaration, SmolStr, Span};
use blockscope_tree::GreenNode;

pub(crate) use self::errors::specialization_errors;
use crate::binder::imports::Lookup;
use crate::bodies::{Body, LanguageOptions, analyze};
use crate::pascal::Switches;
use crate::{BodyAnalysis, Db, File};

/// The declaration of a generic, without the bodies of its routines. It holds no offsets of the file.
#[derive(Debug, PartialEq)]
pub(crate) struct Template {
    pub(crate) id: DeclId,
    pub(crate) arity: usize,
    /// The type that it is a method of.
    pub(crate) class: Option<DeclId>,
    pub(crate) syntax: GreenNode,
    pub(crate) file: File,
    pub(crate) options: LanguageOptions,
    pub(crate) switches: Switches,
    pub(crate) is_exported: bool,
    /// The keys of the names in its text, in order.
    pub(crate) keys: Box<[SmolStr]>,
    /// What each of those means where it is declared.
    pub(crate) meanings: Box<[Option<Lookup>]>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Specialization {
    pub(crate) template: Arc<Template>,
    /// Such as `TList<integer>`.
    pub(crate) name: SmolStr,
    /// The type or the routine.
    pub(crate) declaration: Arc<Declaration>,
    /// Its spans are offsets of the template's syntax.
    pub(crate) analysis: BodyAnalysis,
}

/// These let an `Arc` compare by address first.
impl Eq for Template {}
impl Eq for Specialization {}

/// The generics that a body declares, and the specializations that it needs.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Generics {
    pub(crate) templates: Vec<Arc<Template>>,
    /// Each with the place that asks for it. One that only a template asks for has none, and never runs.
    pub(crate) specializations: Vec<(Arc<Specialization>, Option<Span>)>,
}

impl Specialization {
    pub(crate) fn id(&self) -> BodyId {
        self.analysis.ir.id
    }

    /// The template's declaration from which one of its own was made.
    pub(crate) fn original(&self, id: DeclId) -> DeclId {
        match id.position() {
            _ if id == self.declaration.id => self.template.id,
            None => DeclId { body: self.template.id.body, ..id },
            Some(_) => id,
        }
    }
}

impl Generics {
    pub(crate) fn template(&self, id: DeclId) -> Option<&Arc<Template>> {
        self.templates.iter().find(|it| it.id == id)
    }

    pub(crate) fn specialization(&self, id: BodyId) -> Option<&Arc<Specialization>> {
        self.specializations.iter().map(|it| &it.0).find(|it| it.id() == id)
    }

    pub(crate) fn add(&mut self, new: &Arc<Specialization>, at: Option<Span>) {
        match self.specializations.iter_mut().find(|it| it.0.id() == new.id()) {
            Some((_, first)) => *first = first.or(at),
            None => self.specializations.push((new.clone(), at)),
        }
    }

    /// The same without spans, so that moving text does not change it.
    pub(crate) fn unplaced(&self) -> Generics {
        let specializations = self.specializations.iter().map(|it| (it.0.clone(), None)).collect();
        Generics { templates: self.templates.clone(), specializations }
    }
}

/// An invalidation barrier between a body and those that use its generics.
#[salsa::tracked]
pub(crate) fn generics_of<'db>(db: &'db dyn Db, body: Body<'db>) -> Generics {
    analyze(db, body).generics.unplaced()
}

/// The body that asks for a specialization, which knows the declarations of the arguments.
pub(crate) trait Requester {
    fn declaration(&self, id: DeclId) -> Option<&Arc<Declaration>>;
    fn template(&self, id: DeclId) -> Option<&Arc<Template>>;
    fn specialization(&self, id: BodyId) -> Option<&Arc<Specialization>>;
}
