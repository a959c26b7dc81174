//! The standard routines. They have no frames: each call is expanded in line.
//!
//! Lowering a function returns its value, and a procedure `None`. Both add their statements to
//! `code`.

mod files;
mod memory;
mod numbers;
mod splice;
mod storage;
mod strings;
mod transfer;

use blockscope_ir::native::{FileAction, StringOp, WriteAs};
use blockscope_ir::{ErrorKind, Expr, Stmt, StmtKind, Type};

use super::{Lowering, code};
use crate::pascal::builtin::meaning::Meaning;
use crate::pascal::{typed, types};

impl Lowering<'_, '_> {
    pub(super) fn builtin(
        &mut self,
        meaning: Meaning,
        arguments: &[typed::Expr],
        call: &typed::Expr,
        code: &mut Vec<Stmt>,
    ) -> Option<Expr> {
        let (ty, at) = (types::of_value(&call.ty), call.span);
        match meaning {
            Meaning::Numeric(op) => return self.numeric(op, arguments, ty, at, code),
            Meaning::Strings(op) => return self.string_routine(op, arguments, at, code),
            Meaning::Storage(op) => return self.storage_routine(op, arguments, call, code),
            Meaning::Memory(op) => return self.memory_routine(op, arguments, call, code),
            Meaning::Wide(op) => return Some(self.wide_conversion(op, &arguments[0], ty, code)),
            Meaning::Transfer(op) => self.transfer(op, arguments, at, code),
            Meaning::Jump(kind) => {
                if let [result, value] = arguments {
                    let value = self.value(value);
                    self.assign(result, value, code);
                }
                code.push(self.jump(kind, at));
            }
            _ => return self.by_signature(meaning, arguments, call, code),
        }
        None
    }

    /// A routine whose arguments the checker has converted to the types in its signature.
    fn by_signature(
        &mut self,
        meaning: Meaning,
        arguments: &[typed::Expr],
        call: &typed::Expr,
        code: &mut Vec<Stmt>,
    ) -> Option<Expr> {
        let (ty, at) = (types::of_value(&call.ty), call.span);
        let lower = |argument: &typed::Expr| {
            if types::component(&argument.ty).is_none() {
                return self.value(argument);
            }
            let file = self.file(argument, code);
            if let Meaning::Effect(FileAction::Page) = meaning {
                self.guard_buffer(&file, code);
            }
            file.handle
        };
        let mut values: Vec<_> = arguments.iter().map(lower).collect();
        match meaning {
            Meaning::Unary(op) => return Some(Expr::unary(op, values.remove(0), ty, at)),
            Meaning::Pure(StringOp::Show(_)) if arguments[0].ty.is_qword() => {
                return Some(code::string_op(StringOp::Show(WriteAs::Unsigned), values, ty, at));
            }
            Meaning::Pure(op) => return Some(code::string_op(op, values, ty, at)),
            Meaning::Digits(bits) => {
                values.push(Expr::integer(bits, at));
                return Some(code::string_op(StringOp::Digits, values, ty, at));
            }
            Meaning::Effect(action) if ty != Type::Void => {
                return Some(self.file_function(action, values, ty, at));
            }
            Meaning::Effect(action) => code.push(self.file_call(action, values, at)),
            Meaning::Halt => code.push(Stmt::new(StmtKind::Halt(values.pop()), at)),
            Meaning::Assert if self.switches_at(at).asserts() => {
                let message = if values.len() > 1 {
                    "an assertion failed: {}"
                } else {
                    "an assertion failed"
                };
                code.push(code::raise_if(
                    code::not(values.remove(0)),
                    ErrorKind::Assertion(None),
                    message,
                    values,
                ));
            }
            Meaning::Assert => {}
            _ => code.extend(values.into_iter().map(code::evaluate)),
        }
        None
    }

    /// The values of some arguments, each evaluated once and in order.
    fn saved_values(&mut self, arguments: &[typed::Expr], code: &mut Vec<Stmt>) -> Vec<Expr> {
        let values = self.values(arguments);
        values.into_iter().map(|it| self.save(it, code)).collect()
    }
}
