//! Standard routines on strings, some of which take dynamic arrays too.

use blockscope_ir::Type;
use blockscope_tree::pascal::ast;

use super::BuiltinCall;
use crate::Role;
use crate::pascal::builtin::meaning::Strings::{self, *};
use crate::pascal::builtin::meaning::{Meaning, Memory};
use crate::pascal::check::Checker;
use crate::pascal::typed::{Expr, ExprKind};
use crate::pascal::types;

impl Checker<'_, '_> {
    pub(super) fn string_routine(&mut self, op: Strings, call: &BuiltinCall<'_>) -> Expr {
        match op {
            Concat => {
                let first = self.sequence(call);
                let ty =
                    if let Type::Dynamic(_) = first.ty { first.ty.clone() } else { Type::STRING };
                let rest = (1..call.actuals.len()).map(|it| self.actual_as(it, &ty, call));
                let arguments: Vec<_> = std::iter::once(first).chain(rest).collect();
                if ty != Type::STRING {
                    return call.with_result(ty, arguments);
                }
                let joined = self.joined_string(arguments.iter().map(|it| match &it.kind {
                    ExprKind::Coerce(part) => part,
                    _ => it,
                }));
                self.coerce(call.with_result(ty, arguments), &joined)
            }
            Copy => {
                let whole = self.sequence(call);
                let (start, count) =
                    (self.integer_or(1, 0, call), self.integer_or(2, types::MAXINT, call));
                call.with_result(whole.ty.clone(), vec![whole, start, count])
            }
            Insert => self.insert(call),
            Delete => {
                let variable = self.sequence_variable(0, call);
                let [start, count] = [1, 2].map(|it| self.actual_as(it, &Type::Integer, call));
                call.procedure(vec![variable, start, count])
            }
            Upper | Lower => match self.value(call.actual(0), call.at) {
                value if *value.ty.base() == Type::Char => {
                    call.with_result(Type::Char, vec![value])
                }
                value => call.with_result(Type::STRING, vec![self.coerce(value, &Type::STRING)]),
            },
            Str => {
                let item = self.text_item(&call.actuals[0]);
                call.procedure(vec![item, self.string_variable(1, call)])
            }
            WriteStr => {
                let mut arguments = vec![self.string_variable(0, call)];
                arguments.extend(call.actuals[1..].iter().map(|it| self.text_item(it)));
                call.procedure(arguments)
            }
            Val | TryParse => {
                let text = self.actual_as(0, &Type::STRING, call);
                let number = self.variable(call.actual(1), Role::Write, call.at);
                let mut arguments = vec![text, self.expect_number(number)];
                arguments.extend(call.actual(2).map(|it| self.integer_output(Some(it), call.at)));
                call.with_result(if op == Val { Type::Void } else { Type::Boolean }, arguments)
            }
            Format => self.format(call),
            OfArray => unreachable!("it has no name"),
            Replace => {
                let mut arguments: Vec<_> =
                    (0..3).map(|it| self.actual_as(it, &Type::STRING, call)).collect();
                arguments.push(self.actual_as(3, &types::any_set_of(&Type::Integer, false), call));
                call.with_result(Type::STRING, arguments)
            }
        }
    }

    /// The first actual, which is a dynamic array or else is made a string.
    fn sequence(&mut self, call: &BuiltinCall<'_>) -> Expr {
        match self.value(call.actual(0), call.at) {
            value @ Expr { ty: Type::Dynamic(_) | Type::String { .. }, .. } => value,
            other => self.coerce(other, &Type::STRING),
        }
    }

    fn sequence_variable(&mut self, position: usize, call: &BuiltinCall<'_>) -> Expr {
        let variable = self.variable(call.actual(position), Role::Passed, call.at);
        let is_sequence = |it: &Type| {
            matches!(it, Type::Dynamic(_) | Type::String { .. }) || types::wide::is_string(it)
        };
        self.expect(variable, is_sequence, "a string or a dynamic array")
    }

    /// What is inserted into an array is made an array too.
    fn insert(&mut self, call: &BuiltinCall<'_>) -> Expr {
        let variable = self.sequence_variable(1, call);
        let start = self.actual_as(2, &Type::Integer, call);
        let part = self.value_for(call.actual(0), &variable.ty, call.at);
        let part = match &variable.ty {
            Type::Error => part,
            ty if part.is_error()
                || ty.element().is_some() && self.relations().is_same(&part.ty, ty) =>
            {
                part
            }
            ty @ Type::Dynamic(element) => {
                Expr::new(ExprKind::Array(vec![self.coerce(part, element)]), ty.clone(), call.at)
            }
            ty if types::wide::is_string(ty) => self.coerce(part, ty),
            _ => self.coerce(part, &Type::STRING),
        };
        call.procedure(vec![part, variable, start])
    }

    fn text_item(&mut self, written: &ast::Expr) -> Expr {
        let item = self.item(written.clone(), Role::Read);
        self.expect_writable(item)
    }

    pub(super) fn string_variable(&mut self, position: usize, call: &BuiltinCall<'_>) -> Expr {
        let variable = self.variable(call.actual(position), Role::Write, call.at);
        let is_string = matches!(variable.ty, Type::String { .. } | Type::Array(_))
            && self.relations().is_stringlike(&variable.ty);
        if is_string {
            variable
        } else {
            self.report_expected(variable.span, &variable.ty, "a string")
        }
    }

    /// The arguments are the pattern, and then the values of the list.
    fn format(&mut self, call: &BuiltinCall<'_>) -> Expr {
        let mut arguments = vec![self.actual_as(0, &Type::STRING, call)];
        let ast::Expr::Set(list) = &call.actuals[1] else {
            let values = self.value(call.actual(1), call.at);
            let is_list = |it: &Type| it.element().is_some_and(types::pointer::is_var_rec);
            arguments.push(self.expect(values, is_list, "a list of values between `[` and `]`"));
            let meaning = Meaning::Memory(Memory::FormatArray);
            let call = BuiltinCall { meaning, actuals: Vec::new(), ..*call };
            return call.with_result(Type::STRING, arguments);
        };
        for member in list.members() {
            let value = self.value(Some(member), call.at);
            arguments.push(match self.is_text(&value.ty) {
                true => self.coerce(value, &Type::STRING),
                false if matches!(value.ty.base(), Type::Enumeration(_)) => value,
                false => self.expect(value, types::is_number, "a number or a string"),
            });
        }
        call.with_result(Type::STRING, arguments)
    }
}
