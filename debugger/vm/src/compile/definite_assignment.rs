//! Definite assignment analysis, which removes checks for uninitialised variables.
//!
//! It runs during code generation. "Not sure" is always a safe answer, so it tracks only a
//! function's first 128 variables, and its state fits in one integer.

use blockscope_ir::visit::{self, Node};
use blockscope_ir::{DeclId, Stmt, StmtKind};
use rustc_hash::{FxHashMap, FxHashSet};

/// A bit set of the tracked variables.
pub(super) type VariableSet = u128;

#[derive(Default)]
pub(super) struct DefiniteAssignment {
    /// The bit of each tracked variable.
    bits: FxHashMap<DeclId, VariableSet>,
    /// The variables that a [`StmtKind::Unset`] makes uninitialised again.
    unsettable: FxHashSet<DeclId>,
    unsettable_bits: VariableSet,
    /// The variables that are definitely assigned at the instruction being emitted.
    pub(super) current: VariableSet,
    /// The state at the start of the innermost block, which is safe to assume at each of its
    /// labels.
    pub(super) at_block_entry: VariableSet,
}

impl DefiniteAssignment {
    /// Must be called for a block before its variables are declared.
    pub(super) fn find_unset_statements(&mut self, body: &[Stmt]) {
        visit::walk(body, &mut |node| {
            if let Node::Stmt(Stmt { kind: StmtKind::Unset(place), .. }) = node
                && let Some(variable) = place.as_variable()
            {
                self.unsettable.insert(variable);
                self.unsettable_bits |= self.bits.get(&variable).unwrap_or(&0);
            }
        });
    }

    pub(super) fn declare(&mut self, variable: DeclId) {
        if let Some(bit) = VariableSet::checked_shl(1, self.bits.len() as u32) {
            self.bits.insert(variable, bit);
            self.current &= !bit;
            if self.unsettable.contains(&variable) {
                self.unsettable_bits |= bit;
            }
        }
    }

    pub(super) fn contains(&self, variable: DeclId) -> bool {
        self.bits.get(&variable).is_some_and(|bit| self.current & bit != 0)
    }

    pub(super) fn assign(&mut self, variable: DeclId) {
        self.current |= self.bits.get(&variable).unwrap_or(&0);
    }

    pub(super) fn unset(&mut self, variable: DeclId) {
        self.current &= !self.bits.get(&variable).unwrap_or(&0);
    }

    /// After a jump. The full set is the identity of the intersection that joins paths.
    pub(super) fn mark_unreachable(&mut self) {
        self.current = VariableSet::MAX;
    }

    pub(super) fn reach_label(&mut self) {
        self.current = self.at_block_entry & !self.unsettable_bits;
    }

    /// After an exception from anywhere in a `try` that began in the state `at_try`.
    pub(super) fn reach_handler(&mut self, at_try: VariableSet) {
        self.current = at_try & !self.unsettable_bits;
    }

    /// Keeps only what is true at the start of every iteration.
    pub(super) fn enter_loop(&mut self, has_label: bool) {
        self.current &= !self.unsettable_bits;
        if has_label {
            self.reach_label();
        }
    }
}
