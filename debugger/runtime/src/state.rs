//! The state that standard procedures keep between calls.

use std::io;
use std::sync::Arc;

use blockscope_ir::{ErrorKind, Native};

use crate::channel::Channels;
use crate::file::{FileState, Files};
use crate::io_context::IoState;
use crate::quota::FileUsage;
use crate::{IoContext, Journal, Value, string};

/// Channels, files and random numbers. A clone is cheap, and is a checkpoint of them all.
#[derive(Clone, Debug)]
pub struct RuntimeState {
    pub(crate) io_state: IoState,
    channels: Channels,
    files: Files,
    has_rejected_input: bool,
}

/// Why a standard procedure gave no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Interrupt {
    /// Nothing has changed. Make the same call again when the host has more input.
    NeedsInput,
    /// The reader of standard output has closed it, so the run should end quietly.
    OutputClosed,
    /// A run-time error, with its message.
    Fault(String),
    /// The same, but the program can handle it.
    Catchable(ErrorKind, String),
}

impl Interrupt {
    pub fn fault(message: impl Into<String>) -> Interrupt {
        Interrupt::Fault(message.into())
    }

    pub(crate) fn catchable(kind: ErrorKind, message: impl Into<String>) -> Interrupt {
        Interrupt::Catchable(kind, message.into())
    }

    pub(crate) fn from_io_error(attempt: &str, error: io::Error) -> Interrupt {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Interrupt::OutputClosed,
            io::ErrorKind::TimedOut => Interrupt::Fault(error.to_string()),
            _ => Interrupt::Fault(format!("cannot {attempt}: {error}")),
        }
    }

    pub(crate) fn from_output_error(error: io::Error) -> Interrupt {
        Interrupt::from_io_error("write the output", error)
    }
}

impl RuntimeState {
    /// The state at the start of a run. `data` is read before standard input.
    pub fn new(data: Option<&str>) -> RuntimeState {
        let io_state = IoState {
            event_count: 0,
            is_scratch: false,
            data: data.unwrap_or_default().as_bytes().into(),
            input_offset: 0,
            input_peeked: 0,
            input_version: 0,
            output_length: 0,
            files: Arc::default(),
            file_usage: FileUsage::default(),
            random: fastrand::Rng::with_seed(0),
        };
        RuntimeState {
            io_state,
            channels: Channels::default(),
            files: Files::default(),
            has_rejected_input: false,
        }
    }

    /// A copy for a watch. It writes nothing, never waits, and leaves the input for the program.
    pub fn scratch(&self) -> RuntimeState {
        let mut copy = self.clone();
        copy.io_state.is_scratch = true;
        copy
    }

    /// Executes a standard procedure. One without a result gives [`Value::Unset`].
    pub fn call(
        &mut self,
        journal: &mut Journal,
        native: &Native,
        arguments: &[Value],
    ) -> Result<Value, Interrupt> {
        let start = self.input_progress();
        let io = &mut IoContext { io_state: &mut self.io_state, journal };
        let result = match *native {
            Native::Channel(op) => self.channels.call(op, arguments, io),
            Native::File(op) => self.files.call(op, arguments, io),
            Native::String(op) => string::call(op, arguments),
            Native::Pointer(op) => unreachable!("the machine executes {op:?}"),
            Native::FloatExpr(ref ops) => string::float_expr::call(ops, arguments),
            Native::ShowFloatExpr(ref ops) => string::float_expr::show(ops, arguments),
        };
        self.has_rejected_input =
            matches!(result, Err(Interrupt::Fault(_) | Interrupt::Catchable(..)))
                && self.input_progress() != start;
        if matches!(result, Err(Interrupt::NeedsInput)) {
            (self.io_state.input_offset, self.io_state.input_peeked) = start;
        } else if self.input_progress() != start && !self.io_state.is_scratch {
            journal.note_read(self.io_state.cursor());
        }
        if self.io_state.file_usage.is_due() && result.is_ok() {
            self.check_file_quota(journal)?;
        }
        result
    }

    fn check_file_quota(&mut self, journal: &Journal) -> Result<(), Interrupt> {
        let IoState { files, file_usage, .. } = &mut self.io_state;
        let quota = journal.host.context().file_quota.unwrap_or(usize::MAX);
        let named = files.iter().map(|(path, contents)| (path.as_os_str().len(), contents));
        let checked = file_usage.check(named.chain(self.files.held()), quota);
        checked.map_err(|error| Interrupt::fault(error.to_string()))
    }

    /// For the machine's own output, such as a warning that a replay must not repeat.
    pub fn io<'a>(&'a mut self, journal: &'a mut Journal) -> IoContext<'a> {
        IoContext { io_state: &mut self.io_state, journal }
    }

    /// How many bytes of input the program has consumed so far, and how many it has peeked at.
    pub fn input_progress(&self) -> (usize, usize) {
        (self.io_state.input_offset, self.io_state.input_peeked)
    }

    /// Whether the last standard procedure failed on what it found in standard input.
    pub fn has_rejected_input(&self) -> bool {
        self.has_rejected_input
    }

    /// To be called when the unconsumed input is replaced.
    pub(crate) fn forget_lookahead(&mut self) {
        self.io_state.input_peeked = self.io_state.input_offset;
        self.files.forget_input_buffers();
    }

    /// The state of the file with this handle. It reads nothing from the host.
    pub fn file_state(&self, journal: &Journal, handle: u64) -> FileState {
        self.files.state(handle, |ahead| self.io_state.logged_input(journal, ahead))
    }

    /// About how much memory the program's files take. It may lag behind by a few megabytes.
    pub fn file_bytes(&self) -> usize {
        self.io_state.file_usage.bytes
    }

    /// How many bytes the program has written to standard output so far.
    pub fn output_length(&self) -> u64 {
        self.io_state.output_length
    }
}
