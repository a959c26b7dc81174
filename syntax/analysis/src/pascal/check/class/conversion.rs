//! `is`, `as`, casts and assignments between related types, and what `TObject` is built on.

use std::sync::Arc;

use blockscope_ir::{CLASS_FIELD, ClassKind, ClassOp, Declaration, DeclarationKind, Span, Type};
use blockscope_tree::SyntaxKind;
use blockscope_tree::pascal::ast;

use super::{class_value, members_of};
use crate::Role;
use crate::binder::Name;
use crate::pascal::check::Checker;
use crate::pascal::check::expression::field;
use crate::pascal::typed::{Expr, ExprKind, Step};
use crate::pascal::types::{self, class};

impl Checker<'_, '_> {
    /// `object is T` or `object as T`.
    pub(in crate::pascal::check) fn type_test(
        &mut self,
        operator: SyntaxKind,
        object: Expr,
        target: Expr,
    ) -> Expr {
        let at = object.span.cover(target.span);
        let object = self.expect(object, class::is_instance, "an object of a class");
        let Type::ClassReference(instance) = target.ty.clone() else {
            return self.report_expected(target.span, &target.ty, "a class or an interface");
        };
        let ty = Type::Pointer(instance);
        if object.is_error() || !self.check_related(&object, &ty) {
            return Expr::error(at);
        }
        match operator {
            SyntaxKind::IS => Expr::new(
                ExprKind::Class(ClassOp::IsInstance, vec![object, target]),
                Type::Boolean,
                at,
            ),
            _ => Expr::new(ExprKind::Class(ClassOp::CheckInstance, vec![object, target]), ty, at),
        }
    }

    /// Reports an object that can never be of a type.
    fn check_related(&mut self, object: &Expr, ty: &Type) -> bool {
        let relations = self.relations();
        let is_related = relations.descends(&object.ty, ty)
            || relations.descends(ty, &object.ty)
            || [&object.ty, ty]
                .iter()
                .any(|it| relations.class_kind(it) == Some(ClassKind::Interface));
        if !is_related {
            self.mismatch(
                object.span,
                format!("an object of type `{}` can never be a `{ty}`", object.ty),
            );
        }
        is_related
    }

    /// A cast between classes, between their references, or between pointers to objects. Any other
    /// value is given back.
    pub(in crate::pascal::check) fn class_cast(
        &mut self,
        value: Expr,
        ty: &Type,
    ) -> Result<Expr, Expr> {
        let (at, relations) = (value.span, self.relations());
        match (&value.ty, ty) {
            _ if relations.descends(&value.ty, ty) => Ok(self.coerce(value, ty)),
            (Type::Pointer(_), Type::Pointer(_))
                if class::is_instance(&value.ty)
                    && let Some(class) = relations.class(ty) =>
            {
                let check = vec![value, class_value(same_layout(class), at)];
                Ok(Expr::new(ExprKind::Class(ClassOp::CheckInstance, check), ty.clone(), at))
            }
            (Type::ClassReference(_), Type::ClassReference(_))
            | (Type::Pointer(_), Type::Pointer(_))
                if relations.descends(ty, &value.ty) =>
            {
                Ok(Expr::new(ExprKind::Coerce(Box::new(value)), ty.clone(), at))
            }
            _ => Err(value),
        }
    }

    /// The part of an `object` that one of its ancestors has, as a value of that ancestor.
    pub(in crate::pascal::check) fn sliced(&mut self, object: Expr, ty: &Type) -> Expr {
        let (Some(class), at, mut steps) = (self.class_of_type(ty), object.span, Vec::new()) else {
            return object;
        };
        let (whole, part) = (
            self.shared(object, &mut steps),
            self.builder.internal(DeclarationKind::Variable, ty.clone()),
        );
        for index in 0..types::fields(ty).len() as u32 {
            let value = match index {
                CLASS_FIELD => class_value(&class, at),
                _ => field(Expr::variable(&whole, at), index, Role::Read, at),
            };
            steps.push(Step::Assign {
                target: field(Expr::variable(&part, at), index, Role::Write, at),
                value,
            });
        }
        Expr::variable(&part, at).after(steps)
    }

    /// The operations that only a built-in unit can name. They take class references.
    pub(in crate::pascal::check) fn class_intrinsic(
        &mut self,
        name: &Name,
        list: &Option<ast::ArgList>,
        at: Span,
    ) -> Option<Expr> {
        let op = match name.key.as_str() {
            "__key" if self.builder.environment().is_builtin_unit() => {
                return Some(self.key_of(list.as_ref()?, at));
            }
            "__object" if self.builder.environment().is_builtin_unit() => {
                return Some(self.object_of(list.as_ref()?, at));
            }
            "__classname" => ClassOp::Name,
            "__classparent" => ClassOp::Parent,
            "__inherits" => ClassOp::Inherits,
            "__exceptobject" => ClassOp::CurrentException { acquires: false },
            "__acquireexception" => ClassOp::CurrentException { acquires: true },
            _ => return None,
        };
        let written =
            list.as_ref().filter(|_| self.builder.environment().is_builtin_unit())?.args();
        let operands = Vec::from_iter(written.map(|it| self.value(Some(it), at)));
        let ty = match op {
            ClassOp::Name => Type::STRING,
            ClassOp::CurrentException { .. } => self.object_type()?,
            ClassOp::Parent => operands.first()?.ty.clone(),
            _ => Type::Boolean,
        };
        Some(Expr::new(ExprKind::Class(op, operands), ty, at))
    }
}

/// The oldest ancestor with the same fields and virtual methods. Programs cast to a descendant that
/// adds nothing, to reach protected members, and that cannot go wrong.
fn same_layout(class: &Arc<Declaration>) -> &Arc<Declaration> {
    let own = members_of(class);
    match &own.parent {
        Some(parent)
            if own.kind == ClassKind::Class
                && parent.ty.cells() == class.ty.cells()
                && members_of(parent).virtuals.len() == own.virtuals.len() =>
        {
            same_layout(parent)
        }
        _ => class,
    }
}
