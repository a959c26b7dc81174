//! Standard routines on numbers and ordinals, whose types follow their actual parameters'.

use blockscope_ir::native::{FileAction, FormulaStep, MathOp, TextOp};
use blockscope_ir::{BinaryOp, Expr, Stmt, Type, UnaryOp};
use blockscope_tree::SyntaxKind;
use blockscope_tree::pascal::ast;

use super::Call;
use super::meaning::Numeric::{self, *};
use crate::Role;
use crate::pascal::expression::conversion::real;
use crate::pascal::{Lowering, code, types};

impl Lowering<'_, '_> {
    /// Gives a function's value; `None` is for a procedure, or once something is reported.
    pub(super) fn numeric(
        &mut self,
        op: Numeric,
        call: &Call<'_>,
        code: &mut Vec<Stmt>,
    ) -> Option<Expr> {
        let at = call.at;
        match op {
            Inc | Dec => self.step_variable(op, call, code).and(None),
            DivMod | Decode(_) | Clock(_) => self.take_apart(op, call, code),
            Sum | Mean | MinValue | MaxValue => self.summary(op, call, code),
            Today | TimeOfDay => {
                let part = if op == Today { MathOp::Whole } else { MathOp::Fraction };
                let now = self.ask(FileAction::Now, Vec::new(), Type::Real, at);
                Some(code::text_op(TextOp::Math(part), vec![now], Type::Real, at))
            }
            Random if call.actuals.is_empty() => {
                Some(self.ask(FileAction::Random, Vec::new(), Type::Real, at))
            }
            _ => {
                let values: Vec<_> =
                    call.actuals.iter().map(|it| self.value(Some(it.clone()), at)).collect();
                match <[Expr; 1]>::try_from(values) {
                    Ok([value]) => self.of_one(op, value, call, code),
                    Err(values) => self.choice(op, values, code),
                }
            }
        }
    }

    fn of_one(
        &mut self,
        op: Numeric,
        value: Expr,
        call: &Call<'_>,
        code: &mut Vec<Stmt>,
    ) -> Option<Expr> {
        let at = call.at;
        let value = match op {
            Trunc | Round if self.is_iso => {
                self.expect(value, |it| *it == Type::Real, "a real number")
            }
            Abs | Sqr | Trunc | Round => self.expect_number(value),
            Ord | Succ | Pred => self.expect_ordinal(value),
            _ => self.expect_like(value, &Type::Integer),
        };
        let ty = Some(value.ty.base().clone()).filter(|it| !it.is_error())?;
        Some(match op {
            Abs => Expr::unary(UnaryOp::Abs, value, ty, at),
            Sqr => {
                let value =
                    if self.fold(&value).is_some() { value } else { self.reuse(value, code) };
                let value = Expr { span: at, ..value };
                if self.is_iso && ty == Type::Real {
                    let size = Expr::unary(UnaryOp::Abs, value.clone(), ty, at);
                    let is_large =
                        code::test(BinaryOp::Greater, size, Expr::real(f64::MAX.sqrt(), at));
                    code.push(code::fail_if(
                        is_large,
                        "the square of {} is too large",
                        vec![value.clone()],
                    ));
                }
                self.operation(SyntaxKind::TIMES, value.clone(), value)?
            }
            Trunc | Round if ty == Type::Integer => value,
            Trunc | Round => {
                let (op, step) = match op {
                    Trunc => (UnaryOp::Truncate, FormulaStep::Truncate),
                    _ if self.is_iso => (UnaryOp::Round, FormulaStep::Round),
                    _ => (UnaryOp::RoundEven, FormulaStep::Round),
                };
                let whole = Expr::unary(op, self.made_whole(value, step), Type::Integer, at);
                if self.is_iso { self.checked(whole, &types::integer(true)) } else { whole }
            }
            Odd => code::test_against(
                BinaryOp::NotEqual,
                &code::with_constant(BinaryOp::BitAnd, value, 1),
                0,
            ),
            Ord => value.convert(Type::Integer),
            Chr => self.narrowed(value, &Type::Char).convert(Type::Char),
            Succ | Pred => {
                let mut value = Expr { span: at, ..value };
                if let Some((low, high)) =
                    ty.bounds().filter(|_| ty != Type::Integer && self.fold(&value).is_none())
                {
                    value = self.reuse(value, code);
                    let (end, side, step) =
                        if op == Succ { (high, "after", 1) } else { (low, "before", -1) };
                    let is_at_end =
                        Expr { span: at, ..code::test_against(BinaryOp::Equal, &value, end) };
                    code.push(code::fail_if(
                        is_at_end,
                        format!("nothing comes {side} {{}} in the type `{ty}`"),
                        vec![value.clone()],
                    ));
                    return Some(code::with_constant(BinaryOp::Add, value, step).convert(ty));
                }
                self.stepped(op == Succ, value, Expr::integer(1, at))
            }
            HighByte | LowByte => {
                let size = if self.fold(&value).is_some() && self.is_within(&value, (0, 0xFFFF)) {
                    2
                } else {
                    types::layout::size(&value.ty)
                };
                let bits = 4 * size as i64;
                let half = code::with_constant(
                    BinaryOp::ShiftRight,
                    value,
                    if op == HighByte { bits } else { 0 },
                );
                code::with_constant(BinaryOp::BitAnd, half, (1 << bits) - 1)
            }
            _ => {
                // Free Pascal chooses by the type of the limit, and an operator gives 64 bits.
                let is_narrow = self.is_within(&value, types::integer(false).bounds()?)
                    && (value.ty != Type::Integer || self.fold(&value).is_some());
                self.ask(
                    if is_narrow { FileAction::Random } else { FileAction::RandomWide },
                    vec![value],
                    ty,
                    at,
                )
            }
        })
    }

    /// The ordinal that lies some steps after or before another.
    fn stepped(&self, is_up: bool, value: Expr, steps: Expr) -> Expr {
        let (op, ty) =
            (if is_up { BinaryOp::Add } else { BinaryOp::Subtract }, value.ty.base().clone());
        if ty == Type::Integer {
            return self.integer_operation(op, value, steps);
        }
        self.checked(code::integers(op, value, steps), &ty).convert(ty)
    }

    fn step_variable(&mut self, op: Numeric, call: &Call<'_>, code: &mut Vec<Stmt>) -> Option<()> {
        let variable = self.variable(call.actual(0), Role::Passed, call.at);
        let steps = call.actual(1).map_or(Expr::integer(1, call.at), |it| {
            self.value_as(Some(it), &Type::Integer, call.at)
        });

        let variable = self.settled(variable?, code);
        let old = self.load(variable.clone());
        let old = Some(self.expect_ordinal(old)).filter(|it| !it.ty.is_error())?;
        self.store(variable, self.stepped(op == Inc, old, steps), code);
        Some(())
    }

    /// The functions that compare some values, or pick one of them.
    fn choice(&mut self, op: Numeric, mut values: Vec<Expr>, code: &mut Vec<Stmt>) -> Option<Expr> {
        let condition = (op == IfThen).then(|| {
            let condition = self.converted(values.remove(0), &Type::Boolean);
            self.keep(condition, code)
        });
        let ty = match () {
            _ if op == IfThen && self.is_stringlike(&values[0].ty) => Type::TEXT,
            _ if values.iter().all(|it| types::is_integer(&it.ty)) => Type::Integer,
            _ => Type::Real,
        };
        let keep = |value| {
            let value = self.converted(value, &ty);
            self.keep(value, code)
        };
        let mut values: Vec<_> = values.into_iter().map(keep).collect();
        let at = values[0].span;
        values.resize(3, code::zero(&ty, at));
        let [first, second, third] = values.try_into().ok()?;
        Some(match (op, condition) {
            (_, Some(condition)) => Expr::conditional(condition, first, second, at),
            (SameValue, _) => {
                let distance = Expr::unary(
                    UnaryOp::Abs,
                    Expr::binary(BinaryOp::Subtract, first, second, ty.clone()),
                    ty,
                    at,
                );
                code::test(
                    BinaryOp::LessEqual,
                    real(distance),
                    extreme(BinaryOp::Greater, real(third), Expr::real(1e-12, at)),
                )
            }
            (Min, _) => extreme(BinaryOp::Less, first, second),
            (Max, _) => extreme(BinaryOp::Greater, first, second),
            (EnsureRange, _) => {
                extreme(BinaryOp::Less, extreme(BinaryOp::Greater, first, second), third)
            }
            _ => {
                let is_above = code::test(BinaryOp::GreaterEqual, first.clone(), second);
                code::test(
                    BinaryOp::AndThen,
                    is_above,
                    code::test(BinaryOp::LessEqual, first, third),
                )
            }
        })
    }

    /// The procedures that give several integers.
    fn take_apart(&mut self, op: Numeric, call: &Call<'_>, code: &mut Vec<Stmt>) -> Option<Expr> {
        let (at, (count, ty)) = (
            call.at,
            match op {
                DivMod => (2, Type::Integer),
                Decode(_) => (1, Type::Real),
                _ => (0, Type::Real),
            },
        );
        let keep = |position| {
            let value = self.value_as(call.actual(position), &ty, at);
            self.keep(value, code)
        };
        let mut given: Vec<_> = (0..count).map(keep).collect();
        if given.is_empty() {
            given.push(self.keep(self.ask(FileAction::Now, Vec::new(), Type::Real, at), code));
        }
        for (position, actual) in call.actuals[count..].iter().enumerate() {
            let part = match op {
                Decode(parts) | Clock(parts) => code::text_op(
                    TextOp::TimePart,
                    vec![given[0].clone(), Expr::integer(parts[position], at)],
                    Type::Integer,
                    at,
                ),
                _ => {
                    let op = if position == 0 { BinaryOp::Quotient } else { BinaryOp::Remainder };
                    code::integers(op, given[0].clone(), given[1].clone())
                }
            };
            if let Some(variable) = self.variable(Some(actual.clone()), Role::Write, at) {
                self.store(variable, part, code);
            }
        }
        None
    }

    /// The functions of all the elements of an array.
    fn summary(&mut self, op: Numeric, call: &Call<'_>, code: &mut Vec<Stmt>) -> Option<Expr> {
        let at = call.at;
        let array = match call.actual(0)? {
            ast::Expr::Set(list) => {
                let values: Vec<_> = list.members().map(|it| self.value(Some(it), at)).collect();
                let ty = if values.iter().all(|it| types::is_integer(&it.ty)) {
                    Type::Integer
                } else {
                    Type::Real
                };
                let values = values.into_iter().map(|it| self.converted(it, &ty)).collect();
                self.array_of(values, &ty, at).load()
            }
            other => self.value(Some(other), at),
        };
        let is_list =
            |ty: &Type| ty.element().is_some_and(types::is_number) && types::indices(ty).len() < 2;
        let array = self.expect(array, is_list, "an array of numbers");
        let ty = array.ty.element()?.base().clone();
        let array = self.spill(array);
        let array = self.pin(array, code);
        let (from, to) = self.array_bounds(&array)?;
        let element = |index| code::load(code::element(array.clone(), index));
        let so_far = self.builder.temporary(ty.clone(), at);
        let is_sum = matches!(op, Sum | Mean);
        code.push(code::set(
            &so_far,
            if is_sum { code::zero(&ty, at) } else { element(from.clone()) },
        ));
        let count = code::with_constant(
            BinaryOp::Add,
            code::integers(BinaryOp::Subtract, to.clone(), from.clone()),
            1,
        );
        code.push(self.each((from, to), |_, index| {
            let (old, next) = (so_far.clone().load(), element(index));
            vec![code::set(
                &so_far,
                match op {
                    MinValue => extreme(BinaryOp::Less, old, next),
                    MaxValue => extreme(BinaryOp::Greater, old, next),
                    _ => Expr::binary(BinaryOp::Add, old, next, ty.clone()),
                },
            )]
        }));
        Some(if op == Mean {
            Expr::binary(BinaryOp::Divide, real(so_far.load()), real(count), Type::Real)
        } else {
            so_far.load()
        })
    }
}

/// The one of two values, each of which is evaluated again, that comes first in some order.
pub(super) fn extreme(order: BinaryOp, one: Expr, other: Expr) -> Expr {
    let (at, ty) = (one.span, one.ty.base().clone());
    Expr { ty, ..Expr::conditional(code::test(order, one.clone(), other.clone()), one, other, at) }
}
