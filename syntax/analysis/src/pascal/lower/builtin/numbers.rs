//! Standard routines on numbers and ordinals.

use blockscope_ir::native::{FileAction, FloatOp, MathOp, StringOp};
use blockscope_ir::{BinaryOp, ErrorKind, Expr, Span, Stmt, Type, UnaryOp};

use crate::pascal::builtin::meaning::Numeric::{self, *};
use crate::pascal::lower::code::min_or_max;
use crate::pascal::lower::{Lowering, code};
use crate::pascal::{typed, types};

impl Lowering<'_, '_> {
    pub(super) fn numeric(
        &mut self,
        op: Numeric,
        arguments: &[typed::Expr],
        ty: Type,
        at: Span,
        code: &mut Vec<Stmt>,
    ) -> Option<Expr> {
        Some(match (op, arguments) {
            (Inc | Dec, [variable, step]) => {
                let (variable, old) = self.load_for_update(variable, code);
                let (op, step) =
                    (if op == Inc { BinaryOp::Add } else { BinaryOp::Subtract }, self.value(step));
                self.store(variable, self.stepped(op, old, step), code);
                return None;
            }
            (DivMod, [inputs @ .., quotient, remainder]) => {
                let given = self.saved_values(inputs, code);
                for (op, variable) in
                    [(BinaryOp::Quotient, quotient), (BinaryOp::Remainder, remainder)]
                {
                    self.assign(
                        variable,
                        code::integer_op(op, given[0].clone(), given[1].clone()),
                        code,
                    );
                }
                return None;
            }
            (Decode(parts) | Clock(parts), _) => {
                let (time, variables) = arguments.split_at(arguments.len() - parts.len());
                let time = self.values(time).pop().unwrap_or_else(|| self.now(at));
                let time = self.save(time, code);
                for (&part, variable) in parts.iter().zip(variables) {
                    let operands = vec![time.clone(), Expr::integer(part, at)];
                    self.assign(
                        variable,
                        code::string_op(StringOp::TimePart, operands, Type::Integer, at),
                        code,
                    );
                }
                return None;
            }
            (Today, _) => {
                code::string_op(StringOp::Math(MathOp::Whole), vec![self.now(at)], ty, at)
            }
            (TimeOfDay, _) => {
                code::string_op(StringOp::Math(MathOp::Fraction), vec![self.now(at)], ty, at)
            }
            (Random, []) => self.file_function(FileAction::Random, Vec::new(), ty, at),
            (Sum | Mean | MinValue | MaxValue, [array]) => self.aggregate(op, array, at, code),
            (Trunc | Round, [real]) if !types::is_integer(&real.ty) => self.rounded(op, real, at),
            (_, [argument]) => {
                let value = self.value(argument);
                self.ordinal_function(op, value, ty, at, code)
            }
            _ => {
                let values = self.saved_values(arguments, code);
                selection(op, values, ty, at)
            }
        })
    }

    fn now(&self, at: Span) -> Expr {
        self.file_function(FileAction::Now, Vec::new(), Type::Real, at)
    }

    fn rounded(&mut self, op: Numeric, real: &typed::Expr, at: Span) -> Expr {
        let (op, step) = match op {
            Trunc => (UnaryOp::Truncate, FloatOp::Truncate),
            _ if self.is_iso => (UnaryOp::Round, FloatOp::Round),
            _ => (UnaryOp::RoundEven, FloatOp::Round),
        };
        let real = self.real(real);
        let whole = self.whole_number(real, op, step, at);
        if self.is_iso { self.checked(whole, &types::integer(true)) } else { whole }
    }

    fn ordinal_function(
        &mut self,
        op: Numeric,
        value: Expr,
        ty: Type,
        at: Span,
        code: &mut Vec<Stmt>,
    ) -> Expr {
        match op {
            Abs if ty.is_qword() => value,
            Abs => Expr::unary(UnaryOp::Abs, value, ty, at),
            Sqr => {
                let value = Expr { span: at, ..self.simplify(value, code) };
                self.stepped(BinaryOp::Multiply, value.clone(), value)
            }
            Trunc | Round => value,
            Odd => code::compare_with(
                BinaryOp::NotEqual,
                &code::with_constant(BinaryOp::BitAnd, value, 1),
                0,
            ),
            Ord => value.convert(ty),
            Chr => self.narrowed(value, &ty).convert(ty),
            Succ | Pred => self.succ_or_pred(op, Expr { span: at, ..value }, ty, code),
            HighByte | LowByte => {
                let is_small_constant =
                    self.fold(&value).is_some() && self.is_within(&value, (0, 0xFFFF));
                let bits =
                    4 * if is_small_constant { 2 } else { types::layout::size(&value.ty) as i64 };
                let half = code::with_constant(
                    BinaryOp::ShiftRight,
                    value,
                    if op == HighByte { bits } else { 0 },
                );
                code::with_constant(BinaryOp::BitAnd, half, (1 << bits) - 1)
            }
            Random => {
                // Free Pascal chooses by the type of the limit, and an operator gives 64 bits.
                let is_narrow = self.is_within(&value, (i32::MIN.into(), i32::MAX.into()))
                    && (value.ty != Type::Integer || self.fold(&value).is_some());
                let action = if is_narrow { FileAction::Random } else { FileAction::RandomInt64 };
                self.file_function(action, vec![value], ty, at)
            }
            _ => unreachable!("{op:?} does not take one ordinal"),
        }
    }

    /// `succ` or `pred`. For a type other than integer, passing its end has a specific error
    /// message.
    fn succ_or_pred(&mut self, op: Numeric, value: Expr, ty: Type, code: &mut Vec<Stmt>) -> Expr {
        let at = value.span;
        let Some((low, high)) =
            ty.bounds().filter(|_| !types::is_integer(&ty) && self.fold(&value).is_none())
        else {
            let op = if op == Succ { BinaryOp::Add } else { BinaryOp::Subtract };
            return self.stepped(op, value, Expr::integer(1, at));
        };
        let value = self.simplify(value, code);
        let (end, side, step) = if op == Succ { (high, "after", 1) } else { (low, "before", -1) };
        let message = format!("nothing comes {side} {{}} in the type `{ty}`");
        code.push(code::raise_if(
            code::compare_with(BinaryOp::Equal, &value, end),
            ErrorKind::Range,
            message,
            vec![value.clone()],
        ));
        code::with_constant(BinaryOp::Add, value, step).convert(ty)
    }

    /// The ordinal that lies some steps after or before another.
    fn stepped(&self, op: BinaryOp, value: Expr, steps: Expr) -> Expr {
        match value.ty.base().clone() {
            _ if value.ty.is_qword() => self.unsigned_operation(op, value, steps),
            Type::Integer => self.integer_operation(op, value, steps),
            ty => self.checked(code::integer_op(op, value, steps), &ty).convert(ty),
        }
    }

    /// The functions of all the elements of an array.
    fn aggregate(
        &mut self,
        op: Numeric,
        array: &typed::Expr,
        at: Span,
        code: &mut Vec<Stmt>,
    ) -> Expr {
        let ty = array.ty.element().expect("it is an array").base().clone();
        let array = self.place(array);
        let array = self.save_place(array, code);
        let (from, to) = code::array_bounds(&array);
        let element = |index| code::load(code::element(array.clone(), index));
        let so_far = self.temporary(ty.clone(), at);
        let first =
            if matches!(op, Sum | Mean) { code::zero(&ty, at) } else { element(from.clone()) };
        code.push(code::assign(&so_far, first));
        let count = code::with_constant(
            BinaryOp::Add,
            code::integer_op(BinaryOp::Subtract, to.clone(), from.clone()),
            1,
        );
        code.push(self.for_each((from, to), |_, index| {
            let (old, next) = (so_far.clone().load(), element(index));
            let new = match op {
                MinValue => min_or_max(BinaryOp::Less, old, next),
                MaxValue => min_or_max(BinaryOp::Greater, old, next),
                _ => Expr::binary(BinaryOp::Add, old, next, ty.clone()),
            };
            vec![code::assign(&so_far, new)]
        }));
        if op != Mean {
            return so_far.load();
        }
        Expr::binary(
            BinaryOp::Divide,
            so_far.load().convert(Type::Real),
            count.convert(Type::Real),
            Type::Real,
        )
    }
}

/// The functions that compare some values, or pick one of them. The values can be evaluated again.
fn selection(op: Numeric, values: Vec<Expr>, ty: Type, at: Span) -> Expr {
    let zero = code::zero(&values[1].ty, at);
    let [first, second, third] = std::array::from_fn(|it| values.get(it).unwrap_or(&zero).clone());
    match op {
        IfThen => Expr { ty, ..Expr::conditional(first, second, third, at) },
        Min => min_or_max(BinaryOp::Less, first, second),
        Max => min_or_max(BinaryOp::Greater, first, second),
        EnsureRange => {
            min_or_max(BinaryOp::Less, min_or_max(BinaryOp::Greater, first, second), third)
        }
        InRange => {
            let is_above = code::boolean_op(BinaryOp::GreaterEqual, first.clone(), second);
            code::boolean_op(
                BinaryOp::AndThen,
                is_above,
                code::boolean_op(BinaryOp::LessEqual, first, third),
            )
        }
        SameValue => {
            let ty = first.ty.base().clone();
            let distance = Expr::unary(
                UnaryOp::Abs,
                Expr::binary(BinaryOp::Subtract, first, second, ty.clone()),
                ty,
                at,
            );
            let tolerance =
                min_or_max(BinaryOp::Greater, third.convert(Type::Real), Expr::real(1e-12, at));
            code::boolean_op(BinaryOp::LessEqual, distance.convert(Type::Real), tolerance)
        }
        _ => unreachable!("{op:?} does not take several values"),
    }
}
