//! Exceptions: what they hold, which handlers take them, and their instructions.
//!
//! [`unwinding`](super::unwinding) moves them along the stack.

use std::sync::Arc;

use blockscope_ir::{ColumnUnit, ErrorKind, Location, Type};

use super::Machine;
use super::event::{Event, ExecResult, Fault, FaultKind};
use super::objects::object_address;
use super::unwinding::{Transfer, Unwind};
use crate::bytecode::try_region::HandlerInfo;
use crate::bytecode::{Instruction, Slot};
use crate::inspect::{Inspector, StackTrace};

/// What recording a stack trace costs for each frame, in cells of work.
const TRACE_WORK: u64 = 16;

#[derive(Clone, Debug, Default)]
pub(crate) struct Exception {
    /// A pointer. For a run-time error it is `nil` until the program asks for it.
    object: u64,
    /// `nil` for a run-time error without `sysutils`.
    class: u64,
    /// Whether the program has taken over the freeing of the object.
    is_acquired: bool,
    /// The run-time error that it stands for, if it is one.
    error: Option<(ErrorKind, Fault)>,
    /// Where it was first raised.
    location: Option<Location>,
    /// The stack at that moment, if the exception may turn out to be unhandled.
    stack: Option<Arc<StackTrace>>,
    /// Whether `stack` has been decided on.
    was_raised: bool,
}

impl Machine {
    pub(super) fn execute_on_exception(&mut self, instruction: Instruction) -> ExecResult {
        match instruction {
            Instruction::Raise { object } => {
                let exception = Exception {
                    object: self.get(object),
                    ..self.new_exception(self.class_of(self.get(object))?)
                };
                return Err(Unwind::Raise(Arc::new(exception)).into());
            }
            Instruction::RaiseAgain if let Transfer::Exception(it) = self.newest_transfer() => {
                return Err(Unwind::Raise(it).into());
            }
            Instruction::Resume => return Err(Unwind::Continue(self.newest_transfer()).into()),
            Instruction::CurrentException { to, acquires } => {
                let object = self.current_exception().map_or(0, |it| {
                    it.is_acquired |= acquires;
                    it.object
                });
                self.set(to, object);
            }
            Instruction::DescribeError { to } => self.describe_error(to)?,
            Instruction::AdoptObject { object } => {
                let object = self.get(object);
                self.current_exception().into_iter().for_each(|it| it.object = object);
            }
            Instruction::EndHandler { to, region } => {
                let object = self.end_handler(region);
                self.set(to, object);
            }
            _ => self.unhandled(instruction),
        }
        Ok(())
    }

    /// The exception for a run-time error.
    pub(super) fn exception_for(&self, kind: ErrorKind, fault: Fault) -> Result<Exception, Event> {
        let class = self.bytecode.error_classes.get(kind.class_and_message().0).copied();
        // Without `sysutils`, Free Pascal halts at a failed assertion.
        if class.is_none() && matches!(kind, ErrorKind::Assertion(_)) {
            return Err(Event::Fault(fault));
        }
        Ok(Exception { error: Some((kind, fault)), ..self.new_exception(class.unwrap_or(0)) })
    }

    fn new_exception(&self, class: u64) -> Exception {
        Exception {
            class,
            location: self.bytecode.location(self.users_pc()),
            ..Exception::default()
        }
    }

    /// Free Pascal's message for an assertion that fails here.
    pub(super) fn assertion_message(&self, text: &[u8]) -> Box<[u8]> {
        let (program, mut message) = (&self.bytecode.program, text.to_vec());
        if message.is_empty() {
            message = ErrorKind::Assertion(None).class_and_message().1;
        }
        if let Some(location) = self.location() {
            let file = program.origin(location).file.path.file_name().unwrap_or_default();
            let line = program.position(location, ColumnUnit::Bytes).line + 1;
            message.extend(format!(" ({}, line {line})", file.display()).bytes());
        }
        message.into()
    }

    fn describe_error(&mut self, to: Slot) -> ExecResult {
        let current = self.waiting_exceptions().next_back().filter(|it| it.object == 0);
        let Some(&Exception { class, error: Some((ref kind, _)), .. }) = current else {
            self.set(to, 0);
            return Ok(());
        };
        let code = if let ErrorKind::Io(code) = *kind { code as u64 } else { 0 };
        let message = kind.class_and_message().1;
        self.collect_if_needed(message.len() as u64 / 8);
        let message = self.new_string(&message)?;
        self.slots_mut(to, 3).copy_from_slice(&[class, message, code]);
        Ok(())
    }

    /// Whether the next instruction raises a handler's exception again.
    pub fn is_raising_again(&self) -> bool {
        self.bytecode.code[self.registers.pc as usize] == Instruction::RaiseAgain
    }

    /// The exception that has just been raised, after [`Event::Raised`].
    pub(crate) fn raised(&self) -> Option<&Exception> {
        self.unwinding.raised.as_deref()
    }

    pub(super) fn takes(&self, handler: &HandlerInfo, exception: &Exception) -> bool {
        handler.class.is_none_or(|class| self.inherits(exception.class, class))
    }

    /// The stack is gone by the time that an exception has passed the last `finally`, so the report
    /// needs a record of it.
    pub(super) fn keep_stack_if_needed(&mut self, exception: &mut Arc<Exception>) {
        if exception.was_raised {
            return;
        }
        let is_handled = {
            let mut handlers = self.landings(exception).filter_map(|it| it.handler);
            handlers.any(|(_, handler)| !handler.may_raise_again)
        };
        let exception = Arc::make_mut(exception);
        exception.was_raised = true;
        if !is_handled {
            let inspector = Inspector::new(self);
            exception.stack = Some(Arc::new(inspector.stack_trace()));
            self.memory.work += u64::from(inspector.depth()) * TRACE_WORK;
        }
    }

    /// The error with which the run ends if no handler takes an exception.
    pub(crate) fn unhandled_fault(&self, exception: &Exception) -> Fault {
        let fault = match &exception.error {
            Some((_, fault)) => fault.clone(),
            None => self.fault(
                FaultKind::Error,
                format!("unhandled exception {}", self.describe_exception(exception)),
            ),
        };
        Fault { location: exception.location, stack: exception.stack.clone(), ..fault }
    }

    /// What an exception is, for users.
    pub(crate) fn describe_exception(&self, exception: &Exception) -> String {
        let message = match &exception.error {
            Some((_, fault)) => Some(fault.message.clone()),
            None => self.message_of(exception).filter(|it| !it.is_empty()),
        };
        let parts = self.class_name(exception.class).into_iter().chain(message);
        parts.collect::<Vec<_>>().join(": ")
    }

    /// The `Message` of an `Exception` that has not been freed.
    fn message_of(&self, exception: &Exception) -> Option<String> {
        let class = self.class(self.class_of(exception.object).ok()?).ok()?;
        let Type::Record(record) = &self.bytecode.program.declaration(class.declaration).ty else {
            return None;
        };
        let field = &record.fields[record.position("FMessage")? as usize];
        let cell = self.memory.get(object_address(exception.object) + field.offset).ok()?;
        let text = self.string(cell).ok().filter(|_| matches!(field.ty, Type::String { .. }))?;
        Some(String::from_utf8_lossy(text).into_owned())
    }

    fn current_exception(&mut self) -> Option<&mut Exception> {
        self.unwinding.waiting.iter_mut().rev().find_map(|it| match &mut it.transfer {
            Transfer::Exception(exception) => Some(Arc::make_mut(exception)),
            Transfer::Jump(_) => None,
        })
    }

    fn waiting_exceptions(&self) -> impl DoubleEndedIterator<Item = &Exception> {
        self.unwinding.waiting.iter().filter_map(|it| match &it.transfer {
            Transfer::Exception(exception) => Some(&**exception),
            Transfer::Jump(_) => None,
        })
    }

    /// Returns the object to free. One that has been raised again is still needed.
    fn end_handler(&mut self, region: Slot) -> u64 {
        let Some(Transfer::Exception(ended)) = self.take_waiting(region) else { return 0 };
        let is_needed = ended.is_acquired
            || self.waiting_exceptions().rev().any(|it| it.object == ended.object);
        if is_needed { 0 } else { ended.object }
    }
}
