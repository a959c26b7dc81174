//! The scope that a method or a `with` opens on the members of a type.

use std::sync::Arc;

use blockscope_ir::{BodyId, Class, Declaration, Member, MemberKind, Visibility};

use super::Binding;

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
