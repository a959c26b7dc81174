//! Arrays, sets and strings as values, and the elements of in-line arrays.

use blockscope_ir::{ArrayType, Expr, Place, SET_CELLS, SetMember, Type};

use super::Compiler;
use super::access::Access;
use super::layout::saturate_u32;
use crate::bytecode::cell::{self, HEAP, Tag};
use crate::bytecode::{Instruction, Slot};

impl<'a> Compiler<'a> {
    pub(super) fn element(&mut self, array: &'a Place, ty: &ArrayType, index: &'a Expr) -> Access {
        let ((low, high), stride) = (ty.bounds(), ty.element.cells());
        let mark = self.function.next_slot;
        let array_place = self.place(array);
        if let Some(position) = index.as_integer().filter(|it| (low..=high).contains(it)) {
            let offset = saturate_u32(position.abs_diff(low).saturating_mul(stride));
            return self.with_span(array.span, |this| this.offset(array_place, offset));
        }
        let length = saturate_u32(ty.length());
        self.note_ordinal(&ty.index, low, high);
        if let (Access::Fixed(address), Ok(low), 1) = (array_place, i16::try_from(low), stride)
            && address >= HEAP
        {
            let (base, index) = (saturate_u32(address - HEAP), self.operand(index));
            return Access::StaticElement { base, index, low, length };
        }
        let base = self.with_span(array.span, |this| this.address(array_place));
        let position = self.operand(index);
        match (i16::try_from(low), u16::try_from(stride)) {
            (Ok(low), Ok(1)) => Access::Element { base, index: position, low, length },
            (Ok(low), Ok(stride)) => {
                let to = self.result_slot(mark, None, 1);
                self.emit(Instruction::Index { to, base, index: position, low, stride, length });
                Access::Through { address: to, offset: 0 }
            }
            _ => {
                self.check_by_jumps(
                    position,
                    &ty.index,
                    low,
                    high,
                    "subscript {} is outside the bounds",
                );
                let (first, to) = (self.push_constant(low as u64), self.reserve(1));
                self.emit(Instruction::Subtract { to, left: position, right: first });
                let right = saturate_u32(stride).into();
                self.emit(Instruction::MultiplyConstant { to, left: to, right });
                self.emit(Instruction::Add { to, left: to, right: base });
                Access::Through { address: to, offset: 0 }
            }
        }
    }

    pub(super) fn view(&mut self, array: &'a Place, from_zero: bool, ty: &Type) -> Slot {
        let mark = self.function.next_slot;
        let extends = !matches!(array.ty, Type::Array(_));
        let added_rank = if extends { rank(ty).saturating_sub(rank(&array.ty)) } else { rank(ty) };
        let access = self.place(array);
        let source = self.with_span(array.span, |this| match extends {
            true => this.load(access, &array.ty, mark, None),
            false => this.address(access),
        });
        if added_rank == 0 {
            return source;
        }
        let operands = self.result_slot(mark, None, 1);
        self.move_slots(operands, source, 1);
        let (mut rank, mut element) =
            (0, array.ty.element().filter(|_| extends).unwrap_or(&array.ty));
        while let (true, Type::Array(dimension)) = (usize::from(rank) < added_rank, element) {
            let (low, high) = dimension.bounds();
            let shift = if from_zero { low } else { 0 };
            self.push_constant(low.wrapping_sub(shift) as u64);
            self.push_constant(high.wrapping_sub(shift) as u64);
            (rank, element) = (rank + 1, &dimension.element);
        }
        let (tag, stride) = (Tag::of(element), saturate_u32(element.cells()));
        let to = self.result_slot(mark, None, 1);
        self.emit(Instruction::View { to, operands, rank, tag, extends, stride });
        to
    }

    pub(super) fn new_array(&mut self, parts: [Option<&'a Expr>; 3], ty: &Type) -> Slot {
        let operands = self.function.next_slot;
        for part in parts {
            match part {
                Some(part) => self.push(part),
                None => self.push_constant(0),
            };
        }
        let (to, element) = (self.result_slot(operands, None, 1), self.element_type(ty));
        self.emit(Instruction::NewDynamic { to, operands, element });
        to
    }

    pub(super) fn set(&mut self, members: &'a [SetMember]) -> Slot {
        let mut bits = [0u64; SET_CELLS as usize];
        let mut computed = Vec::new();
        for member in members {
            let last = member.last.as_ref().unwrap_or(&member.first);
            match (member.first.as_integer(), last.as_integer()) {
                (Some(first @ 0..256), Some(last @ 0..256)) => {
                    (first..=last).for_each(|bit| bits[bit as usize / 64] |= 1 << (bit % 64));
                }
                _ => computed.push(member),
            }
        }
        let [set, ..] = bits.map(|cell| self.push_constant(cell));
        for member in computed {
            let mark = self.function.next_slot;
            let (first, last) = match &member.last {
                Some(last) => self.operands(&member.first, last),
                None => [self.operand(&member.first); 2].into(),
            };
            self.with_span(member.first.span, |this| {
                this.emit(Instruction::Include { set, first, last })
            });
            self.function.next_slot = mark;
        }
        set
    }

    /// Zero in every cell.
    pub(super) fn zero(&mut self, ty: &Type) -> Slot {
        let to = self.function.next_slot;
        if cell::is_large(ty) {
            let count = ty.cells();
            self.emit(Instruction::Allocate { to, count });
            self.emit(Instruction::Fill { address: to, zero: true, count });
            return self.reserve(1);
        }
        (0..cell::width(ty)).for_each(|_| _ = self.push_constant(0));
        to
    }

    /// Converts an array of characters to a string.
    pub(super) fn pack(&mut self, array: &'a Expr) -> Slot {
        let mark = self.function.next_slot;
        let value = self.operand(array);
        let address = self.address_of_value(value, &array.ty);
        let to = self.result_slot(mark, None, 1);
        self.emit(Instruction::Pack { to, address, count: saturate_u32(array.ty.cells()) });
        to
    }

    /// Converts a string to an array of characters.
    pub(super) fn unpack(&mut self, string: &'a Expr, ty: &Type) -> Slot {
        let to = self.reserve(cell::width(ty));
        let string = self.operand(string);
        if cell::is_large(ty) {
            self.emit(Instruction::Allocate { to, count: ty.cells() });
        }
        let address = self.address_of_value(to, ty);
        self.emit(Instruction::Unpack { address, string, count: saturate_u32(ty.cells()) });
        self.result_slot(to, None, cell::width(ty))
    }

    fn address_of_value(&mut self, value: Slot, ty: &Type) -> Slot {
        if cell::is_large(ty) { value } else { self.address(Access::Slot(value, None)) }
    }
}

fn rank(array: &Type) -> usize {
    match array {
        Type::Descriptor(descriptor) => descriptor.indices.as_ref().map_or(1, Vec::len),
        _ => 1,
    }
}
