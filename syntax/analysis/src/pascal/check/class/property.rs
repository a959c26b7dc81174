//! The declarations of properties.

use std::sync::Arc;

use blockscope_ir::{Declaration, DeclarationKind, Member, MemberKind, Property, Type};
use blockscope_tree::pascal::ast;

use super::definition::Definition;
use crate::binder::{NewDeclaration, span};
use crate::pascal::check::Checker;
use crate::pascal::check::names::{name_of, quote};
use crate::pascal::types;
use crate::{Resolution, Role, codes};

impl Checker<'_, '_> {
    pub(super) fn property(
        &mut self,
        owner: &Definition,
        written: &ast::PropertyDecl,
    ) -> Option<(Arc<Declaration>, MemberKind)> {
        let name = name_of(&written.name()?);
        if let Some(first) = owner.class.named(&name.key).next() {
            self.builder.duplicate(&name, first.declaration.id);
        }
        let mut inherited = owner.class.lineage().skip(1).flat_map(|it| it.named(&name.key));
        let (ty, mut property) = match written.ty() {
            // Without a type it only changes the inherited one.
            None if let Some(it) =
                inherited.find_map(|it| Some((it.declaration.ty.clone(), it.property()?))) =>
            {
                (it.0, Property::clone(it.1))
            }
            ty => {
                if ty.is_none() && owner.class.is_complete {
                    self.invalid_type(
                        name.span,
                        format!("the property `{}` needs a type", name.text),
                    );
                }
                let formals =
                    types::formals(&self.signature(written.param_list(), None).signature).to_vec();
                (
                    self.ty(ty),
                    Property { formals, index: None, read: None, write: None, is_default: false },
                )
            }
        };
        for modifier in written.modifiers() {
            match (modifier.key().as_str(), modifier.arguments().next()) {
                ("index", index) => {
                    let index = self.value(index, span(&modifier));
                    property.index = self.expect_constant(&index);
                }
                ("read", Some(it)) => {
                    property.read = self.accessor(owner, &it, (&property, &ty), Role::Read)
                }
                ("write", Some(it)) => {
                    property.write = self.accessor(owner, &it, (&property, &ty), Role::Write)
                }
                ("default", None) => property.is_default = true,
                _ => {}
            }
        }
        let description = quote(Some(written)).into();
        let new =
            NewDeclaration::new(name, DeclarationKind::Property, ty, description, span(written));
        Some((self.builder.declare_unscoped(new), MemberKind::Property(Arc::new(property))))
    }

    /// The field or the method after `read` or `write`.
    fn accessor(
        &mut self,
        owner: &Definition,
        written: &ast::Expr,
        (property, ty): (&Property, &Type),
        role: Role,
    ) -> Option<Member> {
        let ast::Expr::Name(name) = written else {
            self.unsupported(span(written), "a part of a field as an accessor");
            return None;
        };
        let (name, relations) = (name_of(name), self.relations());
        let count = property.formals.len() + usize::from(property.index.is_some());
        let suits = |it: &&Member| match (&it.kind, it.declaration.signature()) {
            (MemberKind::Method(_), Some(signature)) => {
                let (formals, given) = (it.formals(), property.formals.len());
                let value = if role == Role::Read {
                    Some(&signature.result)
                } else {
                    formals.last().map(|it| &it.ty)
                };
                formals.len() == count + usize::from(role == Role::Write)
                    && formals[..given]
                        .iter()
                        .zip(&property.formals)
                        .all(|(a, b)| relations.is_same_formal(&a.ty, &b.ty))
                    && value
                        .is_some_and(|it| relations.is_same(it, ty) || relations.descends(it, ty))
            }
            (MemberKind::Property(_), _) => false,
            _ => {
                count == 0
                    && (relations.is_same(&it.declaration.ty, ty)
                        || relations.descends(&it.declaration.ty, ty))
            }
        };
        let named = Vec::from_iter(owner.class.lineage().flat_map(|it| it.named(&name.key)));
        let found = named.iter().copied().find(suits);
        match found.or(named.first().copied()) {
            Some(it) => self.builder.note_use(
                name.span,
                Resolution::Declared(it.declaration.id),
                Role::Mention,
            ),
            None if owner.class.is_complete => {
                let message = format!(
                    "`{}` has no field or method `{}` before this",
                    owner.class.name, name.text
                );
                self.builder.error(codes::UNDECLARED_NAME, name.span, message);
            }
            None => self.builder.is_incomplete = true,
        }
        if let (None, Some(other)) = (found, named.first()) {
            let needed = match role {
                Role::Read => format!("a field of type `{ty}`, or a function that gives one"),
                _ => format!("a field of type `{ty}`, or a procedure that takes one"),
            };
            let message =
                format!("`{}` does not suit this property, which needs {needed}", name.text);
            self.builder
                .error(codes::TYPE_MISMATCH, name.span, message)
                .declared(other.declaration.id);
        }
        found.cloned()
    }
}
