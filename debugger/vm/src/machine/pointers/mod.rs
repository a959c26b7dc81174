//! Pointers to variables, to parts of objects and to blocks of bytes, and casts between pointers.
//!
//! An *interior pointer* names a [region](regions) and an offset in it, counted in Free Pascal's
//! bytes. So comparing such pointers, and adding to them, is plain arithmetic.
//!
//! ```text
//!  63  61 60                          30 29            0
//! | 011  | heap index of the region / 2 | BIAS + offset |
//! ```
//!
//! One place has one pointer of each type. It is an [object's pointer](super::objects) if the place
//! is the start of an object, and the pointer is untyped or of the object's type. Otherwise it is
//! interior. So the fast loop need not check an object's type.

mod blocks;
mod bytes;
mod describe;
mod format;
mod layout;
mod proxies;
mod regions;

use blockscope_ir::native::PointerOp;
use blockscope_ir::{ClassKind, Declaration, ErrorKind, Pointee, Type};

pub(crate) use self::describe::Target;
pub(super) use self::layout::Layouts;
use self::regions::RegionKind;
use super::Machine;
use super::event::{ExecResult, catchable, error};
use super::objects::{is_pointer, object_address};
use crate::bytecode::Slot;
use crate::bytecode::cell::{Address, HEAP, UNSET, low};

const MARK_SHIFT: u32 = 61;
const INTERIOR_MARK: u64 = 0b011;
/// A [proxy](proxies) address has the same form, with an offset in cells and without the bias.
const PROXY_MARK: u64 = 0b110;
const OFFSET_BITS: u32 = 30;
/// How far a pointer may go before the start of its region, as a loop that counts down does.
const BIAS: i64 = 1 << 20;
const MAX_OFFSET: i64 = (1 << OFFSET_BITS) - 1 - BIAS;

pub(super) fn is_interior(cell: u64) -> bool {
    cell >> MARK_SHIFT == INTERIOR_MARK && cell != UNSET
}

pub(super) fn is_proxy(cell: u64) -> bool {
    cell >> MARK_SHIFT == PROXY_MARK
}

/// The heap index of the chunk that an interior pointer or a proxy address needs.
#[inline]
pub(super) fn chunk_index(cell: u64) -> Option<u32> {
    (is_interior(cell) || is_proxy(cell)).then(|| low(unpack(cell).0))
}

fn pack(mark: u64, chunk: Address, offset: u64) -> u64 {
    mark << MARK_SHIFT | u64::from(low(chunk) / 2) << OFFSET_BITS | offset
}

fn unpack(cell: u64) -> (Address, u64) {
    (HEAP + u64::from(((cell >> OFFSET_BITS) as u32) << 1), cell % (1 << OFFSET_BITS))
}

fn interior(region: Address, offset: i64) -> ExecResult<u64> {
    if !(-BIAS..=MAX_OFFSET).contains(&offset) {
        return error(format!("a pointer cannot be {offset} bytes from the start of its variable"));
    }
    Ok(pack(INTERIOR_MARK, region, (offset + BIAS) as u64))
}

impl Machine {
    /// The result replaces the operands.
    pub(super) fn pointer_operation(
        &mut self,
        op: PointerOp,
        operands: Slot,
        result: &Type,
    ) -> ExecResult {
        // Nothing below collects, except where it allocates much.
        self.collect_if_needed(0);
        let [first, second, third] = [0, 1, 2].map(|at| self.get(operands + at));
        let count = |cell: u64| (cell as i64).max(0) as u64;
        let value = match op {
            PointerOp::Cast => self.cast(first, result)?,
            PointerOp::Offset => {
                let moved = self.offset_pointer(first, second as i64)?;
                self.cast(moved, result)?
            }
            PointerOp::Reallocate => self.reallocate(first, second as i64, result)?,
            PointerOp::Move => self.move_bytes(first, second, count(third)).map(|()| 0)?,
            PointerOp::Fill(size) => {
                let pattern = &third.to_le_bytes()[..size.into()];
                self.fill_bytes(first, count(second), pattern).map(|()| 0)?
            }
            PointerOp::Compare => {
                let [left, right] = [first, second].map(|it| self.bytes_at(it, count(third)));
                let mut pairs = std::iter::zip(left?, right?);
                let different = pairs.find(|(left, right)| left != right).unwrap_or_default();
                (i64::from(different.0) - i64::from(different.1)) as u64
            }
            PointerOp::Read => {
                let bytes = self.bytes_at(first, count(second))?;
                self.new_string(&bytes)?
            }
            PointerOp::Write => {
                let bytes = self.string(second)?.to_vec();
                self.set_bytes_at(first, &bytes).map(|()| 0)?
            }
            PointerOp::Characters => interior(self.region_of_string(first)?.chunk, 0)?,
            PointerOp::UntilZero => {
                let pointer = self.make_interior(first)?;
                let bytes = self.bytes_until_zero(pointer)?;
                self.new_string(&bytes)?
            }
            PointerOp::WholeString => {
                let string = self.whole_string(first)?;
                self.memory.retain(string)?;
                string
            }
            PointerOp::Format => self.format(first, second)?,
        };
        if *result != Type::Void {
            self.set(operands, value);
        }
        Ok(())
    }

    /// `ty` is an entry of the table of types, as in the instruction.
    pub(super) fn make_pointer(&mut self, address: Address, ty: u32) -> ExecResult<u64> {
        self.collect_if_needed(0);
        let bytecode = self.bytecode.clone();
        let pointer = self.pointer_to(address, &bytecode.types[ty as usize])?;
        self.cast(pointer, &bytecode.types[ty as usize + 1])
    }

    /// The interior pointer to the place of some type at an address.
    fn pointer_to(&mut self, address: Address, ty: &Type) -> ExecResult<u64> {
        let wanted = self.layouts.of(ty);
        if is_proxy(address) {
            return self.pointer_behind_proxy(address, &wanted);
        }
        if let Some((character, string)) = self.referenced_character(address) {
            if character.capacity == 0 {
                return interior(self.region_of_string(string)?.chunk, character.position - 1);
            }
            let ty = Type::String { capacity: Some(character.capacity) };
            let start = self.pointer_to(character.variable, &ty)?;
            return self.offset_pointer(start, character.position);
        }
        let region = self.region_around(address, &wanted)?;
        let cell = address - self.extent(&region)?.first;
        let element = &region.element;
        let position = cell.checked_div(element.cells).unwrap_or(0);
        let within = element.offset_of_cell(cell - position * element.cells, &wanted);
        interior(region.chunk, (position * element.size + within) as i64)
    }

    /// The form that a pointer has as a value of some pointer or integer type.
    fn cast(&mut self, pointer: u64, ty: &Type) -> ExecResult<u64> {
        let Type::Pointer(pointee) = ty else { return self.make_interior(pointer) };
        let object = match self.region_of(pointer) {
            Some((region, 0)) if region.kind == RegionKind::Object => region.key,
            _ if is_pointer(pointer) => pointer,
            _ => return Ok(pointer),
        };
        let (wanted, found) = (self.bytecode.program.pointee(pointee), self.type_of_object(object));
        match wanted.zip(found) {
            Some((wanted, found)) if !self.can_stand_for(found, wanted) => {
                if let Pointee::Instance { .. } = **pointee {
                    let message =
                        format!("invalid cast: this object is a `{found}`, not a `{wanted}`");
                    return catchable(ErrorKind::InvalidCast, message);
                }
                self.make_interior(pointer)
            }
            _ => Ok(object),
        }
    }

    /// Whether a value of one type can be used as another. A class that adds no fields and no
    /// virtual methods counts as its parent, as it does in a cast from another class.
    fn can_stand_for(&self, found: &Type, wanted: &Type) -> bool {
        let (Type::Record(_), Some(own), Some(class)) = (found, found.class(), wanted.class())
        else {
            return self.layouts.of(found).is_same(&self.layouts.of(wanted));
        };
        let [own, wanted] = [own, class].map(|it| self.bytecode.program.declaration(it));
        let size = |it: &Declaration| (it.ty.cells(), it.class().map(|it| it.virtuals.len()));
        let alike = std::iter::successors(Some(wanted), |it| {
            let class = it.class().filter(|it| it.kind == ClassKind::Class)?;
            class.parent.as_deref().filter(|parent| size(parent) == size(wanted))
        });
        alike.last().is_some_and(|it| own.inherits(it.id))
    }

    /// Anything but the pointer of an object stays as it is.
    fn make_interior(&mut self, pointer: u64) -> ExecResult<u64> {
        let base = object_address(pointer);
        let region = match self.type_of_object(pointer).map(|ty| self.layouts.of(ty)) {
            Some(layout) => Some(self.region_of_object(base, pointer, layout)?),
            // A dangling pointer stays the number that it was.
            None if is_pointer(pointer) => self.known_region(base).filter(|it| it.key == pointer),
            None => None,
        };
        region.map_or(Ok(pointer), |it| interior(it.chunk, 0))
    }

    fn offset_pointer(&mut self, pointer: u64, distance: i64) -> ExecResult<u64> {
        let pointer = self.make_interior(pointer)?;
        match self.region_of(pointer) {
            Some((region, offset)) => interior(region.chunk, offset.saturating_add(distance)),
            None => Ok(pointer.wrapping_add_signed(distance)),
        }
    }

    fn whole_string(&self, pointer: u64) -> ExecResult<u64> {
        match self.region_of(pointer) {
            Some((region, 0)) if region.kind == RegionKind::String => Ok(region.base),
            _ if pointer == 0 => Ok(0),
            _ => error(format!("the pointer in {} is not that of a string", self.quoted_source())),
        }
    }

    /// The error for a pointer that is nil or a mere number. Free Pascal has an access violation.
    pub(super) fn not_an_address<T>(&self, pointer: u64) -> ExecResult<T> {
        let source = self.quoted_source();
        let message = match pointer as i64 {
            0 => format!("the pointer is nil in {source}"),
            number => format!(
                "the pointer in {source} holds the number {number}, which is not the address of a variable"
            ),
        };
        catchable(ErrorKind::NilPointer, message)
    }
}
