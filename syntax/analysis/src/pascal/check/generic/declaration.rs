//! The declaration of a generic, and the headings before the bodies of its routines.

use std::sync::Arc;

use blockscope_ir::{DeclId, Declaration, DeclarationKind, MemberKind, SmolStr, Span, Type};
use blockscope_tree::pascal::ast;
use blockscope_tree::{AstNode, SyntaxKind, SyntaxNode};
use smol_str::format_smolstr;

use super::{defined_name, generic_key, parameters};
use crate::binder::{Name, NewDeclaration, span};
use crate::pascal::check::Checker;
use crate::pascal::check::names::{name_of, quote};

impl Checker<'_, '_> {
    pub(in crate::pascal::check) fn generic_type(
        &mut self,
        definition: &ast::TypeDecl,
        name: Name,
        list: &ast::TypeParamList,
    ) {
        let Some(plain) = definition.name().map(|it| name_of(&it)) else { return };
        let arity = parameters(list).count();
        let key = generic_key(&plain.key, arity);
        self.pending_names.first_mut().map(|block| block.remove(&plain.key));
        // The template comes first, because the type's members may mention it.
        if self.builder.is_in_type {
            self.unsupported(span(list), "a generic type inside a type");
        } else {
            self.builder.begin_declaration(&key);
            if let Some(&(_, id)) = self.pending_types.get(&name.key) {
                self.add_template(id, arity, None, definition.syntax());
            }
        }
        let names = self.in_template(span(definition), |this| {
            this.declare_type_parameters(list, &[]);
            this.define_type(definition, name.clone(), &mut Vec::new());
        });
        self.declare_generic(&name, key, &names);
        self.generic_scopes.insert(name.key, names);
    }

    /// Checks a routine that is generic or belongs to a generic type. Returns `false` for any other.
    pub(in crate::pascal::check) fn generic_routine(&mut self, written: &ast::ProcDecl) -> bool {
        let lists =
            Vec::from_iter(written.syntax().children().filter_map(ast::TypeParamList::cast));
        if lists.is_empty() && self.generic_scopes.is_empty() {
            return false;
        }
        let Some(name) = written.name().map(|it| name_of(&it)) else { return false };
        let arity = written.type_params().map_or(0, |it| parameters(&it).count());
        let owner = written.qualifiers().next().map(|it| defined_name(&it).key);
        let key = owner.clone().unwrap_or_else(|| generic_key(&name.key, arity));
        let is_first = owner.is_none() && !self.routines.is_announced(written);
        let known = self.generic_scopes.get(&key).filter(|_| !is_first).cloned();
        if lists.is_empty() && known.is_none() {
            return false;
        }
        let names = self.in_template(span(written), |this| {
            for it in known.into_iter().flatten() {
                this.builder.make_visible(it, span(written).start());
            }
            lists.iter().for_each(|list| this.repeat_type_parameters(list));
            this.plain_routine(written);
        });
        if !is_first {
            return true;
        }
        if self.builder.declared_here(&key).is_some() {
            self.unsupported(name.span, "overloading a generic routine");
        } else if let Some(id) = self.declare_generic(&name, key.clone(), &names) {
            self.add_template(id, arity, None, written.syntax());
            self.generic_scopes.insert(key, names);
        }
        true
    }

    /// Checks the heading of a method that has parameters of its own, which `declare` declares.
    pub(in crate::pascal::check) fn generic_method(
        &mut self,
        class: DeclId,
        written: &ast::ProcDecl,
        list: &ast::TypeParamList,
        declare: impl FnOnce(&mut Self) -> Option<(Arc<Declaration>, MemberKind)>,
    ) -> Option<(Arc<Declaration>, MemberKind)> {
        let mut declared = None;
        self.in_template(span(written), |this| {
            this.declare_type_parameters(list, &[]);
            declared = declare(this);
        });
        if self.builder.is_in_template || !self.builder.specializing.is_empty() {
            self.unsupported(span(list), "a generic method of a generic type");
        } else {
            let arity = parameters(list).count();
            self.add_template(declared.as_ref()?.0.id, arity, Some(class), written.syntax());
        }
        declared
    }

    /// Checks a generic's own text in a scope for its parameters. Returns the names of that scope.
    fn in_template(&mut self, at: Span, check: impl FnOnce(&mut Self)) -> Vec<Arc<Declaration>> {
        let was_in_template = std::mem::replace(&mut self.builder.is_in_template, true);
        self.builder.open_scope(at);
        check(self);
        let names = self.builder.names_here().to_vec();
        self.builder.close_scope();
        self.builder.is_in_template = was_in_template;
        names
    }

    /// Makes a generic, which is among the names of its own scope, visible in the block.
    fn declare_generic(
        &mut self,
        name: &Name,
        key: SmolStr,
        names: &[Arc<Declaration>],
    ) -> Option<DeclId> {
        let own = names.iter().rfind(|it| it.key == name.key)?;
        match self.builder.declared_here(&key).map(|it| it.id) {
            Some(first) => self.builder.duplicate(name, first),
            None => {
                let generic = Arc::new(Declaration { key, ..(**own).clone() });
                self.builder.make_visible(generic, name.span.start());
            }
        }
        Some(own.id)
    }

    fn add_template(&mut self, id: DeclId, arity: usize, class: Option<DeclId>, node: &SyntaxNode) {
        let (syntax, switches) = (node.green().to_owned(), self.switches_at(node.text_range()));
        let template = self.builder.new_template(id, arity, class, syntax, switches, keys_in(node));
        self.builder.add_template(template);
    }

    /// A parameter without an argument stands for an unknown type, about which nothing is reported.
    pub(super) fn declare_type_parameters(
        &mut self,
        list: &ast::TypeParamList,
        arguments: &[Type],
    ) {
        for (position, name) in parameters(list).enumerate() {
            self.declare_type_parameter(&name, arguments.get(position).unwrap_or(&Type::Error));
        }
        let mut arguments = arguments.iter();
        for group in list.params() {
            let bounds = Vec::from_iter(group.constraints().map(|it| self.named_type(&it)));
            for (name, argument) in group.names().zip(&mut arguments) {
                self.check_constraints(&group, &bounds, &name_of(&name), argument);
            }
        }
    }

    /// The parameters in a heading, which an earlier declaration may have declared already.
    fn repeat_type_parameters(&mut self, list: &ast::TypeParamList) {
        for name in parameters(list) {
            match self.builder.declared_here(&name.key()).cloned() {
                Some(first) => self.note_specification(span(&name), &first),
                None => self.declare_type_parameter(&name, &Type::Error),
            }
        }
        list.params().flat_map(|it| it.constraints()).for_each(|it| _ = self.named_type(&it));
    }

    fn declare_type_parameter(&mut self, name: &ast::Name, ty: &Type) {
        let (name, at) = (name_of(name), span(name));
        let description = format_smolstr!("type {}", name.text);
        let was_in_type = std::mem::replace(&mut self.builder.is_in_type, true);
        let new = NewDeclaration::new(name, DeclarationKind::Type, ty.clone(), description, at);
        self.builder.declare(new);
        self.builder.is_in_type = was_in_type;
    }

    fn check_constraints(
        &mut self,
        group: &ast::TypeParam,
        bounds: &[Type],
        name: &Name,
        ty: &Type,
    ) {
        let has = |kind| group.syntax().children_with_tokens().any(|it| it.kind() == kind);
        let is_class = matches!(ty, Type::Pointer(_)) && ty.class().is_some();
        let is_reference = matches!(ty, Type::Pointer(_) | Type::Dynamic(_) | Type::String { .. });
        let fits = (is_class || !has(SyntaxKind::CLASS_KW) && !has(SyntaxKind::CONSTRUCTOR_KW))
            && !(is_reference && has(SyntaxKind::RECORD_KW))
            && bounds.iter().all(|it| it.is_error() || self.relations().descends(ty, it));
        if !fits && !ty.is_error() {
            self.mismatch(name.span, format!("`{ty}` does not meet `{}`", quote(Some(group))));
        }
    }
}

/// The keys that the names in a piece of text may be looked up with, in order.
fn keys_in(node: &SyntaxNode) -> Box<[SmolStr]> {
    let mut keys = Vec::new();
    for name in node.descendants().filter_map(ast::NameRef::cast) {
        let before = name.syntax().parent().into_iter().flat_map(|it| it.descendants());
        let parts = before.filter_map(ast::NameRef::cast).take_while(|it| *it != name);
        let is_qualified =
            (name.syntax().prev_sibling_or_token()).is_some_and(|it| it.kind() == SyntaxKind::DOT);
        let qualified = is_qualified.then(|| {
            let qualifier = String::from_iter(parts.map(|it| format!("{}.", it.key())));
            format_smolstr!("{qualifier}{}", name.key())
        });
        let arity = super::arguments_of(&name).map(|it| it.types().count());
        for key in qualified.into_iter().chain([name.key()]) {
            keys.extend(arity.map(|arity| generic_key(&key, arity)));
            keys.push(key);
        }
    }
    keys.sort_unstable();
    keys.dedup();
    keys.into()
}
