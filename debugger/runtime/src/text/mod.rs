//! Functions of texts and numbers that touch nothing outside.

use blockscope_ir::native::TextOp;

use crate::{Interrupt, Value};

pub(crate) fn call(op: TextOp, _arguments: &[Value]) -> Result<Value, Interrupt> {
    match op {}
}
