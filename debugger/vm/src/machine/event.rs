//! Events, which say why the machine stopped, and run-time errors.

use std::fmt;
use std::sync::Arc;

use blockscope_ir::{BinaryOp, BlockId, DeclId, ErrorKind, Location};
use blockscope_runtime::Interrupt;

use super::Machine;
use super::arithmetic::Tagged;
use super::unwinding::Unwind;
use crate::bytecode::Note;
use crate::bytecode::cell::Tag;
use crate::inspect::StackTrace;

/// The machine can be run again after any event. It then continues, or repeats the event.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    OutOfFuel,
    /// The program has ended with this status. Its last frames are still there.
    Finished(i64),
    /// The reader of standard output has closed it.
    OutputClosed,
    /// The next instruction needs input that the host does not have yet.
    NeedsInput,
    /// The next instruction has failed. The stack is as it was.
    Fault(Fault),
    /// An exception has just been raised, and a handler or a `finally` is next. The stack is as it
    /// was.
    Raised,
    /// The next instruction has a trap.
    Trap,
    /// The step that the [`StepMode`](super::StepMode) asked for is complete.
    Stepped,
    /// A call, a thunk or an exception has just come back into a frame that is being stepped through.
    Returned,
    /// The watched cell at this address has just changed.
    Changed(u64),
    /// The next instruction reads an uninitialised value, and will use zero.
    UnsetRead(Fault),
    /// A frame was just entered whose static link is not the most recent activation of that block.
    OlderActivation {
        static_link: FrameRef,
        most_recent: FrameRef,
    },
    /// A use of a non-local name has just been resolved to a declaration and a frame.
    NameBound(NameBinding),
}

/// A run-time error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: FaultKind,
    pub message: String,
    /// Missing within a watch.
    pub location: Option<Location>,
    /// Other places that the message mentions, each with a label.
    pub related: Vec<(Location, &'static str)>,
    /// The stack at `location`, if an exception has unwound it since.
    pub stack: Option<Arc<StackTrace>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    Error,
    /// An uninitialised value was read.
    Unset,
    /// There was no memory for another frame.
    StackOverflow,
    /// There was no memory for an array or an object.
    OutOfMemory,
    /// The operating system refused memory that was within the limit.
    Refused,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FrameRef {
    /// Counted from 1 at the bottom of the stack.
    pub number: u32,
    pub block: BlockId,
}

/// The declaration and the frame to which one use of a name was bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NameBinding {
    pub location: Location,
    /// The frame that used the name.
    pub use_frame: FrameRef,
    pub declaration: DeclId,
    /// The frame that declares it. `None` if that has ended and a closure has captured the
    /// variable.
    pub frame: Option<FrameRef>,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Fault {}

/// Why an instruction did not complete. [`Machine::event`] adds the location and makes an
/// [`Event`].
#[derive(Debug)]
pub(super) enum ExecError {
    Error(String),
    Arithmetic {
        problem: &'static str,
        left: Tagged,
        op: BinaryOp,
        right: Tagged,
    },
    /// A value is not of the type that is needed.
    Mismatch {
        have: Tag,
        want: Tag,
    },
    Unset,
    StackOverflow,
    OutOfMemory {
        cells: u64,
    },
    FilesTooLarge {
        cells: u64,
    },
    Refused,
    /// A cell that the program supplied is not a valid address, string, array or closure.
    ///
    /// A program can cause this: it can read a pointer from a file, keep using an object through
    /// `with` after disposing of it, or mix types under dynamic scope. What no program can cause is
    /// a bug in blockscope, and panics instead.
    InvalidValue,
    Event(Box<Event>),
    /// An error that the program can handle.
    Catchable(ErrorKind, Box<ExecError>),
    /// Not an error: the instruction raises an exception, or unwinds the stack.
    Unwind(Box<Unwind>),
}

pub(super) type ExecResult<T = ()> = Result<T, ExecError>;

pub(super) fn error<T>(message: impl Into<String>) -> ExecResult<T> {
    Err(ExecError::Error(message.into()))
}

pub(super) fn catchable<T>(kind: ErrorKind, message: impl Into<String>) -> ExecResult<T> {
    Err(ExecError::Error(message.into()).catchable(kind))
}

impl ExecError {
    pub(super) fn catchable(self, kind: ErrorKind) -> ExecError {
        ExecError::Catchable(kind, Box::new(self))
    }
}

impl From<Event> for ExecError {
    fn from(event: Event) -> ExecError {
        ExecError::Event(Box::new(event))
    }
}

impl From<Interrupt> for ExecError {
    fn from(interrupt: Interrupt) -> ExecError {
        match interrupt {
            Interrupt::NeedsInput => Event::NeedsInput.into(),
            Interrupt::OutputClosed => Event::OutputClosed.into(),
            Interrupt::Fault(message) => ExecError::Error(message),
            Interrupt::Catchable(kind, message) => ExecError::Error(message).catchable(kind),
        }
    }
}

impl Machine {
    pub(super) fn event(&self, cause: ExecError) -> Event {
        let limit = || show_size(self.memory.limit as u64);
        let (kind, message) = match cause {
            ExecError::Event(event) => return *event,
            ExecError::Catchable(_, cause) => return self.event(*cause),
            ExecError::Unwind(_) => unreachable!("unwinding is not reported"),
            ExecError::Error(message) => (FaultKind::Error, message),
            ExecError::Arithmetic { problem, left, op, right } => {
                let symbol = self.bytecode.program.rules.notation.operator(op);
                (FaultKind::Error, format!("{problem}: {left} {symbol} {right}"))
            }
            ExecError::Mismatch { have, want } => {
                let (quoted_source, have, want) = (self.quoted_source(), have.noun(), want.noun());
                (FaultKind::Error, format!("{quoted_source} is {have}, but {want} is needed"))
            }
            ExecError::Unset => return Event::Fault(self.unset_fault()),
            ExecError::StackOverflow => (
                FaultKind::StackOverflow,
                format!("the stack needs more than the memory limit of {}", limit()),
            ),
            ExecError::OutOfMemory { cells } => (
                FaultKind::OutOfMemory,
                format!(
                    "not enough memory for another {} within the memory limit of {}",
                    show_size(cells),
                    limit()
                ),
            ),
            ExecError::FilesTooLarge { cells } => (
                FaultKind::OutOfMemory,
                format!(
                    "the program's files are kept in memory, and their {} do not fit within the memory limit of {}",
                    show_size(cells),
                    limit()
                ),
            ),
            ExecError::Refused => (
                FaultKind::Refused,
                format!(
                    "not enough memory: the operating system gives the program no more, and it has {}",
                    show_size(self.memory.in_use() as u64)
                ),
            ),
            ExecError::InvalidValue => (
                FaultKind::Error,
                format!("{} holds something that is not a value of its type", self.quoted_source()),
            ),
        };
        Event::Fault(self.fault(kind, message))
    }

    pub(super) fn fault(&self, kind: FaultKind, message: String) -> Fault {
        // A user cannot change the library, so an error inside it is shown at their own call.
        let users = self.frames().find(|frame| !self.bytecode.scope(frame.scope).is_builtin);
        let location = users.map_or(self.location(), |frame| self.bytecode.location(frame.pc));
        Fault { kind, message, location, related: Vec::new(), stack: None }
    }

    pub(super) fn unset_fault(&self) -> Fault {
        let message = match self.bytecode.notes.get(&self.registers.pc) {
            Some(Note::Result(name)) => format!("`{name}` ends without a value for its result"),
            _ => format!("{} has no value yet", self.quoted_source()),
        };
        self.fault(FaultKind::Unset, message)
    }

    /// The source location of the running instruction. In a hidden frame it is that of the call.
    pub(super) fn location(&self) -> Option<Location> {
        self.bytecode.location(self.frames().next().map_or(self.registers.pc, |frame| frame.pc))
    }

    /// The source text of the running instruction, in backticks, for a message.
    pub(super) fn quoted_source(&self) -> String {
        self.quote(self.location())
    }

    pub(super) fn quote(&self, location: Option<Location>) -> String {
        const MAX_CHARS: usize = 60;
        let Some(location) = location else { return "this expression".to_owned() };
        let words = self.bytecode.program.text(location).split_whitespace();
        let mut characters = words.flat_map(|word| [' '].into_iter().chain(word.chars())).skip(1);
        let text: String = characters.by_ref().take(MAX_CHARS).collect();
        format!("`{text}{}`", if characters.next().is_some() { "…" } else { "" })
    }
}

/// A number of cells as a size in bytes.
fn show_size(cells: u64) -> String {
    let bytes = cells as f64 * 8.0;
    let units = [("TiB", 40), ("GiB", 30), ("MiB", 20), ("KiB", 10)];
    match units.into_iter().find(|&(_, power)| bytes >= 2f64.powi(power)) {
        Some((unit, power)) => {
            format!("{} {unit}", (bytes / 2f64.powi(power) * 10.0).round() / 10.0)
        }
        None => format!("{bytes} bytes"),
    }
}
