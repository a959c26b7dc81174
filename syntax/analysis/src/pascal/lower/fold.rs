//! Constant folding, on the IR.

use std::cmp::Ordering;

use blockscope_ir::Constant::{self, Integer, Real, String};
use blockscope_ir::{BinaryOp, DeclarationKind, Expr, ExprKind, Type, UnaryOp};

use crate::pascal::lower::Lowering;

/// Longer strings are not folded, since a series of constants can double the length each time.
const MAX_FOLDED_LENGTH: usize = 1 << 20;

impl Lowering<'_, '_> {
    /// `None` if the value is not known at compile time, or if computing it is an error.
    pub(super) fn fold(&self, value: &Expr) -> Option<Constant> {
        let folded = match &value.kind {
            ExprKind::Constant(constant) => constant.clone(),
            ExprKind::NamedConstant(id) => match &self.builder().declaration(*id)?.kind {
                DeclarationKind::Constant(constant) => constant.clone(),
                _ => return None,
            },
            ExprKind::Unary(op, operand) => unary(*op, self.fold(operand)?)?,
            ExprKind::Binary(op, left, right) => binary(*op, self.fold(left)?, self.fold(right)?)?,
            ExprKind::Convert(inner) => match (self.fold(inner)?, &value.ty) {
                (Integer(number), Type::Real) => Real(number as f64),
                (Integer(character), Type::String { .. }) => String([character as u8].into()),
                (same, ty) => ty.is_ordinal().then_some(same)?,
            },
            ExprKind::RangeCheck { value, low, high } => {
                Integer(self.fold_ordinal(value).filter(|it| (*low..=*high).contains(it))?)
            }
            ExprKind::If { condition, then, otherwise } => {
                self.fold(if self.fold_ordinal(condition)? != 0 { then } else { otherwise })?
            }
            _ => return None,
        };
        Some(folded).filter(|it| !matches!(it, Real(number) if !number.is_finite()))
    }

    pub(super) fn fold_ordinal(&self, value: &Expr) -> Option<i64> {
        if let Integer(ordinal) = self.fold(value)? { Some(ordinal) } else { None }
    }
}

fn unary(op: UnaryOp, operand: Constant) -> Option<Constant> {
    let whole = |number: f64| (number.abs() < i64::MAX as f64).then_some(Integer(number as i64));
    Some(match (op, operand) {
        (UnaryOp::Negate, Integer(it)) => Integer(it.checked_neg()?),
        (UnaryOp::Abs, Integer(it)) => Integer(it.checked_abs()?),
        (UnaryOp::Not, Integer(it)) => Integer((it == 0).into()),
        (UnaryOp::BitNot, Integer(it)) => Integer(!it),
        (UnaryOp::UnsignedToReal, Integer(it)) => Real(it as u64 as f64),
        (UnaryOp::Negate, Real(it)) => Real(-it),
        (UnaryOp::Abs, Real(it)) => Real(it.abs()),
        (UnaryOp::Sqrt, Real(it)) => Real(it.sqrt()),
        (UnaryOp::Truncate, Real(it)) => whole(it.trunc())?,
        (UnaryOp::RoundEven, Real(it)) => whole(it.round_ties_even())?,
        (UnaryOp::Length, String(it)) => Integer(it.len() as i64),
        _ => return None,
    })
}

fn binary(op: BinaryOp, left: Constant, right: Constant) -> Option<Constant> {
    use BinaryOp::*;
    Some(match (left, right) {
        (Integer(left), Integer(right))
            if let Some((_, bits)) = op.on_bits(left as u64, right as u64) =>
        {
            Integer(bits? as i64)
        }
        (Integer(left), Integer(right)) => Integer(match op {
            Add => left.checked_add(right)?,
            Subtract => left.checked_sub(right)?,
            Multiply => left.checked_mul(right)?,
            Quotient => left.checked_div(right)?,
            Remainder => left.checked_rem(right)?,
            BitAnd | And | AndThen => left & right,
            BitOr | Or | OrElse => left | right,
            BitXor => left ^ right,
            ShiftLeft => left.wrapping_shl(right as u32),
            ShiftRight => (left as u64).wrapping_shr(right as u32) as i64,
            _ => return compare(op, left.cmp(&right)),
        }),
        (Real(left), Real(right)) => Real(match op {
            Add => left + right,
            Subtract => left - right,
            Multiply => left * right,
            Divide => left / right,
            _ => return compare(op, left.partial_cmp(&right)?),
        }),
        (String(left), String(right))
            if op == Add && left.len() + right.len() <= MAX_FOLDED_LENGTH =>
        {
            String([left, right].concat().into())
        }
        (String(left), String(right)) => compare(op, left.cmp(&right))?,
        _ => return None,
    })
}

fn compare(op: BinaryOp, order: Ordering) -> Option<Constant> {
    let holds = match op {
        BinaryOp::Equal => order.is_eq(),
        BinaryOp::NotEqual => order.is_ne(),
        BinaryOp::Less => order.is_lt(),
        BinaryOp::LessEqual => order.is_le(),
        BinaryOp::Greater => order.is_gt(),
        BinaryOp::GreaterEqual => order.is_ge(),
        _ => return None,
    };
    Some(Integer(holds.into()))
}
