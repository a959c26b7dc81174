//! Reading and writing memory as the bytes that it would have in Free Pascal.

use std::ops::Range;
use std::sync::Arc;

use blockscope_ir::Type;

use super::layout::{Layout, Located, Shape};
use super::regions::{Extent, Region, RegionKind};
use crate::bytecode::cell::{Address, HEAP, UNSET};
use crate::machine::Machine;
use crate::machine::event::{ExecError, ExecResult, error};
use crate::machine::heap::ChunkKind;
use crate::machine::strings::string_cells;

/// How many bytes are read at a time in the search for a zero.
const SEARCH_STEP: u64 = 64;

/// Some bytes that lie within a live region.
pub(super) struct Slice {
    pub(super) region: Region,
    pub(super) extent: Extent,
    pub(super) bytes: Range<u64>,
}

impl Slice {
    fn len(&self) -> u64 {
        self.bytes.end - self.bytes.start
    }

    /// Searches the values around the first byte, as [`Located::find_by_offset`] does.
    pub(super) fn find<'a, T>(
        &'a self,
        mut pick: impl FnMut(Located<'a>, u64) -> Option<T>,
    ) -> Option<T> {
        let count = self.region.count(self.extent);
        let first = (self.extent.first != 0).then(|| Located::whole(&self.region.element))?;
        first.find_by_offset(count, self.bytes.start, &mut pick)
    }

    /// The address of the cells, if the bytes are a row of whole values of some layout.
    pub(super) fn cells_of(&self, element: &Layout) -> Option<Address> {
        self.find(|it, count| {
            (self.is_row_of(it, count) && it.layout.is_same(element))
                .then(|| self.extent.first + it.cell)
        })
    }

    fn is_row_of(&self, first: Located<'_>, count: u64) -> bool {
        let size = first.layout.size;
        first.offset == self.bytes.start
            && self.len().is_multiple_of(size)
            && self.len() / size <= count
    }

    /// The layout and the address of the largest values that the bytes are a row of.
    fn row(&self) -> Option<(Arc<Layout>, Address)> {
        self.find(|it, count| {
            self.is_row_of(it, count).then(|| (it.layout.clone(), self.extent.first + it.cell))
        })
    }

    fn for_each_leaf<'a>(&'a self, mut visit: impl FnMut(Located<'a>) -> ExecResult) -> ExecResult {
        let first = Located::whole(&self.region.element);
        first.for_each_leaf(self.region.count(self.extent), &self.bytes, &mut visit)
    }

    /// The bytes that a part has in common with the slice: as a range of each of the two.
    fn overlap(&self, part: Located<'_>) -> (Range<usize>, Range<usize>) {
        let (start, end) = (part.offset.max(self.bytes.start), part.end().min(self.bytes.end));
        let from = |origin: u64| (start - origin) as usize..(end - origin) as usize;
        (from(part.offset), from(self.bytes.start))
    }

    fn as_usize(&self) -> Range<usize> {
        self.bytes.start as usize..self.bytes.end as usize
    }
}

impl Machine {
    /// The bytes from an offset on, which are checked to lie within the region.
    pub(super) fn slice_of(&self, region: Region, offset: i64, size: u64) -> ExecResult<Slice> {
        let extent = self.extent(&region)?;
        let end = i128::from(offset) + i128::from(size);
        if offset >= 0 && end <= extent.size.into() {
            return Ok(Slice { region, extent, bytes: offset as u64..end as u64 });
        }
        let whole = match region.kind {
            RegionKind::Variable => format!("the variable of type `{}`", region.element.ty),
            RegionKind::Object => format!("the object of type `{}`", region.element.ty),
            RegionKind::Array => "the array".to_owned(),
            RegionKind::String => "the string, with its final #0,".to_owned(),
            RegionKind::Block => "the block of memory".to_owned(),
        };
        let bytes = |count| format!("{count} byte{}", if count == 1 { "" } else { "s" });
        error(format!(
            "{} is out of bounds: it needs {} at offset {offset}, but {whole} has {}",
            self.quoted_source(),
            bytes(size),
            bytes(extent.size)
        ))
    }

    fn slice(&mut self, pointer: u64, size: u64) -> ExecResult<Slice> {
        let pointer = self.make_interior(pointer)?;
        let (region, offset) = self.live_region(pointer)?;
        self.memory.work += size / 8;
        self.slice_of(region, offset, size)
    }

    pub(super) fn bytes_at(&mut self, pointer: u64, size: u64) -> ExecResult<Vec<u8>> {
        if size == 0 {
            return Ok(Vec::new());
        }
        let slice = self.slice(pointer, size)?;
        self.read_bytes(&slice)
    }

    pub(super) fn set_bytes_at(&mut self, pointer: u64, bytes: &[u8]) -> ExecResult {
        if bytes.is_empty() {
            return Ok(());
        }
        let slice = self.slice(pointer, bytes.len() as u64)?;
        self.write_bytes(slice, bytes)
    }

    /// The pointer is nil or interior.
    pub(super) fn bytes_until_zero(&self, pointer: u64) -> ExecResult<Vec<u8>> {
        let mut text = Vec::new();
        if pointer == 0 {
            return Ok(text);
        }
        let (region, start) = self.live_region(pointer)?;
        let size = self.extent(&region)?.size;
        let step = if region.element.has_bytes { SEARCH_STEP } else { 1 };
        loop {
            let offset = start + text.len() as i64;
            let count = size.saturating_sub(offset as u64).clamp(1, step);
            let bytes = self.read_bytes(&self.slice_of(region.clone(), offset, count)?)?;
            let end = bytes.iter().position(|&it| it == 0);
            text.extend(&bytes[..end.unwrap_or(bytes.len())]);
            if end.is_some() {
                return Ok(text);
            }
        }
    }

    pub(super) fn move_bytes(&mut self, source: u64, target: u64, size: u64) -> ExecResult {
        if size == 0 {
            return Ok(());
        }
        let (source, mut target) = (self.slice(source, size)?, self.slice(target, size)?);
        // Values of one type are copied as they are, even if they have no bytes.
        if let Some((element, from)) = source.row().filter(|_| source.region.padding == 0) {
            self.give_cells(&mut target.region, &element)?;
            target.extent = self.extent(&target.region)?;
            if let Some(to) = target.cells_of(&element).filter(|_| target.region.padding == 0) {
                let count = size / element.size;
                self.memory.copy(to, from, count * element.cells)?;
                return self.retain_values(to, &element, count);
            }
        }
        let bytes = self.read_bytes(&source)?;
        self.write_bytes(target, &bytes)
    }

    fn retain_values(&mut self, first: Address, layout: &Arc<Layout>, count: u64) -> ExecResult {
        if !layout.has_handles {
            return Ok(());
        }
        let is_handle = |it: &Layout| matches!(it.ty, Type::String { .. } | Type::Dynamic(_));
        for cell in 0..layout.cells {
            if Located::whole(layout).find_by_cell(cell, &is_handle).is_some() {
                for address in (0..count).map(|it| first + it * layout.cells + cell) {
                    self.memory.retain(self.memory.get(address)?)?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn fill_bytes(&mut self, target: u64, count: u64, pattern: &[u8]) -> ExecResult {
        if count == 0 {
            return Ok(());
        }
        let slice = self.slice(target, count.saturating_mul(pattern.len() as u64))?;
        let is_zero = pattern.iter().all(|&it| it == 0);
        let Some((element, first)) = slice.row().filter(|(it, _)| {
            let is_uniform = it.cells == 1 && it.size.is_multiple_of(pattern.len() as u64);
            slice.region.padding == 0 && (is_zero || is_uniform && it.has_bytes && !it.has_handles)
        }) else {
            return self.write_bytes(slice, &pattern.repeat(count as usize));
        };
        let (start, cells) = (slice.bytes.start, slice.len() / element.size * element.cells);
        let mut value = 0;
        if !is_zero {
            let bytes = pattern.repeat(element.size as usize / pattern.len());
            self.write_bytes(Slice { bytes: start..start + element.size, ..slice }, &bytes)?;
            value = self.memory.get(first)?;
        }
        self.memory.range_mut(first, cells)?.fill(value);
        Ok(())
    }

    pub(super) fn read_bytes(&self, slice: &Slice) -> ExecResult<Vec<u8>> {
        let Slice { region, extent, .. } = slice;
        let mut bytes = Vec::new();
        if region.kind == RegionKind::String || region.padding != 0 {
            let text =
                self.string(if region.padding == 0 { region.base } else { region.padding })?;
            bytes.extend(&text[slice.bytes.start as usize..text.len().min(slice.as_usize().end)]);
        }
        bytes.resize(slice.len() as usize, 0);
        if extent.first != 0 {
            let mut buffer = [0; 256];
            slice.for_each_leaf(|leaf| {
                let (own, common) = slice.overlap(leaf);
                self.encode(leaf.layout, self.memory.get(extent.first + leaf.cell)?, &mut buffer)?;
                bytes[common].copy_from_slice(&buffer[own]);
                Ok(())
            })?;
        }
        Ok(bytes)
    }

    pub(super) fn write_bytes(&mut self, mut slice: Slice, bytes: &[u8]) -> ExecResult {
        if slice.region.kind == RegionKind::String {
            return self.write_characters(&slice, bytes);
        }
        if slice.extent.first == 0 {
            if bytes.iter().all(|&it| it == 0) {
                return Ok(());
            }
            self.give_cells(&mut slice.region, &self.layouts.of(&Type::Char))?;
            slice.extent.first = slice.region.base;
        }
        let is_cleared = |leaf: Located<'_>| {
            let (own, common) = slice.overlap(leaf);
            own.len() as u64 == leaf.layout.size && bytes[common].iter().all(|&it| it == 0)
        };
        if !slice.region.element.has_bytes {
            slice.for_each_leaf(|leaf| match leaf.layout.has_bytes || is_cleared(leaf) {
                true => Ok(()),
                false => Err(self.has_no_bytes(leaf.layout)),
            })?;
        }
        let (mut buffer, mut written) = ([0; 256], 0);
        slice.for_each_leaf(|leaf| {
            let (address, (own, common)) = (slice.extent.first + leaf.cell, slice.overlap(leaf));
            written += own.len();
            if !leaf.layout.has_bytes {
                return self.memory.range_mut(address, leaf.layout.cells).map(|it| it.fill(0));
            }
            if (own.len() as u64) < leaf.layout.size {
                self.encode(leaf.layout, self.memory.get(address)?, &mut buffer)?;
            }
            buffer[own].copy_from_slice(&bytes[common]);
            let cell = self.decode(leaf.layout, &buffer[..leaf.layout.size as usize])?;
            self.memory.set(address, cell)
        })?;
        if slice.region.kind == RegionKind::Block && written < bytes.len() {
            self.keep_padding(slice, bytes)?;
        }
        Ok(())
    }

    /// A block may hold other data than its type says, so even the bytes between fields matter.
    fn keep_padding(&mut self, mut slice: Slice, bytes: &[u8]) -> ExecResult {
        if slice.region.padding == 0 {
            slice.region.padding = self.zeroed_string(slice.region.size, slice.region.size)?;
            self.store_region(&slice.region)?;
        }
        self.bytes_mut(slice.region.padding, slice.as_usize())?.copy_from_slice(bytes);
        Ok(())
    }

    fn zeroed_string(&mut self, length: u64, room: u64) -> ExecResult<Address> {
        let cells = string_cells(length.max(room) as usize);
        let string = self.memory.allocate(ChunkKind::String, cells, 0)?;
        self.memory.set(string, length)?;
        Ok(string)
    }

    /// As in Free Pascal, this changes every variable that shares the string.
    fn write_characters(&mut self, slice: &Slice, mut bytes: &[u8]) -> ExecResult {
        let (string, start) = (slice.region.base, slice.bytes.start as usize);
        if slice.bytes.end == slice.extent.size {
            let Some(rest) = bytes.strip_suffix(&[0]) else {
                return error(format!("{} writes past the end of a string", self.quoted_source()));
            };
            bytes = rest;
        }
        if bytes.is_empty() {
            return Ok(());
        }
        if string < HEAP {
            return error(format!(
                "{} changes a constant string; call `UniqueString` before taking its address",
                self.quoted_source()
            ));
        }
        self.bytes_mut(string, start..start + bytes.len())?.copy_from_slice(bytes);
        Ok(())
    }

    fn has_no_bytes(&self, layout: &Layout) -> ExecError {
        let what = match &layout.ty {
            Type::String { .. } => "a long string".to_owned(),
            Type::Dynamic(_) => "a dynamic array".to_owned(),
            Type::Record(record) if !record.is_file => "a record with variants".to_owned(),
            other => format!("a value of type `{other}`"),
        };
        ExecError::Error(format!(
            "{} uses the bytes of {what}, which can only be cleared, or moved to another of its type",
            self.quoted_source()
        ))
    }

    /// Puts the bytes of a value of one cell at the start of a buffer.
    pub(super) fn encode(&self, layout: &Layout, cell: u64, buffer: &mut [u8; 256]) -> ExecResult {
        let cell = if self.is_unset(cell) { 0 } else { cell };
        let bits = match layout.shape {
            Shape::Real if layout.size == 4 => single_bits(cell).into(),
            Shape::Integer { .. } | Shape::Pointer | Shape::Real => cell,
            Shape::ShortString => {
                let (length, storage) = self.string_storage(cell)?;
                let stored = storage.len().min(layout.size as usize - 1);
                buffer[0] = length as u8;
                buffer[1..=stored].copy_from_slice(&storage[..stored]);
                buffer[stored + 1..].fill(0);
                return Ok(());
            }
            _ => return Err(self.has_no_bytes(layout)),
        };
        buffer[..8].copy_from_slice(&bits.to_le_bytes());
        Ok(())
    }

    /// The cell for some bytes. It never collects.
    pub(super) fn decode(&mut self, layout: &Layout, bytes: &[u8]) -> ExecResult<u64> {
        let (Shape::ShortString, [length, characters @ ..]) = (&layout.shape, bytes) else {
            return self.decode_number(layout, bytes);
        };
        let string = self.zeroed_string((*length).into(), characters.len() as u64)?;
        self.bytes_mut(string, 0..characters.len())?.copy_from_slice(characters);
        Ok(string)
    }

    pub(super) fn decode_number(&self, layout: &Layout, bytes: &[u8]) -> ExecResult<u64> {
        let bits = bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
        match layout.shape {
            Shape::Integer { is_signed: true } => {
                let unused = 64 - 8 * bytes.len();
                Ok(((bits << unused) as i64 >> unused) as u64)
            }
            Shape::Real if layout.size == 4 => Ok(double_bits(bits as u32)),
            Shape::Integer { .. } | Shape::Pointer | Shape::Real if bits != UNSET => Ok(bits),
            Shape::Opaque => Err(self.has_no_bytes(layout)),
            _ => Err(ExecError::InvalidValue),
        }
    }
}

/// How many more bits the fraction of a `double` has than that of a `single`.
const EXTRA_BITS: u32 = f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS;
const SINGLE_FRACTION: u32 = (1 << (f32::MANTISSA_DIGITS - 1)) - 1;

/// Unlike a conversion, this and the next keep every bit of a NaN. A `single` may be one while it is
/// written byte by byte.
fn double_bits(single: u32) -> u64 {
    let value = f32::from_bits(single);
    if !value.is_nan() {
        return f64::from(value).to_bits();
    }
    let fraction = u64::from(single & SINGLE_FRACTION) << EXTRA_BITS;
    u64::from(single >> 31) << 63 | f64::INFINITY.to_bits() | fraction
}

fn single_bits(double: u64) -> u32 {
    let value = f64::from_bits(double);
    if !value.is_nan() {
        return (value as f32).to_bits();
    }
    let fraction = (double >> EXTRA_BITS) as u32 & SINGLE_FRACTION;
    ((double >> 63) as u32) << 31 | f32::INFINITY.to_bits() | fraction
}
