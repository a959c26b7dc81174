//! Finding places, and loading and storing through them.

use blockscope_ir::{DeclId, Expr, ExprKind, Place, PlaceKind, Span, Type};

use super::Compiler;
use super::layout::clamp;
use crate::bytecode::cell::{self, Address, HEAP, Tag, is_structure};
use crate::bytecode::{Capture, Home, Instruction, Link, Slot};

/// A place that has been found as far as it can be without knowing what is done with it.
#[derive(Clone, Copy)]
pub(super) enum Access {
    /// In the running frame, with the variable if it is the whole of one.
    Slot(Slot, Option<DeclId>),
    Fixed(Address),
    Outer(Link),
    Through {
        address: Slot,
        offset: u32,
    },
    /// An address, and after it the tag of what is there.
    Tagged(Slot),
    /// Whatever the name at this link stands for.
    Name(Link),
    /// The subscripts of these four have not been checked yet.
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
}

impl<'a> Compiler<'a> {
    pub(super) fn place(&mut self, place: &'a Place) -> Access {
        self.at(place.span, |this| match &place.kind {
            PlaceKind::Variable(variable) => this.variable(*variable, &place.ty),
            PlaceKind::Element { array, index } => match &array.ty {
                Type::Array(ty) => this.element(array, ty, index),
                _ => this.subscript(array, std::slice::from_ref(index), &place.ty),
            },
            PlaceKind::Subscript { array, indices }
                if let ([index], Some(formal)) = (&indices[..], array.as_variable())
                    && this.declaration(formal).ty == Type::Any
                    && place.ty == Type::Any =>
            {
                this.element_or_designator(formal, array.span, index)
            }
            PlaceKind::Subscript { array, indices } => match &array.kind {
                ExprKind::Load(array) => this.subscript(array, indices, &place.ty),
                _ => {
                    let mark = this.host.top;
                    let array = this.operand(array);
                    this.element_of(mark, array, indices, &place.ty)
                }
            },
            PlaceKind::Field { record, field } => {
                let offset = match &record.ty {
                    Type::Record(ty) => ty.fields[*field as usize].offset,
                    _ => 0,
                };
                let access = this.place(record);
                this.at(record.span, |this| this.offset(access, clamp(offset)))
            }
            PlaceKind::Target(pointer) => {
                let mark = this.host.top;
                let pointer = this.operand(pointer);
                let to = this.result(mark, None, 1);
                this.emit(Instruction::Target { to, pointer, count: clamp(place.ty.cells()) });
                Access::Through { address: to, offset: 0 }
            }
            PlaceKind::After(statements, place) => {
                this.statements(statements);
                this.place(place)
            }
        })
    }

    /// The slot of a variable that is simply in the running frame.
    pub(super) fn slot_of(&self, id: DeclId) -> Option<Slot> {
        let variable = self.out.variables.get(&id)?;
        match variable.home {
            Home::Frame(slot) if !variable.by_name && self.is_in_this_host(variable.scope) => {
                Some(self.out.scope(variable.scope).offset + slot)
            }
            _ => None,
        }
    }

    /// A variable that is used as the given type.
    pub(super) fn variable(&mut self, id: DeclId, ty: &Type) -> Access {
        if let Some(name) = self.look_up(id) {
            return match is_structure(ty) {
                true => Access::Through { address: self.address(Access::Name(name)), offset: 0 },
                false => Access::Name(name),
            };
        }
        self.note_use(id);
        let Some(&variable) = self.out.variables.get(&id) else {
            self.refuse("this variable has no frame here");
            return Access::Fixed(0);
        };
        let access = match (variable.home, self.slot_of(id)) {
            (_, Some(slot)) => Access::Slot(slot, Some(id)),
            (Home::Fixed(address), _) => Access::Fixed(address),
            (Home::Frame(slot), _) => {
                // No closure keeps this variable, so none may lie on the way to it.
                self.captured(Capture::Variable(id), variable.scope);
                let link = self.link_to(variable.scope).plus(slot.into());
                if variable.by_name {
                    return Access::Name(link);
                }
                self.cell_at(link)
            }
            (Home::Indirect { offset, .. }, _) => {
                Access::Through { address: self.indirection(id), offset }
            }
        };
        if variable.by_name {
            let (address, to) = (self.address(access), self.reserve(2));
            self.emit(Instruction::LoadMany { to, address, count: 2 });
            return Access::Name(Link::local(to));
        }
        if self.declaration(id).ty == Type::Any && *ty != Type::Any {
            return Access::Tagged(self.tagged(access, &Type::Any));
        }
        access
    }

    /// The slot that holds the address in a variable's [`Home::Indirect`].
    pub(super) fn indirection(&mut self, id: DeclId) -> Slot {
        let variable = self.out.variables[&id];
        let slot = match variable.home {
            Home::Indirect { slot, .. } | Home::Frame(slot) => slot,
            Home::Fixed(address) => return self.push_constant(address),
        };
        let link = self.captured(Capture::Variable(id), variable.scope);
        self.load_cell(link.unwrap_or_else(|| self.link_to(variable.scope).plus(slot.into())))
    }

    pub(super) fn load_cell(&mut self, link: Link) -> Slot {
        match self.cell_at(link) {
            Access::Slot(slot, _) => slot,
            access => self.load(access, &Type::Integer, self.host.top, None),
        }
    }

    pub(super) fn cell_at(&self, link: Link) -> Access {
        match link.hops {
            0 => Access::Slot(link.offset as Slot, None),
            Link::ABSOLUTE => Access::Fixed(link.offset as Address),
            _ => Access::Outer(link),
        }
    }

    /// The place that is some cells into another.
    pub(super) fn offset(&mut self, access: Access, cells: u32) -> Access {
        match access {
            Access::Slot(slot, _) => Access::Slot(slot + cells as Slot, None),
            Access::Fixed(address) => Access::Fixed(address + u64::from(cells)),
            Access::Outer(link) => Access::Outer(link.plus(cells)),
            Access::Through { address, offset } => {
                Access::Through { address, offset: offset.saturating_add(cells) }
            }
            _ => Access::Through { address: self.address(access), offset: cells },
        }
    }

    /// An element of the flexible or dynamic array in a place.
    fn subscript(&mut self, array: &'a Place, indices: &'a [Expr], ty: &Type) -> Access {
        let mark = self.host.top;
        let access = self.place(array);
        let link = match access {
            Access::Outer(link) => Some(link),
            Access::Fixed(address) if address < HEAP => Some(Link::NONE.plus(address as u32)),
            _ => None,
        };
        if let (Some(array), [index]) = (link, indices)
            && !is_structure(ty)
            && !self.has_effects(index)
        {
            return Access::Vector { array, index: self.operand(index) };
        }
        let array = self.at(array.span, |this| this.load(access, &array.ty, mark, None));
        self.element_of(mark, array, indices, ty)
    }

    fn element_of(&mut self, mark: Slot, array: Slot, indices: &'a [Expr], ty: &Type) -> Access {
        let is_disturbed = indices.iter().any(|index| self.has_effects(index));
        let array = if is_disturbed { self.protect(array, mark, 1) } else { array };
        match indices {
            [index] if !is_structure(ty) => {
                Access::Vector { array: Link::local(array), index: self.operand(index) }
            }
            [row, column] if !is_structure(ty) => {
                let (row, column) = self.operands(row, column);
                Access::Matrix { array, row, column }
            }
            _ => {
                let count = indices.len().try_into().unwrap_or(u16::MAX);
                let indices = self.push_all(indices);
                let to = self.result(mark, None, 2);
                self.emit(Instruction::Subscript { to, array, indices, count });
                Access::Tagged(to)
            }
        }
    }

    /// `x[i]`, where only the actual tells whether `x` is an array or a switch. A switch's label is
    /// given a slot, so that there is a place either way.
    fn element_or_designator(&mut self, formal: DeclId, span: Span, index: &'a Expr) -> Access {
        let (is_array, end) = (self.new_target(), self.new_target());
        let to = self.reserve(2);
        let access = self.variable(formal, &Type::Any);
        let tag = self.at(span, |this| this.load(access, &Type::Any, this.host.top, None));
        let (whole, index) = (tag + 1, self.operand(index));
        let right = Tag::Switch as i64;
        self.emit(Instruction::JumpIfNotEqualConstant { left: tag, right, target: is_array });
        let label = self.call_switch(whole, index);
        self.emit(Instruction::Locate { to, link: Link::local(label), high: 0 });
        self.emit(Instruction::Constant { to: to + 1, value: Tag::Label as u64 });
        self.jump(end);
        self.bind(is_array);
        let (checked, right) = (self.new_target(), Tag::Array as i64);
        self.emit(Instruction::JumpIfEqualConstant { left: tag, right, target: checked });
        let convert = Instruction::Convert { to, from: tag, have: Tag::Any, want: Tag::Array };
        self.at(span, |this| this.emit(convert));
        self.bind(checked);
        self.emit(Instruction::Subscript { to, array: whole, indices: index, count: 1 });
        self.bind(end);
        Access::Tagged(to)
    }

    /// Finishes finding a place, so that later changes to variables cannot move it.
    pub(super) fn fix(&mut self, access: Access, ty: &Type) -> Access {
        match access {
            Access::Name(_) | Access::Vector { .. } | Access::Matrix { .. } => {
                Access::Tagged(self.tagged(access, ty))
            }
            Access::Element { .. } | Access::StaticElement { .. } => {
                Access::Through { address: self.address(access), offset: 0 }
            }
            _ => access,
        }
    }

    /// Two slots with the address of a place and the tag of what it really holds.
    pub(super) fn tagged(&mut self, access: Access, ty: &Type) -> Slot {
        let to = self.host.top;
        match access {
            Access::Tagged(slot) => return slot,
            Access::Name(name) => {
                self.emit(Instruction::LocateName { frame: to, caller: self.caller(), name });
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
        self.result(to, None, 2)
    }

    pub(super) fn address_of(&mut self, place: &'a Place) -> Slot {
        let access = self.place(place);
        self.at(place.span, |this| this.address(access))
    }

    /// A slot with the address of a place.
    pub(super) fn address(&mut self, access: Access) -> Slot {
        let to = self.host.top;
        let instruction = match access {
            Access::Through { address, offset: 0 } => return address,
            Access::Fixed(value) => Instruction::Constant { to, value },
            Access::Slot(slot, _) => {
                self.host.needs_clearing = true;
                Instruction::Locate { to, link: Link::local(slot), high: 0 }
            }
            Access::Outer(link) => Instruction::Locate { to, link, high: 0 },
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
            _ => return self.tagged(access, &Type::Any),
        };
        self.emit(instruction);
        self.reserve(1)
    }

    /// The value in a place. The slots from `mark` on served only to find the place.
    pub(super) fn load(
        &mut self,
        access: Access,
        ty: &Type,
        mark: Slot,
        wish: Option<Slot>,
    ) -> Slot {
        let (tag, width) = (Tag::of(ty), cell::width(ty));
        match access {
            Access::Slot(slot, variable) => return self.read(slot, variable, ty, mark, wish),
            Access::Name(name) => return self.load_name(name, tag),
            _ if is_structure(ty) => return self.load_structure(access, ty, mark),
            Access::Fixed(_) | Access::Outer(_) | Access::Through { .. } if tag == Tag::Any => {
                let place = self.tagged(access, ty);
                return self.load(Access::Tagged(place), ty, mark, wish);
            }
            _ => {}
        }
        let to = self.result(mark, wish, width);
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
            Access::Slot(..) | Access::Name(_) => unreachable!("handled above"),
        });
        to
    }

    /// A value in the running frame, which is used where it is if it needs no check.
    fn read(
        &mut self,
        from: Slot,
        variable: Option<DeclId>,
        ty: &Type,
        mark: Slot,
        wish: Option<Slot>,
    ) -> Slot {
        let is_assigned = variable.is_some_and(|variable| self.host.assigned.has(variable));
        self.host.needs_clearing |= !is_assigned;
        self.host.top = mark;
        if is_assigned || !self.out.tracks_unset() || matches!(ty, Type::Array(_) | Type::Record(_))
        {
            return from;
        }
        let width = cell::width(ty);
        let to = self.result(mark, wish, width);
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

    pub(super) fn load_name(&mut self, name: Link, want: Tag) -> Slot {
        let frame = self.reserve(2);
        self.emit(Instruction::LoadName { frame, caller: self.caller(), name, want });
        self.emit(Instruction::FinishName { frame, name, want });
        self.result(frame, None, if want == Tag::Any { 2 } else { 1 })
    }

    fn load_structure(&mut self, access: Access, ty: &Type, mark: Slot) -> Slot {
        let address = self.address(access);
        if cell::is_large(ty) {
            let (to, count) = (self.reserve(1), ty.cells());
            self.emit(Instruction::Allocate { to, count });
            self.emit(Instruction::Copy { target: to, source: address, count });
            return to;
        }
        let count = cell::width(ty);
        let to = self.result(mark, None, count);
        self.emit(Instruction::LoadMany { to, address, count });
        if matches!(ty, Type::Set { .. }) && self.out.tracks_unset() {
            self.emit(Instruction::ReadSet { set: to });
        }
        to
    }

    /// Stores a value of type `have` in a place of type `ty`.
    pub(super) fn store(&mut self, access: Access, ty: &Type, from: Slot, have: &Type) {
        let (mark, have, want) = (self.host.top, Tag::of(have), Tag::of(ty));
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
                variable.into_iter().for_each(|variable| self.host.assigned.assign(variable));
                if (have == Tag::Any) == (want == Tag::Any) {
                    return self.move_slots(to, from, cell::width(ty));
                }
                Instruction::Convert { to, from, have, want }
            }
            _ if cell::is_large(ty) => {
                Instruction::Copy { target: self.address(access), source: from, count: ty.cells() }
            }
            _ if is_structure(ty) => {
                let (address, count) = (self.address(access), cell::width(ty));
                Instruction::StoreMany { from, address, count }
            }
            _ if have == Tag::Any || want == Tag::Any => {
                Instruction::StoreTagged { from, place: self.tagged(access, ty), have }
            }
            Access::Tagged(_) | Access::Name(_) => {
                Instruction::StoreTagged { from, place: self.tagged(access, ty), have }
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
        };
        self.emit(instruction);
        self.host.top = mark;
    }
}
