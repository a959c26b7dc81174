//! The blocks of the heap, and how they are handed out.
//!
//! Blocks lie end to end and never move. Each has an even length, and a header of two cells: its
//! kind with the places where it was made and disposed of, and then its lock over its size.

use super::event::{Outcome, Trouble};
use super::memory::{self, Memory};
use crate::bytecode::Pc;
use crate::bytecode::cell::{Address, BLOCK_HEADER, HEAP, high, low, pair};

/// The least that the heap grows by.
const HEAP_STEP: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Free,
    /// Holds no addresses.
    Numbers,
    /// A length in bytes, and the bytes.
    Text,
    /// May hold addresses.
    Cells,
    /// Holds the variables with fixed addresses, and is never collected.
    Statics,
    /// Made by `new`, and kept until it is disposed of.
    Object,
    /// Stays while a pointer to it is left, so that the pointer's use can be explained.
    Disposed,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    pub(super) kind: Kind,
    pub(super) made: Pc,
    pub(super) disposed: Pc,
    /// 0 unless it is a live object.
    pub(super) lock: u32,
    /// The cells of the contents.
    pub(super) size: u32,
}

impl Header {
    pub(super) fn new(kind: Kind, size: u32) -> Header {
        Header { kind, made: 0, disposed: 0, lock: 0, size }
    }

    pub(super) fn read(cells: &[u64]) -> Option<Header> {
        use Kind::*;
        let &[first, second] = cells.first_chunk()?;
        let kind =
            *[Free, Numbers, Text, Cells, Statics, Object, Disposed].get(first as usize & 7)?;
        let (made, disposed) = (low(first) >> 3, high(first));
        Some(Header { kind, made, disposed, lock: high(second), size: low(second) })
    }

    pub(super) fn cells(self) -> [u64; BLOCK_HEADER] {
        [pair(self.disposed, self.made << 3 | self.kind as u32), pair(self.lock, self.size)]
    }

    /// The cells from this header to the next.
    pub(super) fn length(self) -> usize {
        BLOCK_HEADER + (self.size as usize).next_multiple_of(2)
    }
}

impl Memory {
    /// A block with `fill` in each cell. This never collects, so the caller may hold addresses.
    pub(super) fn allocate(&mut self, kind: Kind, cells: u64, fill: u64) -> Outcome<Address> {
        let no_room = || Trouble::OutOfMemory { cells };
        let header = Header::new(kind, cells.try_into().map_err(|_| no_room())?);
        let length = header.length();
        let start = match self.undo.is_active() {
            // A watch takes only from the end, which is simply cut off again.
            true => self.grow_heap(length),
            false => self.take(length),
        };
        let start = start.ok_or_else(no_room)?;
        let (head, contents) = self.heap[start..start + length].split_at_mut(BLOCK_HEADER);
        head.copy_from_slice(&header.cells());
        contents.fill(fill);
        self.books.allocated += length;
        Ok(HEAP + (start + BLOCK_HEADER) as u64)
    }

    fn take(&mut self, length: usize) -> Option<usize> {
        if self.books.current.1 < length {
            let next = match self.books.free.range((length.try_into().ok()?, 0)..).next() {
                Some(&(room, start)) => {
                    self.books.free.remove(&(room, start));
                    (start as usize, room as usize)
                }
                None => {
                    let room = length.max(HEAP_STEP.min(self.available() & !1));
                    (self.grow_heap(room)?, room)
                }
            };
            let (start, room) = std::mem::replace(&mut self.books.current, next);
            if room > 0 {
                self.books.free.insert((room as u32, start as u32));
            }
        }
        let (start, room) = self.books.current;
        self.books.current = (start + length, room - length);
        self.mark_free(start + length, room - length);
        Some(start)
    }

    fn grow_heap(&mut self, length: usize) -> Option<usize> {
        let start = self.heap.len();
        (length <= self.available()).then_some(())?;
        memory::extend(&mut self.heap, start + length)?;
        Some(start)
    }

    pub(super) fn mark_free(&mut self, start: usize, length: usize) {
        if length > 0 {
            let header = Header::new(Kind::Free, (length - BLOCK_HEADER) as u32);
            self.heap[start..][..BLOCK_HEADER].copy_from_slice(&header.cells());
        }
    }

    /// The header of the block whose contents start at an address, if one seems to.
    pub(super) fn header(&self, address: Address) -> Option<Header> {
        let start = address.checked_sub(HEAP + BLOCK_HEADER as u64)?;
        Header::read(self.heap.get(usize::try_from(start).ok()?..)?)
    }

    pub(super) fn set_header(&mut self, address: Address, header: Header) -> Outcome {
        let cells = self.range_mut(address - BLOCK_HEADER as u64, BLOCK_HEADER as u64)?;
        cells.copy_from_slice(&header.cells());
        Ok(())
    }

    /// Every block, with the index of its header.
    pub(super) fn blocks(&self) -> impl Iterator<Item = (usize, Header)> {
        let at = |start: usize| {
            let header = Header::read(self.heap.get(start..)?)?;
            (start + header.length() <= self.heap.len()).then_some((start, header))
        };
        std::iter::successors(at(0), move |&(start, header)| at(start + header.length()))
    }
}
