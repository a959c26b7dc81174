//! Value range analysis of ordinal expressions, which removes range checks that cannot fail.

use blockscope_ir::{BinaryOp, Expr, ExprKind, Type, UnaryOp};

use crate::pascal::lower::{Lowering, code};
use crate::pascal::types;

/// Inclusive, and wide enough that no operation on two of them overflows.
type Range = (i128, i128);

/// How far into an expression the analysis looks, which keeps its time linear.
const DEPTH: u32 = 6;

impl Lowering<'_, '_> {
    pub(in crate::pascal::lower) fn range(&self, value: &Expr) -> (i64, i64) {
        let (low, high) = self.range_within(value, DEPTH);
        (low as i64, high as i64)
    }

    pub(in crate::pascal::lower) fn is_within(
        &self,
        value: &Expr,
        (low, high): (i64, i64),
    ) -> bool {
        let (least, greatest) = self.range(value);
        low <= least && greatest <= high
    }

    /// Converts an ordinal for assignment to a variable of type `ty`.
    pub(in crate::pascal::lower) fn narrowed(&self, value: Expr, ty: &Type) -> Expr {
        match (ty.base(), ty.bounds()) {
            // A value outside a subrange is kept, if the subrange's bytes can hold it.
            (Type::Integer | Type::Char, Some(bounds))
                if self.switches_at(value.span).ignores_ranges() =>
            {
                let storage = types::smallest_integer(bounds, false);
                match self.is_within(&value, storage.bounds().unwrap_or(bounds)) {
                    true => value,
                    false => Expr { ty: ty.clone(), ..self.wrapped(value, &storage) },
                }
            }
            _ => self.checked(value, ty),
        }
    }

    /// Adds a range check for `ty`, unless the value is known to be in range.
    pub(in crate::pascal::lower) fn checked(&self, value: Expr, ty: &Type) -> Expr {
        // A value with the highest bit set means one number in a `qword`, and another elsewhere.
        let least = if value.ty.is_qword() == ty.is_qword() { i64::MIN } else { 0 };
        match ty.bounds().map(|(low, high)| (low.max(least), high)) {
            Some((low, high)) if !self.is_within(&value, (low, high)) && !value.ty.is_error() => {
                let at = value.span;
                Expr::new(
                    ExprKind::RangeCheck { value: Box::new(value), low, high },
                    ty.clone(),
                    at,
                )
            }
            _ => value,
        }
    }

    /// Truncates an ordinal to the bits of a standard integer type.
    pub(in crate::pascal::lower) fn wrapped(&self, value: Expr, ty: &Type) -> Expr {
        let Some((low, high)) = ty.bounds().filter(|&bounds| !self.is_within(&value, bounds))
        else {
            return value;
        };
        let mut bits = code::with_constant(BinaryOp::BitAnd, value, high.wrapping_sub(low));
        if low < 0 {
            bits = code::with_constant(
                BinaryOp::Add,
                code::with_constant(BinaryOp::BitXor, bits, -low),
                low,
            );
        }
        Expr { ty: ty.clone(), ..bits }
    }

    fn range_within(&self, value: &Expr, depth: u32) -> Range {
        let (low, high) = value.ty.bounds().unwrap_or((i64::MIN, i64::MAX));
        let (all, of_type) = ((i64::MIN.into(), i64::MAX.into()), (low.into(), high.into()));
        let Some(depth) = depth.checked_sub(1) else { return of_type };
        let inner = |it| self.range_within(it, depth);
        let (low, high) = match &value.kind {
            ExprKind::Constant(_) | ExprKind::NamedConstant(_) => {
                self.fold_ordinal(value).map_or(of_type, |it| (it.into(), it.into()))
            }
            // Under `{$R-}` a variable may hold whatever fits in its bytes.
            ExprKind::Load(_)
                if types::is_integer(&value.ty)
                    && self.switches_at(value.span).ignores_ranges() =>
            {
                let (low, high) =
                    types::smallest_integer((low, high), false).bounds().unwrap_or((low, high));
                (low.into(), high.into())
            }
            ExprKind::Seq(_, value) => inner(value),
            ExprKind::Convert(value) if value.ty.is_ordinal() => {
                let (low, high) = inner(value);
                (low.clamp(of_type.0, of_type.1), high.clamp(of_type.0, of_type.1))
            }
            ExprKind::If { then, otherwise, .. } => hull([inner(then), inner(otherwise)]),
            ExprKind::Unary(UnaryOp::Length, _) => (0, (types::MAXINT / 2).into()),
            ExprKind::Bound { .. } if value.ty == Type::Integer => (-1, (types::MAXINT / 2).into()),
            ExprKind::Unary(UnaryOp::Negate, value) => product(inner(value), (-1, -1)),
            ExprKind::Unary(UnaryOp::Abs, value) => (0, magnitude(inner(value))),
            ExprKind::Binary(op, left, right) if value.ty == Type::Integer => {
                combined(*op, inner(left), inner(right)).unwrap_or(all)
            }
            _ => of_type,
        };
        // Overflow of 64 bits is a run-time error, so no value lies outside them.
        (low.clamp(all.0, all.1), high.clamp(all.0, all.1))
    }
}

fn combined(op: BinaryOp, left: Range, right: Range) -> Option<Range> {
    let most = (magnitude(right) - 1).max(0);
    Some(match op {
        BinaryOp::Add => (left.0 + right.0, left.1 + right.1),
        BinaryOp::Subtract => (left.0 - right.1, left.1 - right.0),
        BinaryOp::Multiply => product(left, right),
        BinaryOp::Quotient if right.0 > 0 => hull([(left.0 / right.0, left.1 / right.0), (0, 0)]),
        BinaryOp::Quotient => (-magnitude(left), magnitude(left)),
        BinaryOp::Remainder => (left.0.clamp(-most, 0), left.1.clamp(0, most)),
        BinaryOp::Modulo => (0, most),
        BinaryOp::BitAnd if right.0 >= 0 => (0, right.1),
        BinaryOp::BitAnd if left.0 >= 0 => (0, left.1),
        _ => return None,
    })
}

fn product(left: Range, right: Range) -> Range {
    hull(
        [left.0 * right.0, left.0 * right.1, left.1 * right.0, left.1 * right.1].map(|it| (it, it)),
    )
}

fn magnitude((low, high): Range) -> i128 {
    low.abs().max(high.abs())
}

fn hull<const COUNT: usize>(ranges: [Range; COUNT]) -> Range {
    ranges.into_iter().fold((i128::MAX, i128::MIN), |all, it| (all.0.min(it.0), all.1.max(it.1)))
}
