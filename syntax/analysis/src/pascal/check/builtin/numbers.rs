//! Standard routines on numbers and ordinals, whose types follow those of their actuals.

use blockscope_ir::Type;
use blockscope_tree::pascal::ast;

use super::BuiltinCall;
use crate::Role;
use crate::pascal::builtin::meaning::Numeric::{self, *};
use crate::pascal::builtin::meaning::{Meaning, Memory};
use crate::pascal::check::Checker;
use crate::pascal::check::expression::array_of;
use crate::pascal::typed::Expr;
use crate::pascal::types;

impl Checker<'_, '_> {
    pub(super) fn numeric(&mut self, op: Numeric, call: &BuiltinCall<'_>) -> Expr {
        match op {
            Inc | Dec => {
                let variable = self.variable(call.actual(0), Role::Passed, call.at);
                let step = match call.actuals.len() > 1 && variable.ty.is_qword() {
                    true => self.actual_as(1, &variable.ty, call),
                    false => self.integer_or(1, 1, call),
                };
                if !self.is_iso && types::pointer::is_address(&variable.ty) {
                    let meaning = Meaning::Memory(Memory::Step(if op == Inc { 1 } else { -1 }));
                    let call = BuiltinCall { meaning, actuals: Vec::new(), ..*call };
                    return call.procedure(vec![variable, step]);
                }
                call.procedure(vec![self.expect_ordinal(variable), step])
            }
            DivMod => self.with_integer_outputs(&[Type::Integer, Type::Integer], call),
            Decode(_) => self.with_integer_outputs(&[Type::Real], call),
            Clock(_) => self.with_integer_outputs(&[], call),
            Sum | Mean | MinValue | MaxValue => self.aggregate(op, call),
            Min | Max | EnsureRange | InRange | SameValue | IfThen => self.selection(op, call),
            _ if call.actuals.is_empty() => call.with_result(types::EXTENDED, Vec::new()),
            _ => self.unary_function(op, call),
        }
    }

    fn unary_function(&mut self, op: Numeric, call: &BuiltinCall<'_>) -> Expr {
        let value = self.value(call.actual(0), call.at);
        let value = match op {
            Trunc | Round if self.is_iso => {
                self.expect(value, |it| *it == Type::Real, "a real number")
            }
            Abs | Sqr | Trunc | Round => self.expect_number(value),
            Ord | Succ | Pred => self.expect_ordinal(value),
            _ => self.expect_like(value, &Type::Integer),
        };
        let ty = match op {
            _ if value.is_error() => Type::Error,
            Abs | Sqr if value.ty == types::CURRENCY => types::EXTENDED,
            Abs | Sqr | Succ | Pred | Ord | Trunc | Round if value.ty.is_qword() => {
                value.ty.clone()
            }
            Abs | Sqr | Succ | Pred => types::widened(&value.ty),
            Odd => Type::Boolean,
            Chr => Type::Char,
            _ => Type::Integer,
        };
        call.with_result(ty, vec![value])
    }

    /// A procedure that takes some values, and gives an integer to each variable after them.
    fn with_integer_outputs(&mut self, inputs: &[Type], call: &BuiltinCall<'_>) -> Expr {
        let arguments = (0..call.actuals.len()).map(|position| match inputs.get(position) {
            Some(ty) => self.actual_as(position, ty, call),
            None => self.integer_output(call.actual(position), call.at),
        });
        call.procedure(arguments.collect())
    }

    /// The functions that compare some values, or pick one of them. All get one type.
    fn selection(&mut self, op: Numeric, call: &BuiltinCall<'_>) -> Expr {
        let mut values = self.values_from(0, call);
        let condition = (op == IfThen).then(|| self.coerce(values.remove(0), &Type::Boolean));
        let integers = values.iter().filter(|it| types::is_integer(&it.ty)).count();
        let ty = match op {
            IfThen if self.relations().is_stringlike(&values[0].ty) => Type::STRING,
            _ if integers == values.len() => Type::Integer,
            // Free Pascal picks its overload for `single` here, even beside a `double`.
            Min | Max if integers > 0 => types::SINGLE,
            Min | Max => types::widest_real(values.iter().map(|it| &it.ty)),
            _ => Type::Real,
        };
        let values = values.into_iter().map(|it| self.coerce(it, &ty));
        let arguments = condition.into_iter().chain(values).collect();
        call.with_result(
            if matches!(op, InRange | SameValue) { Type::Boolean } else { ty },
            arguments,
        )
    }

    /// The functions of all the elements of an array.
    fn aggregate(&mut self, op: Numeric, call: &BuiltinCall<'_>) -> Expr {
        let array = match call.actual(0) {
            Some(ast::Expr::Set(list)) => {
                let values: Vec<_> =
                    list.members().map(|it| self.value(Some(it), call.at)).collect();
                let ty = match values.iter().all(|it| types::is_integer(&it.ty)) {
                    true => Type::Integer,
                    false => types::widest_real(values.iter().map(|it| &it.ty)),
                };
                array_of(values.into_iter().map(|it| self.coerce(it, &ty)).collect(), &ty, call.at)
            }
            other => self.value(other, call.at),
        };
        let is_list =
            |ty: &Type| ty.element().is_some_and(types::is_number) && types::indices(ty).len() < 2;
        let array = self.expect(array, is_list, "an array of numbers");
        let ty = match (op, array.ty.element()) {
            (_, None) => Type::Error,
            (Mean, _) => types::EXTENDED,
            (Sum, Some(element)) if !types::is_integer(element) => types::EXTENDED,
            (_, Some(element)) => types::widened(element),
        };
        call.with_result(ty, vec![array])
    }
}
