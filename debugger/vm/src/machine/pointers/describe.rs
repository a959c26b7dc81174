//! What a pointer that is not an object's points to, for the debugger.

use blockscope_ir::Type;

use super::layout::Shape;
use super::regions::RegionKind;
use crate::bytecode::cell::Address;
use crate::machine::Machine;

/// The most characters that are read of a string that ends in a zero.
const MAX_CHARACTERS: u64 = 1000;

/// What an interior pointer points to.
pub(crate) struct Target {
    /// The pointer of the object or the block that it lies in.
    pub(crate) object: Option<u64>,
    /// In bytes, from the start of the whole variable, object, string or block.
    pub(crate) offset: i64,
    /// The routine that the variable belonged to, if its frame has gone.
    pub(crate) ended: Option<String>,
    /// The address and the type of the value that starts there, if one does.
    pub(crate) value: Option<(Address, Type)>,
    /// The characters up to a zero or to the end, if it points to characters.
    pub(crate) text: Option<Vec<u8>>,
}

impl Machine {
    /// `pointee` is the type that the pointer is declared to point to.
    pub(crate) fn target(&self, pointer: u64, pointee: Option<&Type>) -> Option<Target> {
        let (region, offset) = self.region_of(pointer)?;
        let is_object = matches!(region.kind, RegionKind::Object | RegionKind::Block);
        let mut target = Target {
            object: is_object.then_some(region.key),
            offset,
            ended: self.has_lost_frame(&region).then(|| self.routine_of(&region)),
            value: None,
            text: None,
        };
        let room = self.extent(&region).ok()?.size.saturating_sub(offset as u64);
        let live = self.live_region(pointer).and_then(|_| self.slice_of(region, offset, room));
        let Ok(slice) = live else { return Some(target) };
        let wanted = pointee.map(|it| self.layouts.of(it));
        target.value = slice.find(|it, count| {
            let (address, is_here) = (slice.extent.first + it.cell, it.offset == offset as u64);
            let ty = match &wanted {
                _ if !is_here || it.layout.size > room => return None,
                None => it.layout.ty.clone(),
                Some(wanted) if !wanted.innermost().is_same(it.layout) => return None,
                Some(wanted) => match (&wanted.shape, &wanted.ty) {
                    // Only the elements that there is memory for.
                    (Shape::Array { element, .. }, Type::Array(array)) => {
                        let bytes = room.min(count * it.layout.size).min(wanted.size);
                        array.with_length(Some(bytes / element.size).filter(|&it| it > 0)?)
                    }
                    (_, ty) => ty.clone(),
                },
            };
            Some((address, ty))
        });
        let is_text =
            pointee.map_or(slice.region.kind == RegionKind::String, |it| *it == Type::Char);
        if is_text {
            let start = self.slice_of(slice.region, offset, room.min(MAX_CHARACTERS));
            target.text = start.and_then(|it| self.read_bytes(&it)).ok().map(|mut bytes| {
                bytes.truncate(bytes.iter().position(|&it| it == 0).unwrap_or(bytes.len()));
                bytes
            });
        }
        Some(target)
    }

    /// The address and the type of what an object holds. A block holds an array, unless it has room
    /// for just one value.
    pub(crate) fn contents_of_object(&self, pointer: u64) -> Option<(Address, Type)> {
        let address = crate::machine::objects::object_address(pointer);
        if let Some(ty) = self.type_of_object(pointer) {
            return Some((address, ty.clone()));
        }
        let block = self.region_in(address).filter(|it| it.kind == RegionKind::Block)?;
        let (element, count) = (block.element.ty.clone(), block.size / block.element.size);
        Some(match (block.base, count) {
            (0, _) | (_, 0) => (address, Type::Void),
            (first, 1) => (first, element),
            (first, _) => (first, Type::list(element, (0, count as i64 - 1), false)),
        })
    }
}
