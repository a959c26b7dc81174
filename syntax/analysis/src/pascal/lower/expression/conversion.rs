//! The conversions that assignments and casts make.

use blockscope_ir::native::{MathOp, Precision, StringOp};
use blockscope_ir::{BinaryOp, Constant, Expr, ExprKind, Type};

use super::wide;
use crate::pascal::lower::{Lowering, code};
use crate::pascal::types;

impl Lowering<'_, '_> {
    /// Converts a value for assignment to a variable of type `ty`, to which it is assignable.
    pub(in crate::pascal::lower) fn coerce(&mut self, value: Expr, ty: &Type) -> Expr {
        let at = value.span;
        match ty {
            _ if value.ty.is_error() || ty.is_error() => Expr::error(at),
            _ if wide::is_conversion(&value.ty, ty) => self.convert_wide(value, ty),
            &types::EXTENDED
                if types::is_integer(&value.ty)
                    && !value.ty.is_qword()
                    && !self.is_within(&value, (-1 << 53, 1 << 53)) =>
            {
                code::string_op(StringOp::Math(MathOp::ExactReal), vec![value], Type::Real, at)
            }
            Type::Real | Type::SizedReal(Precision::Double | Precision::Extended) => {
                code::as_real(value)
            }
            Type::SizedReal(Precision::Single) => self.round_to_single(code::as_real(value)),
            Type::SizedReal(Precision::Currency) => self.round_to_currency(code::as_real(value)),
            Type::String { capacity: None } => code::as_text(value),
            Type::String { capacity: Some(capacity) } => {
                self.truncate(code::as_text(value), *capacity)
            }
            Type::Array(array) if !self.relations().is_same(&value.ty, ty) => {
                let mut text = code::as_text(value);
                if !self.is_iso {
                    let length = Expr::integer(array.length() as i64, at);
                    text = code::string_op(StringOp::Resize, vec![text, length], Type::STRING, at);
                }
                text.convert(ty.clone())
            }
            Type::Set { base, .. } => self.checked_set(value, base, ty),
            Type::Routine(_) => Expr { ty: ty.clone(), ..value },
            _ if ty.is_ordinal() => self.narrowed(value, ty),
            _ if types::is_nil(&value.ty) => code::zero(ty, at),
            Type::Pointer(_) if !self.is_iso => self.pointer_cast(value, ty),
            _ => self.check_defined(value),
        }
    }

    /// An ordinal as another ordinal type, or a constant string as an array of its length.
    pub(super) fn cast(&self, value: Expr, ty: Type) -> Expr {
        match ty {
            Type::Boolean => code::compare_with(BinaryOp::NotEqual, &value, 0),
            _ if types::is_sized(&ty) || ty == Type::Char => self.wrapped(value, &ty).convert(ty),
            _ => self.checked(value, &ty).convert(ty),
        }
    }

    /// Under ISO 7185, a structure that is copied must have a value in at least one part.
    pub(super) fn check_defined(&mut self, value: Expr) -> Expr {
        match value.kind {
            ExprKind::Load(place)
                if self.is_iso && matches!(place.ty, Type::Array(_) | Type::Record(_)) =>
            {
                let mut before = Vec::new();
                let place = self.simplify_place(*place, &mut before);
                before.extend(
                    self.check_has_value(&place, "no part of what is to be copied has a value yet"),
                );
                code::place_after(before, place).load()
            }
            _ => value,
        }
    }

    /// Truncates a string to the capacity of a short string.
    fn truncate(&self, text: Expr, capacity: u32) -> Expr {
        let at = text.span;
        let longest = match (&text.ty, &text.kind, self.fold(&text)) {
            (Type::String { capacity: Some(longest) }, ..) => Some(i64::from(*longest)),
            (_, ExprKind::Convert(inner), _) if inner.ty.is_ordinal() => Some(1),
            (_, _, Some(Constant::String(known))) => Some(known.len() as i64),
            _ => None,
        };
        if longest.is_some_and(|longest| longest <= capacity.into()) {
            return text;
        }
        let operands = vec![untruncated(text, capacity), Expr::integer(capacity.into(), at)];
        code::string_op(StringOp::Left, operands, Type::String { capacity: Some(capacity) }, at)
    }
}

/// A string without its truncation, if a later one to `capacity` makes that needless.
pub(super) fn untruncated(text: Expr, capacity: u32) -> Expr {
    let is_needless = text.as_truncation().is_some()
        && matches!(text.ty, Type::String { capacity: Some(first) } if first >= capacity);
    match text.kind {
        ExprKind::Native(_, mut operands) if is_needless => operands.swap_remove(0),
        _ => text,
    }
}
