//! Text files and files of values, reached through handles.

use blockscope_ir::native::FileOp;

use crate::{Interrupt, Outside, Value};

/// The open files. It is part of every checkpoint, so a clone must be cheap.
#[derive(Clone, Debug, Default)]
pub(crate) struct Files {}

impl Files {
    pub(crate) fn call(
        &mut self,
        op: FileOp,
        _arguments: &[Value],
        _outside: &mut Outside<'_>,
    ) -> Result<Value, Interrupt> {
        match op {}
    }
}
