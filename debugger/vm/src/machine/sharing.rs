//! Whether a string or a dynamic array is shared, which decides if it can be changed in place.
//!
//! A *handle* is a cell with the address of such a chunk. The chunk's *share count* is the number
//! of its handles, less one. It goes up whenever a handle is copied, but down only at the end of a
//! call or an expression that has held one. So it may be too high, which costs one needless copy,
//! and never too low. The collector frees chunks, and does not use the count.

use super::Machine;
use super::arrays::Array;
use super::event::ExecResult;
use super::heap::{ChunkHeader, ChunkKind};
use super::memory::Memory;
use crate::bytecode::cell::{Address, CHUNK_HEADER, HEAP, low};
use crate::bytecode::{Handles, HandlesId, NO_HANDLES};

/// A chunk may have this many times the room that it needs before it is replaced by a smaller one.
const MAX_ROOM_FACTOR: u64 = 4;
const SMALL_CHUNK_CELLS: u64 = 64;

/// The first cell of a chunk's header, with one more or one less in its share count. `None` if the
/// chunk has no count, or the count cannot change.
#[inline(always)]
pub(super) fn with_share_change(header: u64, change: i64) -> Option<u64> {
    let has_count = (ChunkKind::Numbers as u32..=ChunkKind::Cells as u32).contains(&low(header));
    header.checked_add_signed(change << 32).filter(|_| has_count)
}

/// Whether a chunk of `size` cells is much too large for `needed` cells.
pub(super) fn is_oversized(size: u64, needed: u64) -> bool {
    size > SMALL_CHUNK_CELLS && size / MAX_ROOM_FACTOR > needed
}

impl Machine {
    /// The size of a chunk, if the variable has its only handle.
    pub(super) fn unshared_size(&self, variable: Option<Address>, handle: u64) -> Option<u64> {
        let header = self.memory.header(handle).filter(|it| it.share_count() == 0)?;
        (self.memory.get(variable?).ok()? == handle).then_some(header.size.into())
    }

    /// Makes a chunk that only one variable refers to at least `needed` cells long, and up to
    /// `wanted`. Returns the chunk, or a copy of it.
    pub(super) fn grow(&mut self, chunk: Address, needed: u64, wanted: u64) -> ExecResult<Address> {
        let header = self.memory.header(chunk).expect("the chunk has a size");
        let spare = wanted.saturating_sub(needed).min(self.memory.limit as u64 / 8);
        self.collect_if_needed(needed + spare);
        // Near the memory limit, less room to spare may still fit. With none at all, the program
        // would copy the chunk again and again.
        let mut outcome = Ok(chunk);
        for size in [spare, spare / 8, spare / 64].map(|spare| needed + spare) {
            if self.memory.extend_last(chunk, size) {
                return Ok(chunk);
            }
            outcome = self.memory.allocate(header.kind, size, 0);
            if let Ok(copy) = outcome {
                self.memory.copy(copy, chunk, header.size.into())?;
                self.memory.set_header(copy, ChunkHeader { size: size as u32, ..header })?;
                break;
            }
        }
        outcome
    }

    pub(super) fn retain_all(&mut self, address: Address, handles: HandlesId) -> ExecResult {
        self.memory.retain_all(address, handles, &self.bytecode.handles)
    }

    /// Retains the handles in some elements of an array, which have just been copied.
    pub(super) fn retain_elements(
        &mut self,
        array: &Array,
        mut positions: std::ops::Range<u64>,
        handles: HandlesId,
    ) -> ExecResult {
        if handles == NO_HANDLES {
            return Ok(());
        }
        positions.try_for_each(|position| self.retain_all(array.element(position), handles))
    }
}

impl Memory {
    pub(super) fn retain(&mut self, handle: u64) -> ExecResult {
        let header = handle.checked_sub(CHUNK_HEADER as u64);
        let retained = header
            .filter(|&it| it >= HEAP)
            .and_then(|header| Some((header, with_share_change(self.get(header).ok()?, 1)?)));
        retained.map_or(Ok(()), |(header, cell)| self.set(header, cell))
    }

    /// Retains the handles in the value at an address.
    fn retain_all(&mut self, address: Address, id: HandlesId, table: &[Handles]) -> ExecResult {
        match table[id as usize] {
            Handles::One => self.retain(self.get(address)?),
            Handles::Fields(ref fields) => fields
                .iter()
                .try_for_each(|&(offset, field)| self.retain_all(address + offset, field, table)),
            Handles::Elements { count, stride, element } => (0..count)
                .try_for_each(|index| self.retain_all(address + index * stride, element, table)),
        }
    }
}
