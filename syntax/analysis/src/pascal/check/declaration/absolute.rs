//! Variables that are declared `absolute`: other names and types for the bytes of a variable.

use blockscope_ir::{DeclarationKind, Type};
use blockscope_tree::pascal::ast;
use blockscope_tree::{SyntaxKind, SyntaxNode};
use smol_str::format_smolstr;

use crate::binder::span;
use crate::pascal::check::Checker;
use crate::pascal::check::names::{name_of, quote};
use crate::pascal::typed::{Expr, ExprKind, Initializer};
use crate::pascal::types;
use crate::{Role, codes};

impl Checker<'_, '_> {
    pub(super) fn absolute_variable(
        &mut self,
        variables: &ast::VarDecl,
        absolute: &ast::Modifier,
        ty: Type,
    ) -> Option<Initializer> {
        let at = span(absolute);
        let target = self.expression(absolute.arguments().next(), Role::Passed, at);
        let mut declared = Vec::new();
        for name in variables.names().map(|it| name_of(&it)) {
            let (written, place) = (quote(variables.ty().as_ref()), quote(Some(absolute)));
            let description = format_smolstr!("var {}: {written} {place}", name.text);
            let kind = DeclarationKind::Alias;
            declared.push(self.declare(name, kind, ty.clone(), description, span(variables)));
        }
        let has_pointer = |it: &Expr| matches!(it.kind, ExprKind::Deref(_) | ExprKind::Call(_));
        if target.is_error() || ty.is_error() {
            return None;
        } else if declared.len() > 1 {
            let message = "only one variable at a time can be `absolute`";
            self.builder.error(codes::INVALID_DECLARATION, at, message);
        } else if !target.is_variable() {
            self.unsupported(at, "`absolute` with an address").help("name a variable after it");
        } else if target.find(&has_pointer).is_some() && !types::pointer::is_untyped(&target.ty) {
            self.unsupported(at, "`absolute` with a pointer").help("name a variable after it");
        } else if !self.is_routine && self.root.as_ref().is_some_and(is_unit) {
            self.unsupported(at, "`absolute` among the variables of a unit");
        } else {
            let overlay = Expr::new(ExprKind::Overlay(Box::new(target)), ty, at);
            return Some(Initializer::Alias(declared.pop()?, overlay));
        }
        None
    }
}

fn is_unit(body: &SyntaxNode) -> bool {
    body.children().any(|it| it.kind() == SyntaxKind::UNIT_HEADING)
}
