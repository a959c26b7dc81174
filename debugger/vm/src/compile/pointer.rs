//! Taking the address of a place, and the locks of the frames that pointers may point into.

use blockscope_ir::visit::{self, Node};
use blockscope_ir::{Argument, BlockId, ExprKind, Place, Program, Stmt, StmtKind, Type};
use rustc_hash::FxHashSet;

use super::Compiler;
use super::captures::root_variable;
use crate::bytecode::{Instruction, Slot};

/// The blocks whose variables a pointer may point to. The address of a reference parameter or an
/// alias is that of any variable that is passed or bound to one.
pub(super) fn target_blocks(program: &Program) -> FxHashSet<BlockId> {
    let (mut addressed, mut shared) = (Vec::new(), Vec::new());
    for (_, block) in program.blocks() {
        visit::walk(&block.body, &mut |node| match node {
            Node::Stmt(Stmt { kind: StmtKind::Bind { place: Some(place), .. }, .. }) => {
                shared.push(place)
            }
            Node::Expr(expr) => match &expr.kind {
                ExprKind::Address(place) => addressed.push(&**place),
                ExprKind::View { array, .. } => shared.push(array),
                ExprKind::Call(call) => {
                    shared.extend(call.arguments.iter().filter_map(|it| match it {
                        Argument::Reference(place) => Some(place),
                        _ => None,
                    }))
                }
                _ => {}
            },
            _ => {}
        });
    }
    if addressed.is_empty() {
        return FxHashSet::default();
    }
    let variables = addressed.into_iter().chain(shared).filter_map(root_variable);
    variables.map(|id| program.declaration(id).block).collect()
}

impl<'a> Compiler<'a> {
    pub(super) fn make_pointer(&mut self, place: &'a Place, pointer: &Type) -> Slot {
        let mark = self.function.next_slot;
        let address = self.address_of(place);
        let (to, ty) = (self.result_slot(mark, None, 1), self.add_type(&place.ty));
        self.add_type(pointer);
        self.emit(Instruction::MakePointer { to, address, ty });
        to
    }

    pub(super) fn add_type(&mut self, ty: &Type) -> u32 {
        self.out.types.push(ty.clone());
        self.out.types.len() as u32 - 1
    }

    /// The prologue clears the lock, so no pointer to an earlier frame matches it.
    pub(super) fn lay_out_lock(&mut self) {
        let block = self.out.scope(self.scope).block;
        if self.pointer_targets.contains(&block) && !self.is_global(self.scope) {
            let slot = self.reserve(1) - self.caller_slot();
            self.scope_mut().lock = Some(slot);
            self.function.needs_clearing = true;
        }
    }
}
