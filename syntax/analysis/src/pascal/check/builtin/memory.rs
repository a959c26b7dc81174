//! Standard routines on pointers, and on the bytes of variables.

use blockscope_ir::Type;

use super::BuiltinCall;
use crate::Role;
use crate::pascal::builtin::meaning::Memory;
use crate::pascal::builtin::{Definition, Parameter};
use crate::pascal::check::Checker;
use crate::pascal::typed::Expr;
use crate::pascal::types::pointer;

impl Checker<'_, '_> {
    /// The arguments are those that are written. An untyped one becomes its address.
    pub(super) fn memory_routine(
        &mut self,
        op: Memory,
        definition: &Definition,
        call: &BuiltinCall<'_>,
    ) -> Expr {
        if op == Memory::Addr {
            return self.address(call.actual(0), call.at);
        }
        // As a function, `GetMem` has only its last parameter.
        let left_out = definition.parameters.len() - call.actuals.len();
        let parameters = &definition.parameters[if op == Memory::GetMem { left_out } else { 0 }..];
        let arguments = (0..call.actuals.len())
            .map(|position| self.memory_argument(position, &parameters[position], call));
        let arguments: Vec<_> = arguments.collect();
        let ty = match (op, &arguments[..]) {
            (Memory::GetMem, [_, _]) => Type::Void,
            (Memory::GetMem | Memory::ReallocMem, _) => pointer::any(),
            _ => definition.result(),
        };
        call.with_result(ty, arguments)
    }

    fn memory_argument(
        &mut self,
        position: usize,
        parameter: &Parameter,
        call: &BuiltinCall<'_>,
    ) -> Expr {
        let (actual, at) = (call.actual(position), call.at);
        match (parameter.ty, parameter.is_variable) {
            ("untyped file", _) => self.file_parameter(actual, parameter, at),
            ("untyped", is_changed) => {
                let variable =
                    self.expression(actual, if is_changed { Role::Write } else { Role::Read }, at);
                self.untyped_argument(variable, is_changed)
            }
            ("pointer", true) => {
                let variable = self.variable(actual, Role::Passed, at);
                self.expect(variable, pointer::is_address, "a pointer")
            }
            ("pointer", false) => {
                let value = self.value(actual, at);
                let pchar = pointer::to(Type::Char);
                match value.ty {
                    Type::Pointer(_) => value,
                    _ if self.is_assignable(&value, &pchar) => self.coerce(value, &pchar),
                    _ => self.report_expected(value.span, &value.ty, "a pointer"),
                }
            }
            ("PChar", _) => self.actual_as(position, &pointer::to(Type::Char), call),
            ("string", _) => self.string_variable(position, call),
            ("ordinal", _) => {
                let value = self.value(actual, at);
                self.expect_ordinal(value)
            }
            (_, true) => self.integer_output(actual, at),
            (_, false) => self.actual_as(position, &Type::Integer, call),
        }
    }
}
