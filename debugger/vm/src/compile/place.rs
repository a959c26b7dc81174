//! Evaluating places: variables, elements, fields and dereferences.

use blockscope_ir::{DeclId, Expr, ExprKind, Place, PlaceKind, Span, Type};

use super::Compiler;
use super::access::Access;
use super::edit::capacity_of;
use super::layout::saturate_u32;
use crate::bytecode::cell::{Address, HEAP, Tag, is_aggregate};
use crate::bytecode::{Capture, Instruction, Link, Note, Slot, Storage};

impl<'a> Compiler<'a> {
    pub(super) fn place(&mut self, place: &'a Place) -> Access {
        self.with_span(place.span, |this| match &place.kind {
            PlaceKind::Variable(variable) => this.variable(*variable, &place.ty),
            PlaceKind::Element { array, index } => match &array.ty {
                Type::Array(ty) => this.element(array, ty, index),
                Type::String { .. } => {
                    let (variable, position) = (this.address_of(array), this.operand(index));
                    Access::Character { variable, position, capacity: capacity_of(&array.ty) }
                }
                _ => this.subscript(array, std::slice::from_ref(index), &place.ty),
            },
            PlaceKind::Subscript { array, indices }
                if let ([index], Some(formal)) = (&indices[..], array.as_variable())
                    && this.declaration(formal).ty == Type::Any
                    && place.ty == Type::Any =>
            {
                this.element_or_switch_label(formal, array.span, index)
            }
            PlaceKind::Subscript { array, indices } => match &array.kind {
                ExprKind::Load(array) => this.subscript(array, indices, &place.ty),
                _ => {
                    let mark = this.function.next_slot;
                    let array = this.operand(array);
                    this.element_of(mark, array, indices, &place.ty)
                }
            },
            PlaceKind::Field { record, field } => {
                let offset = match &record.ty {
                    Type::Record(ty) => ty.fields[*field as usize].offset,
                    _ => unreachable!("only a record has fields"),
                };
                let access = this.place(record);
                this.with_span(record.span, |this| this.offset(access, saturate_u32(offset)))
            }
            PlaceKind::Deref(pointer) => {
                let mark = this.function.next_slot;
                let is_overlay = pointer.ty.is_untyped_pointer();
                let pointer = this.operand(pointer);
                let ty = place.ty.clone();
                this.note(if is_overlay { Note::Overlay(ty) } else { Note::Pointee(ty) });
                let to = this.result_slot(mark, None, 1);
                let count = saturate_u32(place.ty.cells());
                this.emit(match place.ty {
                    Type::Record(ref it) if it.class.is_some() => {
                        Instruction::DerefInstance { to, pointer, count }
                    }
                    _ => Instruction::Deref { to, pointer, count },
                });
                Access::Through { address: to, offset: 0 }
            }
            PlaceKind::Seq(statements, place) => {
                this.statements(statements);
                this.place(place)
            }
        })
    }

    /// The slot of a variable, if it is stored directly in the running function's frame.
    pub(super) fn slot_of(&self, id: DeclId) -> Option<Slot> {
        let variable = self.out.variables.get(&id)?;
        match variable.storage {
            Storage::Frame(slot)
                if !variable.by_name && self.is_in_this_function(variable.scope) =>
            {
                Some(self.out.scope(variable.scope).offset + slot)
            }
            _ => None,
        }
    }

    /// A variable that is used as the given type.
    pub(super) fn variable(&mut self, id: DeclId, ty: &Type) -> Access {
        if let Some(name) = self.emit_lookup(id) {
            return match is_aggregate(ty) {
                true => Access::Through { address: self.address(Access::ByName(name)), offset: 0 },
                false => Access::ByName(name),
            };
        }
        self.observe_use(id);
        let Some(&variable) = self.out.variables.get(&id) else {
            self.report_error("this variable has no frame here");
            return Access::Fixed(0);
        };
        let access = match (variable.storage, self.slot_of(id)) {
            (_, Some(slot)) => Access::Slot(slot, Some(id)),
            (Storage::Fixed(address), _) => Access::Fixed(address),
            (Storage::Frame(slot), _) => {
                // Called for its check: the variable is unreachable if an escaping closure lies on
                // the way to it.
                self.capture_link(Capture::Variable(id), variable.scope);
                let link = self.link_to(variable.scope).plus(slot.into());
                if variable.by_name {
                    return Access::ByName(link);
                }
                self.cell_at(link)
            }
            (Storage::Indirect { offset, .. }, _) => {
                Access::Through { address: self.indirect_base(id), offset }
            }
        };
        if variable.by_name {
            let (address, to) = (self.address(access), self.reserve(2));
            self.emit(Instruction::LoadMany { to, address, count: 2 });
            return Access::ByName(Link::local(to));
        }
        if self.declaration(id).ty == Type::Any && *ty != Type::Any {
            return Access::Tagged(self.tagged_address(access, &Type::Any));
        }
        access
    }

    /// The slot that holds the address in a variable's [`Storage::Indirect`].
    pub(super) fn indirect_base(&mut self, id: DeclId) -> Slot {
        let variable = self.out.variables[&id];
        let slot = match variable.storage {
            Storage::Indirect { slot, .. } | Storage::Frame(slot) => slot,
            Storage::Fixed(address) => return self.push_constant(address),
        };
        let link = self.capture_link(Capture::Variable(id), variable.scope);
        self.load_cell(link.unwrap_or_else(|| self.link_to(variable.scope).plus(slot.into())))
    }

    pub(super) fn load_cell(&mut self, link: Link) -> Slot {
        match self.cell_at(link) {
            Access::Slot(slot, _) => slot,
            access => self.load(access, &Type::Integer, self.function.next_slot, None),
        }
    }

    pub(super) fn cell_at(&self, link: Link) -> Access {
        match link.hops {
            0 => Access::Slot(link.offset as Slot, None),
            Link::ABSOLUTE => Access::Fixed(link.offset as Address),
            _ => Access::Outer(link),
        }
    }

    /// The place that is `cells` past another.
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

    /// An element of the descriptor or dynamic array in a place.
    fn subscript(&mut self, array: &'a Place, indices: &'a [Expr], ty: &Type) -> Access {
        let mark = self.function.next_slot;
        let access = self.place(array);
        let link = match access {
            Access::Outer(link) => Some(link),
            Access::Fixed(address) if address < HEAP => Some(Link::NONE.plus(address as u32)),
            _ => None,
        };
        if let (Some(array), [index]) = (link, indices)
            && !is_aggregate(ty)
            && !self.has_effects(index)
        {
            return Access::Vector { array, index: self.operand(index) };
        }
        let array = self.with_span(array.span, |this| this.load(access, &array.ty, mark, None));
        self.element_of(mark, array, indices, ty)
    }

    fn element_of(&mut self, mark: Slot, array: Slot, indices: &'a [Expr], ty: &Type) -> Access {
        let has_side_effects = indices.iter().any(|index| self.has_effects(index));
        let array = if has_side_effects { self.copy_to_temporary(array, mark, 1) } else { array };
        match indices {
            [index] if !is_aggregate(ty) => {
                Access::Vector { array: Link::local(array), index: self.operand(index) }
            }
            [row, column] if !is_aggregate(ty) => {
                let (row, column) = self.operands(row, column);
                Access::Matrix { array, row, column }
            }
            _ => {
                let count = indices.len().try_into().unwrap_or(u16::MAX);
                let indices = self.push_all(indices);
                let to = self.result_slot(mark, None, 2);
                self.emit(Instruction::Subscript { to, array, indices, count });
                Access::Tagged(to)
            }
        }
    }

    /// ALGOL's `x[i]` for an unspecified formal, which may turn out to be an array or a switch. A
    /// switch's label is stored in a temporary, so that the result is a place in both cases.
    fn element_or_switch_label(&mut self, formal: DeclId, span: Span, index: &'a Expr) -> Access {
        let (is_array, end) = (self.new_label(), self.new_label());
        let to = self.reserve(2);
        let access = self.variable(formal, &Type::Any);
        let tag = self
            .with_span(span, |this| this.load(access, &Type::Any, this.function.next_slot, None));
        let (array_or_switch, index) = (tag + 1, self.operand(index));
        let right = Tag::Switch as i64;
        self.emit(Instruction::JumpIfNotEqualConstant { left: tag, right, target: is_array });
        let label = self.call_switch(array_or_switch, index);
        self.emit(Instruction::StackAddress { to, link: Link::local(label), high: 0 });
        self.emit(Instruction::Constant { to: to + 1, value: Tag::Label as u64 });
        self.jump(end);
        self.bind(is_array);
        let (checked, right) = (self.new_label(), Tag::Array as i64);
        self.emit(Instruction::JumpIfEqualConstant { left: tag, right, target: checked });
        let convert = Instruction::Convert { to, from: tag, have: Tag::Any, want: Tag::Array };
        self.with_span(span, |this| this.emit(convert));
        self.bind(checked);
        self.emit(Instruction::Subscript { to, array: array_or_switch, indices: index, count: 1 });
        self.bind(end);
        Access::Tagged(to)
    }
}
