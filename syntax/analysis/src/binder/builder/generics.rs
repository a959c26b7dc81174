//! Recording generics and their specializations.

use std::sync::Arc;

use blockscope_ir::{BodyId, DeclId, Declaration, SmolStr, Span};
use blockscope_tree::GreenNode;

use super::Builder;
use crate::Resolution;
use crate::binder::imports::Lookup;
use crate::generics::{Requester, Specialization, Template};
use crate::pascal::Switches;

impl Builder<'_> {
    /// A template whose names, given by their keys in order, mean what they do at this point.
    pub(crate) fn new_template(
        &self,
        id: DeclId,
        arity: usize,
        class: Option<DeclId>,
        syntax: GreenNode,
        switches: Switches,
        keys: Box<[SmolStr]>,
    ) -> Arc<Template> {
        let meanings = keys.iter().map(|key| Some(Lookup::of(self.find(key)))).collect();
        let (file, options, is_exported) =
            (self.outer.file(), self.options(), self.is_in_interface());
        Arc::new(Template {
            id,
            arity,
            class,
            syntax,
            file,
            options,
            switches,
            is_exported,
            keys,
            meanings,
        })
    }

    pub(crate) fn add_template(&mut self, template: Arc<Template>) {
        self.generics.templates.push(template);
    }

    /// A builder for the declarations of a specialization that this body asks for.
    pub(crate) fn for_specialization<'a>(
        &'a self,
        template: &'a Arc<Template>,
        id: BodyId,
    ) -> Builder<'a> {
        let mut builder = Builder::new(self.outer.of_template(template, self), id, Vec::new());
        builder.specializing = [&self.specializing[..], &[(id, template.clone())]].concat();
        builder
    }

    /// Records that the text at a span needs a specialization, and so all that it needs itself.
    pub(crate) fn request(&mut self, specialization: &Arc<Specialization>, at: Span) {
        let at = Some(at).filter(|_| !self.is_in_template);
        for (needed, is_run) in &specialization.analysis.generics.specializations {
            self.generics.add(needed, is_run.and(at));
        }
        self.generics.add(specialization, at);
    }

    /// The template that a declaration is, or that it is a specialization of.
    pub(crate) fn template_of(&self, declaration: &Declaration) -> Option<&Arc<Template>> {
        let id = declaration.id;
        match self.specializing.last() {
            Some((own, template)) if id.body == *own => {
                let is_parameter_or_member = declaration.is_member;
                (!is_parameter_or_member).then_some(template)
            }
            _ if id.body.is_specialization() => {
                let found = self.specialization(id.body).filter(|it| it.declaration.id == id);
                found.map(|it| &it.template)
            }
            _ => self.template(id),
        }
    }

    /// Makes each name of a specialization's member refer to the generic's own, which has the text.
    pub(super) fn refer_to_templates(&mut self) {
        let (mut occurrences, mut calls) =
            (std::mem::take(&mut self.occurrences), std::mem::take(&mut self.calls));
        let callees = calls.iter_mut().filter_map(|it| it.callee.as_mut());
        for target in occurrences.iter_mut().map(|it| &mut it.target).chain(callees) {
            if let Resolution::Declared(id) = target
                && id.body.is_specialization()
                && let Some(specialization) = self.specialization(id.body)
            {
                *id = specialization.original(*id);
            }
        }
        (self.occurrences, self.calls) = (occurrences, calls);
    }
}

impl Requester for Builder<'_> {
    fn declaration(&self, id: DeclId) -> Option<&Arc<Declaration>> {
        Builder::declaration(self, id)
    }

    fn template(&self, id: DeclId) -> Option<&Arc<Template>> {
        match id.body == self.body.id {
            true => self.generics.template(id),
            false => self.outer.template(id),
        }
    }

    fn specialization(&self, id: BodyId) -> Option<&Arc<Specialization>> {
        self.generics.specialization(id).or_else(|| self.outer.specialization(id))
    }
}
