//! Reading strings, and making new ones.
//!
//! A string is the index of a constant, or the handle of a chunk. The chunk holds the length, then
//! the bytes, and then room for more.

use std::ops::Range;

use blockscope_ir::BinaryOp;
use blockscope_ir::native::StringOp;

use super::Machine;
use super::arithmetic::{Tagged, satisfies};
use super::event::{ExecError, ExecResult};
use super::heap::ChunkKind;
use crate::bytecode::cell::{Address, HEAP, Tag};
use crate::bytecode::{Slot, one_byte_string};

impl Machine {
    #[inline]
    pub(super) fn string(&self, cell: u64) -> ExecResult<&[u8]> {
        let (length, storage) = self.string_storage(cell)?;
        storage.get(..length).ok_or(ExecError::InvalidValue)
    }

    /// A string's length, and its bytes together with the room after them.
    #[inline]
    pub(super) fn string_storage(&self, cell: u64) -> ExecResult<(usize, &[u8])> {
        if let Some(constant) =
            usize::try_from(cell).ok().and_then(|it| self.bytecode.strings.get(it))
        {
            return Ok((constant.len(), constant));
        }
        let header = self.memory.header(cell).filter(|header| header.kind == ChunkKind::String);
        let Some(header) = header else { return Err(ExecError::InvalidValue) };
        match self.memory.range(cell, header.size.into())?.split_first() {
            Some((&length, bytes)) => Ok((length as usize, bytemuck::cast_slice(bytes))),
            None => Err(ExecError::InvalidValue),
        }
    }

    /// Allocates a string. It never collects.
    pub(super) fn new_string(&mut self, bytes: &[u8]) -> ExecResult<u64> {
        if let Some(constant) = tiny_string(bytes) {
            return Ok(constant);
        }
        let string = self.memory.allocate(ChunkKind::String, string_cells(bytes.len()), 0)?;
        self.memory.set(string, bytes.len() as u64)?;
        self.bytes_mut(string, 0..bytes.len())?.copy_from_slice(bytes);
        Ok(string)
    }

    /// Allocates a string with a copy of some bytes of another, and room for `room` bytes in all.
    pub(super) fn copy_string(
        &mut self,
        source: u64,
        bytes: Range<usize>,
        room: usize,
    ) -> ExecResult<Address> {
        let cells = string_cells(room.max(bytes.len()));
        self.collect_if_needed(cells);
        let string = self.memory.allocate(ChunkKind::String, cells, 0)?;
        self.memory.set(string, bytes.len() as u64)?;
        self.copy_bytes(string, 0, source, bytes)?;
        Ok(string)
    }

    /// Some bytes of a string in the heap, which may lie past its length.
    #[inline]
    pub(super) fn bytes_mut(
        &mut self,
        string: Address,
        bytes: Range<usize>,
    ) -> ExecResult<&mut [u8]> {
        let first = bytes.start / 8;
        let count = bytes.end.div_ceil(8) - first;
        let cells = self.memory.range_mut(string + 1 + first as u64, count as u64)?;
        Ok(&mut bytemuck::cast_slice_mut(cells)[bytes.start % 8..][..bytes.len()])
    }

    /// Copies bytes to an offset in a string that has room for them. The source may be that string.
    pub(super) fn copy_bytes(
        &mut self,
        target: Address,
        at: usize,
        source: u64,
        bytes: Range<usize>,
    ) -> ExecResult {
        if bytes.is_empty() {
            return Ok(());
        }
        // For its checks, and for the undo log.
        self.bytes_mut(target, at..at + bytes.len())?;
        let offset = |string: Address| 8 * (string - HEAP + 1) as usize;
        let (heap, at): (&mut [u8], _) =
            (bytemuck::cast_slice_mut(&mut self.memory.heap), offset(target) + at);
        if source < HEAP {
            heap[at..][..bytes.len()]
                .copy_from_slice(&self.bytecode.strings[source as usize][bytes]);
        } else {
            heap.copy_within(offset(source) + bytes.start..offset(source) + bytes.end, at);
        }
        Ok(())
    }

    fn put_string(&mut self, to: Slot, bytes: &[u8]) -> ExecResult {
        self.collect_if_needed(string_cells(bytes.len()));
        let string = self.new_string(bytes)?;
        self.set(to, string);
        Ok(())
    }

    /// At most `count` bytes of a string, from an offset on.
    pub(super) fn substring(&mut self, string: u64, start: usize, count: usize) -> ExecResult<u64> {
        let rest = self.string(string)?.get(start..).unwrap_or_default();
        let part = &rest[..count.min(rest.len())];
        match tiny_string(part) {
            Some(constant) => Ok(constant),
            None => self.copy_string(string, start..start + part.len(), 0),
        }
    }

    pub(super) fn read_string(&mut self, op: StringOp, operands: Slot) -> ExecResult<u64> {
        let (first, second) = (self.get(operands), self.count_in(operands + 1));
        match op {
            StringOp::Copy => {
                self.substring(first, second.saturating_sub(1), self.count_in(operands + 2))
            }
            StringOp::Left => self.substring(first, 0, second),
            StringOp::Right => {
                self.substring(first, self.string(first)?.len().saturating_sub(second), second)
            }
            StringOp::Position => {
                let (text, from) =
                    (self.string(self.get(operands + 1))?, self.count_in(operands + 2));
                let rest = text.get(from.wrapping_sub(1)..).unwrap_or_default();
                let found = blockscope_runtime::find(rest, self.string(first)?);
                self.memory.work += found.unwrap_or(rest.len()) as u64;
                Ok(found.map_or(0, |at| (at + from) as u64))
            }
            _ => unreachable!("the runtime executes {op:?}"),
        }
    }

    /// The integer in a slot, with 0 in place of a negative one.
    pub(super) fn count_in(&self, slot: Slot) -> usize {
        (self.get(slot) as i64).max(0).try_into().unwrap_or(usize::MAX)
    }

    pub(super) fn compare_strings(
        &mut self,
        op: BinaryOp,
        left: Tagged,
        right: Tagged,
    ) -> ExecResult<Tagged> {
        if op == BinaryOp::Add {
            return Err(ExecError::Mismatch { have: Tag::String, want: Tag::Real });
        }
        let first = self.string(left.cell)?;
        let second = self.string(self.convert(right, Tag::String)?)?;
        let order = first.cmp(second);
        self.memory.work += first.len().min(second.len()) as u64 / 8;
        Ok(Tagged::boolean(satisfies(op, Some(order))))
    }

    pub(super) fn pack(&mut self, to: Slot, address: Address, count: u32) -> ExecResult {
        let cells = self.memory.range(address, count.into())?.iter();
        let bytes: Vec<u8> =
            cells.map(|&cell| Ok(self.initialized(cell)? as u8)).collect::<ExecResult<_>>()?;
        self.put_string(to, &bytes)
    }

    /// A string that is too short is padded with zeros.
    pub(super) fn unpack(&mut self, address: Address, string: u64, count: u32) -> ExecResult {
        let bytes = self.string(string)?.iter().take(count as usize);
        let mut bytes = Vec::from_iter(bytes.copied()).into_iter();
        self.memory
            .range_mut(address, count.into())?
            .fill_with(|| bytes.next().unwrap_or(0).into());
        Ok(())
    }
}

/// The cells of a chunk with room for some bytes.
pub(super) fn string_cells(bytes: usize) -> u64 {
    1 + bytes.div_ceil(8) as u64
}

/// The constant for a string of at most one byte.
fn tiny_string(bytes: &[u8]) -> Option<u64> {
    match *bytes {
        [] => Some(0),
        [byte] => Some(one_byte_string(byte)),
        _ => None,
    }
}
