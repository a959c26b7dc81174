//! Decoding variables and cells for the debugger. Nothing here changes the machine.

use blockscope_ir::{BlockId, DeclId, Location};

use super::Machine;
pub(crate) use super::arrays::{Array, Dimension};
use super::frames::RawFrame;
use super::heap::ChunkKind;
use super::objects;
use crate::bytecode::cell::{
    Address, ArgKind, ByNameArg, CHUNK_HEADER, HEAP, Tag, UNSET, closure, high, low, pair,
};
use crate::bytecode::{Capture, Storage, VariableInfo};

/// The address of a variable in one activation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ResolvedStorage {
    /// For a reference or an alias, the address of what it stands for.
    pub(crate) address: Address,
    /// Whether the cells hold a [`ByNameArg`], which [`Machine::by_name_arg`] decodes. An array, a
    /// procedure or a switch is a plain value even when it is called by name.
    pub(crate) by_name: bool,
}

/// A parameter called by name, or a value of type `Any`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DecodedArg {
    /// The text of the actual, and the block in which it was written.
    pub(crate) actual: Option<(Location, BlockId)>,
    pub(crate) tag: Tag,
    pub(crate) source: ArgSource,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ArgSource {
    /// The address of a cell that holds the value.
    Value(Address),
    Variable(Address),
    Thunk {
        frame: u32,
    },
    /// A closure captured the parameter, and its call has returned.
    Expired,
}

/// A procedure, a switch or a label.
#[derive(Clone, Debug)]
pub(crate) struct Closure {
    pub(crate) declaration: DeclId,
    /// The address of its environment, if it has one. With captures it may be stale: see
    /// [`Machine::static_link`].
    pub(crate) frame: Option<u32>,
    pub(crate) captures: Vec<Captured>,
}

/// One decoded capture of a closure.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Captured {
    /// The low half of the identity is the address that the frame has or had.
    Frame { block: BlockId, identity: u64 },
    /// It belongs to the captured frame of its block.
    Variable { declaration: DeclId, storage: ResolvedStorage },
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Pointer {
    Nil,
    Live(HeapObject),
    Dangling {
        disposed_at: Option<Location>,
    },
    /// Not a pointer: the cell is uninitialised, or holds other bits.
    Invalid,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct HeapObject {
    pub(crate) pointer: u64,
    pub(crate) address: Address,
    pub(crate) cells: u64,
    /// Which object of the run it is, counted from 1.
    pub(crate) serial: u32,
}

impl Machine {
    pub(crate) fn cell(&self, address: Address) -> Option<u64> {
        // A reference to a character may have outlasted the position.
        self.read(address).ok().or_else(|| self.referenced_character(address).map(|_| UNSET))
    }

    /// Whether a cell is known to be uninitialised.
    pub(crate) fn is_unset(&self, cell: u64) -> bool {
        cell == UNSET && self.bytecode.tracks_unset()
    }

    /// The address of a variable, given the address of its block's frame. `None` for an unbound
    /// alias.
    pub(crate) fn storage(&self, frame: u32, declaration: DeclId) -> Option<ResolvedStorage> {
        self.storage_of(frame, *self.bytecode.variables.get(&declaration)?)
    }

    pub(super) fn storage_of(&self, frame: u32, variable: VariableInfo) -> Option<ResolvedStorage> {
        let at = |slot| u64::from(frame) + u64::from(slot);
        let address = match variable.storage {
            Storage::Frame(slot) => at(slot),
            Storage::Fixed(address) => address,
            Storage::Indirect { slot, offset } => {
                self.cell(at(slot)).filter(|&base| base != 0)?.checked_add(offset.into())?
            }
        };
        self.cell(address).map(|_| ResolvedStorage { address, by_name: variable.by_name })
    }

    /// Decodes the two cells at an address.
    pub(crate) fn by_name_arg(&self, address: Address) -> Option<DecodedArg> {
        let name = ByNameArg { head: self.cell(address)?, payload: self.cell(address + 1)? };
        let actual = name
            .actual()
            .filter(|_| name.head != UNSET)
            .and_then(|it| self.bytecode.actuals.get(it));
        let block_of = |scope| self.bytecode.scope(scope).block;
        let source = match name.kind() {
            ArgKind::Value => ArgSource::Value(address + 1),
            ArgKind::Variable => ArgSource::Variable(name.payload),
            ArgKind::Thunk | ArgKind::PlaceThunk => ArgSource::Thunk { frame: low(name.payload) },
            ArgKind::Expired => ArgSource::Expired,
        };
        let actual = actual.and_then(|it| Some((self.bytecode.locate(*it)?, block_of(it.scope))));
        Some(DecodedArg { actual, tag: name.tag(), source })
    }

    /// Decodes a cell with one of the tags for a procedure, a switch or a label.
    pub(crate) fn closure(&self, cell: u64, tag: Tag) -> Option<Closure> {
        let (index, bytecode) = (closure::index(cell), &self.bytecode);
        let declaration = match tag {
            Tag::Label | Tag::NumberedLabel => bytecode.labels.get(index)?.declaration,
            _ => bytecode.routines.get(index)?.declaration,
        };
        let mut closure = Closure {
            declaration,
            frame: Some(low(cell)).filter(|&it| it != 0),
            captures: Vec::new(),
        };
        if tag == Tag::Routine {
            let scope = bytecode
                .scope(bytecode.debug_locs.get(bytecode.routines[index].entry as usize)?.scope);
            closure.captures = self.decode_captures(&scope.captures, HEAP + u64::from(low(cell)));
            if let Some(&Captured::Frame { identity, .. }) = closure.captures.first() {
                closure.frame = Some(low(identity));
            }
        }
        Some(closure)
    }

    /// The captures of the closure through which a frame was called. Usually there are none.
    pub(crate) fn captures(&self, frame: RawFrame) -> Vec<Captured> {
        let scope = self.bytecode.scope(frame.scope);
        self.decode_captures(
            &scope.captures,
            u64::from(frame.address) + u64::from(scope.first_capture),
        )
    }

    fn decode_captures(&self, captures: &[Capture], first: Address) -> Vec<Captured> {
        let decode = |(&capture, address)| {
            let cell = self.cell(address)?;
            Some(match capture {
                Capture::Frame(block) => Captured::Frame { block, identity: cell },
                Capture::Variable(declaration) => {
                    let by_name = self.bytecode.variables.get(&declaration)?.by_name;
                    Captured::Variable {
                        declaration,
                        storage: ResolvedStorage { address: cell, by_name },
                    }
                }
            })
        };
        captures.iter().zip(first..).filter_map(decode).collect()
    }

    /// Whether a live frame has this identity, and is not a later frame at the same address.
    pub(crate) fn has_identity(&self, frame: RawFrame, identity: u64) -> bool {
        let slot = self.bytecode.scope(frame.scope).identity;
        slot.and_then(|slot| self.cell(u64::from(frame.address) + u64::from(slot)))
            == Some(identity)
    }

    /// Decodes a descriptor or dynamic array. Its tag says what the elements really are.
    pub(crate) fn array_in(&self, cell: u64) -> Option<Array> {
        self.array(cell).ok()
    }

    pub(crate) fn string_in(&self, cell: u64) -> Option<&[u8]> {
        self.string(cell).ok()
    }

    pub(crate) fn pointer(&self, cell: u64) -> Pointer {
        let address = objects::object_address(cell);
        let location = |pc| self.bytecode.location(pc);
        match self.memory.header(address).filter(|_| objects::is_pointer(cell)) {
            _ if cell == 0 => Pointer::Nil,
            Some(header) if header.kind == ChunkKind::Object && header.lock == high(cell) => {
                Pointer::Live(self.describe_object(address, header))
            }
            Some(header) if header.kind == ChunkKind::Disposed => {
                Pointer::Dangling { disposed_at: location(header.disposed_at) }
            }
            _ => Pointer::Invalid,
        }
    }

    /// The objects that have been made and not disposed of, in the order of their addresses.
    pub(crate) fn objects(&self) -> impl Iterator<Item = HeapObject> {
        let objects = self.memory.chunks().filter(|(_, header)| header.kind == ChunkKind::Object);
        objects.map(|(start, header)| {
            self.describe_object(HEAP + (start + CHUNK_HEADER) as u64, header)
        })
    }

    fn describe_object(&self, address: Address, header: super::heap::ChunkHeader) -> HeapObject {
        let pointer = pair(header.lock, low(address));
        let block = self.block_size(address).and_then(|_| self.contents_of_object(pointer));
        let (address, cells) =
            block.map_or((address, header.size.into()), |it| (it.0, it.1.cells()));
        HeapObject { pointer, address, cells, serial: objects::serial(header.lock) }
    }
}
