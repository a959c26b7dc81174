//! Loads, stores and addresses, for each addressing mode.

use blockscope_ir::{DeclId, Place, Type};

use super::Compiler;
use crate::bytecode::cell::{self, Address, HEAP, Tag, is_aggregate};
use crate::bytecode::{Instruction, Link, Slot};

/// An addressing mode: a place whose operands are evaluated, before it is known whether the place
/// is loaded, stored to or has its address taken. This lets one instruction do the whole access.
#[derive(Clone, Copy)]
pub(super) enum Access {
    /// In the running frame. The declaration is given if the slot is a whole variable.
    Slot(Slot, Option<DeclId>),
    Fixed(Address),
    Outer(Link),
    Through {
        address: Slot,
        offset: u32,
    },
    /// Two slots: an address, and the tag of the value there.
    Tagged(Slot),
    /// Through the by-name argument at this link.
    ByName(Link),
    /// In this variant and those after it, the subscripts have not been checked yet.
    Vector {
        array: Link,
        index: Slot,
    },
    Matrix {
        array: Slot,
        row: Slot,
        column: Slot,
    },
    Element {
        base: Slot,
        index: Slot,
        low: i16,
        length: u32,
    },
    StaticElement {
        base: u32,
        index: Slot,
        low: i16,
        length: u32,
    },
    /// In the string at the address in `variable`.
    Character {
        variable: Slot,
        position: Slot,
        capacity: u32,
    },
}

impl<'a> Compiler<'a> {
    /// Computes a place's address now, so that later side effects cannot change which place it is.
    pub(super) fn stabilize(&mut self, access: Access, ty: &Type) -> Access {
        match access {
            Access::ByName(_) | Access::Vector { .. } | Access::Matrix { .. } => {
                Access::Tagged(self.tagged_address(access, ty))
            }
            Access::Element { .. } | Access::StaticElement { .. } => {
                Access::Through { address: self.address(access), offset: 0 }
            }
            Access::Character { variable, position, capacity } => {
                let position = self.copy_to_temporary(position, self.function.next_slot, 1);
                Access::Character { variable, position, capacity }
            }
            _ => access,
        }
    }

    /// Two slots with the address of a place and the tag of what it really holds.
    pub(super) fn tagged_address(&mut self, access: Access, ty: &Type) -> Slot {
        let to = self.function.next_slot;
        match access {
            Access::Tagged(slot) => return slot,
            Access::ByName(name) => {
                self.emit(Instruction::AddressByName {
                    frame: to,
                    caller: self.caller_slot(),
                    name,
                });
            }
            Access::Vector { array, index } => {
                let array = self.load_cell(array);
                self.emit(Instruction::Subscript { to, array, indices: index, count: 1 });
            }
            Access::Matrix { array, row, column } => {
                if column != row + 1 {
                    self.move_slots(to, row, 1);
                    self.move_slots(to + 1, column, 1);
                }
                let indices = if column == row + 1 { row } else { to };
                self.emit(Instruction::Subscript { to, array, indices, count: 2 });
            }
            _ => {
                let address = self.address(access);
                self.move_slots(to, address, 1);
                self.emit(Instruction::Constant { to: to + 1, value: Tag::of(ty) as u64 });
            }
        }
        self.result_slot(to, None, 2)
    }

    pub(super) fn address_of(&mut self, place: &'a Place) -> Slot {
        let access = self.place(place);
        self.with_span(place.span, |this| this.address(access))
    }

    /// A slot with the address of a place.
    pub(super) fn address(&mut self, access: Access) -> Slot {
        let to = self.function.next_slot;
        let instruction = match access {
            Access::Through { address, offset: 0 } => return address,
            Access::Fixed(value) => Instruction::Constant { to, value },
            Access::Slot(slot, _) => {
                self.function.needs_clearing = true;
                Instruction::StackAddress { to, link: Link::local(slot), high: 0 }
            }
            Access::Outer(link) => Instruction::StackAddress { to, link, high: 0 },
            Access::Through { address, offset } => {
                Instruction::AddConstant { to, left: address, right: offset.into() }
            }
            Access::Element { base, index, low, length } => {
                Instruction::Index { to, base, index, low, stride: 1, length }
            }
            Access::StaticElement { base, index, low, length } => {
                self.emit(Instruction::Constant { to, value: HEAP + u64::from(base) });
                Instruction::Index { to, base: to, index, low, stride: 1, length }
            }
            Access::Character { variable, position, capacity } => {
                Instruction::CharAddress { to, variable, position, capacity }
            }
            _ => return self.tagged_address(access, &Type::Any),
        };
        self.emit(instruction);
        self.reserve(1)
    }

    /// Loads the value in a place. The slots from `mark` on hold only the place's operands, and are
    /// freed.
    pub(super) fn load(
        &mut self,
        access: Access,
        ty: &Type,
        mark: Slot,
        hint: Option<Slot>,
    ) -> Slot {
        let (tag, width) = (Tag::of(ty), cell::width(ty));
        match access {
            Access::Slot(slot, variable) => return self.read(slot, variable, ty, mark, hint),
            Access::ByName(name) => return self.load_by_name(name, tag),
            _ if is_aggregate(ty) => return self.load_aggregate(access, ty, mark),
            Access::Fixed(_) | Access::Outer(_) | Access::Through { .. } if tag == Tag::Any => {
                let place = self.tagged_address(access, ty);
                return self.load(Access::Tagged(place), ty, mark, hint);
            }
            Access::Character { .. } => {
                let address = self.address(access);
                return self.load(Access::Through { address, offset: 0 }, ty, mark, hint);
            }
            _ => {}
        }
        let to = self.result_slot(mark, hint, width);
        self.emit(match access {
            Access::Fixed(address) => Instruction::LoadFixed { to, address },
            Access::Outer(Link { hops: 1, offset }) => Instruction::LoadParent { to, offset },
            Access::Outer(link) => Instruction::LoadOuter { to, link },
            Access::Through { address, offset } => Instruction::Load { to, address, offset },
            Access::Tagged(place) => Instruction::LoadTagged { to, place, want: tag },
            Access::Vector { array: Link { hops: 0, offset }, index } => {
                Instruction::LoadVector { to, array: offset as Slot, index, tag }
            }
            Access::Vector { array, index } => {
                Instruction::LoadOuterVector { to, array, index, tag }
            }
            Access::Matrix { array, row, column } => {
                Instruction::LoadMatrix { to, array, row, column, tag }
            }
            Access::Element { base, index, low, length } => {
                Instruction::LoadElement { to, base, index, low: low.into(), length }
            }
            Access::StaticElement { base, index, low, length } => {
                Instruction::LoadStaticElement { to, index, low, length, base }
            }
            Access::Slot(..) | Access::ByName(_) | Access::Character { .. } => {
                unreachable!("handled above")
            }
        });
        to
    }

    /// Reads a slot. If it needs no check for an uninitialised value, it is used without a copy.
    fn read(
        &mut self,
        from: Slot,
        variable: Option<DeclId>,
        ty: &Type,
        mark: Slot,
        hint: Option<Slot>,
    ) -> Slot {
        let is_assigned =
            variable.is_some_and(|variable| self.function.assigned.contains(variable));
        self.function.needs_clearing |= !is_assigned;
        self.function.next_slot = mark;
        if is_assigned || !self.out.tracks_unset() || matches!(ty, Type::Array(_) | Type::Record(_))
        {
            return from;
        }
        let width = cell::width(ty);
        let to = self.result_slot(mark, hint, width);
        if matches!(ty, Type::Set { .. }) {
            self.move_slots(to, from, width);
            self.emit(Instruction::ReadSet { set: to });
        } else {
            (0..width).rev().for_each(|cell| {
                self.emit(Instruction::Read { to: to + cell, from: from + cell });
            });
        }
        to
    }

    pub(super) fn load_by_name(&mut self, name: Link, want: Tag) -> Slot {
        let frame = self.reserve(2);
        self.emit(Instruction::LoadByName { frame, caller: self.caller_slot(), name, want });
        self.emit(Instruction::FinishByName { frame, name, want });
        self.result_slot(frame, None, if want == Tag::Any { 2 } else { 1 })
    }

    fn load_aggregate(&mut self, access: Access, ty: &Type, mark: Slot) -> Slot {
        let address = self.address(access);
        if cell::is_large(ty) {
            let (to, count) = (self.reserve(1), ty.cells());
            self.emit(Instruction::Allocate { to, count });
            self.emit(Instruction::Copy { target: to, source: address, count });
            return to;
        }
        let count = cell::width(ty);
        let to = self.result_slot(mark, None, count);
        self.emit(Instruction::LoadMany { to, address, count });
        if matches!(ty, Type::Set { .. }) && self.out.tracks_unset() {
            self.emit(Instruction::ReadSet { set: to });
        }
        to
    }

    /// Stores a value of type `have` in a place of type `ty`.
    pub(super) fn store(&mut self, access: Access, ty: &Type, from: Slot, have: &Type) {
        let (mark, have, want) = (self.function.next_slot, Tag::of(have), Tag::of(ty));
        let instruction = match access {
            Access::Vector { array: Link { hops: 0, offset }, index } => {
                Instruction::StoreVector { from, array: offset as Slot, index, tag: have }
            }
            Access::Vector { array, index } => {
                Instruction::StoreOuterVector { from, array, index, tag: have }
            }
            Access::Matrix { array, row, column } => {
                Instruction::StoreMatrix { from, array, row, column, tag: have }
            }
            Access::Slot(to, variable) => {
                variable.into_iter().for_each(|variable| self.function.assigned.assign(variable));
                if (have == Tag::Any) == (want == Tag::Any) {
                    return self.move_slots(to, from, cell::width(ty));
                }
                Instruction::Convert { to, from, have, want }
            }
            _ if cell::is_large(ty) => {
                Instruction::Copy { target: self.address(access), source: from, count: ty.cells() }
            }
            _ if is_aggregate(ty) => {
                let (address, count) = (self.address(access), cell::width(ty));
                Instruction::StoreMany { from, address, count }
            }
            _ if have == Tag::Any || want == Tag::Any => {
                Instruction::StoreTagged { from, place: self.tagged_address(access, ty), have }
            }
            Access::Tagged(_) | Access::ByName(_) => {
                Instruction::StoreTagged { from, place: self.tagged_address(access, ty), have }
            }
            Access::Fixed(address) => Instruction::StoreFixed { from, address },
            Access::Outer(link) => Instruction::StoreOuter { from, link },
            Access::Through { address, offset } => Instruction::Store { from, address, offset },
            Access::Element { base, index, low, length } => {
                Instruction::StoreElement { from, base, index, low: low.into(), length }
            }
            Access::StaticElement { base, index, low, length } => {
                Instruction::StoreStaticElement { from, index, low, length, base }
            }
            Access::Character { variable, position, capacity } => {
                Instruction::StoreChar { from, variable, position, capacity }
            }
        };
        self.emit(instruction);
        self.function.next_slot = mark;
    }
}
