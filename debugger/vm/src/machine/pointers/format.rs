//! `Format` with an `array of const` that is not written out in the call.

use blockscope_ir::Native;
use blockscope_ir::native::{StringOp, VarRecKind};
use blockscope_runtime::Value;

use crate::machine::Machine;
use crate::machine::event::{ExecError, ExecResult};

impl Machine {
    pub(super) fn format(&mut self, pattern: u64, values: u64) -> ExecResult<u64> {
        let (array, mut arguments) =
            (self.array(values)?, vec![Value::string(self.string(pattern)?)]);
        for address in (0..array.length()).map(|position| array.element(position)) {
            let [kind, cell] = [address, address + 1].map(|it| self.initialized(self.read(it)?));
            arguments.push(self.format_argument(VarRecKind::from_number(kind?), cell?)?);
        }
        let native = Native::String(StringOp::Format);
        let result = self.runtime.call(&mut self.journal, &native, &arguments)?;
        self.new_string(result.as_string()?)
    }

    fn format_argument(&mut self, kind: Option<VarRecKind>, cell: u64) -> ExecResult<Value> {
        use VarRecKind::*;
        Ok(match kind {
            Some(Integer) => Value::Integer(cell as i64),
            Some(Int64 | QWord) => Value::Integer(self.cell_behind(cell)? as i64),
            Some(Extended) => Value::Real(f64::from_bits(self.cell_behind(cell)?)),
            Some(Char) => Value::string([cell as u8]),
            Some(WideChar) => Value::string([u8::try_from(cell).unwrap_or(b'?')]),
            Some(AnsiString) => Value::string(self.string(self.whole_string(cell)?)?),
            Some(ShortString) => {
                let string = self.cell_behind(cell)?;
                Value::string(self.string(string)?)
            }
            Some(PChar) => {
                let pointer = self.make_interior(cell)?;
                Value::string(self.bytes_until_zero(pointer)?)
            }
            // No placeholder takes these.
            Some(Boolean | Pointer | Object | Class) | None => Value::Unset,
        })
    }

    /// The value of one cell that a pointer points to.
    fn cell_behind(&mut self, pointer: u64) -> ExecResult<u64> {
        let pointer = self.make_interior(pointer)?;
        let (region, offset) = self.live_region(pointer)?;
        let slice = self.slice_of(region, offset, 1)?;
        let cell = slice.find(|it, _| it.layout.is_leaf().then_some(it.cell));
        let cell = self.memory.get(slice.extent.first + cell.ok_or(ExecError::InvalidValue)?)?;
        self.initialized(cell)
    }
}
