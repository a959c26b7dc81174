//! Untyped files, whose components are blocks of bytes.

use std::sync::Arc;

use blockscope_ir::native::{FileLayout, LayoutPart};

use super::error::{FileError, code};
use super::open::File;
use crate::{IoContext, MAX_FILE_SIZE, Value};

impl File {
    pub(super) fn set_component_size(&mut self, size: i64) -> Result<(), FileError> {
        let Ok(size @ 1..=MAX_FILE_SIZE) = usize::try_from(size) else {
            let message = format!("{} cannot have records of {size} bytes", self.description());
            return Err(FileError::new(code::NOT_FOUND, message));
        };
        let gaps = (0..size).step_by(u8::MAX.into()).map(|at| (size - at).min(u8::MAX.into()));
        let parts = gaps.map(|length| LayoutPart::Gap(length as u8)).collect();
        self.layout = Some(Arc::new(FileLayout { is_structure: true, parts }));
        Ok(())
    }

    /// At the end of the file, the last component may be incomplete.
    pub(super) fn read_block(&mut self, count: usize, needs_all: bool) -> Result<Value, FileError> {
        self.expect_open()?;
        let wanted = count.saturating_mul(self.component_size());
        let offsets = (self.position..).take(wanted);
        let bytes: Vec<_> = offsets.map_while(|at| self.contents.get(at)).collect();
        self.position += bytes.len();
        if needs_all && bytes.len() < wanted {
            return Err(self.past_end_error());
        }
        Ok(Value::string(bytes))
    }

    pub(super) fn write_block(
        &mut self,
        bytes: &[u8],
        io: &mut IoContext<'_>,
    ) -> Result<Value, FileError> {
        self.write(bytes, false, io)?;
        self.component_count(bytes.len())
    }
}
