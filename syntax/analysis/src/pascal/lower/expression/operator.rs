//! Operators, other than arithmetic on reals.

use blockscope_ir::native::{MathOp, StringOp};
use blockscope_ir::{BinaryOp, Constant, Expr, ExprKind, Span, Type, UnaryOp};

use super::conversion::untruncated;
use crate::pascal::lower::{Lowering, code};
use crate::pascal::typed::{Operator, PrefixOp};
use crate::pascal::types;

impl Lowering<'_, '_> {
    /// An operation on literals becomes a literal, so that a long chain of them stays shallow.
    pub(super) fn binary(&mut self, operator: Operator, left: Expr, right: Expr, ty: Type) -> Expr {
        let at = left.span.cover(right.span);
        let is_literal = |it: &Expr| {
            matches!(it.kind, ExprKind::Constant(Constant::Integer(_) | Constant::String(_)))
        };
        let is_literal = is_literal(&left) && is_literal(&right);
        let result = match operator {
            Operator::Direct(op) => Expr::binary(op, left, right, ty),
            Operator::Integer(op) => self.integer_operation(op, left, right),
            Operator::Unsigned(op) => self.unsigned_operation(op, left, right),
            Operator::Shift(op) => self.shift(op, left, right, &ty),
            Operator::Concatenate => {
                let left = match ty {
                    Type::String { capacity: Some(capacity) } => untruncated(left, capacity),
                    _ => left,
                };
                let [left, right] = [left, right].map(code::as_text);
                self.coerce(Expr::binary(BinaryOp::Add, left, right, Type::STRING), &ty)
            }
            Operator::CompareStrings(op) => {
                code::boolean_op(op, code::as_text(left), code::as_text(right))
            }
            Operator::In => self.membership(left, right),
            Operator::Power => {
                let operands = vec![code::as_real(left), code::as_real(right)];
                let power =
                    code::string_op(StringOp::Math(MathOp::Power), operands, Type::Real, at);
                if ty == Type::Integer {
                    Expr::unary(UnaryOp::Truncate, power, ty, at)
                } else {
                    power
                }
            }
            Operator::SymmetricDifference => {
                let mut before = Vec::new();
                let (left, right) = (self.save(left, &mut before), self.save(right, &mut before));
                let [either, both] = [BinaryOp::Add, BinaryOp::Multiply]
                    .map(|op| Expr::binary(op, left.clone(), right.clone(), ty.clone()));
                Expr::binary(BinaryOp::Subtract, either, both, ty).after(before)
            }
            Operator::Real(_) | Operator::CompareReals(_) => {
                unreachable!("reals have a lowering of their own")
            }
        };
        match is_literal.then(|| self.fold(&result)).flatten() {
            Some(known) => code::constant(known, result.ty, at),
            None => Expr { span: at, ..result },
        }
    }

    /// Free Pascal works in 64 bits, and checks only what is stored. ISO 7185 has no integer
    /// beyond `maxint`.
    pub(in crate::pascal::lower) fn integer_operation(
        &self,
        op: BinaryOp,
        left: Expr,
        right: Expr,
    ) -> Expr {
        let result = code::integer_op(op, left, right);
        if self.is_iso {
            return self.checked(result, &types::integer(true));
        }
        let may_wrap = self.switches_at(result.span).ignores_overflow()
            && !self.is_within(&result, (i64::MIN + 1, i64::MAX - 1));
        match result.kind {
            ExprKind::Binary(op, left, right) if may_wrap => {
                Expr { span: result.span, ..code::integer_op(wrapping(op), *left, *right) }
            }
            _ => result,
        }
    }

    pub(in crate::pascal::lower) fn unsigned_operation(
        &self,
        op: BinaryOp,
        left: Expr,
        right: Expr,
    ) -> Expr {
        use BinaryOp::*;
        let op = match op {
            Add | Subtract | Multiply if self.switches_at(left.span).ignores_overflow() => {
                wrapping(op)
            }
            Add => UnsignedAdd,
            Subtract => UnsignedSubtract,
            Multiply => UnsignedMultiply,
            Quotient => UnsignedQuotient,
            Remainder => UnsignedRemainder,
            Equal | NotEqual => return code::boolean_op(op, left, right),
            _ => {
                // Flipping the highest bit maps the unsigned order to the signed one.
                let [left, right] =
                    [left, right].map(|it| code::with_constant(BitXor, it, i64::MIN));
                return code::boolean_op(op, left, right);
            }
        };
        Expr::binary(op, left, right, types::qword())
    }

    /// A shift in 64 bits if `ty` is the IR's own integer or `qword`, and otherwise in 32.
    fn shift(&self, op: BinaryOp, value: Expr, mut count: Expr, ty: &Type) -> Expr {
        if *ty == Type::Integer || ty.is_qword() {
            return Expr::binary(op, value, count, ty.clone());
        }
        if !self.is_within(&count, (0, 31)) {
            count = code::with_constant(BinaryOp::BitAnd, count, 31);
        }
        let bits = self.wrapped(value, &types::longword());
        self.wrapped(code::integer_op(op, bits, count), ty)
    }
}

fn wrapping(op: BinaryOp) -> BinaryOp {
    match op {
        BinaryOp::Add => BinaryOp::WrappingAdd,
        BinaryOp::Subtract => BinaryOp::WrappingSubtract,
        _ => BinaryOp::WrappingMultiply,
    }
}

pub(super) fn prefix(op: PrefixOp, operand: Expr, ty: Type, at: Span) -> Expr {
    match (op, ty.bounds()) {
        (PrefixOp::Not, _) => Expr::unary(UnaryOp::Not, operand, ty, at),
        // An unsigned integer keeps its size.
        (PrefixOp::BitNot, Some((0, high))) => {
            Expr::binary(BinaryOp::BitXor, Expr::integer(high, at), operand, ty)
        }
        (PrefixOp::BitNot, _) => Expr::unary(UnaryOp::BitNot, operand, ty, at),
        (PrefixOp::Negate, _) => match operand.as_integer().and_then(i64::checked_neg) {
            Some(negated) => Expr::integer(negated, at),
            None => Expr::unary(UnaryOp::Negate, operand, ty, at),
        },
    }
}
