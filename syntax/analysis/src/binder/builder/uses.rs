//! Name resolution: looks names up, records their uses, and reports unknown ones.

use std::sync::Arc;

use blockscope_ir::native::StandardFile;
use blockscope_ir::{BlockId, DeclId, Declaration, Span, Type};

use super::{Builder, Name};
use crate::binder::{MemberScope, Scope, suggest};
use crate::{Anchor, Binding, BodyDiagnostic, Occurrence, Resolution, Role, codes};

/// Only this many unknown names in one body get a "did you mean" search.
const SUGGESTION_LIMIT: usize = 50;

impl Builder<'_> {
    /// Looks a name up without recording a use.
    pub(crate) fn find(&self, key: &str) -> Option<Binding> {
        match self.own_chain().find_map(|(scope, visible)| scope.find(key, visible)) {
            None => self.outer.find(key).or_else(|| self.find_own_qualified(key)),
            own => self.outer.or_external(key, own),
        }
    }

    /// In the body of a program or a unit, a name after that of the program or the unit.
    fn find_own_qualified(&self, key: &str) -> Option<Binding> {
        let (qualifier, key) = key.rsplit_once('.')?;
        let (scope, visible) =
            self.own_chain().last().filter(|it| it.0.header.block_number == 0)?;
        scope.find(key, visible).filter(|_| self.outer.header().key == qualifier)
    }

    /// Resolves a name and records the use. Reports an error if it is not declared.
    pub(crate) fn resolve(&mut self, name: &Name, role: Role) -> Option<Binding> {
        let binding = self.find(&name.key);
        match binding.as_ref().map(Binding::target) {
            Some(Some(target)) => self.note_use(name.span, target, role),
            Some(None) => {}
            None => self.undeclared(name),
        }
        binding
    }

    pub(crate) fn note_use(&mut self, span: Span, target: Resolution, role: Role) {
        self.note_use_in(self.block(), span, target, role);
    }

    pub(crate) fn note_use_in(
        &mut self,
        block: BlockId,
        span: Span,
        target: Resolution,
        role: Role,
    ) {
        self.occurrences.push(Occurrence { span, target, role, block });
    }

    /// Corrects a recorded use, once the choice among overloads is made.
    pub(crate) fn retarget(&mut self, span: Span, target: Resolution) {
        if let Some(occurrence) = self.occurrences.iter_mut().rfind(|it| it.span == span) {
            occurrence.target = target;
        }
    }

    /// The routine that `key` has been resolved to, and the other visible ones that a call may mean.
    pub(crate) fn overloads(&self, first: &Arc<Declaration>, key: &str) -> Vec<Arc<Declaration>> {
        let is_own = first.id.body == self.body.id;
        let mut all = if is_own { self.own_overloads(first) } else { vec![first.clone()] };
        if !is_own || all.iter().any(|it| it.extends_overloads) {
            let mut outer = self.outer.lookup(key);
            if outer.binding.is_none() && !key.is_empty() {
                *outer.to_mut() = self.outer.lookup_in_builtin_units(key);
            }
            if let (true, Some(Binding::Declared(hidden))) = (is_own, &outer.binding) {
                all.extend(Some(hidden).filter(|it| it.is_routine()).cloned());
            }
            all.extend(outer.overloads.iter().cloned());
        }
        all
    }

    /// A routine of this body, and the overloads that its scope has declared after it.
    pub(crate) fn own_overloads(&self, first: &Arc<Declaration>) -> Vec<Arc<Declaration>> {
        let scopes = self.own_chain().filter(|(scope, _)| scope.header.block == first.block);
        let later = scopes.flat_map(|(it, visible)| it.later_overloads(&first.key, visible));
        [first].into_iter().chain(later).cloned().collect()
    }

    /// False if a visible unit or class may have names that are not known.
    pub(crate) fn knows_all_names(&self) -> bool {
        self.own_chain().all(|it| it.0.is_complete()) && self.outer.knows_all_names()
    }

    /// The members that the innermost method around this point has opened.
    pub(crate) fn enclosing_method(&self) -> Option<Arc<MemberScope>> {
        let of_method = |it: &Scope| it.header.members.clone().filter(|it| it.method.is_some());
        let own = self.own_chain().find_map(|it| of_method(it.0));
        own.or_else(|| self.outer.member_scopes().find_map(of_method))
    }

    /// The helpers that the user's files have declared, the innermost first.
    pub(crate) fn helpers(&self) -> impl Iterator<Item = &Arc<Declaration>> {
        let own = self.own_chain().flat_map(|it| it.0.header.helpers.iter().rev());
        own.chain(&self.outer.enclosing.helpers)
    }

    pub(crate) fn builtin_helpers(&self) -> impl Iterator<Item = &Arc<Declaration>> {
        self.outer.builtin_scopes(None).flat_map(|scope| scope.header.helpers.iter().rev())
    }

    pub(crate) fn standard_file(&self, which: StandardFile) -> Option<Arc<Declaration>> {
        let own = self.own_chain().flat_map(|(scope, _)| &scope.header.standard_files);
        let mut files = own.chain(self.outer.standard_files());
        files.find(|file| file.0 == which).map(|file| file.1.clone())
    }

    /// Records the type of the expression at a span, unless it has no value or is in error.
    pub(crate) fn note_type(&mut self, span: Span, ty: &Type) {
        if !matches!(ty, Type::Void | Type::Error) {
            self.expression_types.push((span, ty.clone()));
        }
    }

    /// The declaration of a name in the innermost scope.
    pub(crate) fn declared_here(&self, key: &str) -> Option<&Arc<Declaration>> {
        let scope = self.innermost()?;
        Some(&scope.names()[scope.position(key)?])
    }

    /// A later declaration in an enclosing body, which would shadow what the name means here.
    pub(crate) fn declared_later(&self, key: &str) -> Option<Arc<Declaration>> {
        let is_own = self.own_chain().any(|(scope, visible)| scope.find(key, visible).is_some());
        if is_own { None } else { self.outer.lookup(key).later.clone() }
    }

    /// A declaration of this body, of one around it, or of a unit.
    pub(crate) fn declaration(&self, id: DeclId) -> Option<&Arc<Declaration>> {
        if id.body == self.body.id {
            return self.body.declarations.find(id);
        }
        match id.body.is_specialization().then(|| self.generics.specialization(id.body)).flatten() {
            Some(own) => own.analysis.ir.declarations.find(id),
            None => self.outer.declaration(id),
        }
    }

    /// The variable for the result of the innermost function whose body this is in.
    pub(crate) fn innermost_result(&self) -> Option<Arc<Declaration>> {
        let own = self.own_chain().find_map(|(scope, _)| scope.header.result.as_ref());
        Some(own.or(self.outer.enclosing.results.first())?.1.clone())
    }

    /// The innermost function with a key whose body this is in, and the variable for its result.
    pub(crate) fn result_named(&self, key: &str) -> Option<&(DeclId, Arc<Declaration>)> {
        let mut own = self.own_chain().filter_map(|(scope, _)| scope.header.result.as_ref());
        own.find(|it| it.1.key == key).or_else(|| self.outer.result_named(key))
    }

    /// The variable for a function's result, if this is inside its body.
    pub(crate) fn result_of(&self, routine: &Declaration) -> Option<Arc<Declaration>> {
        self.result_named(&routine.key).filter(|it| it.0 == routine.id).map(|it| it.1.clone())
    }

    /// Reports a call with the wrong number of actual parameters.
    pub(crate) fn wrong_count(
        &mut self,
        callee: &Name,
        formals: usize,
        actuals: usize,
        span: Span,
    ) -> &mut BodyDiagnostic {
        let takes = match formals {
            0 => "no parameters".to_owned(),
            1 => "1 parameter".to_owned(),
            _ => format!("{formals} parameters"),
        };
        let given = match actuals {
            0 => "none is".to_owned(),
            1 => "1 is".to_owned(),
            _ => format!("{actuals} are"),
        };
        self.error(
            codes::ARGUMENT_COUNT,
            span,
            format!("`{}` takes {takes}, but {given} given", callee.text),
        )
    }

    /// Reports the first use of an unknown name in the body. A later use is added to that report.
    pub(crate) fn report_unknown(&mut self, name: &Name) -> Option<&mut BodyDiagnostic> {
        if let Some(&first) = self.unknown.get(&name.key) {
            self.diagnostics[first].related(Anchor::Span(name.span), "also used here");
            return None;
        }
        self.unknown.insert(name.key.clone(), self.diagnostics.len());
        let message = format!("`{}` is not declared", name.text);
        Some(self.error(codes::UNDECLARED_NAME, name.span, message))
    }

    /// Reports an unknown name, with the visible name that it most likely means.
    pub(crate) fn undeclared(&mut self, name: &Name) {
        let visible = || {
            let own = self.own_chain().flat_map(|(scope, visible)| scope.bindings(visible));
            own.chain(self.outer.bindings())
        };
        let may_search =
            self.unknown.len() < SUGGESTION_LIMIT && !self.unknown.contains_key(&name.key);
        let meant =
            may_search.then(|| suggest::closest(&name.key, visible(), Binding::name)).flatten();
        let has_word = |it: &Binding| it.name().split(' ').any(|word| word == name.key);
        let joined = (may_search && meant.is_none()).then(|| visible().find(has_word)).flatten();
        let Some(diagnostic) = self.report_unknown(name) else { return };
        if let Some(meant) = meant.as_ref().map(Binding::name) {
            diagnostic.suggest(meant);
        } else if let Some(joined) = joined {
            diagnostic.help(format!(
                "`{}` is declared as one name: is a comma missing there?",
                joined.name()
            ));
        } else if name.text.contains(' ') {
            diagnostic
                .help("these words are read as one name: is a `;` missing, or a keyword misspelt?");
        }
    }
}
