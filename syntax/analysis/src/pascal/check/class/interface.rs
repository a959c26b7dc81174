//! Finds the methods with which a class implements its interfaces.

use std::sync::Arc;

use blockscope_ir::{Declaration, Implementation, Member, MethodKind, SmolStr, Span};
use blockscope_tree::pascal::ast;

use super::definition::Definition;
use super::members_of;
use crate::codes;
use crate::pascal::check::Checker;

impl Checker<'_, '_> {
    pub(super) fn implement_interfaces(
        &mut self,
        it: &mut Definition,
        interfaces: &[(Arc<Declaration>, Span)],
        members: &[ast::Member],
    ) {
        for &(ref interface, at) in interfaces {
            // The methods of an interface start with those of its ancestors.
            let mut lineage = Vec::from_iter(std::iter::successors(Some(interface), |it| {
                members_of(it).parent.as_ref()
            }));
            let (mut methods, mut missing) = (Vec::new(), Vec::new());
            while let Some(ancestor) = lineage.pop() {
                for required in
                    members_of(ancestor).members().iter().filter(|it| it.method().is_some())
                {
                    let key = renamed(members, interface, required)
                        .unwrap_or(required.declaration.key.clone());
                    let mut named = it.class.lineage().flat_map(|class| class.named(&key));
                    match named.find(|own| self.implements(own, required)) {
                        Some(own) => {
                            methods.push((own.declaration.id, own.method().and_then(|it| it.slot)))
                        }
                        None => missing.push(required.declaration.clone()),
                    }
                }
                it.class.interfaces.retain(|known| known.interface != ancestor.id);
                it.class
                    .interfaces
                    .push(Implementation { interface: ancestor.id, methods: methods.clone() });
            }
            if let Some(first) = missing.last().filter(|_| it.class.is_complete) {
                let message = format!(
                    "`{}` lacks the method `{}` of `{}`",
                    it.class.name, first.name, interface.ty
                );
                let diagnostic = self.builder.error(codes::INVALID_DECLARATION, at, message);
                match first.name.starts_with('_') {
                    true => diagnostic.help("let the class descend from `TInterfacedObject`"),
                    false => diagnostic
                        .declared(first.id)
                        .help(format!("declare `{}`", first.description)),
                };
            }
        }
    }

    fn implements(&self, own: &Member, required: &Member) -> bool {
        let results = own.declaration.signature().zip(required.declaration.signature());
        own.method().is_some_and(|it| it.kind == MethodKind::Instance)
            && self.relations().has_same_formals(own.formals(), required.formals())
            && results.is_some_and(|(a, b)| self.relations().is_same(&a.result, &b.result))
    }
}

/// The key after the `=` of `procedure IList.Add = Append`.
fn renamed(members: &[ast::Member], interface: &Declaration, method: &Member) -> Option<SmolStr> {
    members.iter().find_map(|member| {
        let ast::Member::Resolution(it) = member else { return None };
        let is_meant =
            it.qualifiers().last()?.text().eq_ignore_ascii_case(&members_of(interface).name);
        (is_meant && it.name()?.key() == method.declaration.key)
            .then(|| Some(it.target()?.key()))?
    })
}
