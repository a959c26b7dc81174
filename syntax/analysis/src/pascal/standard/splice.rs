//! `copy`, `concat`, `insert` and `delete`, which take strings or dynamic arrays.

use blockscope_ir::native::TextOp;
use blockscope_ir::{BinaryOp, Expr, Stmt, Type};

use super::Call;
use super::meaning::Strings;
use super::numbers::extreme;
use crate::Role;
use crate::pascal::{Lowering, code, types};

/// The elements of a dynamic array from one index up to, but not including, another.
struct Piece {
    array: Expr,
    from: Expr,
    to: Expr,
}

impl Lowering<'_, '_> {
    pub(super) fn copy(&mut self, call: &Call<'_>, code: &mut Vec<Stmt>) -> Option<Expr> {
        let at = call.at;
        let whole = self.value(call.actual(0), at);
        let [start, count] = [(1, 0), (2, types::MAXINT)].map(|(position, otherwise)| {
            call.actual(position).map_or(Expr::integer(otherwise, at), |it| {
                self.value_as(Some(it), &Type::Integer, at)
            })
        });
        if !matches!(whole.ty, Type::Dynamic(_)) {
            let text = self.converted(whole, &Type::TEXT);
            let ty = text.ty.clone();
            return Some(code::text_op(TextOp::Copy, vec![text, start, count], ty, at));
        }
        let whole = self.all_of(whole, code)?;
        let (from, to) = self.part(&whole, start, count, code);
        let ty = whole.array.ty.clone();
        Some(code::new_array(
            &ty,
            code::integers(BinaryOp::Subtract, to, from.clone()),
            Some((whole.array, from)),
        ))
    }

    pub(super) fn concat(&mut self, call: &Call<'_>, code: &mut Vec<Stmt>) -> Option<Expr> {
        let first = self.value(call.actual(0), call.at);
        let ty = if let Type::Dynamic(_) = first.ty { first.ty.clone() } else { Type::TEXT };
        let mut parts = vec![self.converted(first, &ty)];
        parts.extend(
            call.actuals[1..].iter().map(|it| self.value_as(Some(it.clone()), &ty, call.at)),
        );
        if ty == Type::TEXT {
            return Some(self.joined(parts, call.at));
        }
        let pieces = parts.into_iter().map(|it| self.all_of(it, code)).collect::<Option<_>>()?;
        Some(self.spliced(pieces, &ty, call, code))
    }

    /// `insert(part, whole, position)` or `delete(whole, position, count)`.
    pub(super) fn edit(
        &mut self,
        op: Strings,
        call: &Call<'_>,
        code: &mut Vec<Stmt>,
    ) -> Option<()> {
        let (at, position) = (call.at, usize::from(op == Strings::Insert));
        let variable = self.variable(call.actual(position), Role::Passed, at)?;
        let (variable, ty) = (self.settled(variable.clone(), code), variable.ty().clone());
        let start = self.value_as(call.actual(position + 1), &Type::Integer, at);
        let count = if op == Strings::Insert {
            Expr::integer(0, at)
        } else {
            self.value_as(call.actual(2), &Type::Integer, at)
        };
        let part = (op == Strings::Insert).then(|| self.value_for(call.actual(0), &ty, at));
        let old = self.load(variable.clone());
        let new = match (&ty, part) {
            (Type::Dynamic(element), part) => {
                let whole = self.all_of(old, code)?;
                let (from, to) = self.part(&whole, start, count, code);
                let mut pieces =
                    vec![Piece { array: whole.array.clone(), from: whole.from.clone(), to: from }];
                if let Some(mut part) = part {
                    if !self.is_same(&part.ty, &ty) {
                        let only = self.converted(part, element);
                        part = self.dynamic_of(vec![only], &ty, at);
                    }
                    pieces.push(self.all_of(part, code)?);
                }
                pieces.push(Piece { from: to, ..whole });
                self.spliced(pieces, &ty, call, code)
            }
            (Type::Text { .. }, Some(part)) => code::text_op(
                TextOp::Insert,
                vec![self.converted(part, &Type::TEXT), old, start],
                Type::TEXT,
                at,
            ),
            (Type::Text { .. }, None) => {
                code::text_op(TextOp::Delete, vec![old, start, count], ty, at)
            }
            _ => self.needed(old.span, &ty, "a string or a dynamic array"),
        };
        self.store(variable, new, code);
        Some(())
    }

    fn all_of(&mut self, array: Expr, code: &mut Vec<Stmt>) -> Option<Piece> {
        let (from, array) = (Expr::integer(0, array.span), self.keep(array, code));
        Some(Piece { to: self.length_of(array.clone(), code)?, array, from })
    }

    /// Where some elements start and end, as far as the array has them.
    fn part(
        &mut self,
        whole: &Piece,
        start: Expr,
        count: Expr,
        code: &mut Vec<Stmt>,
    ) -> (Expr, Expr) {
        let mut clamp = |this: &mut Self, value, low: &Expr| {
            let value = extreme(BinaryOp::Greater, this.keep(value, code), low.clone());
            this.keep(extreme(BinaryOp::Less, value, whole.to.clone()), code)
        };
        let from = clamp(self, start, &whole.from);
        (from.clone(), clamp(self, code::integers(BinaryOp::Add, from.clone(), count), &from))
    }

    /// A new array of some pieces, one after another.
    fn spliced(
        &mut self,
        pieces: Vec<Piece>,
        ty: &Type,
        call: &Call<'_>,
        code: &mut Vec<Stmt>,
    ) -> Expr {
        let [array, count] =
            [ty, &Type::Integer].map(|ty| self.builder.temporary(ty.clone(), call.at));
        let add =
            |more| code::set(&count, code::integers(BinaryOp::Add, count.clone().load(), more));
        let restart = code::set(&count, Expr::integer(0, call.at));
        code.push(restart.clone());
        code.extend(
            pieces
                .iter()
                .map(|it| add(code::integers(BinaryOp::Subtract, it.to.clone(), it.from.clone()))),
        );
        code.extend([code::set(&array, code::new_array(ty, count.clone().load(), None)), restart]);
        for Piece { array: source, from, to } in pieces {
            let source = self.spill(source);
            let source = self.pin(source, code);
            code.push(self.each(
                (from, code::with_constant(BinaryOp::Subtract, to, 1)),
                |_, index| {
                    let target = code::element(array.clone(), count.clone().load());
                    vec![
                        code::set(&target, code::load(code::element(source, index))),
                        add(Expr::integer(1, call.at)),
                    ]
                },
            ));
        }
        array.load()
    }
}
