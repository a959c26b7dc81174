//! Regions: the whole variables, objects, arrays, strings and blocks that interior pointers point
//! into.
//!
//! A region is a small chunk that says where its contents are, what their type is, and how to tell
//! whether they are still there. It is made when a pointer first needs it, and there is only one for
//! the same contents.

use std::sync::Arc;

use blockscope_ir::{DeclarationKind, Mode, Type};

use super::layout::Layout;
use super::{BIAS, is_interior, unpack};
use crate::bytecode::cell::{Address, HEAP, STATICS, UNSET, high, low, pair};
use crate::bytecode::{Instruction, Note, Pc, Storage};
use crate::machine::Machine;
use crate::machine::event::{Event, ExecError, ExecResult, FaultKind};
use crate::machine::frames::RawFrame;
use crate::machine::heap::ChunkKind;
use crate::machine::objects::{is_pointer, object_address};

/// The high half of a region's first cell. It tells a region from what a wrong pointer leads to.
const MAGIC: u32 = 0x1E61_0A5B;
pub(super) const REGION_CELLS: u64 = 7;
/// Added to the index of a string constant, so that it is not the address of any cell.
const CONSTANTS: Address = 1 << 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RegionKind {
    Variable,
    Object,
    /// The elements of a dynamic array, or of the copy of an open one.
    Array,
    /// The characters of a long string, and a zero.
    String,
    /// What `GetMem` made. The region's chunk is an object.
    Block,
}

#[derive(Clone)]
pub(super) struct Region {
    pub(super) chunk: Address,
    pub(super) kind: RegionKind,
    /// The address of the first cell or of a descriptor, or a string. It is 0 for a block that has
    /// no cells yet.
    pub(super) base: u64,
    /// The contents are a row of such values.
    pub(super) element: Arc<Layout>,
    /// The size of a block, in bytes.
    pub(super) size: u64,
    /// The pointer of an object or a block, or what the lock of a variable's frame must hold.
    pub(super) key: u64,
    /// The scope and the address of a variable's frame, or 0 if it lasts as long as the run.
    pub(super) frame: u64,
    /// For a block: a chunk with the bytes that were written between the fields, or 0.
    pub(super) padding: Address,
    /// Where an address in it was first taken.
    pub(super) made_at: Pc,
}

/// The present place and size of a region's contents.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub(super) first: Address,
    /// In bytes.
    pub(super) size: u64,
}

impl Region {
    /// The number of elements. The last one of a block may be incomplete.
    pub(super) fn count(&self, extent: Extent) -> u64 {
        extent.size.div_ceil(self.element.size.max(1))
    }
}

impl Machine {
    /// The region that an interior pointer points into, and the offset. The contents may have gone.
    pub(super) fn region_of(&self, pointer: u64) -> Option<(Region, i64)> {
        let (chunk, offset) = is_interior(pointer).then(|| unpack(pointer))?;
        Some((self.region_in(chunk)?, offset as i64 - BIAS))
    }

    pub(super) fn region_in(&self, chunk: Address) -> Option<Region> {
        use RegionKind::*;
        let cells = self.memory.range(chunk, REGION_CELLS).ok()?;
        let &[head, base, element, size, key, frame, padding] = cells else { return None };
        (high(head) == MAGIC).then_some(())?;
        let kind = *[Variable, Object, Array, String, Block].get(low(head) as usize)?;
        let (made_at, element) = (high(element), self.layouts.with_id(low(element).into())?);
        Some(Region { chunk, kind, base, element, size, key, frame, padding, made_at })
    }

    pub(super) fn store_region(&mut self, region: &Region) -> ExecResult {
        let Region { base, size, key, frame, padding, .. } = *region;
        let (head, element) =
            (pair(MAGIC, region.kind as u32), pair(region.made_at, region.element.id as u32));
        let cells = self.memory.range_mut(region.chunk, REGION_CELLS)?;
        cells.copy_from_slice(&[head, base, element, size, key, frame, padding]);
        Ok(())
    }

    pub(super) fn extent(&self, region: &Region) -> ExecResult<Extent> {
        let (first, size) = match region.kind {
            RegionKind::Variable | RegionKind::Object => (region.base, region.element.size),
            RegionKind::Block => (region.base, region.size),
            RegionKind::String => (0, self.string(region.base)?.len() as u64 + 1),
            RegionKind::Array => {
                let array = self.array(region.base)?;
                (array.elements, array.length().saturating_mul(region.element.size))
            }
        };
        Ok(Extent { first, size })
    }

    /// Whether a region is that of a variable whose frame has gone.
    pub(super) fn has_lost_frame(&self, region: &Region) -> bool {
        if region.frame == 0 {
            return false;
        }
        let frame = self.live_frames().find(|it| it.address <= low(region.frame));
        !frame.is_some_and(|it| {
            pair(it.scope.0, it.address) == region.frame
                && self
                    .lock_of(it)
                    .is_none_or(|lock| self.memory.get(lock).ok() == Some(region.key))
        })
    }

    fn lock_of(&self, frame: RawFrame) -> Option<Address> {
        Some(u64::from(frame.address) + u64::from(self.bytecode.scope(frame.scope).lock?))
    }

    /// The region and the offset of a pointer that is not nil, dangling or a mere number.
    pub(super) fn live_region(&self, pointer: u64) -> ExecResult<(Region, i64)> {
        if is_pointer(pointer) {
            self.object(pointer, "is used")?;
        }
        let Some((region, offset)) = self.region_of(pointer) else {
            return self.not_an_address(pointer);
        };
        if let RegionKind::Object | RegionKind::Block = region.kind {
            self.object(region.key, "is used")?;
        } else if self.has_lost_frame(&region) {
            let message = format!(
                "dangling pointer in {}: it points to a variable of {}, which has ended",
                self.quoted_source(),
                self.routine_of(&region)
            );
            let mut fault = self.fault(FaultKind::Error, message);
            let taken = self.bytecode.location(region.made_at);
            fault.related.extend(taken.map(|it| (it, "the variable's address was taken here")));
            return Err(Event::Fault(fault).into());
        }
        Ok((region, offset))
    }

    /// The routine that a variable belongs to, for a message.
    pub(super) fn routine_of(&self, region: &Region) -> String {
        let (program, scope) = (&self.bytecode.program, high(region.frame) as usize);
        let block = self.bytecode.scopes.get(scope).map(|it| it.block);
        match block.filter(|it| program.contains(it.body)) {
            Some(block) => format!("a call of `{}`", program.block(block).name),
            None => "a watch".to_owned(),
        }
    }

    /// The type that a live object was made with.
    pub(super) fn type_of_object(&self, pointer: u64) -> Option<&Type> {
        let address = object_address(pointer);
        let header = is_pointer(pointer).then(|| self.memory.header(address))??;
        (header.kind == ChunkKind::Object && header.lock == high(pointer)).then_some(())?;
        if let Instruction::Class { .. } = self.bytecode.code.get(header.made_by() as usize)? {
            let class = self.bytecode.class(self.memory.get(address).ok()?)?;
            return Some(&self.bytecode.program.declaration(class.declaration).ty);
        }
        match self.bytecode.notes.get(&header.made_by()) {
            Some(Note::Pointee(ty)) => Some(ty),
            _ => None,
        }
    }

    pub(super) fn known_region(&self, base: Address) -> Option<Region> {
        let region = self.region_in(*self.memory.allocator.regions.get(&base)?)?;
        (!self.has_lost_frame(&region)).then_some(region)
    }

    pub(super) fn region(&self, kind: RegionKind, base: u64, element: Arc<Layout>) -> Region {
        let made_at = self.users_pc();
        Region { chunk: 0, kind, base, element, size: 0, key: 0, frame: 0, padding: 0, made_at }
    }

    /// Allocates a region, unless there is one for the same contents.
    fn intern(&mut self, mut region: Region, frame: Option<RawFrame>) -> ExecResult<Region> {
        let is_constant = region.kind == RegionKind::String && region.base < HEAP;
        let base = if is_constant { CONSTANTS + region.base } else { region.base };
        if let Some(known) = self.known_region(base).filter(|it| it.kind == region.kind) {
            return Ok(known);
        }
        region.chunk = self.memory.allocate(ChunkKind::Cells, REGION_CELLS, 0)?;
        if let Some(frame) = frame {
            region.frame = pair(frame.scope.0, frame.address);
            // The lock is the address of the frame's first region, which the keys keep in use.
            if let Some(lock) = self.lock_of(frame) {
                if let 0 | UNSET = self.memory.get(lock)? {
                    self.memory.set(lock, region.chunk)?;
                }
                region.key = self.memory.get(lock)?;
            }
        }
        self.store_region(&region)?;
        self.list_region(base, region.chunk);
        Ok(region)
    }

    pub(super) fn list_region(&mut self, base: Address, chunk: Address) {
        Arc::make_mut(&mut self.memory.allocator.regions).insert(base, chunk);
    }

    pub(super) fn region_of_string(&mut self, string: u64) -> ExecResult<Region> {
        self.intern(self.region(RegionKind::String, string, self.layouts.of(&Type::Char)), None)
    }

    pub(super) fn region_of_object(
        &mut self,
        base: Address,
        key: u64,
        layout: Arc<Layout>,
    ) -> ExecResult<Region> {
        self.intern(Region { key, ..self.region(RegionKind::Object, base, layout) }, None)
    }

    /// The region that has the place at an address.
    pub(super) fn region_around(
        &mut self,
        address: Address,
        place: &Arc<Layout>,
    ) -> ExecResult<Region> {
        let nearest = self.memory.allocator.regions.range(..=address).next_back();
        if let Some(region) = nearest.and_then(|(&base, _)| self.known_region(base))
            && region.kind != RegionKind::String
            && let extent = self.extent(&region)?
            && address.wrapping_sub(extent.first) < region.count(extent) * region.element.cells
        {
            return Ok(region);
        }
        match self.memory.chunk_around(address) {
            Some((base, header)) if header.kind == ChunkKind::Object => {
                let key = pair(header.lock, low(base));
                let ty = self.type_of_object(key).ok_or(ExecError::InvalidValue)?;
                return self.region_of_object(base, key, self.layouts.of(ty));
            }
            Some((_, header)) if header.kind == ChunkKind::Disposed => {
                return Err(ExecError::InvalidValue);
            }
            Some((base, header)) if header.lock != 0 => {
                let element = self.layouts.of(&self.bytecode.types[header.lock as usize - 1]);
                return self.intern(self.region(RegionKind::Array, base, element), None);
            }
            _ => {}
        }
        // Only what takes no cells, or belongs to a watch, is in no variable.
        let alone = || (self.region(RegionKind::Variable, address, place.clone()), None);
        let (region, frame) = self.variable_around(address).unwrap_or_else(alone);
        self.intern(region, frame)
    }

    /// The region for the variable that has an address, and its frame unless that always lasts.
    fn variable_around(&self, address: Address) -> Option<(Region, Option<RawFrame>)> {
        let (program, variables) = (&self.bytecode.program, &self.bytecode.variables);
        let containing = |base: Address, ty: &Type| {
            if let Type::Descriptor(descriptor) = ty {
                let base = self.memory.get(base).ok()?;
                let array = self.array(base).ok()?;
                return (address.wrapping_sub(array.elements) < array.length() * array.stride)
                    .then(|| {
                        self.region(RegionKind::Array, base, self.layouts.of(&descriptor.element))
                    });
            }
            (address.wrapping_sub(base) < ty.cells())
                .then(|| self.region(RegionKind::Variable, base, self.layouts.of(ty)))
        };
        if address.wrapping_sub(STATICS) < self.bytecode.statics_size {
            return variables.iter().find_map(|(&id, variable)| match variable.storage {
                Storage::Fixed(base) if program.contains(id.body) => {
                    Some((containing(base, &program.declaration(id).ty)?, None))
                }
                _ => None,
            });
        }
        let frames = self.live_frames().skip_while(|it| u64::from(it.address) > address);
        frames.filter(|it| program.contains(it.block.body)).find_map(|frame| {
            let region = program.block(frame.block).declarations.iter().find_map(|&id| {
                let declaration = program.declaration(id);
                if let DeclarationKind::Alias | DeclarationKind::Parameter(Mode::Reference) =
                    declaration.kind
                {
                    return None;
                }
                containing(self.storage(frame.address, id)?.address, &declaration.ty)
            })?;
            Some((region, (frame.block != program.entry).then_some(frame)))
        })
    }
}
