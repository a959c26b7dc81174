//! Counting the handles of strings and dynamic arrays, so that the machine knows which are shared.
//!
//! An expression that loads a handle only *borrows* it. Most uses, such as `length(s)`, end before
//! anything can change the variable, and need no count. A handle is retained when it is stored, and
//! held (retained and later released) while it is an argument or waits for a side effect.

use std::sync::Arc;

use blockscope_ir::visit::{self, Node};
use blockscope_ir::{
    DeclarationKind, Expr, ExprKind, Mode, Place, PlaceKind, Stmt, StmtKind, Type,
};
use smallvec::SmallVec;

use super::Compiler;
use super::access::Access;
use super::edit::Edit;
use crate::Options;
use crate::bytecode::cell::{self, Tag};
use crate::bytecode::{Handles, HandlesId, Instruction, NO_HANDLES, ONE_HANDLE, Slot};

/// A structure with more handles is retained by one slow instruction, and not by one for each.
const MAX_LISTED: usize = 8;

/// The offsets of the handles in a value.
pub(super) type Offsets = SmallVec<[u32; MAX_LISTED]>;

impl Compiler<'_> {
    pub(super) fn handles_of(&mut self, ty: &Type) -> HandlesId {
        let identity = match ty {
            _ if !self.program.rules.updates_in_place => return NO_HANDLES,
            Type::String { .. } | Type::Dynamic(_) => return ONE_HANDLE,
            Type::Array(array) => Arc::as_ptr(array).addr(),
            Type::Record(record) => Arc::as_ptr(record).addr(),
            _ => return NO_HANDLES,
        };
        if let Some(&id) = self.structure_handles.get(&identity) {
            return id;
        }
        let handles = match ty {
            Type::Array(array) => {
                let element = self.handles_of(&array.element);
                let (count, stride) = (array.length(), array.element.cells());
                (element != NO_HANDLES).then_some(Handles::Elements { count, stride, element })
            }
            Type::Record(record) => {
                let fields = record.fields.iter().map(|it| (it.offset, self.handles_of(&it.ty)));
                let fields: Vec<_> = fields.filter(|&(_, id)| id != NO_HANDLES).collect();
                (!fields.is_empty()).then_some(Handles::Fields(fields))
            }
            _ => None,
        };
        let id = handles.map_or(NO_HANDLES, |handles| {
            self.out.handles.push(handles);
            self.out.handles.len() as HandlesId - 1
        });
        self.structure_handles.insert(identity, id);
        id
    }

    /// The handles in an expression's value that a variable may have too.
    pub(super) fn borrowed_handles(&mut self, value: &Expr) -> HandlesId {
        match &value.kind {
            ExprKind::Load(_) => self.handles_of(&value.ty),
            // The descriptor of an open array may be the dynamic array itself.
            ExprKind::View { array, .. } if matches!(array.ty, Type::Dynamic(_)) => {
                self.handles_of(&array.ty)
            }
            // The name may turn out to be a variable's.
            ExprKind::NamedConstant(_) if self.out.options.is_dynamic() => {
                self.handles_of(&value.ty)
            }
            ExprKind::If { then, otherwise, .. } => {
                self.borrowed_handles(then).max(self.borrowed_handles(otherwise))
            }
            ExprKind::Seq(_, inner) => self.borrowed_handles(inner),
            ExprKind::Convert(inner) if Tag::of(&inner.ty) == Tag::of(&value.ty) => {
                self.borrowed_handles(inner)
            }
            _ => value.as_truncation().map_or(NO_HANDLES, |it| self.borrowed_handles(it)),
        }
    }

    /// Whether a call may change a string or an array in place. If not, its arguments need not be
    /// held. Under the debugger the user may make such a change anywhere.
    pub(super) fn may_update(&mut self, callee: &Expr) -> bool {
        let ExprKind::Closure(id) = callee.kind else { return true };
        let DeclarationKind::Routine(Some(block)) = self.declaration(id).kind else { return true };
        if self.out.options != Options::default() || !self.program.contains(block.body) {
            return true;
        }
        let program = self.program;
        // Releasing an interface may call a destructor, and the IR does not show that.
        if program.replace_references.is_some() {
            return true;
        }
        *self.updating_blocks.entry(block).or_insert_with(|| {
            // A reference to a character may change a string too.
            let may_be_in_string = |target: &Place| {
                target.ty == Type::Char
                    && target.as_variable().is_none_or(|it| {
                        program.declaration(it).kind == DeclarationKind::Parameter(Mode::Reference)
                    })
            };
            let mut found = false;
            visit::walk(&program.block(block).body, &mut |node| {
                found |= match node {
                    Node::Expr(expr) => {
                        matches!(expr.kind, ExprKind::Call(_) | ExprKind::Address(_))
                    }
                    Node::Stmt(Stmt { kind: StmtKind::Assign { targets, value }, .. }) => targets
                        .iter()
                        .any(|it| may_be_in_string(it) || Edit::as_update(it, value).is_some()),
                    Node::Stmt(stmt) => matches!(stmt.kind, StmtKind::Enter(_) | StmtKind::Try(_)),
                    Node::Place(Place { kind: PlaceKind::Element { array, .. }, .. }) => {
                        matches!(array.ty, Type::String { .. })
                    }
                    Node::Place(_) => false,
                };
            });
            found
        })
    }

    /// `None` if there are too many.
    pub(super) fn offsets(&self, handles: HandlesId) -> Option<Offsets> {
        let mut offsets = Offsets::new();
        self.list_offsets(handles, 0, &mut offsets).map(|()| offsets)
    }

    fn list_offsets(&self, handles: HandlesId, at: u64, offsets: &mut Offsets) -> Option<()> {
        match self.out.handles[handles as usize] {
            Handles::One if offsets.len() == MAX_LISTED => None,
            Handles::One => at.try_into().ok().map(|at| offsets.push(at)),
            Handles::Fields(ref fields) => fields.iter().try_for_each(|&(offset, field)| {
                self.list_offsets(field, at.checked_add(offset)?, offsets)
            }),
            Handles::Elements { count, stride, element } => (0..count).try_for_each(|index| {
                self.list_offsets(element, at.checked_add(index.checked_mul(stride)?)?, offsets)
            }),
        }
    }

    /// Retains the handles of the value in the slots from `value` on.
    pub(super) fn retain(&mut self, value: Slot, ty: &Type, handles: HandlesId) {
        match self.offsets(handles) {
            _ if cell::is_large(ty) => self.retain_at(value, handles),
            Some(offsets) => {
                for slot in offsets.into_iter().map(|offset| value + offset as Slot) {
                    self.emit(Instruction::Retain { to: slot, from: slot });
                }
            }
            None => {
                let mark = self.function.next_slot;
                let address = self.address(Access::Slot(value, None));
                self.retain_at(address, handles);
                self.function.next_slot = mark;
            }
        }
    }

    /// Retains the handles of the value at an address.
    pub(super) fn retain_at(&mut self, address: Slot, handles: HandlesId) {
        match self.offsets(handles) {
            Some(offsets) => {
                for offset in offsets {
                    self.emit(Instruction::RetainAt { address, offset });
                }
            }
            None => self.emit(Instruction::RetainAll { address, handles }),
        }
    }

    /// Retains a borrowed handle, so that a side effect cannot change what it refers to. Returns the
    /// slot that must be [released](Compiler::release).
    pub(super) fn hold(&mut self, value: &Expr, slot: Slot) -> Option<Slot> {
        (self.borrowed_handles(value) == ONE_HANDLE).then(|| {
            self.emit(Instruction::Retain { to: slot, from: slot });
            slot
        })
    }

    pub(super) fn release(&mut self, held: impl IntoIterator<Item = Slot>) {
        held.into_iter().for_each(|handle| self.emit(Instruction::Release { handle }));
    }
}
