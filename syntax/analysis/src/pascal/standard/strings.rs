//! Standard routines on strings that do not go by their signature alone.

use blockscope_ir::native::TextOp;
use blockscope_ir::{BinaryOp, Expr, Span, Stmt, Type};
use blockscope_tree::pascal::ast;

use super::Call;
use super::meaning::Strings::{self, *};
use crate::Role;
use crate::binder::{OperatorRun, span};
use crate::pascal::expression::access::Access;
use crate::pascal::{Lowering, code, types};

impl Lowering<'_, '_> {
    /// Gives a function's value; `None` is for a procedure, or once something is reported.
    pub(super) fn string_routine(
        &mut self,
        op: Strings,
        call: &Call<'_>,
        code: &mut Vec<Stmt>,
    ) -> Option<Expr> {
        let at = call.at;
        let text =
            |this: &mut Self, position| this.value_as(call.actual(position), &Type::TEXT, at);
        Some(match op {
            Concat => self.concat(call, code)?,
            Insert | Delete => return self.edit(op, call, code).and(None),
            Copy => self.copy(call, code)?,
            Upper | Lower => {
                let value = self.value(call.actual(0), at);
                if *value.ty.base() != Type::Char {
                    let op = if op == Upper { TextOp::Upper } else { TextOp::Lower };
                    return Some(code::text_op(
                        op,
                        vec![self.converted(value, &Type::TEXT)],
                        Type::TEXT,
                        at,
                    ));
                }
                let (first, value) =
                    (i64::from(if op == Upper { b'a' } else { b'A' }), self.reuse(value, code));
                let other_case =
                    code::with_constant(BinaryOp::BitXor, value.clone(), 32).convert(Type::Char);
                Expr::conditional(
                    code::is_among(&value, &[(first, first + 25)]),
                    other_case,
                    value,
                    at,
                )
            }
            Str | WriteStr => {
                let (target, items) =
                    if op == Str { (1, &call.actuals[..1]) } else { (0, &call.actuals[1..]) };
                let show = |written: &ast::Expr| {
                    let item = self.item(written.clone(), Role::Read);
                    let (how, arguments) = self.written(item)?;
                    Some(code::text_op(TextOp::Show(how), arguments, Type::TEXT, at))
                };
                let parts = items.iter().filter_map(show).collect();
                let (variable, value) = (
                    self.string_variable(call.actual(target), Role::Write, at)?,
                    self.joined(parts, at),
                );
                self.store(variable, value, code);
                return None;
            }
            Val | TryParse => self.parse_number(op, call, code)?,
            Format => {
                let mut arguments = vec![text(self, 0)];
                let Some(ast::Expr::Set(list)) = call.actual(1) else {
                    return Some(self.misplaced(
                        span(&call.actual(1)?),
                        "the values are needed here, between `[` and `]`",
                    ));
                };
                for member in list.members() {
                    let value = self.value(Some(member), at);
                    arguments.push(match self.is_stringlike(&value.ty) {
                        true => self.as_text(value),
                        false => self.expect(value, types::is_number, "a number or a string"),
                    });
                }
                code::text_op(TextOp::Format, arguments, Type::TEXT, at)
            }
            Replace => {
                let mut arguments: Vec<_> = (0..3).map(|it| text(self, it)).collect();
                let flags =
                    self.value_as(call.actual(3), &types::any_set_of(&Type::Integer, false), at);
                let flags = self.keep(flags, code);
                arguments.extend(
                    [0, 1].map(|flag| {
                        code::test(BinaryOp::In, Expr::integer(flag, at), flags.clone())
                    }),
                );
                code::text_op(TextOp::Replace, arguments, Type::TEXT, at)
            }
            ParamStr => {
                code.push(code::evaluate(self.value_as(call.actual(0), &Type::Integer, at)));
                Expr::text(b"", at)
            }
        })
    }

    fn string_variable(
        &mut self,
        written: Option<ast::Expr>,
        role: Role,
        near: Span,
    ) -> Option<Access> {
        let variable = self.variable(written, role, near)?;
        if matches!(variable.ty(), Type::Text { .. }) || self.string_length(variable.ty()).is_some()
        {
            return Some(variable);
        }
        self.needed(variable.place.span, &variable.ty().clone(), "a string");
        None
    }

    pub(super) fn joined(&mut self, parts: Vec<Expr>, at: Span) -> Expr {
        let mut run = OperatorRun::default();
        let join = |left, right| {
            run.limit(self.builder, Expr::binary(BinaryOp::Add, left, right, Type::TEXT))
        };
        let whole = parts.into_iter().reduce(join).unwrap_or_else(|| Expr::text(b"", at));
        run.finish(whole)
    }

    /// `val` and its kin. Gives whether the text is a number.
    fn parse_number(&mut self, op: Strings, call: &Call<'_>, code: &mut Vec<Stmt>) -> Option<Expr> {
        let at = call.at;
        let text = self.value_as(call.actual(0), &Type::TEXT, at);
        let number = self.variable(call.actual(1), Role::Write, at);
        let report = call.actual(2).and_then(|it| self.variable(Some(it), Role::Write, at));
        let (text, number) = (self.keep(text, code), number?);
        let ty = number.ty().base().clone();
        let (value, fault) = match ty {
            Type::Integer => (TextOp::ToInteger, TextOp::IntegerFault),
            Type::Real => (TextOp::ToReal, TextOp::RealFault),
            _ => return Some(self.needed(number.place.span, &ty, "a number")),
        };
        let fault = self.keep(code::text_op(fault, vec![text.clone()], Type::Integer, at), code);
        let mut value =
            self.keep(code::text_op(value, vec![text, code::zero(&ty, at)], ty, at), code);
        let mut is_number = code::test_against(BinaryOp::Equal, &fault, 0);
        if let (TryParse, Some(bounds)) = (op, number.ty().bounds()) {
            is_number = code::test(BinaryOp::AndThen, is_number, code::is_among(&value, &[bounds]));
            value = Expr::conditional(is_number.clone(), value, Expr::integer(0, at), at);
        }
        self.store(number, value, code);
        if let Some(report) = report {
            self.store(report, fault, code);
        }
        Some(is_number)
    }
}
