//! The conversions that Free Pascal makes before an operator, where they can change a value.

use blockscope_ir::Type;
use blockscope_tree::SyntaxKind::{self, *};

use crate::pascal::builtin::meaning::{Meaning, Strings};
use crate::pascal::check::Checker;
use crate::pascal::typed::{Expr, ExprKind};
use crate::pascal::types;

impl Checker<'_, '_> {
    pub(super) fn converted_operands(
        &mut self,
        operator: SyntaxKind,
        left: Expr,
        right: Expr,
    ) -> (Expr, Expr) {
        let either = |is: fn(&Expr) -> bool| is(&left) || is(&right);
        let both = |is: fn(&Expr) -> bool| is(&left) && is(&right);
        let is_wide_product =
            operator == TIMES && both(|it| it.ty.bounds() == Some((0, u32::MAX.into())));
        if self.is_iso
            || matches!(operator, AND | SLASH | POWER | SHIFT_LEFT | SHIFT_RIGHT)
                && !either(is_currency)
        {
            (left, right)
        } else if both(|it| types::is_integer(&it.ty))
            && (is_wide_product || either(|it| it.ty.is_qword()))
        {
            let is_unsigned = [&left, &right].iter().all(|it| self.joins_qword(operator, it));
            let ty = if is_unsigned { types::qword() } else { types::int64() };
            (self.coerce(left, &ty), self.coerce(right, &ty))
        } else if both(|it| types::is_number(&it.ty)) && either(is_currency) {
            (self.beside_currency(operator, left), self.beside_currency(operator, right))
        } else {
            (self.open_array_as_text(left), self.open_array_as_text(right))
        }
    }

    /// Whether an operation on a `qword` and this integer is unsigned.
    fn joins_qword(&self, operator: SyntaxKind, operand: &Expr) -> bool {
        let (low, high) = operand.ty.bounds().unwrap_or_default();
        operand.ty.is_qword()
            || low >= 0
            || high < i64::MAX && !matches!(operator, DIV | MOD)
            || is_whole(operand) && self.evaluator().stays_within(operand, (0, i64::MAX))
    }

    /// An open array of characters as a string. Any other value stays as it is.
    pub(in crate::pascal::check) fn open_array_as_text(&self, value: Expr) -> Expr {
        if !types::is_open_array(&value.ty) || value.ty.element() != Some(&Type::Char) {
            return value;
        }
        let at = value.span;
        Expr::new(
            ExprKind::Builtin(Meaning::Strings(Strings::OfArray), vec![value]),
            Type::STRING,
            at,
        )
    }

    /// The type of joined strings. It is short unless one of them is long, or all are constants.
    pub(in crate::pascal::check) fn joined_string<'e>(
        &self,
        parts: impl IntoIterator<Item = &'e Expr>,
    ) -> Type {
        let short = Type::String { capacity: Some(types::SHORT_STRING_CAPACITY) };
        let mut has_short = false;
        for part in parts {
            match part.ty {
                Type::String { capacity: Some(_) } => has_short = true,
                Type::String { capacity: None }
                    if !self.switches_at(part.span).has_long_strings()
                        && self
                            .known_length(part)
                            .is_some_and(|it| it <= types::SHORT_STRING_CAPACITY.into()) => {}
                _ if part.ty.is_ordinal() => {}
                _ => return Type::STRING,
            }
        }
        if has_short { short } else { Type::STRING }
    }

    /// A real keeps only four decimals if it is a constant, or is compared.
    fn beside_currency(&mut self, operator: SyntaxKind, operand: Expr) -> Expr {
        let is_rounded = !types::is_integer(&operand.ty)
            && !is_currency(&operand)
            && (operator.is_relation() || self.evaluate(&operand).is_some());
        if is_rounded { self.coerce(operand, &types::CURRENCY) } else { operand }
    }
}

/// Whether an operand can be evaluated alone, without an earlier part of its statement.
fn is_whole(operand: &Expr) -> bool {
    operand.find(&|it| matches!(it.kind, ExprKind::Previous)).is_none()
}

fn is_currency(operand: &Expr) -> bool {
    operand.ty == types::CURRENCY
}
