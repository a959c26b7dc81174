//! Exceptions: what they hold, which handlers take them, and their instructions.
//!
//! [`unwinding`](super::unwinding) moves them along the stack.

use std::sync::Arc;

use blockscope_ir::{ErrorKind, Location};

use super::Machine;
use super::event::{Event, ExecResult, Fault, FaultKind};
use super::unwinding::{Transfer, Unwind};
use crate::bytecode::try_region::HandlerInfo;
use crate::bytecode::{Instruction, Slot};
use crate::inspect::{Inspector, StackTrace};

/// What recording a stack trace costs for each frame, in cells of work.
const TRACE_WORK: u64 = 16;

#[derive(Clone, Debug)]
pub(crate) struct Exception {
    /// A pointer, which is `nil` for a run-time error.
    object: u64,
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
                let exception = self.new_exception(self.get(object), None);
                return Err(Unwind::Raise(Arc::new(exception)).into());
            }
            Instruction::RaiseAgain if let Transfer::Exception(it) = self.newest_transfer() => {
                return Err(Unwind::Raise(it).into());
            }
            Instruction::Resume => return Err(Unwind::Continue(self.newest_transfer()).into()),
            Instruction::CurrentException { to } => {
                let object = self.waiting_exceptions().next_back().map_or(0, |it| it.object);
                self.set(to, object);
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
        if kind == ErrorKind::Assertion {
            return Err(Event::Fault(fault));
        }
        Ok(self.new_exception(0, Some((kind, fault))))
    }

    fn new_exception(&self, object: u64, error: Option<(ErrorKind, Fault)>) -> Exception {
        Exception { object, error, location: self.location(), stack: None, was_raised: false }
    }

    /// Whether the next instruction raises a handler's exception again.
    pub fn is_raising_again(&self) -> bool {
        self.bytecode.code[self.registers.pc as usize] == Instruction::RaiseAgain
    }

    /// The exception that has just been raised, after [`Event::Raised`].
    pub(crate) fn raised(&self) -> Option<&Exception> {
        self.unwinding.raised.as_deref()
    }

    pub(super) fn takes(&self, _handler: &HandlerInfo, _exception: &Exception) -> bool {
        true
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
            None => self.fault(FaultKind::Error, "unhandled exception".to_owned()),
        };
        Fault { location: exception.location, stack: exception.stack.clone(), ..fault }
    }

    /// What an exception is, for users.
    pub(crate) fn describe_exception(&self, exception: &Exception) -> String {
        self.unhandled_fault(exception).message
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
        let is_needed = self.waiting_exceptions().rev().any(|it| it.object == ended.object);
        if is_needed { 0 } else { ended.object }
    }
}
