//! The garbage collector: conservative, non-moving mark-and-sweep.
//!
//! Cells have no type tags, so any cell that looks like a heap address, a closure or a pointer is
//! treated as one. A false match only keeps garbage for longer, and does so identically in a
//! replay.
//!
//! The roots are the stack up to the end of the running frame, the static area, and every object
//! that was made by `new` and not disposed of.
//!
//! A watch collects only what it has allocated itself, which lies above the program's heap. The
//! program's cells can refer to that only if the watch has written them, so the pages in the undo
//! log take their place as roots.

use std::sync::Arc;

use super::Machine;
use super::heap::{ChunkHeader, ChunkKind};
use super::memory::Memory;
use super::objects::is_pointer;
use super::pointers::chunk_index;
use super::system_vec::{self, SystemVec};
use crate::bytecode::cell::{Address, CHARACTER, CHUNK_HEADER, HEAP, closure, high, low};

/// The least allocation between two collections, in cells. It is small enough to stay in cache.
const MIN_THRESHOLD: usize = 1 << 15;

/// What freed cells are filled with under stress, so that a use after free cannot go unnoticed.
const POISON: u64 = 0xDEAD_DEAD_DEAD_DEAD;

impl Machine {
    /// Collects at every safepoint and overwrites what is freed, to expose a missing root. It must
    /// be called before the machine runs, or a replay would differ.
    pub fn stress_collector(&mut self) {
        self.memory.is_stressed = true;
    }

    /// A safepoint: collects if enough has been allocated, or if `cells` more would not fit. The
    /// caller must not hold the only reference to a chunk in a Rust variable.
    #[inline]
    pub(super) fn collect_if_needed(&mut self, cells: u64) {
        let Memory { allocator, undo, .. } = &self.memory;
        let roots = (self.registers.frame as usize).saturating_sub(undo.stack_end as usize);
        let threshold = MIN_THRESHOLD.max(allocator.survived + roots + undo.size());
        let is_due = (allocator.allocated as u64).saturating_add(cells) > threshold as u64;
        let is_near_limit =
            cells.saturating_add(4) > allocator.current_run.1.max(self.memory.available()) as u64;
        // Near the memory limit, collect early, but not for every small request: that would thrash.
        if is_due
            || self.memory.is_stressed
            || is_near_limit
                && (allocator.allocated as u64).saturating_add(cells) > threshold as u64 / 32
        {
            self.collect();
        }
    }

    pub(super) fn collect(&mut self) {
        let Some(function) = self.bytecode.function_at(self.registers.pc) else { return };
        let stack_top = self.registers.frame as usize + self.bytecode.scope(function).size as usize;
        let has_closures = self.bytecode.program.rules.retains_variables;
        let mut marker =
            Marker::new(&self.memory, if has_closures { self.bytecode.routines.len() } else { 0 });
        let stack = &self.memory.stack[self.memory.undo.stack_end as usize..stack_top];
        marker.scan(stack);
        for (cells, old) in self.memory.undo.pages() {
            marker.scan(self.memory.range(cells.start, old.len() as u64).unwrap_or_default());
        }
        let marked = marker.finish();
        self.memory.work += (stack.len() + self.memory.heap.len() - marked.floor) as u64;
        debug_assert!(self.memory.is_parsable(), "a chunk's header was overwritten");
        self.memory.sweep(&marked);
        debug_assert!(self.memory.is_parsable(), "the sweep left a gap without a header");
    }
}

/// A set of chunks, with one bit for each even heap index from `floor` on. A list would take nearly
/// as much memory as small chunks do themselves.
struct ChunkSet {
    floor: usize,
    words: SystemVec<u64>,
}

impl ChunkSet {
    /// The cells that one word covers.
    const WORD_CELLS: usize = 2 * u64::BITS as usize;

    fn new(memory: &Memory) -> ChunkSet {
        let (floor, mut words) = (memory.undo.heap_length as usize, system_vec::new());
        words.resize((memory.heap.len() - floor).div_ceil(Self::WORD_CELLS), 0);
        ChunkSet { floor, words }
    }

    /// The word and the bit for a heap index.
    fn locate(&self, index: usize) -> (usize, usize) {
        let offset = index - self.floor;
        (offset / Self::WORD_CELLS, offset % Self::WORD_CELLS / 2)
    }

    fn index_of(&self, word: usize, bit: u32) -> usize {
        self.floor + word * Self::WORD_CELLS + 2 * bit as usize
    }

    /// Returns whether the chunk is new to the set.
    fn insert(&mut self, start: usize) -> bool {
        let (word, bit) = self.locate(start);
        let is_new = self.words[word] >> bit & 1 == 0;
        self.words[word] |= 1 << bit;
        is_new
    }

    /// What lies below the floor counts as a member.
    fn contains(&self, start: usize) -> bool {
        start < self.floor || {
            let (word, bit) = self.locate(start);
            self.words[word] >> bit & 1 == 1
        }
    }

    /// The start of each chunk, in ascending order.
    fn iter(&self) -> impl Iterator<Item = usize> {
        self.words.iter().enumerate().flat_map(move |(word, &bits)| {
            let rests = std::iter::successors(Some(bits), |it| Some(it & it.wrapping_sub(1)));
            rests.take_while(|&it| it != 0).map(move |it| self.index_of(word, it.trailing_zeros()))
        })
    }
}

struct Marker<'a> {
    memory: &'a Memory,
    /// The number of routines whose closures may point into the heap: all of them, or none.
    routine_count: usize,
    allocated: ChunkSet,
    /// For each word of `allocated`, the nearest word before it that is not empty, or else 0.
    previous_words: SystemVec<u32>,
    marked: ChunkSet,
    /// Marked chunks whose contents have yet to be scanned.
    worklist: SystemVec<u32>,
}

impl<'a> Marker<'a> {
    fn new(memory: &'a Memory, routine_count: usize) -> Marker<'a> {
        let (mut allocated, mut marked) = (ChunkSet::new(memory), ChunkSet::new(memory));
        let (mut worklist, mut previous_words) = (system_vec::new(), system_vec::new());
        for (start, header) in memory.chunks_from(allocated.floor) {
            if header.kind != ChunkKind::Free {
                allocated.insert(start);
            }
            if matches!(header.kind, ChunkKind::Statics | ChunkKind::Object) {
                marked.insert(start);
                worklist.push(start as u32);
            }
        }
        let mut previous = 0;
        previous_words.extend((0..).zip(&allocated.words).map(|(word, &bits)| {
            if bits == 0 { previous } else { std::mem::replace(&mut previous, word) }
        }));
        Marker { memory, routine_count, allocated, previous_words, marked, worklist }
    }

    fn header(&self, start: u32) -> ChunkHeader {
        ChunkHeader::read(&self.memory.heap[start as usize..])
            .unwrap_or(ChunkHeader::new(ChunkKind::Free, 0))
    }

    fn scan(&mut self, cells: &[u64]) {
        for &cell in cells {
            if high(cell & !CHARACTER) == high(HEAP) || closure::index(cell) < self.routine_count {
                self.mark(low(cell));
            } else if let Some(chunk) = chunk_index(cell) {
                self.mark(chunk);
            } else if is_pointer(cell) {
                // Live objects are roots already. A pointer matters only for keeping a disposed
                // one's tombstone.
                let header = self.memory.header(HEAP + u64::from(low(cell)));
                if header.is_some_and(|header| header.kind == ChunkKind::Disposed) {
                    self.mark(low(cell));
                }
            }
        }
    }

    /// Marks the chunk that a heap index points into, or one past. Interior pointers count.
    fn mark(&mut self, index: u32) {
        let Some(start) = self.last_start_before(index as usize) else { return };
        let header = self.header(start as u32);
        if index as usize - start <= header.length()
            && self.marked.insert(start)
            && header.kind == ChunkKind::Cells
        {
            self.worklist.push(start as u32);
        }
    }

    fn last_start_before(&self, index: usize) -> Option<usize> {
        let chunks = &self.allocated;
        let (word, bit) = chunks.locate(index.checked_sub(1).filter(|&it| it >= chunks.floor)?);
        let (word, bits) = match chunks.words.get(word)? & u64::MAX >> (63 - bit) {
            0 => {
                let previous = Some(self.previous_words[word] as usize).filter(|&it| it < word)?;
                (previous, chunks.words[previous])
            }
            bits => (word, bits),
        };
        Some(chunks.index_of(word, bits.checked_ilog2()?))
    }

    /// Completes the marking, and returns the live chunks.
    fn finish(mut self) -> ChunkSet {
        self.drain();
        // A region lasts as long as what it describes, so that an address stays the same number.
        for (&base, &region) in self.memory.allocator.regions.iter() {
            let start = self.last_start_before(low(base) as usize).filter(|_| base >= HEAP);
            if start.is_none_or(|start| self.marked.contains(start)) {
                self.mark(low(region));
            }
        }
        self.drain();
        self.marked
    }

    fn drain(&mut self) {
        while let Some(start) = self.worklist.pop() {
            let size = self.header(start).size as usize;
            self.scan(&self.memory.heap[start as usize + CHUNK_HEADER..][..size]);
        }
    }
}

impl Memory {
    /// Whether the chunks cover the heap exactly, so that it can be walked from header to header.
    fn is_parsable(&self) -> bool {
        self.chunks().map(|(_, header)| header.length()).sum::<usize>() == self.heap.len()
    }

    /// Rebuilds the free list from the gaps between the live chunks.
    fn sweep(&mut self, live: &ChunkSet) {
        self.allocator.free.clear();
        self.known_chunks.clear();
        let is_live = |region: &Address| live.contains(low(*region) as usize - CHUNK_HEADER);
        if !self.allocator.regions.values().all(is_live) {
            Arc::make_mut(&mut self.allocator.regions).retain(|_, region| is_live(region));
        }
        let (mut free, mut end, mut survived) = (system_vec::new(), live.floor, 0);
        for start in live.iter() {
            if start > end {
                free.push(((start - end) as u32, end as u32));
                if self.is_stressed {
                    self.heap[end..start].fill(POISON);
                }
                self.mark_free(end, start - end);
            }
            let length = ChunkHeader::read(&self.heap[start..]).map_or(0, ChunkHeader::length);
            end = start + length;
            survived += length;
        }
        self.heap.truncate(end);
        // Sorted first, because the set's own sort would need a buffer.
        free.sort_unstable();
        self.allocator.free = free.into_iter().collect();
        (self.allocator.current_run, self.allocator.allocated, self.allocator.survived) =
            ((0, 0), 0, survived);
    }
}
