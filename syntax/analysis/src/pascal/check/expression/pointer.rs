//! Addresses, arithmetic on pointers, and the casts that reinterpret a value.

use blockscope_ir::{BinaryOp, Span, Type};
use blockscope_tree::SyntaxKind::{self, MINUS, PLUS};
use blockscope_tree::pascal::ast;

use super::parenthesized;
use crate::binder::relation;
use crate::pascal::builtin::meaning::{Meaning, Memory};
use crate::pascal::check::Checker;
use crate::pascal::check::class::Designator;
use crate::pascal::typed::{Expr, ExprKind, Operator};
use crate::pascal::types::{self, layout, pointer};
use crate::{Binding, BuiltinKind, Role, codes};

impl Checker<'_, '_> {
    /// `@` gives a routine, or an untyped pointer to a variable.
    pub(in crate::pascal::check) fn address(
        &mut self,
        operand: Option<ast::Expr>,
        at: Span,
    ) -> Expr {
        let Some(operand) = operand else { return Expr::error(at) };
        let is_routine =
            self.as_name(&operand).is_some_and(|name| match self.builder.find(&name.key) {
                Some(Binding::Declared(it)) => it.signature().is_some(),
                found => {
                    matches!(found, Some(Binding::Builtin(it)) if it.kind != BuiltinKind::Variable)
                }
            });
        if is_routine {
            let routine = self.routine_operand(operand, &Type::Error);
            let at = routine.span;
            return parenthesized(routine, at);
        }
        let variable = match self.designate(operand, Role::Passed) {
            Designator::Member(it) if it.is_method() => {
                return self.method_pointer(*it, &Type::Error);
            }
            other => self.read_whole(other, Role::Passed),
        };
        if variable.is_variable() && !self.is_iso {
            return address_of(variable, at);
        }
        if !variable.is_error() {
            let message = match self.is_iso {
                true => "in ISO 7185 a pointer can point only to what `new` has made",
                false => "only a variable has an address, but this is only a value",
            };
            self.builder.error(codes::MISUSED_NAME, at, message);
        }
        Expr::error(at)
    }

    /// The address that an untyped parameter gets.
    pub(in crate::pascal::check) fn untyped_argument(
        &mut self,
        actual: Expr,
        is_changed: bool,
    ) -> Expr {
        let at = actual.span;
        let actual = if is_changed { self.expect_changeable(actual) } else { actual };
        match self.evaluate(&actual) {
            _ if actual.is_error() => Expr::error(at),
            Some(_) if matches!(actual.ty, Type::String { .. } | Type::Char) => {
                self.coerce(actual, &pointer::to(Type::Char))
            }
            Some(_) => {
                self.mismatch(at, "an untyped parameter needs a variable, but this is a constant")
            }
            None => {
                let is_long = |it: &Expr| it.ty == Type::STRING;
                // The variable's string must first stop being shared.
                if is_changed && actual.container().is_some_and(is_long) {
                    let ty = actual.ty.clone();
                    return address_of(Expr::new(ExprKind::Overlay(Box::new(actual)), ty, at), at);
                }
                address_of(actual, at)
            }
        }
    }

    /// Whether a value that is not a pointer can be assigned to one.
    pub(super) fn converts_to_pointer(&self, value: &Expr, ty: &Type) -> bool {
        match &value.ty {
            Type::Routine(_) => ty.is_untyped_pointer() && !self.may_be_nested(value),
            Type::ClassReference(_) => ty.is_untyped_pointer(),
            _ if !self.relations().is_pchar(ty) => false,
            Type::String { .. } | Type::Char => self.evaluate(value).is_some(),
            Type::Array(it) => {
                it.element == Type::Char && it.bounds().0 == 0 && value.is_variable()
            }
            _ => false,
        }
    }

    /// How a cast to some type reinterprets a value, if it does not merely convert it.
    pub(super) fn reinterpretation(
        &self,
        value: &Expr,
        ty: &Type,
    ) -> Option<fn(Box<Expr>) -> ExprKind> {
        let found = &value.ty;
        let has_size = || {
            !matches!(found, Type::Descriptor(_) | Type::Void)
                && layout::size(found) == layout::size(ty)
        };
        let is_scalar = |it: &Type| matches!(it, Type::Pointer(_)) || it.is_ordinal();
        Some(match (found, ty) {
            (Type::Error, _) | (_, Type::Error) => return None,
            _ if pointer::is_untyped(found) => ExprKind::Overlay,
            _ if types::wide::is_string(found) => return None,
            _ if is_scalar(found) && is_scalar(ty) && value.is_variable() && has_size() => {
                ExprKind::Overlay
            }
            (Type::Char, Type::Pointer(_)) => return None,
            (Type::Array(_), _) if self.converts_to_pointer(value, ty) => ExprKind::Cast,
            (Type::Pointer(_), _) | (_, Type::Pointer(_)) if is_scalar(found) && is_scalar(ty) => {
                ExprKind::Cast
            }
            (Type::String { capacity: None } | Type::Dynamic(_), Type::Pointer(_)) => {
                ExprKind::Cast
            }
            (_, Type::String { capacity: None } | Type::Routine(_) | Type::ClassReference(_))
                if found.is_untyped_pointer() =>
            {
                ExprKind::Cast
            }
            _ if self.is_assignable(value, ty) || found.is_ordinal() && ty.is_ordinal() => {
                return None;
            }
            _ if has_size() && value.is_variable() => ExprKind::Overlay,
            _ => return None,
        })
    }

    /// Whether `p[i]` means `(p + i)^`. For a pointer to an array, `p^[i]` is far more likely meant.
    pub(super) fn takes_subscript(&self, ty: &Type) -> bool {
        let is_array = self.relations().pointee(ty).is_some_and(|it| matches!(it, Type::Array(_)));
        !self.is_iso && pointer::is_address(ty) && !is_array
    }

    pub(super) fn pointer_element(&mut self, start: Expr, index: Expr, at: Span) -> Expr {
        let ty = self.relations().pointee(&start.ty).unwrap_or_else(pointer::untyped);
        let element = Expr { span: at, ..self.pointer_operation(PLUS, start, index) };
        Expr::new(ExprKind::Deref(Box::new(element)), ty, at)
    }

    pub(super) fn is_pointer_operation(
        &self,
        operator: SyntaxKind,
        left: &Type,
        right: &Type,
    ) -> bool {
        let relations = self.relations();
        let are_pointers = matches!((left, right), (Type::Pointer(_), Type::Pointer(_)))
            && relations.is_compatible(left, right);
        let is_offset = |one, other| pointer::is_address(one) && types::is_integer(other);
        !self.is_iso
            && match (operator, relation(operator)) {
                (PLUS, _) => is_offset(left, right) || is_offset(right, left),
                (MINUS, _) => is_offset(left, right) || are_pointers && pointer::is_address(left),
                (_, Some(BinaryOp::Equal | BinaryOp::NotEqual)) => are_pointers,
                (_, order) => order.is_some() && are_pointers && pointer::is_address(left),
            }
    }

    pub(super) fn pointer_operation(
        &mut self,
        operator: SyntaxKind,
        left: Expr,
        right: Expr,
    ) -> Expr {
        let at = left.span.cover(right.span);
        let is_mixed = left.ty.is_untyped_pointer() != right.ty.is_untyped_pointer();
        let cast = |it: Expr, ty: Type| {
            let at = it.span;
            Expr::new(ExprKind::Cast(Box::new(it)), ty, at)
        };
        if let Some(op) = relation(operator) {
            let [left, right] = [left, right].map(|it| match op {
                BinaryOp::Equal | BinaryOp::NotEqual if !is_mixed => it,
                BinaryOp::Equal | BinaryOp::NotEqual => cast(it, pointer::any()),
                _ => cast(it, Type::Integer),
            });
            let kind = ExprKind::Binary(Operator::Direct(op), Box::new(left), Box::new(right));
            return Expr::new(kind, Type::Boolean, at);
        }
        let (op, ty, operands) = match (&left.ty, &right.ty) {
            (Type::Pointer(_), Type::Pointer(_)) if is_mixed => {
                (Memory::Distance, Type::Integer, [left, right].map(|it| cast(it, pointer::any())))
            }
            (Type::Pointer(_), Type::Pointer(_)) => {
                (Memory::Distance, Type::Integer, [left, right])
            }
            (ty @ Type::Pointer(_), _) => {
                (Memory::Offset(if operator == PLUS { 1 } else { -1 }), ty.clone(), [left, right])
            }
            (_, ty) => (Memory::Offset(1), ty.clone(), [right, left]),
        };
        Expr::new(ExprKind::Builtin(Meaning::Memory(op), operands.into()), ty, at)
    }
}

fn address_of(variable: Expr, at: Span) -> Expr {
    Expr::new(ExprKind::Address(Box::new(variable)), pointer::any(), at)
}
