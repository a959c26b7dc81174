//! The stack and the heap, and the memory limit.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::event::{ExecError, ExecResult};
use super::system_vec::{self, SystemVec};
use super::undo::UndoLog;
use crate::bytecode::Slot;
use crate::bytecode::cell::{Address, HEAP};

/// The number of cells that a `Slot` can address. The stack always extends this far past the frame
/// pointer, so slot accesses need neither a bounds check nor `unsafe`.
pub(super) const WINDOW: usize = Slot::MAX as usize + 1;

/// Links and pointers hold 32 bits of an address.
const MAX_CELLS: u64 = (u32::MAX as u64 - (4 * WINDOW + WATCH_ALLOWANCE) as u64) / 4 * 3;

/// The stack's initial size beyond [`WINDOW`], and the least that it grows by.
pub(super) const STACK_STEP: usize = 4096;

/// The least number of cells that a watch may use beyond the limit, so that it works after a stack
/// overflow.
const WATCH_ALLOWANCE: usize = 1 << 20;

pub(super) struct Memory {
    /// Cells past `allocator.stack_end` are scratch space for watches, and not part of the state.
    pub(super) stack: SystemVec<u64>,
    pub(super) heap: SystemVec<u64>,
    pub(super) allocator: AllocatorState,
    /// In cells.
    pub(super) limit: usize,
    pub(super) undo: UndoLog,
    /// About how many cells the slow path has copied, filled or scanned so far. See
    /// [`Machine::cost`](super::Machine::cost).
    pub(super) work: u64,
    /// See [`Machine::stress_collector`](super::Machine::stress_collector).
    pub(super) is_stressed: bool,
    /// The starts of some chunks in use, from which [`Memory::chunk_around`] searches. A cache.
    pub(super) known_chunks: BTreeSet<usize>,
}

/// The allocator's bookkeeping, which is saved in each checkpoint.
#[derive(Clone, Debug, Default)]
pub(super) struct AllocatorState {
    pub(super) stack_end: usize,
    /// The free run that is being bump-allocated from, as its start and its length.
    pub(super) current_run: (usize, usize),
    /// The free list: the other runs, as length and start, so that it is sorted for best fit.
    pub(super) free: BTreeSet<(u32, u32)>,
    /// The cells allocated since the last collection, and the cells that survived it.
    pub(super) allocated: usize,
    pub(super) survived: usize,
    /// The last lock that was given to an object.
    pub(super) last_lock: u32,
    /// The most cells that the shadow stack has needed, under the rules that depend on it.
    pub(super) shadow_cells: usize,
    /// The memory that the runtime holds for files, in cells.
    pub(super) file_cells: usize,
    /// The chunk of each [region](super::pointers), by the address of what it describes.
    pub(super) regions: Arc<BTreeMap<Address, Address>>,
}

impl Memory {
    pub(super) fn new(limit_in_bytes: u64) -> Memory {
        let stack_end = WINDOW + STACK_STEP;
        let mut stack = system_vec::new();
        stack.resize(stack_end, 0);
        Memory {
            stack,
            heap: system_vec::new(),
            allocator: AllocatorState { stack_end, ..AllocatorState::default() },
            limit: (limit_in_bytes / 8).min(MAX_CELLS).try_into().unwrap_or(usize::MAX / 16),
            undo: UndoLog::default(),
            work: 0,
            is_stressed: false,
            known_chunks: BTreeSet::new(),
        }
    }

    pub(super) fn in_use(&self) -> usize {
        let AllocatorState { stack_end, shadow_cells, file_cells, .. } = self.allocator;
        stack_end - WINDOW + self.heap.len() + shadow_cells + file_cells
    }

    pub(super) fn available(&self) -> usize {
        if !self.undo.is_active() {
            return self.limit.saturating_sub(self.in_use());
        }
        // A watch cannot collect the program's garbage, so it gets more than the program would.
        let allowance = WATCH_ALLOWANCE.max(self.limit / 3);
        (self.limit + allowance).saturating_sub(self.in_use() + self.undo.size())
    }

    #[inline]
    pub(super) fn get(&self, address: Address) -> ExecResult<u64> {
        Ok(self.range(address, 1)?[0])
    }

    #[inline]
    pub(super) fn set(&mut self, address: Address, value: u64) -> ExecResult {
        self.range_mut(address, 1)?[0] = value;
        Ok(())
    }

    #[inline]
    pub(super) fn range(&self, address: Address, count: u64) -> ExecResult<&[u64]> {
        let (cells, start) = match address.checked_sub(HEAP) {
            Some(index) => (&self.heap[..], index),
            None => (&self.stack[..self.allocator.stack_end], address),
        };
        match indices(start, count).and_then(|indices| cells.get(indices)) {
            Some(cells) => Ok(cells),
            None => Err(ExecError::InvalidValue),
        }
    }

    #[inline]
    pub(super) fn range_mut(&mut self, address: Address, count: u64) -> ExecResult<&mut [u64]> {
        if self.undo.covers(address) {
            self.save_for_undo(address, count)?;
        }
        let (cells, start) = match address.checked_sub(HEAP) {
            Some(index) => (&mut self.heap[..], index),
            None => (&mut self.stack[..self.allocator.stack_end], address),
        };
        let Some(cells) = indices(start, count).and_then(|it| cells.get_mut(it)) else {
            return Err(ExecError::InvalidValue);
        };
        self.work += count;
        Ok(cells)
    }

    #[cold]
    fn save_for_undo(&mut self, address: Address, count: u64) -> ExecResult {
        self.range(address, count)?;
        let mut next = address;
        while let Some(page) =
            self.undo.first_unsaved(next..address + count).filter(|&it| self.undo.covers(it))
        {
            if self.available() == 0 {
                return Err(ExecError::OutOfMemory { cells: count });
            }
            self.undo.save(page, |at| match at.checked_sub(HEAP) {
                Some(index) => self.heap[index as usize],
                None => self.stack[at as usize],
            });
            next = page;
        }
        Ok(())
    }

    /// Copies cells. The ranges may overlap.
    pub(super) fn copy(&mut self, target: Address, source: Address, count: u64) -> ExecResult {
        self.range(source, count)?;
        self.range_mut(target, count)?;
        let index = |address: Address| address.checked_sub(HEAP).unwrap_or(address) as usize;
        let (from, to, count) = (index(source), index(target), count as usize);
        let Memory { stack, heap, .. } = self;
        match (target >= HEAP, source >= HEAP) {
            (false, false) => stack.copy_within(from..from + count, to),
            (true, true) => heap.copy_within(from..from + count, to),
            (false, true) => stack[to..][..count].copy_from_slice(&heap[from..][..count]),
            (true, false) => heap[to..][..count].copy_from_slice(&stack[from..][..count]),
        }
        Ok(())
    }

    /// Grows the stack to `end`, and somewhat further if the limit allows.
    pub(super) fn grow_stack(&mut self, end: usize) -> ExecResult {
        let old = self.allocator.stack_end;
        let needed = end.saturating_sub(old);
        if needed > self.available() {
            return Err(ExecError::StackOverflow);
        }
        let end = old + (old / 16).max(STACK_STEP).min(self.available() / 2).max(needed);
        self.release_heap(end - old);
        // Zero whatever a watch left there, or a replay without the watch would differ.
        self.stack.truncate(old);
        system_vec::extend(&mut self.stack, end)?;
        self.allocator.stack_end = end;
        Ok(())
    }

    /// Returns the heap's unused capacity to the system, if that and `cells` more exceed the limit.
    /// Otherwise the heap and then the stack could each take the whole limit.
    pub(super) fn release_heap(&mut self, cells: usize) {
        if self.heap.capacity() - self.heap.len() + cells > self.available() {
            self.heap.shrink_to_fit();
        }
    }

    pub(super) fn restore(
        &mut self,
        allocator: &AllocatorState,
        heap_length: usize,
    ) -> [&mut [u64]; 2] {
        self.allocator = allocator.clone();
        self.known_chunks.clear();
        self.stack.resize(allocator.stack_end, 0);
        if self.stack.capacity() - self.stack.len() > self.limit / 4 {
            self.stack.shrink_to_fit();
        }
        self.heap.resize(heap_length, 0);
        [&mut self.stack, &mut self.heap]
    }
}

#[inline]
fn indices(start: u64, count: u64) -> Option<std::ops::Range<usize>> {
    Some(start.try_into().ok()?..start.checked_add(count)?.try_into().ok()?)
}
