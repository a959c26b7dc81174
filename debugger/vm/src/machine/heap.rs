//! The heap allocator.
//!
//! The heap is a sequence of *chunks*, which never move. Each has an even length, so that any gap
//! can hold a header, and starts with these two cells:
//!
//! ```text
//!  63                 32 31               3 2    0
//! | pc of the `dispose` | pc of the `new`  | kind |
//! | lock                | size of the contents    |
//! ```
//!
//! A string or a dynamic array has its [share count](super::sharing) in place of the first pc.
//! A live object has [the instruction that made it](ChunkHeader::made_by) there.
//!
//! Allocation bumps a pointer through the current free run. When that is too short, it takes the
//! best fit from the free list, or else grows the heap.

use super::event::{ExecError, ExecResult};
use super::memory::Memory;
use super::system_vec;
use crate::bytecode::Pc;
use crate::bytecode::cell::{Address, CHUNK_HEADER, HEAP, high, low, pair};

/// The least that the heap grows by.
const HEAP_STEP: usize = 4096;
const KIND_BITS: u32 = 3;
const KNOWN_CHUNK_SPACING: u64 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ChunkKind {
    Free,
    /// Holds no addresses, so the collector does not scan it.
    Numbers,
    /// A length in bytes, and the bytes.
    String,
    /// May hold addresses.
    Cells,
    /// The static area. It is a root.
    Statics,
    /// Made by `new`. It is a root until it is disposed of.
    Object,
    /// A tombstone. It is kept while a dangling pointer to it exists, so that the error can say
    /// where the object was made and disposed of.
    Disposed,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct ChunkHeader {
    pub(super) kind: ChunkKind,
    pub(super) allocated_at: Pc,
    pub(super) disposed_at: Pc,
    /// For a dynamic array, 1 more than the index of its elements' type. Otherwise 0, unless it is
    /// a live object.
    pub(super) lock: u32,
    /// The cells of the contents.
    pub(super) size: u32,
}

impl ChunkHeader {
    pub(super) fn new(kind: ChunkKind, size: u32) -> ChunkHeader {
        ChunkHeader { kind, allocated_at: 0, disposed_at: 0, lock: 0, size }
    }

    pub(super) fn read(cells: &[u64]) -> Option<ChunkHeader> {
        use ChunkKind::*;
        let &[first, second] = cells.first_chunk()?;
        let kind = *[Free, Numbers, String, Cells, Statics, Object, Disposed]
            .get(first as usize % (1 << KIND_BITS))?;
        let (allocated_at, disposed_at) = (low(first) >> KIND_BITS, high(first));
        Some(ChunkHeader { kind, allocated_at, disposed_at, lock: high(second), size: low(second) })
    }

    pub(super) fn cells(self) -> [u64; CHUNK_HEADER] {
        [
            pair(self.disposed_at, self.allocated_at << KIND_BITS | self.kind as u32),
            pair(self.lock, self.size),
        ]
    }

    /// For a live object: the instruction that made it, even if that is in a built-in unit.
    pub(super) fn made_by(self) -> Pc {
        self.disposed_at
    }

    pub(super) fn share_count(self) -> u32 {
        self.disposed_at
    }

    /// The cells from this header to the next.
    pub(super) fn length(self) -> usize {
        CHUNK_HEADER + (self.size as usize).next_multiple_of(2)
    }
}

impl Memory {
    /// Allocates a chunk with `fill` in each cell. It never collects, so the caller may hold
    /// addresses.
    pub(super) fn allocate(
        &mut self,
        kind: ChunkKind,
        cells: u64,
        fill: u64,
    ) -> ExecResult<Address> {
        let out_of_memory = || ExecError::OutOfMemory { cells };
        let header = ChunkHeader::new(kind, cells.try_into().map_err(|_| out_of_memory())?);
        let length = header.length();
        let start = self.take_free_space(length)?.ok_or_else(out_of_memory)?;
        debug_assert!(start.is_multiple_of(2), "chunks have even lengths");
        let (head, contents) = self.heap[start..start + length].split_at_mut(CHUNK_HEADER);
        head.copy_from_slice(&header.cells());
        contents.fill(fill);
        self.allocator.allocated += length;
        self.work += cells;
        Ok(HEAP + (start + CHUNK_HEADER) as u64)
    }

    /// Enlarges a chunk to `cells`, if it is the last one and there is memory for that.
    pub(super) fn extend_last(&mut self, address: Address, cells: u64) -> bool {
        let (Some(old), Ok(size)) = (self.header(address), cells.try_into()) else { return false };
        let (new, start) = (ChunkHeader { size, ..old }, (address - HEAP) as usize - CHUNK_HEADER);
        let more = new.length() - old.length();
        let is_extended = start + old.length() == self.heap.len()
            && !self.undo.covers(address)
            && more <= self.available()
            && system_vec::extend(&mut self.heap, start + new.length()).is_ok();
        if is_extended {
            self.heap[start..][..CHUNK_HEADER].copy_from_slice(&new.cells());
            self.allocator.allocated += more;
            self.work += more as u64;
        }
        is_extended
    }

    /// `None` if the memory limit leaves no room.
    fn take_free_space(&mut self, length: usize) -> ExecResult<Option<usize>> {
        if self.allocator.current_run.1 < length {
            let Ok(wanted) = length.try_into() else { return Ok(None) };
            let next = match self.allocator.free.range((wanted, 0)..).next() {
                Some(&(run_length, start)) => {
                    self.allocator.free.remove(&(run_length, start));
                    (start as usize, run_length as usize)
                }
                None if length > self.available() => return Ok(None),
                None => {
                    // Most watches allocate little, and a condition may be tested very often.
                    let step = if self.undo.is_active() { 0 } else { HEAP_STEP };
                    let (start, run_length) =
                        (self.heap.len(), length.max(step.min(self.available() & !1)));
                    system_vec::extend(&mut self.heap, start + run_length)?;
                    (start, run_length)
                }
            };
            let (start, run_length) = std::mem::replace(&mut self.allocator.current_run, next);
            if run_length > 0 {
                self.allocator.free.insert((run_length as u32, start as u32));
            }
        }
        let (start, run_length) = self.allocator.current_run;
        self.allocator.current_run = (start + length, run_length - length);
        self.mark_free(start + length, run_length - length);
        Ok(Some(start))
    }

    pub(super) fn mark_free(&mut self, start: usize, length: usize) {
        if length > 0 {
            let header = ChunkHeader::new(ChunkKind::Free, (length - CHUNK_HEADER) as u32);
            self.heap[start..][..CHUNK_HEADER].copy_from_slice(&header.cells());
        }
    }

    /// The header before an address. It is meaningful only if a chunk's contents start there.
    pub(super) fn header(&self, address: Address) -> Option<ChunkHeader> {
        let start = address.checked_sub(HEAP + CHUNK_HEADER as u64)?;
        ChunkHeader::read(self.heap.get(usize::try_from(start).ok()?..)?)
    }

    pub(super) fn set_header(&mut self, address: Address, header: ChunkHeader) -> ExecResult {
        let cells = self.range_mut(address - CHUNK_HEADER as u64, CHUNK_HEADER as u64)?;
        cells.copy_from_slice(&header.cells());
        Ok(())
    }

    /// The chunk that an address lies in, with the address of its contents.
    pub(super) fn chunk_around(&mut self, address: Address) -> Option<(Address, ChunkHeader)> {
        let index = usize::try_from(address.checked_sub(HEAP)?).ok()?;
        let first = self.known_chunks.range(..index).next_back().copied().unwrap_or(0);
        let (mut passed, mut found) = (Vec::new(), None);
        let chunks = self.chunks_from(first).take_while(|&(start, _)| start < index);
        for (count, (start, header)) in (1..).zip(chunks) {
            if count % KNOWN_CHUNK_SPACING == 0 && header.kind != ChunkKind::Free {
                passed.push(start);
            }
            found = Some((HEAP + (start + CHUNK_HEADER) as u64, header));
        }
        // The chunks of a watch do not last.
        if !self.undo.is_active() {
            self.known_chunks.extend(passed);
        }
        found
    }

    /// Every chunk, with the index of its header.
    pub(super) fn chunks(&self) -> impl Iterator<Item = (usize, ChunkHeader)> {
        self.chunks_from(0)
    }

    pub(super) fn chunks_from(&self, first: usize) -> impl Iterator<Item = (usize, ChunkHeader)> {
        let at = |start: usize| {
            let header = ChunkHeader::read(self.heap.get(start..)?)?;
            (start + header.length() <= self.heap.len()).then_some((start, header))
        };
        std::iter::successors(at(first), move |&(start, header)| at(start + header.length()))
    }
}
