//! Assignments.

use blockscope_ir::{Constant, Expr, ExprKind, Place, Type};

use super::Compiler;
use super::access::Access;
use crate::bytecode::{Instruction, NO_HANDLES, Slot, cell};

impl<'a> Compiler<'a> {
    pub(super) fn assign(&mut self, targets: &'a [Place], value: &'a Expr) {
        let borrowed = self.borrowed_handles(value);
        if let [target] = targets {
            if self.try_counted_assignment(target, value) || self.try_update(target, value) {
                return;
            }
            if let Some(variable) = target.as_variable()
                && let Some(slot) = self.slot_of(variable)
                && cell::cells(&target.ty) == 1
                && cell::cells(&value.ty) == 1
            {
                self.observe_use(variable);
                if borrowed == NO_HANDLES {
                    self.value_into(value, slot);
                } else {
                    let from = self.value(value, Some(slot));
                    self.emit(Instruction::Retain { to: slot, from });
                }
                return self.function.assigned.assign(variable);
            }
            if matches!(target.ty, Type::Array(_) | Type::Record(_)) {
                let address = self.assign_aggregate(target, value);
                return self.retain_at(address, borrowed);
            }
            if value.is_concatenation() {
                let (from, access) = (self.operand(value), self.place(target));
                return self.with_span(target.span, |this| {
                    this.store(access, &target.ty, from, &value.ty)
                });
            }
        }
        // The address can be computed by the store itself, unless a side effect might change it
        // first.
        let has_side_effects = self.has_effects(value)
            || targets.iter().skip(1).any(|target| self.place_has_effects(target));
        let mut accesses = Vec::new();
        for target in targets {
            let mut access = self.place(target);
            if has_side_effects || matches!(access, Access::ByName(_)) {
                access = self.with_span(target.span, |this| this.stabilize(access, &target.ty));
            }
            accesses.push((access, target));
        }
        let from = if targets.len() > 1 && value.as_variable().is_some() {
            self.push(value)
        } else {
            self.operand(value)
        };
        self.retain(from, &value.ty, borrowed);
        debug_assert!(targets.len() == 1 || self.handles_of(&value.ty) == NO_HANDLES);
        // Store to slots last, since the subscripts of other targets may still be read from them.
        accesses.sort_by_key(|(access, _)| matches!(access, Access::Slot(..)));
        for (access, target) in accesses {
            self.with_span(target.span, |this| this.store(access, &target.ty, from, &value.ty));
        }
    }

    /// Copies from memory to memory where it can, without a temporary. Returns the target's address.
    fn assign_aggregate(&mut self, target: &'a Place, value: &'a Expr) -> Slot {
        let count = cell::cells(&target.ty);
        let access = self.place(target);
        let address = self.with_span(target.span, |this| this.address(access));
        match &value.kind {
            ExprKind::Load(source) => {
                let source = self.address_of(source);
                self.emit(Instruction::Copy { target: address, source, count });
            }
            ExprKind::Constant(Constant::Integer(_)) => {
                self.emit(Instruction::Fill { address, zero: true, count });
            }
            _ => {
                let from = self.operand(value);
                self.store(Access::Through { address, offset: 0 }, &target.ty, from, &value.ty);
            }
        }
        address
    }
}
