//! Following an interior pointer.
//!
//! Usually that gives the address of real cells. But the bytes there may belong to another type, or
//! an array type may be larger than the memory that there is. It then gives a *proxy* address: that
//! of a chunk with the pointer and the type, plus an offset in cells. No cell has such an address,
//! so every access through it comes here, and is checked and converted.

use std::sync::Arc;

use blockscope_ir::Type;

use super::bytes::Slice;
use super::layout::{Layout, Located};
use super::regions::RegionKind;
use super::{PROXY_MARK, is_proxy, pack, unpack};
use crate::bytecode::cell::{Address, high, low, pair};
use crate::bytecode::{Instruction, Note, Slot};
use crate::machine::Machine;
use crate::machine::event::{ExecError, ExecResult, error};
use crate::machine::heap::ChunkKind;

/// The high half of the first cell of a proxy's chunk.
const MAGIC: u32 = 0x1E61_0A5C;

impl Machine {
    /// Executes a `Deref` of an interior pointer.
    pub(in crate::machine) fn follow_pointer(&mut self, pointer: u64) -> ExecResult<Address> {
        self.collect_if_needed(0);
        let (wanted, is_overlay) = match self.bytecode.notes.get(&self.registers.pc) {
            Some(Note::Pointee(ty)) => (self.layouts.of(ty), false),
            Some(Note::Overlay(ty)) => (self.layouts.of(ty), true),
            _ => unreachable!("every `Deref` has a note of its type"),
        };
        let (mut region, offset) = self.live_region(pointer)?;
        self.give_cells(&mut region, &wanted)?;
        let room = self.extent(&region)?.size.saturating_sub(offset as u64);
        let slice = self.slice_of(
            region,
            offset,
            wanted.size.min(if room == 0 || offset < 0 { wanted.innermost().size } else { room }),
        )?;
        let element = wanted.innermost();
        if let Some(address) = slice.cells_of(element).filter(|_| wanted.size <= room) {
            return Ok(address);
        }
        if matches!(&wanted.ty, Type::Record(it) if it.class.is_some())
            && let Some(cell) = slice.find(|it, _| {
                let is_here = it.offset == slice.bytes.start && it.layout.size <= room;
                (is_here && self.can_stand_for(&it.layout.ty, &wanted.ty)).then_some(it.cell)
            })
        {
            return Ok(slice.extent.first + cell);
        }
        if !is_overlay && wanted.size > 0 {
            self.check_type(&slice, element)?;
        }
        let chunk = self.memory.allocate(ChunkKind::Cells, 2, 0)?;
        self.memory.range_mut(chunk, 2)?.copy_from_slice(&[pair(MAGIC, wanted.id as u32), pointer]);
        Ok(pack(PROXY_MARK, chunk, 0))
    }

    /// Anything can be used as bytes, and bytes as anything. Other types must match.
    fn check_type(&self, slice: &Slice, wanted: &Layout) -> ExecResult {
        let (region, mut found) = (&slice.region, None);
        let is_raw = region.kind == RegionKind::String
            || region.kind == RegionKind::Block && region.element.has_bytes
            || wanted.is_byte();
        let matching = slice.find(|it, count| {
            let starts_here = it.offset == slice.bytes.start;
            if found.is_none_or(|(_, is_exact): (_, bool)| !is_exact) {
                found = Some((it.layout, starts_here));
            }
            let is_like = it.layout.is_same(wanted)
                || it.layout.ty.is_ordinal()
                    && wanted.ty.is_ordinal()
                    && it.layout.size == wanted.size;
            (starts_here && is_like || it.layout.is_byte() && count > 1).then_some(())
        });
        if is_raw || matching.is_some() {
            return Ok(());
        }
        let (found, is_exact) = found.unwrap_or((&region.element, false));
        error(format!(
            "the pointer in {} points {} a value of type `{}`, but is followed as `{}`",
            self.quoted_source(),
            if is_exact { "to" } else { "into" },
            found.ty,
            wanted.ty
        ))
    }

    /// A proxy's pointer and type, and the offset in cells that an address adds to it.
    fn proxy(&self, address: Address) -> ExecResult<(u64, Arc<Layout>, u64)> {
        let (chunk, cell) = unpack(address);
        match *self.memory.range(chunk, 2)? {
            [head, pointer] if is_proxy(address) && high(head) == MAGIC => {
                let layout = self.layouts.with_id(low(head).into());
                Ok((pointer, layout.ok_or(ExecError::InvalidValue)?, cell))
            }
            _ => Err(ExecError::InvalidValue),
        }
    }

    pub(super) fn pointer_behind_proxy(&mut self, at: Address, place: &Layout) -> ExecResult<u64> {
        let (pointer, layout, cell) = self.proxy(at)?;
        self.offset_pointer(pointer, layout.offset_of_cell(cell, place) as i64)
    }

    /// The bytes that one cell at a proxy address stands for, and its layout.
    fn behind_proxy(&self, address: Address) -> ExecResult<(Slice, Arc<Layout>)> {
        let (pointer, layout, cell) = self.proxy(address)?;
        let leaf = Located::whole(&layout).find_by_cell(cell, &Layout::is_leaf);
        let leaf = leaf.ok_or(ExecError::InvalidValue)?;
        let (region, offset) = self.live_region(pointer)?;
        let slice = self.slice_of(region, offset + leaf.offset as i64, leaf.layout.size)?;
        // The offsets in a record with variants are not Free Pascal's.
        if !layout.has_bytes && leaf.layout.size > 0 && slice.cells_of(leaf.layout).is_none() {
            return error(format!(
                "{} uses memory of another type as `{}`, whose bytes differ from Free Pascal's",
                self.quoted_source(),
                layout.innermost().ty
            ));
        }
        Ok((slice, leaf.layout.clone()))
    }

    /// Reads any cell but a short string that has to be made from bytes.
    pub(in crate::machine) fn peek_by_proxy(&self, address: Address) -> ExecResult<u64> {
        let (slice, leaf) = self.behind_proxy(address)?;
        match slice.cells_of(&leaf) {
            Some(address) => self.memory.get(address),
            None => self.decode_number(&leaf, &self.read_bytes(&slice)?),
        }
    }

    /// Reads a cell at a real or a proxy address.
    fn read_by_proxy(&mut self, address: Address) -> ExecResult<u64> {
        self.read(address).or_else(|_| {
            let (slice, leaf) = self.behind_proxy(address)?;
            self.decode(&leaf, &self.read_bytes(&slice)?)
        })
    }

    pub(in crate::machine) fn write_by_proxy(&mut self, at: Address, value: u64) -> ExecResult {
        let (slice, leaf) = self.behind_proxy(at)?;
        if let Some(address) = slice.cells_of(&leaf) {
            if leaf.has_handles {
                self.memory.retain(value)?;
            }
            return self.memory.set(address, value);
        }
        let mut buffer = [0; 256];
        self.encode(&leaf, value, &mut buffer)?;
        self.write_bytes(slice, &buffer[..leaf.size as usize])
    }

    fn read_cells(&mut self, source: Address, count: u64) -> ExecResult<Vec<u64>> {
        (source..source + count).map(|it| self.read_by_proxy(it)).collect()
    }

    fn write_cells(&mut self, target: Address, cells: Vec<u64>) -> ExecResult {
        (target..).zip(cells).try_for_each(|(address, cell)| self.write(address, cell))
    }

    fn copy_by_proxy(&mut self, target: Address, source: Address, count: u64) -> ExecResult {
        self.read_cells(source, count).and_then(|cells| self.write_cells(target, cells))
    }

    /// Executes an instruction that found no cells at an address, in case that is a proxy address.
    #[cold]
    pub(in crate::machine) fn execute_by_proxy(&mut self, instruction: Instruction) -> ExecResult {
        use Instruction::*;
        let has_proxy = |slot| is_proxy(self.get(slot));
        let element = |base, index, low: i32| {
            self.get(base).wrapping_add(self.get(index)).wrapping_add_signed(-i64::from(low))
        };
        let slot = |slot: Slot| Address::from(self.address_of(slot));
        match instruction {
            Load { to, address, offset } if has_proxy(address) => {
                self.copy_by_proxy(slot(to), self.get(address) + u64::from(offset), 1)
            }
            LoadElement { to, base, index, low, .. } if has_proxy(base) => {
                self.copy_by_proxy(slot(to), element(base, index, low), 1)
            }
            StoreElement { from, base, index, low, .. } if has_proxy(base) => {
                self.write_by_proxy(element(base, index, low), self.get(from))
            }
            LoadMany { to, address, count } if has_proxy(address) => {
                self.copy_by_proxy(slot(to), self.get(address), count.into())
            }
            StoreMany { from, address, count } if has_proxy(address) => {
                self.copy_by_proxy(self.get(address), slot(from), count.into())
            }
            Copy { target, source, count } if has_proxy(target) || has_proxy(source) => {
                self.copy_by_proxy(self.get(target), self.get(source), count)
            }
            Fill { address, zero, count } if has_proxy(address) => {
                let first = self.get(address);
                let value = if zero { 0 } else { self.bytecode.initial_cell() };
                (first..first + count).try_for_each(|it| self.write_by_proxy(it, value))
            }
            IsSet { to, address, .. } if has_proxy(address) => {
                self.set(to, 1);
                Ok(())
            }
            // Writing by proxy has retained them.
            RetainAt { address, .. } | RetainAll { address, .. } if has_proxy(address) => Ok(()),
            Pack { to, address, count } if has_proxy(address) => {
                let cells = self.read_cells(self.get(address), count.into())?;
                let string = self.new_string(&Vec::from_iter(cells.iter().map(|&it| it as u8)))?;
                self.set(to, string);
                Ok(())
            }
            Unpack { address, string, count } if has_proxy(address) => {
                let mut cells =
                    Vec::from_iter(self.string(self.get(string))?.iter().map(|&it| it.into()));
                cells.resize(count as usize, 0);
                self.write_cells(self.get(address), cells)
            }
            StoreChar { variable, .. }
            | CharAddress { variable, .. }
            | ResizeArray { variable, .. }
            | EditString { to: variable, is_update: true, .. }
            | SpliceArray { to: variable, is_update: true, .. }
                if has_proxy(variable) =>
            {
                self.update_by_proxy(instruction, variable)
            }
            _ => Err(ExecError::InvalidValue),
        }
    }

    /// Executes an instruction that changes the string or the dynamic array at the proxy address in
    /// a slot. It gets a real cell instead, which for a string made of bytes is a copy.
    fn update_by_proxy(&mut self, instruction: Instruction, variable: Slot) -> ExecResult {
        let proxy = self.get(variable);
        let (slice, leaf) = self.behind_proxy(proxy)?;
        let (real, is_copy) = match slice.cells_of(&leaf) {
            Some(address) => (address, false),
            None if matches!(instruction, Instruction::CharAddress { .. }) => {
                return Err(ExecError::InvalidValue);
            }
            None => {
                let value = self.read_by_proxy(proxy)?;
                let copy = self.memory.allocate(ChunkKind::Cells, 2, value)?;
                // The slot is the only root of the proxy, so the copy holds it meanwhile.
                self.memory.set(copy + 1, proxy)?;
                (copy, true)
            }
        };
        self.set(variable, real);
        let outcome = self.execute_slowly(instruction);
        if self.get(variable) == real {
            self.set(variable, proxy);
        }
        outcome?;
        if is_copy { self.write_by_proxy(proxy, self.memory.get(real)?) } else { Ok(()) }
    }
}
