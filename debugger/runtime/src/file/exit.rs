//! The end of a Pascal program: its exit status, and the output of its finalization parts.

use blockscope_ir::native::FileAction;

use crate::string::Arguments;
use crate::{ExitEvent, Interrupt, IoContext, Value};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Exit {
    /// The variable `ExitCode`.
    code: i64,
    status: i64,
}

impl Exit {
    pub(super) fn call(
        &mut self,
        action: FileAction,
        args: Arguments<'_>,
        io: &mut IoContext<'_>,
    ) -> Result<Value, Interrupt> {
        match action {
            FileAction::ExitCode => return Ok(Value::Integer(self.code)),
            FileAction::SetExitCode => {
                // Unlike `halt`, this leaves it to the system to drop all but the lowest byte.
                let code = args.integer(0)?;
                *self = Exit { code, status: code & 0xFF };
            }
            FileAction::BeginExit { is_buffered } => {
                if let Some(status) = args.optional_integer(0)? {
                    *self = Exit { code: status, status };
                }
                if is_buffered {
                    io.note_exit(ExitEvent::Finalizing)?;
                }
            }
            _ => {
                io.note_exit(ExitEvent::Ended)?;
                return Ok(Value::Integer(self.status));
            }
        }
        Ok(Value::Unset)
    }
}
