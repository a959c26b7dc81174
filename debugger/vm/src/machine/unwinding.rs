//! Unwinding: how an exception or a non-local jump travels down the dynamic chain.
//!
//! It goes from one [`TryRegion`] to the next. At each it waits, as a [`Waiting`] record, while the
//! handler or the `finally` runs.
//!
//! Raising takes a tick of its own, and leaves the stack as it is. So a debugger can stop there,
//! and a replay can return there, even if the failed instruction has consumed input.

use std::sync::Arc;

use super::Machine;
use super::event::{Event, ExecError, ExecResult};
use super::exception::Exception;
use crate::bytecode::cell::{closure, high, low};
use crate::bytecode::try_region::{HandlerInfo, RegionKind, TryRegion, UNWINDING};
use crate::bytecode::{NO_RETURN, Pc, Slot};

/// About how much memory a [`Waiting`] record takes, in cells.
const WAITING_CELLS: usize = 48;

#[derive(Clone, Debug, Default)]
pub(super) struct UnwindState {
    /// An exception that has been raised, and has not left its instruction yet.
    pub(super) raised: Option<Arc<Exception>>,
    /// Oldest first.
    pub(super) waiting: Vec<Waiting>,
}

#[derive(Clone, Debug)]
pub(super) struct Waiting {
    /// The address of the region's slot.
    address: u32,
    pub(super) transfer: Transfer,
}

/// What is unwinding the stack.
#[derive(Clone, Debug)]
pub(super) enum Transfer {
    Exception(Arc<Exception>),
    /// To this label value.
    Jump(u64),
}

/// A region that a transfer enters.
#[derive(Clone, Copy)]
pub(crate) struct Landing<'a> {
    /// The address of its function's frame.
    pub(crate) frame: u32,
    pub(crate) region: &'a TryRegion,
    /// The handler that takes the exception, with its index. `None` for a `finally`.
    pub(crate) handler: Option<(usize, &'a HandlerInfo)>,
}

/// An instruction's request to leave its place.
#[derive(Debug)]
pub(super) enum Unwind {
    Raise(Arc<Exception>),
    Continue(Transfer),
}

impl From<Unwind> for ExecError {
    fn from(unwind: Unwind) -> ExecError {
        ExecError::Unwind(Box::new(unwind))
    }
}

impl UnwindState {
    pub(super) fn size_in_bytes(&self) -> usize {
        self.waiting.len() * size_of::<Waiting>()
    }

    /// For a watch whose frame is at an address: makes a raised exception the current one.
    pub(super) fn prepare_watch(&mut self, frame: u32) {
        let transfer = self.raised.take().map(Transfer::Exception);
        self.waiting.extend(transfer.map(|transfer| Waiting { address: frame - 1, transfer }));
    }

    /// Forgets the records of the regions from an address up, which have been left.
    fn discard_from(&mut self, address: u32) {
        self.waiting.truncate(self.waiting.partition_point(|it| it.address < address));
    }
}

impl Machine {
    /// Whether a handler is running, or a `finally` that has delayed an exception or a jump.
    pub fn is_unwinding(&self) -> bool {
        !self.unwinding.waiting.is_empty()
    }

    /// Takes over from an instruction that did not complete. The result is that of
    /// [`Machine::slow_path`].
    #[cold]
    pub(super) fn recover(&mut self, cause: ExecError) -> Result<bool, Event> {
        let exception = match cause {
            ExecError::Unwind(unwind) => match *unwind {
                Unwind::Raise(exception) => exception,
                Unwind::Continue(transfer) => return self.unwind(transfer),
            },
            ExecError::Catchable(kind, cause) if self.bytecode.has_try => {
                let Event::Fault(fault) = self.event(*cause) else {
                    unreachable!("it is an error")
                };
                Arc::new(self.exception_for(kind, fault)?)
            }
            _ => return Err(self.event(cause)),
        };
        self.raise(exception)
    }

    fn raise(&mut self, mut exception: Arc<Exception>) -> Result<bool, Event> {
        // If none of the program's own handlers or `finally` parts would run, keep the stack.
        let is_written = |it: Landing<'_>| !matches!(it.region.kind, RegionKind::Finally(None));
        if !self.landings(&exception).any(is_written) {
            return Err(Event::Fault(self.unhandled_fault(&exception)));
        }
        if self.unwinding.waiting.len() * WAITING_CELLS > self.memory.available() {
            return Err(self.event(ExecError::StackOverflow));
        }
        if self.watch_state.is_some() {
            return self.unwind(Transfer::Exception(exception));
        }
        self.keep_stack_if_needed(&mut exception);
        self.unwinding.raised = Some(exception);
        self.registers.ticks += 1;
        if self.controls.reports_exceptions && !self.controls.is_replaying {
            return Err(Event::Raised);
        }
        Ok(false)
    }

    /// Goes to the next region that concerns a transfer, or else to its end.
    pub(super) fn unwind(&mut self, transfer: Transfer) -> Result<bool, Event> {
        let Landing { frame, region, handler } = match &transfer {
            Transfer::Exception(exception) => {
                let next = self.landings(exception).next();
                next.ok_or_else(|| Event::Fault(self.unhandled_fault(exception)))?
            }
            &Transfer::Jump(label) => {
                let (frame, pc) = self.label_target(label).map_err(|it| self.event(it))?;
                let Some(landing) = self.finally_before(frame, pc) else {
                    self.unwinding.discard_from(frame);
                    return Ok(self.transfer_to(frame, pc));
                };
                landing
            }
        };
        let (address, pc) = (frame + u32::from(region.slot), region.landing);
        self.memory.stack[address as usize] = handler.map_or(UNWINDING, |it| it.0 as u64);
        self.unwinding.discard_from(address);
        self.unwinding.waiting.push(Waiting { address, transfer });
        Ok(self.transfer_to(frame, pc))
    }

    fn transfer_to(&mut self, frame: u32, pc: Pc) -> bool {
        let registers = &mut self.registers;
        (registers.frame, registers.pc, registers.ticks) = (frame, pc, registers.ticks + 1);
        if self.watch_state.is_none() {
            self.controls.unwound_at = Some(self.time());
        }
        true
    }

    /// The function frame and the instruction that a label value leads to.
    fn label_target(&self, label: u64) -> ExecResult<(u32, Pc)> {
        let entry = self.bytecode.labels.get(closure::index(label));
        let target = entry.map(|it| (low(label).wrapping_sub(it.offset.into()), it.pc));
        target.filter(|it| it.0 <= self.registers.frame).ok_or(ExecError::InvalidValue)
    }

    /// The first `finally` that a jump leaves.
    fn finally_before(&self, target_frame: u32, target: Pc) -> Option<Landing<'_>> {
        let frames = self.function_frames().take_while(|it| it.0 >= target_frame);
        let (frame, region) =
            frames.flat_map(|it| self.regions_at(it)).find(|(frame, region)| {
                let stays_inside = *frame == target_frame && region.code.contains(&target);
                matches!(region.kind, RegionKind::Finally(_)) && !stays_inside
            })?;
        Some(Landing { frame, region, handler: None })
    }

    /// The regions that an exception enters in turn, if each passes it on.
    pub(crate) fn landings<'a>(
        &'a self,
        exception: &'a Exception,
    ) -> impl Iterator<Item = Landing<'a>> {
        let regions = self.function_frames().flat_map(|it| self.regions_at(it));
        regions.filter_map(move |(frame, region)| {
            let handler = match &region.kind {
                RegionKind::Except(handlers) => {
                    Some(handlers.iter().enumerate().find(|it| self.takes(it.1, exception))?)
                }
                RegionKind::Finally(_) => None,
            };
            Some(Landing { frame, region, handler })
        })
    }

    /// The dynamic chain: each function's frame, with its running instruction.
    fn function_frames(&self) -> impl Iterator<Item = (u32, Pc)> {
        std::iter::successors(Some((self.registers.frame, self.registers.pc)), |&(frame, _)| {
            let cell = *self.memory.stack.get(frame as usize + 1)?;
            (high(cell) != NO_RETURN && low(cell) < frame).then(|| (low(cell), high(cell) - 1))
        })
    }

    /// The regions around a frame's instruction, innermost first.
    fn regions_at(&self, (frame, pc): (u32, Pc)) -> impl Iterator<Item = (u32, &TryRegion)> {
        let function = self.bytecode.function_at(pc);
        let regions = function.map_or(&[][..], |it| &self.bytecode.scope(it).try_regions);
        let open = &regions[regions.partition_point(|it| it.code.end <= pc)..];
        open.iter().filter(move |it| it.code.start <= pc).map(move |it| (frame, it))
    }

    /// For `Resume` and `RaiseAgain`: what the running `finally` or handler was entered for.
    pub(super) fn newest_transfer(&self) -> Transfer {
        let newest = self.unwinding.waiting.last();
        newest.expect("the instruction is in a handler or a `finally`").transfer.clone()
    }

    /// Removes the record of the handler of a region.
    pub(super) fn take_waiting(&mut self, region: Slot) -> Option<Transfer> {
        let address = self.address_of(region);
        let index = self.unwinding.waiting.iter().rposition(|it| it.address == address)?;
        Some(self.unwinding.waiting.remove(index).transfer)
    }
}
