//! Evaluating an expression in a frame of a stopped program.
//!
//! A watch is compiled as a thunk. It runs above the program's stack, with a copy of the runtime's
//! state, and its writes to the program's cells go into an undo log. So its cost does not grow with
//! the program's memory, and it is cheap enough for a breakpoint's condition.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use blockscope_ir::{Body, StmtKind, Type};
use blockscope_runtime::RuntimeState;

use super::control::StopCheck;
use super::event::{Event, ExecError, Fault, FaultKind};
use super::fast::{self, Exit, LOGGED, LoopParams};
use super::frames::RawFrame;
use super::memory::{AllocatorState, STACK_STEP, WINDOW};
use super::{Machine, Registers, system_vec};
use crate::CompileError;
use crate::bytecode::cell::{self, Address, Tag, pair};
use crate::bytecode::{NO_RETURN, Pc};
use crate::compile::compile_watch;

/// The ticks between looks at [`Budget::cancelled`].
const CANCEL_INTERVAL: u64 = 1 << 10;

/// How many times its budget of ticks a watch may [cost](Machine::cost), by copying and the like.
const COST_FACTOR: u64 = 100;

/// The limits on a watch's evaluation.
#[derive(Clone, Copy)]
pub(crate) struct Budget<'a> {
    pub(crate) ticks: u64,
    /// Another thread may set it.
    pub(crate) cancelled: Option<&'a AtomicBool>,
}

#[derive(Clone, Debug)]
pub(crate) struct CompiledWatch {
    entry: Pc,
    yields_place: bool,
    /// Whether it returns the address of the value instead of the value.
    is_large: bool,
    pub(crate) ty: Type,
}

/// The result of a watch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WatchResult<'a> {
    /// Where the value is. A variable or an element is at its own address, and may be unset.
    pub(crate) address: Address,
    /// For an element of a formal array, the actual array's element type.
    pub(crate) ty: &'a Type,
}

/// Whether a watch's assignments are kept. Its input and output never are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effects {
    Undo,
    /// They are still undone if the watch fails.
    Keep,
}

/// The state that a watch has its own copy of.
#[derive(Default)]
pub(super) struct WatchState {
    /// Made when it is first needed.
    pub(super) runtime: Option<Box<RuntimeState>>,
    /// The program's newest frame.
    pub(super) interrupted: Option<RawFrame>,
}

impl Machine {
    /// Compiles a body whose first block is a thunk, nested in the block in which it will be
    /// evaluated.
    pub(crate) fn compile_watch(&mut self, body: &Body) -> Result<CompiledWatch, CompileError> {
        let scope = compile_watch(Arc::make_mut(&mut self.bytecode), body)?;
        let scope = self.bytecode.scope(scope);
        let ty = match body.blocks.first().and_then(|block| block.body.last()).map(|it| &it.kind) {
            Some(StmtKind::Yield(value)) => value.ty.clone(),
            _ => Type::Void,
        };
        Ok(CompiledWatch {
            entry: scope.entry,
            yields_place: scope.yields_place,
            is_large: cell::is_large(&ty),
            ty,
        })
    }

    /// Evaluates a watch for the frame at an address, and calls `read` with the result
    /// before anything is undone. The clock does not move.
    pub(crate) fn evaluate<T>(
        &mut self,
        watch: &CompiledWatch,
        frame: u32,
        budget: Budget<'_>,
        effects: Effects,
        read: impl FnOnce(&Machine, WatchResult<'_>) -> T,
    ) -> Result<T, Fault> {
        debug_assert!(!self.memory.undo.is_active(), "watches do not nest");
        let (registers, work) = (self.registers, self.memory.work);
        let AllocatorState { stack_end: base, last_lock, shadow_cells, file_cells, .. } =
            self.memory.allocator;
        // Without the program's free list, the watch allocates only above the program's heap.
        let regions = self.memory.allocator.regions.clone();
        let own = AllocatorState {
            stack_end: base,
            last_lock,
            shadow_cells,
            file_cells,
            regions,
            ..Default::default()
        };
        let mut allocator = std::mem::replace(&mut self.memory.allocator, own);
        let heap_length = self.memory.heap.len();
        self.memory.undo.stack_end = base as u64;
        self.memory.undo.heap_length = heap_length as u64;
        let unwinding = self.unwinding.clone();
        self.unwinding.prepare_watch(base as u32);
        let outcome = self.run_watch(watch, frame, budget);
        self.unwinding = unwinding;
        (self.registers, self.watch_state) = (registers, None);
        let result = outcome.map(|()| read(self, self.watch_result(watch, base)));

        let memory = &mut self.memory;
        (memory.undo.stack_end, memory.undo.heap_length) = (0, 0);
        let is_kept = effects == Effects::Keep && result.is_ok();
        if memory.undo.size() > 0 {
            for (cells, old) in std::mem::take(&mut memory.undo).pages().filter(|_| !is_kept) {
                _ = memory
                    .range_mut(cells.start, old.len() as u64)
                    .map(|it| it.copy_from_slice(old));
            }
        }
        if is_kept {
            allocator.allocated += memory.heap.len() - heap_length;
            allocator.last_lock = memory.allocator.last_lock;
            allocator.regions = memory.allocator.regions.clone();
        } else {
            memory.heap.truncate(heap_length);
        }
        memory.stack.truncate(base + WINDOW + STACK_STEP);
        (memory.allocator, memory.work) = (allocator, work);
        result
    }

    /// Whether a Boolean watch is true.
    #[inline]
    pub(crate) fn test_condition(
        &mut self,
        watch: &CompiledWatch,
        frame: u32,
        fuel: u64,
    ) -> Result<bool, Fault> {
        let budget = Budget { ticks: fuel, cancelled: None };
        self.evaluate(watch, frame, budget, Effects::Undo, |machine, result| {
            let address = result.address + u64::from(matches!(result.ty, Type::Any));
            machine.cell(address).is_some_and(|cell| cell != 0 && !machine.is_unset(cell))
        })
    }

    #[inline(always)]
    fn run_watch(
        &mut self,
        watch: &CompiledWatch,
        frame: u32,
        budget: Budget<'_>,
    ) -> Result<(), Fault> {
        let interrupted = self.newest_frame();
        let newest = interrupted.map_or(frame, |newest| newest.address);
        if self.bytecode.options.tracks_frames() {
            self.shadow_stack();
        }
        let base = self.memory.allocator.stack_end;
        let end = base + WINDOW + STACK_STEP;
        if let Err(error) = system_vec::extend(&mut self.memory.stack, end) {
            return Err(self.watch_fault(self.event(error)));
        }
        self.memory.allocator.stack_end = end;
        self.memory.stack[base] = pair(newest, frame);
        self.memory.stack[base + 1] = pair(NO_RETURN, self.registers.frame);
        self.registers =
            Registers { pc: watch.entry, frame: base as u32, ticks: self.registers.ticks };
        self.watch_state = Some(WatchState { runtime: None, interrupted });
        // The last tick is the watch's own return.
        let deadline = self.registers.ticks.saturating_add(budget.ticks).saturating_add(1);
        let max_cost = self.cost().saturating_add(budget.ticks.saturating_mul(COST_FACTOR));
        loop {
            if budget.cancelled.is_some_and(|cancelled| cancelled.load(Ordering::Relaxed)) {
                return Err(self.fault(FaultKind::Error, "cancelled".to_owned()));
            }
            let bytecode = &*self.bytecode;
            let params = LoopParams {
                bytecode,
                code: &bytecode.code,
                deadline: deadline.min(self.registers.ticks.saturating_add(CANCEL_INTERVAL)),
                tracks_frames: self.tracks_frames(),
            };
            let exit = fast::execute::<LOGGED>(
                &params,
                &mut self.registers,
                &mut self.memory,
                &mut StopCheck::default(),
            );
            let event = match exit {
                _ if self.registers.pc == NO_RETURN => return Ok(()),
                _ if self.cost() > max_cost => Event::OutOfFuel,
                Exit::Paused if self.memory.available() == 0 && self.memory.undo.size() > 0 => {
                    self.event(ExecError::OutOfMemory { cells: self.memory.undo.size() as u64 })
                }
                Exit::Paused if self.registers.ticks < deadline => continue,
                Exit::Paused => Event::OutOfFuel,
                // Unwinding ticks in the slow path, and the fast loop needs a deadline ahead.
                Exit::Bail => match self.slow_path() {
                    Ok(_) if self.registers.ticks >= deadline => Event::OutOfFuel,
                    Ok(_) => continue,
                    Err(event) => event,
                },
            };
            return Err(self.watch_fault(event));
        }
    }

    #[cold]
    fn watch_fault(&self, event: Event) -> Fault {
        let message = match event {
            Event::Fault(fault) => return fault,
            Event::OutOfFuel => "this takes too many steps to evaluate, and may never end",
            _ => "this needs input that the program has not been given yet",
        };
        self.fault(FaultKind::Error, message.to_owned())
    }

    #[inline(always)]
    fn watch_result<'a>(&self, watch: &'a CompiledWatch, frame: usize) -> WatchResult<'a> {
        let (first, second) = (self.memory.stack[frame], self.memory.stack[frame + 1]);
        if !watch.yields_place {
            let address = if watch.is_large { first } else { frame as u64 };
            return WatchResult { address, ty: &watch.ty };
        }
        let ty = match Tag::in_cell(second) {
            tag if tag == Tag::of(&watch.ty) => &watch.ty,
            Tag::Integer => &Type::Integer,
            Tag::Real => &Type::Real,
            Tag::Boolean => &Type::Boolean,
            Tag::Any => &Type::Any,
            _ => &watch.ty,
        };
        WatchResult { address: first, ty }
    }
}
