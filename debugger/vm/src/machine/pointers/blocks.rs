//! The blocks of memory that `GetMem` makes.
//!
//! A block has a size in bytes. It gets its cells when it is first used, as a row of values of the
//! type that it is used as.

use std::sync::Arc;

use blockscope_ir::Type;

use super::layout::{Layout, Located};
use super::regions::{REGION_CELLS, Region, RegionKind};
use super::{MAX_OFFSET, interior};
use crate::bytecode::cell::Address;
use crate::machine::Machine;
use crate::machine::event::{ExecError, ExecResult, error};
use crate::machine::heap::ChunkKind;
use crate::machine::objects::object_address;

impl Machine {
    /// `ty` is the type of the new pointer.
    pub(super) fn reallocate(&mut self, old: u64, size: i64, ty: &Type) -> ExecResult<u64> {
        match size {
            ..0 => return error(format!("a block of memory cannot have {size} bytes")),
            0..=MAX_OFFSET => {}
            _ => return Err(ExecError::OutOfMemory { cells: size as u64 / 8 }),
        }
        self.collect_if_needed(size as u64);
        let (old, mut kept) = (self.make_interior(old)?, 0);
        let mut element = match ty {
            Type::Pointer(it) => self.bytecode.program.pointee(it).map(|it| self.layouts.of(it)),
            _ => None,
        };
        if old != 0 {
            let (region, _) = self.live_region(old)?;
            self.whole_object(old)?;
            if region.base != 0 {
                kept = self.extent(&region)?.size.min(size as u64);
                element = Some(region.element);
            }
        }
        let key = self.allocate_object(REGION_CELLS)?;
        let mut block = self.region(RegionKind::Block, 0, self.layouts.of(&Type::Char));
        (block.chunk, block.key, block.size) = (object_address(key), key, size as u64);
        self.store_region(&block)?;
        if let Some(element) = element {
            self.give_cells(&mut block, &element)?;
        }
        let new = interior(block.chunk, 0)?;
        self.move_bytes(old, new, kept)?;
        if old != 0 {
            self.dispose(old)?;
        }
        Ok(new)
    }

    /// If a region is a block without cells, gives it those for values of some layout.
    pub(super) fn give_cells(&mut self, block: &mut Region, layout: &Arc<Layout>) -> ExecResult {
        let element = layout.innermost();
        if block.kind != RegionKind::Block || block.base != 0 || element.size == 0 {
            return Ok(());
        }
        // A record may end in a huge array, of which the block has room for a little.
        let whole = block.size / element.size;
        let mut cells = whole * element.cells;
        let (last, rest) = (Located::whole(element).step(whole), whole * element.size..block.size);
        last.for_each_leaf(1, &rest, &mut |leaf| {
            cells = cells.max(leaf.cell + leaf.layout.cells);
            Ok(())
        })?;
        block.base = self.memory.allocate(ChunkKind::Cells, cells.max(1), 0)?;
        block.element = element.clone();
        self.list_region(block.base, block.chunk);
        self.store_region(block)
    }

    /// The pointer of the object or the block that a pointer points to the start of.
    pub(in crate::machine) fn whole_object(&self, pointer: u64) -> ExecResult<u64> {
        let Some((region, offset)) = self.region_of(pointer) else { return Ok(pointer) };
        let problem = match (region.kind, offset) {
            (RegionKind::Object | RegionKind::Block, 0) => return Ok(region.key),
            (RegionKind::Object | RegionKind::Block, _) => "does not point to the start of",
            _ => "points to a variable, and not to",
        };
        error(format!(
            "{} cannot be freed: it {problem} what `new` or `GetMem` made",
            self.quoted_source()
        ))
    }

    /// The size in bytes, if the object at an address is a block.
    pub(in crate::machine) fn block_size(&self, object: Address) -> Option<u64> {
        self.region_in(object).filter(|it| it.kind == RegionKind::Block).map(|it| it.size)
    }
}
