//! The host: the operating system's services that a running program can use.

mod context;
mod exit_buffer;
#[allow(clippy::disallowed_methods, reason = "part of the real host")]
mod keyboard;
mod memory;
#[allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "the real host")]
mod system;
#[allow(clippy::disallowed_methods, reason = "part of the real host")]
pub mod terminal;
#[allow(clippy::disallowed_types, reason = "part of the real host")]
mod timer;

use std::io;
use std::time::Duration;

pub use context::ProcessContext;
pub use exit_buffer::ExitEvent;
pub use memory::MemoryHost;
pub use system::SystemHost;
pub use timer::{TimeLimit, Timer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    Output,
    Error,
}

/// The answer to a request for more standard input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum InputChunk {
    Bytes(Vec<u8>),
    /// There is none yet.
    Pending,
    End,
}

/// How a terminal delivers input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputMode {
    /// It shows a line and lets it be corrected, until Enter is pressed.
    Lines,
    /// Each key comes as it is pressed, and is not shown.
    Keys,
}

/// The interface to the operating system. Only a [`Journal`](crate::Journal) calls it, and a replay
/// never repeats a call. An error of the kind `TimedOut` means that the time limit is exceeded.
pub trait Host: Send {
    /// More standard input. A host may block until there is some, but only if `may_wait`.
    fn read_input(&mut self, may_wait: bool) -> io::Result<InputChunk>;

    /// The same, but a terminal hands over each key as it is pressed, and shows none.
    fn read_keys(&mut self, may_wait: bool) -> io::Result<InputChunk> {
        self.read_input(may_wait)
    }

    /// False only if reading a key would wait for a person.
    fn has_key(&mut self) -> bool {
        true
    }

    /// Whether standard output goes to a terminal.
    fn is_terminal(&self) -> bool {
        false
    }

    /// An error of the kind `BrokenPipe` ends the run quietly.
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()>;

    /// Flushes the streams and files.
    fn flush(&mut self) -> io::Result<()>;

    /// Only a host that loses output as Free Pascal does needs to know.
    fn note_exit(&mut self, _event: ExitEvent) -> io::Result<()> {
        Ok(())
    }

    /// The files, the arguments and the environment variables.
    fn context(&self) -> &ProcessContext;

    /// The time since 1970 began.
    fn now(&mut self) -> Duration;

    /// Fails if a time limit ends the sleep.
    fn sleep(&mut self, duration: Duration) -> io::Result<()>;

    /// A number that differs from run to run.
    fn seed(&mut self) -> u64;
}
