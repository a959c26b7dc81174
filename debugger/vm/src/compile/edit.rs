//! Operations that make a string or a dynamic array from another, and their *updates*: assignments
//! such as `s := s + c`, which the machine can execute in place.

use blockscope_ir::native::StringOp;
use blockscope_ir::{BinaryOp, Expr, ExprKind, Native, Place, PlaceKind, Type};

use super::Compiler;
use crate::bytecode::cell::Tag;
use crate::bytecode::{ElementType, Instruction, Slot, StringEdit};

/// The most strings that one instruction joins.
const MAX_JOINED: usize = 200;

pub(super) struct Edit<'a> {
    kind: EditKind,
    operands: Vec<&'a Expr>,
    /// The string or array that it starts from.
    old: &'a Expr,
    whole: &'a Expr,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum EditKind {
    String(StringEdit),
    ResizeArray,
    SpliceArray,
}

impl<'a> Edit<'a> {
    pub(super) fn of(whole: &'a Expr) -> Option<Edit<'a>> {
        let inner = whole.as_truncation().unwrap_or(whole);
        let (kind, operands, old): (_, Vec<_>, _) = match &inner.kind {
            _ if whole.is_concatenation() => {
                (EditKind::String(StringEdit::Append), joined(inner), 0)
            }
            ExprKind::Native(Native::String(op), operands) => {
                let (edit, old) = match op {
                    StringOp::Insert => (StringEdit::Insert, 1),
                    StringOp::Delete => (StringEdit::Delete, 0),
                    // A short result would reveal the characters past the old length.
                    StringOp::Resize if whole.as_truncation().is_none() => (StringEdit::Resize, 0),
                    _ => return None,
                };
                (EditKind::String(edit), operands.iter().collect(), old)
            }
            ExprKind::Splice { array, range, parts } => {
                let operands = [&**array].into_iter().chain(&**range).chain(parts);
                (EditKind::SpliceArray, operands.collect(), 0)
            }
            _ => return None,
        };
        Some(Edit { kind, old: operands[old], operands, whole })
    }

    /// The edit in an assignment that looks like an update. The machine checks whether the target
    /// really holds the old value.
    pub(super) fn as_update(target: &Place, value: &'a Expr) -> Option<Edit<'a>> {
        let edit = Edit::of(value).or_else(|| Edit::resizing(value))?;
        may_be_same(loaded_place(edit.old)?, target).then_some(edit)
    }

    /// What `SetLength` assigns to an array.
    fn resizing(whole: &'a Expr) -> Option<Edit<'a>> {
        let ExprKind::NewArray { length, source: Some(old), from: Some(from) } = &whole.kind else {
            return None;
        };
        let operands = vec![&**length, old];
        (from.as_integer() == Some(0)).then_some(Edit {
            kind: EditKind::ResizeArray,
            operands,
            old,
            whole,
        })
    }
}

impl<'a> Compiler<'a> {
    /// Evaluates an edit to a new string or array.
    pub(super) fn edit(&mut self, edit: &Edit<'a>, hint: Option<Slot>) -> Slot {
        let operands = self.push_all(edit.operands.iter().copied());
        let to = self.result_slot(operands, hint, 1);
        self.emit_edit(edit, to, operands, false);
        to
    }

    /// Compiles an assignment as an update, if it looks like one.
    pub(super) fn try_update(&mut self, target: &'a Place, value: &'a Expr) -> bool {
        let edit = Edit::as_update(target, value).filter(|_| self.program.rules.updates_in_place);
        let Some(edit) = edit else { return false };
        let has_effects = self.place_has_effects(target);
        let (operands, held) = self.push_and_hold(&edit.operands, has_effects);
        let variable = self.address_of(target);
        self.release(held);
        self.with_span(value.span, |this| this.emit_edit(&edit, variable, operands, true));
        if let Some(variable) = target.as_variable().filter(|&it| self.slot_of(it).is_some()) {
            self.function.assigned.assign(variable);
        }
        true
    }

    fn emit_edit(&mut self, edit: &Edit<'a>, to: Slot, operands: Slot, is_update: bool) {
        let (ty, count) = (&edit.whole.ty, edit.operands.len().try_into().unwrap_or(u16::MAX));
        let instruction = match edit.kind {
            EditKind::String(edit) => {
                let capacity = capacity_of(ty);
                Instruction::EditString { edit, to, operands, count, capacity, is_update }
            }
            EditKind::ResizeArray => {
                Instruction::ResizeArray { variable: to, operands, element: self.element_type(ty) }
            }
            EditKind::SpliceArray => {
                let element = self.element_type(ty);
                Instruction::SpliceArray { to, operands, count, element, is_update }
            }
        };
        self.emit(instruction);
    }

    /// A function of strings. If it needs only a part of a string, the machine executes it itself,
    /// since the runtime would get a copy of the whole.
    pub(super) fn string_operation(
        &mut self,
        whole: &'a Expr,
        op: StringOp,
        arguments: &'a [Expr],
        hint: Option<Slot>,
    ) -> Slot {
        let mark = self.function.next_slot;
        if let Some(edit) = Edit::of(whole) {
            return self.edit(&edit, hint);
        }
        if let Some(string) = whole.as_truncation() {
            let (string, capacity) = (self.operand(string), capacity_of(&whole.ty));
            let to = self.result_slot(mark, hint, 1);
            self.emit(Instruction::Truncate { to, string, capacity });
            return to;
        }
        if !matches!(op, StringOp::Copy | StringOp::Left | StringOp::Right | StringOp::Position) {
            return self.native(Native::String(op), arguments, &whole.ty);
        }
        let operands = self.push_all(arguments);
        self.emit(Instruction::ReadString { op, operands });
        self.result_slot(operands, None, 1)
    }

    /// Adds the elements of a dynamic array type to the table of element types.
    pub(super) fn element_type(&mut self, array: &Type) -> u32 {
        let element = array.element().unwrap_or(&Type::Integer);
        let (tag, stride, handles) = (Tag::of(element), element.cells(), self.handles_of(element));
        let ty = self.add_type(element);
        self.out.element_types.push(ElementType { ty, tag, stride, handles });
        self.out.element_types.len() as u32 - 1
    }
}

/// 0 unless it is a short string.
pub(super) fn capacity_of(ty: &Type) -> u32 {
    if let &Type::String { capacity: Some(capacity) } = ty { capacity } else { 0 }
}

/// The operands of nested concatenations, in order.
fn joined(concatenation: &Expr) -> Vec<&Expr> {
    let (mut operands, mut rest) = (Vec::new(), vec![concatenation]);
    while let Some(next) = rest.pop() {
        match &next.kind {
            ExprKind::Binary(BinaryOp::Add, left, right)
                if operands.len() + rest.len() < MAX_JOINED =>
            {
                rest.extend([&**right, left]);
            }
            _ => operands.push(next),
        }
    }
    operands
}

/// The place that an expression loads, also if it first tests whether that is initialised.
fn loaded_place(value: &Expr) -> Option<&Place> {
    match &value.kind {
        ExprKind::Load(place) => Some(place),
        ExprKind::If { then: inner, .. } | ExprKind::Seq(_, inner) => loaded_place(inner),
        _ => None,
    }
}

/// False if two places are different variables. Parts of variables are not compared.
fn may_be_same(one: &Place, other: &Place) -> bool {
    match (&one.kind, &other.kind) {
        (PlaceKind::Variable(one), PlaceKind::Variable(other)) => one == other,
        (PlaceKind::Variable(_), _) | (_, PlaceKind::Variable(_)) => false,
        _ => true,
    }
}
