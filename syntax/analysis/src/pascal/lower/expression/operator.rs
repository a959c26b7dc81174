//! Operators, other than arithmetic on reals.

use blockscope_ir::native::{MathOp, StringOp};
use blockscope_ir::{BinaryOp, Constant, Expr, ExprKind, Span, Type, UnaryOp};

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
            Operator::Shift(op) => self.shift(op, left, right, &ty),
            Operator::Concatenate => {
                Expr::binary(BinaryOp::Add, code::as_text(left), code::as_text(right), ty)
            }
            Operator::CompareStrings(op) => {
                code::boolean_op(op, code::as_text(left), code::as_text(right))
            }
            Operator::In => self.membership(left, right),
            Operator::Power => {
                let operands = vec![left.convert(Type::Real), right.convert(Type::Real)];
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
                let op = match op {
                    BinaryOp::Add => MathOp::WrappingAdd,
                    BinaryOp::Subtract => MathOp::WrappingSubtract,
                    _ => MathOp::WrappingMultiply,
                };
                code::string_op(StringOp::Math(op), vec![*left, *right], Type::Integer, result.span)
            }
            _ => result,
        }
    }

    /// A shift in 64 bits if `ty` is the IR's own integer, and otherwise in 32.
    fn shift(&self, op: BinaryOp, value: Expr, mut count: Expr, ty: &Type) -> Expr {
        if *ty == Type::Integer {
            return code::integer_op(op, value, count);
        }
        if !self.is_within(&count, (0, 31)) {
            count = code::with_constant(BinaryOp::BitAnd, count, 31);
        }
        let bits = self.wrapped(value, &types::longword());
        self.wrapped(code::integer_op(op, bits, count), ty)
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
