//! Making, resizing and splicing dynamic arrays: in place, if the array is not shared.
//!
//! An array's chunk holds its descriptor, then its elements, and then zeros as room for more. An
//! empty array is 0.

use std::ops::Range;

use smallvec::smallvec;

use blockscope_ir::ErrorKind;

use super::Machine;
use super::arrays::{Array, Dimension};
use super::event::{ExecResult, catchable};
use super::heap::ChunkHeader;
use super::sharing::is_oversized;
use crate::bytecode::cell::Address;
use crate::bytecode::cell::descriptor::{ELEMENTS, FIRST_LENGTH};
use crate::bytecode::{ElementType, Slot};

const DESCRIPTOR_CELLS: u64 = FIRST_LENGTH as u64 + 1;

/// What takes the place of the elements that are removed.
enum Added {
    Zeros(u64),
    /// The elements of the arrays in these slots.
    Parts(Range<Slot>),
}

impl Machine {
    pub(super) fn new_dynamic(
        &mut self,
        operands: Slot,
        element: ElementType,
    ) -> ExecResult<Address> {
        let (length, from) = (self.length_in(operands)?, self.count_in(operands + 2) as u64);
        let address = self.new_vector(length, element)?;
        let (new, source) = (self.array(address)?, self.array(self.get(operands + 1))?);
        let count = source.length().saturating_sub(from).min(length);
        self.copy_range(&new, 0, &source, from..from + count, element)?;
        Ok(address)
    }

    pub(super) fn resize_array(
        &mut self,
        variable: Address,
        operands: Slot,
        element: ElementType,
    ) -> ExecResult {
        let (length, old) = (self.length_in(operands)?, self.get(operands + 1));
        let old_length = self.array(old)?.length();
        let added = Added::Zeros(length.saturating_sub(old_length));
        self.splice(Some(variable), old, length.min(old_length)..old_length, added, element)
            .map(drop)
    }

    pub(super) fn splice_array(
        &mut self,
        variable: Option<Address>,
        operands: Range<Slot>,
        element: ElementType,
    ) -> ExecResult<Address> {
        let (first, old) = (operands.start, self.get(operands.start));
        let length = self.array(old)?.length();
        let start = length.min(self.count_in(first + 1) as u64);
        let end = length.min(start.saturating_add(self.count_in(first + 2) as u64));
        self.splice(variable, old, start..end, Added::Parts(first + 3..operands.end), element)
    }

    /// Returns the new array, which the variable has too.
    fn splice(
        &mut self,
        variable: Option<Address>,
        old: Address,
        removed: Range<u64>,
        added: Added,
        element: ElementType,
    ) -> ExecResult<Address> {
        let source = self.array(old)?;
        let (mut count, parts) = match added {
            Added::Zeros(count) => (count, 0..0),
            Added::Parts(parts) => (0, parts),
        };
        let mut is_own_part = false;
        for part in parts.clone().map(|slot| self.get(slot)) {
            count = count.saturating_add(self.array(part)?.length());
            is_own_part |= part == old;
        }
        let (old_length, moved_to) = (source.length(), removed.start.saturating_add(count));
        let (after, length) =
            (removed.end..old_length, moved_to.saturating_add(old_length - removed.end));
        let needed = length.saturating_mul(element.stride).saturating_add(DESCRIPTOR_CELLS);
        let size = self.unshared_size(variable, old).filter(|&size| {
            length > 0 && !is_own_part && !(length < old_length && is_oversized(size, needed))
        });
        let (address, new) = if let Some(size) = size {
            let address = if needed > size { self.grow(old, needed, 2 * size)? } else { old };
            self.memory.set(address + ELEMENTS as u64, address + DESCRIPTOR_CELLS)?;
            self.memory.set(address + FIRST_LENGTH as u64, length)?;
            let new = self.array(address)?;
            let cells = |elements: u64| elements * element.stride;
            self.memory.copy(
                new.element(moved_to),
                new.element(after.start),
                cells(after.end - after.start),
            )?;
            // A reference to an element that was removed may have written past the end.
            let cleared = if parts.is_empty() { old_length.min(length) } else { length };
            self.memory
                .range_mut(new.element(cleared), cells(old_length.max(length) - cleared))?
                .fill(0);
            (address, new)
        } else {
            let address = self.new_vector(length, element)?;
            let new = self.array(address)?;
            self.copy_range(&new, 0, &source, 0..removed.start, element)?;
            self.copy_range(&new, moved_to, &source, after, element)?;
            (address, new)
        };
        let mut at = removed.start;
        for slot in parts {
            let part = self.array(self.get(slot))?;
            self.copy_range(&new, at, &part, 0..part.length(), element)?;
            at += part.length();
        }
        if let Some(variable) = variable {
            self.memory.set(variable, address)?;
            if length != old_length {
                self.note_update(variable);
            }
        }
        Ok(address)
    }

    fn length_in(&self, slot: Slot) -> ExecResult<u64> {
        match self.get(slot) as i64 {
            length @ ..0 => {
                catchable(ErrorKind::Range, format!("an array cannot have the length {length}"))
            }
            length => Ok(length as u64),
        }
    }

    /// An array of zeros.
    fn new_vector(&mut self, length: u64, element: ElementType) -> ExecResult<Address> {
        if length == 0 {
            return Ok(0);
        }
        let (ElementType { tag, stride, .. }, dimensions) =
            (element, smallvec![Dimension { lower: 0, length }]);
        let address = self.new_array(Array { tag, elements: 0, stride, dimensions }, 0)?;
        let header = self.memory.header(address).expect("it has just been allocated");
        self.memory.set_header(address, ChunkHeader { lock: element.ty + 1, ..header })?;
        Ok(address)
    }

    /// Copies some elements of one array to a position in another.
    fn copy_range(
        &mut self,
        target: &Array,
        at: u64,
        source: &Array,
        positions: Range<u64>,
        element: ElementType,
    ) -> ExecResult {
        if positions.is_empty() {
            return Ok(());
        }
        let cells = (positions.end - positions.start) * element.stride;
        self.memory.copy(target.element(at), source.element(positions.start), cells)?;
        self.retain_elements(source, positions, element.handles)
    }
}
