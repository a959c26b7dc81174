//! The exit statuses.

use std::process::ExitCode;

use blockscope_message::Message;
use blockscope_project::LoadError;

use crate::console;

pub(crate) const HELP: &str = "\
Exit status:
  0    Success
  1    The source has errors, `fmt --check` would change it, or a test fails
  2    The command or a setting is wrong, or a file cannot be read or written
  3    The program stopped with a run-time error, or exceeded its time limit
  101  An internal error: the fault is in blockscope
  n    Under `run`, the program called halt(n). This can also be one of the numbers above";

/// `Err` ends a command early. The error has already been printed.
pub(crate) type CommandResult = Result<Status, Status>;

/// Ordered by precedence: if several apply, the command exits with the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Success,
    /// The source has errors, would change, or fails a test.
    SourceErrors,
    /// A wrong argument or setting, or a file that cannot be read or written.
    UsageError,
    RunTimeError,
    /// A status that the program chose with `halt`, or that a protocol prescribes.
    Code(u8),
    InternalError,
}

impl Status {
    pub(crate) fn code(self) -> u8 {
        match self {
            Status::Success => 0,
            Status::SourceErrors => 1,
            Status::UsageError => 2,
            Status::RunTimeError => 3,
            Status::Code(status) => status,
            Status::InternalError => 101,
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        status.code().into()
    }
}

/// Reports the message, so that `?` can end a command with it.
impl From<Message> for Status {
    fn from(message: Message) -> Status {
        console::report(&message);
        Status::UsageError
    }
}

/// Reports the errors, so that `?` can end a command with them.
impl From<LoadError> for Status {
    fn from(error: LoadError) -> Status {
        error.messages().iter().for_each(console::report);
        match error {
            LoadError::Read(_) => Status::UsageError,
            LoadError::Compile(_) => Status::SourceErrors,
        }
    }
}
