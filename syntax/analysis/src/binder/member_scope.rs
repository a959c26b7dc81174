//! The scope that a method or a `with` opens on the members of a type.

use std::sync::Arc;

use blockscope_ir::{BodyId, Class, Declaration, Member, MemberKind, Type, Visibility};

use super::{Binding, Environment};

#[derive(Clone, Debug, PartialEq)]
pub struct MemberScope {
    /// The declaration that holds the members.
    pub(crate) class: Arc<Declaration>,
    /// The variable whose members they are. A static method has none.
    pub(crate) receiver: Option<Arc<Declaration>>,
    /// The method that opens the scope, unless a `with` or the type's own definition does.
    pub(crate) method: Option<Arc<Declaration>>,
    pub(crate) sees_protected: bool,
    /// The body of the program or unit in which it is opened.
    pub(crate) main_body: Option<BodyId>,
}

impl MemberScope {
    pub(super) fn find(self: &Arc<Self>, key: &str) -> Option<Binding> {
        self.lineage().flat_map(|class| class.named(key)).find_map(|it| self.binding(it))
    }

    pub(super) fn bindings(self: &Arc<Self>) -> impl Iterator<Item = Binding> {
        self.lineage().flat_map(Class::members).filter_map(|it| self.binding(it))
    }

    /// False if the type has an ancestor whose members are unknown.
    pub(super) fn is_complete(&self) -> bool {
        self.lineage().next().is_none_or(|class| class.is_complete)
    }

    fn lineage(&self) -> impl Iterator<Item = &Class> {
        self.class.class().into_iter().flat_map(Class::lineage)
    }

    /// `None` for a member that is hidden here, so that an outer name can be found instead.
    fn binding(self: &Arc<Self>, member: &Member) -> Option<Binding> {
        let declaration = &member.declaration;
        let is_visible = match member.visibility {
            Visibility::Public => true,
            Visibility::Protected { .. } if self.sees_protected => true,
            _ => {
                !declaration.is_exported
                    || self.main_body.is_some_and(|it| declaration.id.body.is_written_in(it))
            }
        };
        is_visible.then(|| match member.kind {
            MemberKind::Static => Binding::Declared(declaration.clone()),
            _ => Binding::Member { scope: self.clone(), member: declaration.clone() },
        })
    }
}

impl Environment<'_> {
    /// See [`members_at`](crate::members_at).
    pub(crate) fn members(&self, ty: &Type) -> Vec<(Arc<Declaration>, Member)> {
        let class = ty.class().and_then(|id| self.declaration(id));
        let extends = |helper: &&Arc<Declaration>| {
            let extended = helper.class().and_then(|it| it.extends.as_ref());
            extended.is_some_and(|it| match it.class().zip(class) {
                Some((ancestor, class)) => class.inherits(ancestor),
                None => it == ty,
            })
        };
        let builtin = self.builtin_scopes(None).flat_map(|it| it.header.helpers.iter().rev());
        let helper = self.enclosing.helpers.iter().chain(builtin).find(extends);
        let method = self
            .member_scopes()
            .filter_map(|it| it.header.members.as_ref())
            .find(|it| it.method.is_some());

        let mut found = Vec::new();
        for first in helper.into_iter().chain(class) {
            for owner in std::iter::successors(Some(first), |it| it.class()?.parent.as_ref()) {
                let is_own = !self.is_imported(owner);
                let is_visible = |member: &&Member| match member.visibility {
                    Visibility::Public => true,
                    Visibility::Private { is_strict } | Visibility::Protected { is_strict }
                        if is_own && !is_strict =>
                    {
                        true
                    }
                    Visibility::Private { .. } => method.is_some_and(|it| it.class.id == owner.id),
                    Visibility::Protected { .. } => {
                        method.is_some_and(|it| it.class.inherits(owner.id))
                    }
                };
                let members = owner.class().into_iter().flat_map(Class::members).filter(is_visible);
                found.extend(members.map(|it| (owner.clone(), it.clone())));
            }
        }
        found
    }
}
