//! Instruction selection for operators and range checks, including the forms with an immediate
//! operand and the fused forms.

use blockscope_ir::{BinaryOp, ErrorKind, Expr, ExprKind, Type, UnaryOp};

use super::Compiler;
use super::edit::capacity_of;
use crate::bytecode::cell::{self, Tag};
use crate::bytecode::{Instruction, Slot};

/// Which family of instructions operates on a type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OperandKind {
    /// Ordinals, and also pointers and the like, which compare as integers.
    Integer,
    Real,
    Other,
}

pub(super) fn operand_kind(ty: &Type) -> OperandKind {
    match ty.base() {
        Type::Real => OperandKind::Real,
        Type::Any | Type::Set { .. } | Type::String { .. } => OperandKind::Other,
        _ => OperandKind::Integer,
    }
}

impl<'a> Compiler<'a> {
    pub(super) fn unary(
        &mut self,
        expr: &Expr,
        op: UnaryOp,
        value: &'a Expr,
        hint: Option<Slot>,
    ) -> Slot {
        let mark = self.function.next_slot;
        let from = self.operand(value);
        let to = self.result_slot(mark, hint, cell::width(&expr.ty));
        self.emit(match (operand_kind(&value.ty), op) {
            (OperandKind::Integer, UnaryOp::Negate) => Instruction::Negate { to, from },
            (OperandKind::Integer, UnaryOp::Abs) => Instruction::Abs { to, from },
            (OperandKind::Integer, UnaryOp::Not) => {
                Instruction::BitXorConstant { to, left: from, right: 1 }
            }
            (OperandKind::Integer, UnaryOp::BitNot) => {
                Instruction::BitXorConstant { to, left: from, right: -1 }
            }
            (_, UnaryOp::Length) => Instruction::Length { to, string: from },
            (OperandKind::Real, UnaryOp::Negate) => Instruction::NegateReal { to, from },
            (OperandKind::Real, UnaryOp::Abs) => Instruction::AbsReal { to, from },
            (OperandKind::Real, UnaryOp::Sqrt) => Instruction::Sqrt { to, from },
            (OperandKind::Real, UnaryOp::Floor) => Instruction::Floor { to, from, bias: 0.0 },
            _ => Instruction::Unary {
                op,
                to,
                from,
                have: Tag::of(&value.ty),
                want: Tag::of(&expr.ty),
            },
        });
        to
    }

    pub(super) fn binary(
        &mut self,
        expr: &'a Expr,
        op: BinaryOp,
        left: &'a Expr,
        right: &'a Expr,
        hint: Option<Slot>,
    ) -> Slot {
        if let Some(slot) = self.specialized_binary(expr, op, left, right, hint) {
            return slot;
        }
        let mark = self.function.next_slot;
        let slots = self.operands(left, right);
        let to = self.result_slot(mark, hint, cell::width(&expr.ty));
        self.emit_binary(op, [&left.ty, &right.ty, &expr.ty], to, slots);
        to
    }

    /// The operations that do not simply evaluate both sides into slots.
    fn specialized_binary(
        &mut self,
        expr: &'a Expr,
        op: BinaryOp,
        left: &'a Expr,
        right: &'a Expr,
        hint: Option<Slot>,
    ) -> Option<Slot> {
        use BinaryOp::*;
        let is_comparison =
            matches!(op, Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual);
        if matches!(op, AndThen | OrElse)
            || is_comparison && operand_kind(&left.ty) == OperandKind::Real
        {
            return Some(self.boolean_value(expr, hint));
        }
        if operand_kind(&expr.ty) == OperandKind::Real
            && let Some(slot) = self.fused_product(op, left, right, hint)
        {
            return Some(slot);
        }
        let commutes = matches!(op, Add | Multiply);
        let swap_operands = commutes && self.as_constant(left).is_some();
        let (value, constant) = if swap_operands { (right, left) } else { (left, right) };
        self.with_constant(op, value, constant, 0, 0).filter(|_| expr.ty != Type::Any)?;
        let mark = self.function.next_slot;
        let from = self.operand(value);
        let to = self.result_slot(mark, hint, 1);
        self.emit(self.with_constant(op, value, constant, to, from)?);
        Some(to)
    }

    /// Adds or subtracts a product of reals in one instruction, if that is the operation.
    fn fused_product(
        &mut self,
        op: BinaryOp,
        first: &'a Expr,
        second: &'a Expr,
        hint: Option<Slot>,
    ) -> Option<Slot> {
        let factors = |expr: &'a Expr| match &expr.kind {
            ExprKind::Binary(BinaryOp::Multiply, left, right)
                if self.as_real(left).or(self.as_real(right)).is_none() =>
            {
                Some((left, right))
            }
            _ => None,
        };
        let mark = self.function.next_slot;
        let (other, (left, right)) = match (op, factors(first), factors(second)) {
            (BinaryOp::Add | BinaryOp::Subtract, _, Some((left, right))) => {
                (self.operand_before(first, second), self.operands(left, right))
            }
            (BinaryOp::Add, Some((left, right)), _) if !self.has_effects(second) => {
                let product = self.operands(left, right);
                (self.operand(second), product)
            }
            _ => return None,
        };
        let to = self.result_slot(mark, hint, 1);
        self.emit(match op {
            BinaryOp::Add => Instruction::AddProduct { to, other, left, right },
            _ => Instruction::SubtractProduct { to, other, left, right },
        });
        Some(to)
    }

    /// The instruction for an operation whose right side is a constant, if there is one.
    fn with_constant(
        &self,
        op: BinaryOp,
        value: &Expr,
        constant: &'a Expr,
        to: Slot,
        left: Slot,
    ) -> Option<Instruction> {
        use BinaryOp::*;
        use Instruction as I;
        match operand_kind(&value.ty) {
            OperandKind::Real if op == Power => (self.as_integer(constant) == Some(2))
                .then_some(I::MultiplyReal { to, left, right: left }),
            OperandKind::Real => match (op, self.as_real(constant)?) {
                (Add, right) => Some(I::AddRealConstant { to, left, right }),
                (Subtract, right) => Some(I::AddRealConstant { to, left, right: -right }),
                (Multiply, right) => Some(I::MultiplyRealConstant { to, left, right }),
                (Divide, right) if right != 0.0 => Some(I::DivideRealConstant { to, left, right }),
                _ => None,
            },
            OperandKind::Integer => {
                let right = self.as_integer(constant)?;
                match (op, u32::try_from(right).ok().filter(|&divisor| divisor > 0)) {
                    (Add, _) => Some(I::AddConstant { to, left, right }),
                    (Subtract, _) => Some(I::AddConstant { to, left, right: right.checked_neg()? }),
                    (Multiply, _) => Some(I::MultiplyConstant { to, left, right }),
                    (BitXor, _) => Some(I::BitXorConstant { to, left, right }),
                    (Power, Some(2)) => Some(I::Multiply { to, left, right: left }),
                    (Quotient, Some(right)) => Some(I::QuotientConstant { to, left, right }),
                    (Remainder, Some(right)) => Some(I::RemainderConstant { to, left, right }),
                    (Modulo, Some(right)) => Some(I::ModuloConstant { to, left, right }),
                    _ => None,
                }
            }
            OperandKind::Other => None,
        }
    }

    #[inline(never)]
    fn emit_binary(&mut self, op: BinaryOp, types: [&Type; 3], to: Slot, slots: (Slot, Slot)) {
        use BinaryOp::*;
        use Instruction as I;
        let (left, right) = slots;
        let [first, second, want] = types.map(Tag::of);
        let operands = if want == Tag::Any { OperandKind::Other } else { operand_kind(types[0]) };
        self.emit(match (operands, op) {
            (_, CharAt) => {
                I::CharAt { to, string: left, position: right, capacity: capacity_of(types[0]) }
            }
            (_, In) => I::In { to, member: left, set: right },
            (OperandKind::Integer, Add) => I::Add { to, left, right },
            (OperandKind::Integer, Subtract) => I::Subtract { to, left, right },
            (OperandKind::Integer, Multiply) => I::Multiply { to, left, right },
            (OperandKind::Integer, Quotient) => I::Quotient { to, left, right },
            (OperandKind::Integer, Remainder) => I::Remainder { to, left, right },
            (OperandKind::Integer, Modulo) => I::Modulo { to, left, right },
            (OperandKind::Integer, And | BitAnd) => I::BitAnd { to, left, right },
            (OperandKind::Integer, Or | BitOr) => I::BitOr { to, left, right },
            (OperandKind::Integer, BitXor) => I::BitXor { to, left, right },
            (OperandKind::Integer, ShiftLeft) => I::ShiftLeft { to, left, right },
            (OperandKind::Integer, ShiftRight) => I::ShiftRight { to, left, right },
            (OperandKind::Integer, Equal | NotEqual) => {
                I::Equal { to, left, right, when: op == Equal }
            }
            (OperandKind::Integer, Less | GreaterEqual) => {
                I::Less { to, left, right, when: op == Less }
            }
            (OperandKind::Integer, Greater | LessEqual | Implies) => {
                I::Less { to, left: right, right: left, when: op == Greater }
            }
            (OperandKind::Real, Add) => I::AddReal { to, left, right },
            (OperandKind::Real, Subtract) => I::SubtractReal { to, left, right },
            (OperandKind::Real, Multiply) => I::MultiplyReal { to, left, right },
            (OperandKind::Real, Divide) => I::DivideReal { to, left, right },
            _ => I::Binary { op, to, left, right, have: [first, second], want },
        });
    }

    pub(super) fn range_check(
        &mut self,
        value: &'a Expr,
        low: i64,
        high: i64,
        hint: Option<Slot>,
    ) -> Slot {
        let mark = self.function.next_slot;
        if let Type::Set { base, .. } = &value.ty {
            let set = self.operand(value);
            let [low, high] = [low, high].map(|bound| bound.clamp(-1, 256) as i32);
            self.note_ordinal(base, low.into(), high.into());
            self.emit(Instruction::SetRangeCheck { set, low, high });
            return set;
        }
        if self.as_integer(value).is_some_and(|value| (low..=high).contains(&value)) {
            return self.value(value, hint);
        }
        self.note_ordinal(&value.ty, low, high);
        let span = high.checked_sub(low).and_then(|span| u32::try_from(span).ok());
        let (Ok(low), Some(span)) = (i32::try_from(low), span) else {
            let slot = self.operand(value);
            self.check_by_jumps(slot, &value.ty, low, high, "{} is outside the range");
            return slot;
        };
        let (op, left, right) = match &value.kind {
            ExprKind::Binary(
                op @ (BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply),
                left,
                right,
            ) => (*op, left, right),
            _ => {
                let from = self.operand(value);
                let to = self.result_slot(mark, hint, 1);
                self.emit(Instruction::RangeCheck { to, from, low, span });
                return to;
            }
        };
        let addend = self.as_integer(right).and_then(|right| match op {
            BinaryOp::Add => i16::try_from(right).ok(),
            BinaryOp::Subtract => i16::try_from(right.checked_neg()?).ok(),
            _ => None,
        });
        let (left, right) = match addend {
            Some(_) => (self.operand(left), 0),
            None => self.operands(left, right),
        };
        let to = self.result_slot(mark, hint, 1);
        self.emit(match (addend, op) {
            (Some(right), _) => Instruction::AddConstantInRange { to, left, right, low, span },
            (_, BinaryOp::Add) => Instruction::AddInRange { to, left, right, low, span },
            (_, BinaryOp::Subtract) => Instruction::SubtractInRange { to, left, right, low, span },
            _ => Instruction::MultiplyInRange { to, left, right, low, span },
        });
        to
    }

    /// A range check by explicit comparisons, for bounds that are too large for an immediate
    /// operand.
    pub(super) fn check_by_jumps(
        &mut self,
        value: Slot,
        ty: &Type,
        low: i64,
        high: i64,
        problem: &str,
    ) {
        let (outside, inside) = (self.new_label(), self.new_label());
        self.emit(Instruction::JumpIfLessConstant { left: value, right: low, target: outside });
        self.emit(Instruction::JumpIfGreaterConstant { left: value, right: high, target: outside });
        self.jump(inside);
        self.bind(outside);
        let message = format!("{problem} {}..{}", ty.show_ordinal(low), ty.show_ordinal(high));
        self.emit_fail(Some(ErrorKind::Range), message, value, vec![ty.clone()]);
        self.bind(inside);
    }
}
