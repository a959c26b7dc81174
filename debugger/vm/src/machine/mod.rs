//! The machine: a register interpreter with a stack of frames, a garbage-collected heap and a
//! clock.
//!
//! # Running
//!
//! [`fast`] is the dispatch loop. It handles the common case of the common instructions, and bails
//! out to [`slow_path`] for the rest. Neither recurses: procedures, thunks and switches are all
//! frames in the machine's own stack.
//! An error that a program can handle goes to [`exception`] and [`unwinding`].
//!
//! # For a debugger
//!
//! - [`control`] runs by [`StepMode`], with traps and watchpoints, or replays to a [`Time`]. None
//!   of that affects the program, so a replay passes through the same states.
//! - [`frames`] walks the dynamic chain and reads both links, and [`decode`] finds variables and
//!   decodes cells.
//! - [`watch`] evaluates an expression in a frame, and undoes its side effects.
//! - A checkpoint is a [`MachineState`] and the two slices of [`Machine::cells`].
//!
//! # Errors
//!
//! A mistake in the program is a [`Fault`]. A broken invariant of the compiler or the machine is a
//! panic, which the command line and the debug adapter report as an internal error.

mod activations;
mod arithmetic;
mod arrays;
mod by_name;
mod characters;
mod classes;
mod collector;
pub(crate) mod control;
pub(crate) mod decode;
mod dynamic_arrays;
mod event;
mod exception;
mod fast;
pub(crate) mod frames;
mod heap;
mod interfaces;
mod memory;
mod native;
mod objects;
pub(crate) mod pointers;
mod reals;
mod scoping;
mod sets;
mod sharing;
mod slow_path;
mod string_edits;
mod strings;
mod system_vec;
mod undo;
mod unwinding;
pub(crate) mod watch;

use std::sync::Arc;

use blockscope_ir::Location;
use blockscope_runtime::{FileState, InputMode, Journal, RuntimeState};
use rustc_hash::FxHashSet;

use self::activations::Activations;
use self::control::Controls;
pub use self::control::{StepMode, Time};
pub use self::event::{Event, Fault, FaultKind, FrameRef, NameBinding};
use self::memory::{AllocatorState, Memory};
pub use self::objects::Leak;
use self::pointers::Layouts;
pub use self::scoping::Statistics;
use self::unwinding::UnwindState;
use self::watch::WatchState;
use crate::bytecode::cell::FIRST_FRAME;
use crate::bytecode::{Bytecode, Pc, START};

/// In bytes, for the stack, the heap and the files together.
pub const DEFAULT_MEMORY_LIMIT: u64 = 1 << 30;

/// How many cells can be copied in about the time of one tick.
const CELLS_PER_TICK: u64 = 8;

pub struct Machine {
    bytecode: Arc<Bytecode>,
    registers: Registers,
    memory: Memory,
    unwinding: UnwindState,
    runtime: RuntimeState,
    /// The locations that have already warned of a switch's index.
    warned: FxHashSet<Location>,
    journal: Journal,
    controls: Controls,
    /// The shadow stack, which is built when it is first needed.
    activations: Option<Activations>,
    statistics: Statistics,
    layouts: Layouts,
    /// Present while a watch is evaluated.
    watch_state: Option<WatchState>,
}

#[derive(Clone, Copy, Debug)]
struct Registers {
    pc: Pc,
    /// The frame pointer: the address of the running function's frame.
    frame: u32,
    /// The clock: the number of jumps, calls and returns so far.
    ticks: u64,
}

/// The state that a checkpoint saves, apart from the cells.
#[derive(Clone, Debug)]
pub(crate) struct MachineState {
    registers: Registers,
    allocator: AllocatorState,
    heap_length: usize,
    work: u64,
    unwinding: UnwindState,
    runtime: RuntimeState,
    warned: FxHashSet<Location>,
}

impl Machine {
    /// A machine at the start of a program. It takes memory as it needs it, up to the limit.
    pub fn new(bytecode: Arc<Bytecode>, journal: Journal, memory_limit: u64) -> Machine {
        Machine {
            registers: Registers { pc: START, frame: FIRST_FRAME, ticks: 0 },
            memory: Memory::new(memory_limit),
            unwinding: UnwindState::default(),
            runtime: RuntimeState::new(bytecode.program.data.as_deref()),
            warned: FxHashSet::default(),
            journal,
            controls: Controls::default(),
            activations: None,
            statistics: Statistics::default(),
            layouts: Layouts::default(),
            watch_state: None,
            bytecode,
        }
    }

    /// Runs until something happens, or until its [cost](Machine::cost) has grown by `fuel`.
    pub fn run(&mut self, fuel: u64) -> Event {
        self.advance(StepMode::Run, fuel)
    }

    pub fn bytecode(&self) -> &Arc<Bytecode> {
        &self.bytecode
    }

    pub fn journal(&mut self) -> &mut Journal {
        &mut self.journal
    }

    pub(crate) fn recorded_journal(&self) -> &Journal {
        &self.journal
    }

    pub fn runtime(&self) -> &RuntimeState {
        &self.runtime
    }

    /// The instruction that is next, or that has failed.
    pub fn pc(&self) -> u32 {
        self.registers.pc
    }

    /// A measure of the time that the run has taken: its ticks, and the like amount for copying,
    /// collecting and standard procedures. Unlike [`Time`], it may differ slightly in a replay.
    pub fn cost(&self) -> u64 {
        self.registers.ticks + self.memory.work / CELLS_PER_TICK
    }

    /// The bytes that count towards the memory limit.
    pub fn memory_in_use(&self) -> u64 {
        self.memory.in_use() as u64 * 8
    }

    pub(crate) fn state(&self) -> MachineState {
        MachineState {
            registers: self.registers,
            allocator: self.memory.allocator.clone(),
            heap_length: self.memory.heap.len(),
            work: self.memory.work,
            unwinding: self.unwinding.clone(),
            runtime: self.runtime.clone(),
            warned: self.warned.clone(),
        }
    }

    /// The stack and the heap. Dead cells above the newest frame are included: the conservative
    /// collector may scan them later, and a replay must keep the same garbage.
    pub(crate) fn cells(&self) -> [&[u64]; 2] {
        [&self.memory.stack[..self.memory.allocator.stack_end], &self.memory.heap]
    }

    /// Restores a saved state. The caller must then fill the returned stack and heap.
    pub(crate) fn restore(&mut self, state: &MachineState) -> [&mut [u64]; 2] {
        (self.registers, self.memory.work) = (state.registers, state.work);
        self.unwinding = state.unwinding.clone();
        self.runtime = state.runtime.clone();
        self.warned = state.warned.clone();
        self.activations = None;
        self.controls.clear_reported();
        self.memory.restore(&state.allocator, state.heap_length)
    }

    /// Discards the journal's record of the future, after the user has changed the state.
    pub(crate) fn forget_future(&mut self) -> std::io::Result<()> {
        self.journal.forget_future(&mut self.runtime)
    }

    /// The same, and the input that has not been read is dropped.
    pub(crate) fn forget_future_input(&mut self) -> std::io::Result<()> {
        self.journal.forget_future_input(&mut self.runtime)
    }

    /// The mode in which the recorded future reads input, if it reads any.
    pub fn future_input(&self) -> Option<InputMode> {
        self.journal.future_input(&self.runtime)
    }

    pub(crate) fn file_state(&self, handle: u64) -> FileState {
        self.runtime.file_state(&self.journal, handle)
    }
}

impl MachineState {
    pub(crate) fn time(&self) -> Time {
        self.registers.time()
    }

    pub(crate) fn runtime(&self) -> &RuntimeState {
        &self.runtime
    }

    pub(crate) fn cost(&self) -> u64 {
        self.registers.ticks + self.work / CELLS_PER_TICK
    }

    /// An estimate, without what it shares with other states.
    pub(crate) fn size_in_bytes(&self) -> usize {
        size_of::<MachineState>()
            + self.unwinding.size_in_bytes()
            + 16 * (self.allocator.free.len() + self.warned.len())
    }
}

impl Registers {
    fn time(self) -> Time {
        Time { ticks: self.ticks, pc: self.pc }
    }
}
