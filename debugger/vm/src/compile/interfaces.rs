//! Reference counting for Pascal's interfaces.
//!
//! Every operation lists the references that are gained and those that are lost, and passes both to
//! one library procedure. Named variables, value parameters, fields and function results own their
//! references. `const` parameters and the temporaries of lowering only borrow them.
//!
//! A program in which no class implements a counted interface gets none of this code.

use std::ops::Range;
use std::sync::Arc;

use blockscope_ir::visit::{self, Node};
use blockscope_ir::{
    Block, BlockId, BlockKind, DeclId, Declaration, DeclarationKind, Expr, ExprKind, Mode, Place,
    PlaceKind, Span, Stmt, StmtKind, Type,
};

use super::Compiler;
use super::access::Access;
use super::function::end_of;
use crate::bytecode::cell::{self, FRAME_HEADER};
use crate::bytecode::{Instruction, References, ReferencesId, Slot};

/// The slots that own the results of a function's calls. As in Free Pascal, a result lasts until a
/// later statement needs its slot, or the function ends.
#[derive(Default)]
pub(super) struct ResultSlots {
    slots: Range<Slot>,
    /// The statement that uses each of the first slots.
    users: Vec<Span>,
    statement: Span,
}

impl ResultSlots {
    pub(super) fn begin_statement(&mut self, span: Span) {
        self.users.retain(|user| user.contains_range(span));
        self.statement = span;
    }

    /// A watch has none, and its effects are undone anyway.
    fn take(&mut self) -> Option<Slot> {
        let slot = self.slots.clone().nth(self.users.len())?;
        self.users.push(self.statement);
        Some(slot)
    }
}

impl<'a> Compiler<'a> {
    /// Where a value of a type has counted references, if it has any.
    pub(super) fn references_in(&mut self, ty: &Type) -> Option<ReferencesId> {
        self.program.replace_references?;
        let key = match ty {
            Type::Pointer(_) => {
                let class = self.declaration(ty.class()?).class()?;
                return class.is_counted().then(|| self.add_references(References::One));
            }
            Type::Record(record) => Arc::as_ptr(record).addr(),
            Type::Array(array) => Arc::as_ptr(array).addr(),
            Type::Dynamic(_) => {
                let element = self.references_in(ty.element()?)?;
                return Some(self.add_references(References::Dynamic(element)));
            }
            _ => return None,
        };
        if let Some(&known) = self.structure_references.get(&key) {
            return known;
        }
        let references = match ty {
            Type::Array(array) => {
                self.references_in(&array.element).map(|element| References::Elements {
                    count: array.length(),
                    stride: array.element.cells(),
                    element,
                })
            }
            Type::Record(record) => {
                let fields = record
                    .fields
                    .iter()
                    .filter_map(|it| Some((it.offset, self.references_in(&it.ty)?)));
                Some(Vec::from_iter(fields)).filter(|it| !it.is_empty()).map(References::Fields)
            }
            _ => None,
        };
        let id = references.map(|it| self.add_references(it));
        self.structure_references.insert(key, id);
        id
    }

    fn add_references(&mut self, references: References) -> ReferencesId {
        let table = &mut self.out.references;
        let position = table.iter().position(|it| *it == references).unwrap_or_else(|| {
            table.push(references);
            table.len() - 1
        });
        position as ReferencesId
    }

    /// Compiles an assignment if it changes references that are owned.
    pub(super) fn try_counted_assignment(&mut self, target: &'a Place, value: &'a Expr) -> bool {
        let Some(references) = self.references_in(&target.ty).filter(|_| self.is_owner(target))
        else {
            return false;
        };
        let (address, borrowed) = (self.address_of(target), self.borrowed_handles(value));
        let address = self.copy_to_temporary(address, self.function.next_slot, 1);
        let from = self.operand(value);
        self.retain(from, &value.ty, borrowed);
        let lost = self.list(address, references, false);
        self.store(Access::Through { address, offset: 0 }, &target.ty, from, &value.ty);
        let gained = self.list(address, references, false);
        self.replace(Some(gained), Some(lost));
        // Free Pascal returns a result straight into a local variable.
        let is_local = target.as_variable().is_some_and(|id| {
            let block = self.declaration(id).block;
            block == self.out.scope(self.scope).block
                && self.block(block).kind != BlockKind::Program
        });
        let has_result = as_call(value).is_some_and(|call| self.references_in(&call.ty).is_some());
        if is_local && has_result && self.function.results.users.pop().is_some() {
            let results = &self.function.results;
            self.release_result(results.slots.start + results.users.len() as Slot);
        }
        true
    }

    fn is_owner(&self, place: &Place) -> bool {
        match &place.kind {
            &PlaceKind::Variable(id) => {
                let variable = self.declaration(id);
                !variable.is_internal() || variable.kind == DeclarationKind::Alias
            }
            PlaceKind::Element { array: whole, .. }
            | PlaceKind::Field { record: whole, .. }
            | PlaceKind::Seq(_, whole) => self.is_owner(whole),
            _ => true,
        }
    }

    /// Takes over the references in the result of a call.
    pub(super) fn own_result(&mut self, result: Slot, ty: &Type) {
        let Some(references) = self.references_in(ty) else { return };
        let Some(owner) = self.function.results.take() else { return };
        let mark = self.function.next_slot;
        self.release_result(owner);
        let address =
            if cell::is_large(ty) { result } else { self.address(Access::Slot(result, None)) };
        self.emit(Instruction::ListReferences { to: owner, address, references, clears: false });
        self.function.next_slot = mark;
    }

    /// Releases the references in a heap object that is about to be freed.
    pub(super) fn release_object(&mut self, pointer: Slot, ty: &Type) {
        let (Type::Pointer(pointee), Some(_)) = (ty, self.program.replace_references) else {
            return;
        };
        let references = match (ty.class(), self.program.pointee(pointee)) {
            (Some(_), _) => None,
            (None, Some(object)) if let Some(references) = self.references_in(object) => {
                Some(references)
            }
            _ => return,
        };
        let to = self.reserve(1);
        self.emit(Instruction::TakeObjectReferences { to, pointer, references });
        self.replace(None, Some(to));
    }

    /// Must come before the slots of the frame are cleared.
    pub(super) fn reserve_result_slots(&mut self, block: &'a Block) {
        if self.program.replace_references.is_none()
            || !matches!(block.kind, BlockKind::Procedure(_) | BlockKind::Program)
        {
            return;
        }
        let mut count: u16 = 0;
        visit::walk(&block.body, &mut |node| {
            if let Node::Expr(Expr { kind: ExprKind::Call(_), ty, .. }) = node {
                count = count.saturating_add(self.references_in(ty).is_some().into());
            }
        });
        let first = self.reserve(count);
        self.function.results.slots = first..self.function.next_slot;
    }

    /// Compiles a block's statements, and then releases what its frame owns. A function's result
    /// passes to the caller, unless the call is unwound.
    pub(super) fn statements_with_release(&mut self, block: &'a Block) {
        let result = block.result.map(|id| self.declaration(id));
        let Some(result) = result.and_then(|it| Some((it, self.references_in(&it.ty)?))) else {
            return self.release_after_statements(block);
        };
        self.function.needs_clearing = true;
        self.with_cleanup(
            |this| this.release_after_statements(block),
            |this| this.release_variables(vec![result]),
        );
    }

    fn release_after_statements(&mut self, block: &'a Block) {
        let is_procedure = matches!(block.kind, BlockKind::Procedure(_));
        let variables = if is_procedure { self.owning_variables(block) } else { Vec::new() };
        let results = self.function.results.slots.clone();
        if variables.is_empty() && results.is_empty() {
            return self.statements(&block.body);
        }
        self.function.needs_clearing = true;
        for &(variable, references) in
            variables.iter().filter(|it| it.0.kind != DeclarationKind::Variable)
        {
            let mark = self.function.next_slot;
            let gained = self.list_variable(variable, references, false);
            self.replace(Some(gained), None);
            self.function.next_slot = mark;
        }
        self.with_finally(
            &[&block.body],
            None,
            |this| this.statements(&block.body),
            |this| {
                this.span = end_of(block);
                results.rev().for_each(|slot| this.release_result(slot));
                this.release_variables(variables);
            },
        );
    }

    /// Releases the variables of the program or of a unit, when the run ends.
    pub(super) fn release_globals(&mut self, block: BlockId) {
        // Under dynamic scope a name may mean another variable.
        if !self.out.options.is_dynamic() {
            let variables = self.owning_variables(self.block(block));
            self.release_variables(variables);
        }
    }

    fn owning_variables(&mut self, block: &'a Block) -> Vec<(&'a Declaration, ReferencesId)> {
        if self.program.replace_references.is_none() {
            return Vec::new();
        }
        let owns = |it: &&Declaration| match it.kind {
            DeclarationKind::Variable => !it.is_internal(),
            // A dynamic array is not copied, so its elements stay the caller's.
            DeclarationKind::Parameter(Mode::Value) => {
                !it.read_only
                    && (!matches!(it.ty, Type::Dynamic(_)) || is_assigned(it.id, &block.body))
            }
            _ => false,
        };
        let variables = self.declarations_of(block).filter(owns);
        variables.filter_map(|it| Some((it, self.references_in(&it.ty)?))).collect()
    }

    fn release_variables(&mut self, variables: Vec<(&'a Declaration, ReferencesId)>) {
        for (variable, references) in variables {
            let mark = self.function.next_slot;
            let lost = self.list_variable(variable, references, true);
            self.replace(None, Some(lost));
            self.function.next_slot = mark;
        }
    }

    fn release_result(&mut self, owner: Slot) {
        let (mark, one) = (self.function.next_slot, self.add_references(References::One));
        let (address, list) = (
            self.address(Access::Slot(owner, None)),
            self.add_references(References::Dynamic(one)),
        );
        let lost = self.list(address, list, true);
        self.replace(None, Some(lost));
        self.function.next_slot = mark;
    }

    fn list_variable(
        &mut self,
        variable: &Declaration,
        references: ReferencesId,
        clears: bool,
    ) -> Slot {
        let access = self.variable(variable.id, &variable.ty);
        let address = self.address(access);
        self.list(address, references, clears)
    }

    fn list(&mut self, address: Slot, references: ReferencesId, clears: bool) -> Slot {
        let to = self.reserve(1);
        self.emit(Instruction::ListReferences { to, address, references, clears });
        to
    }

    /// Calls the library with two lists.
    fn replace(&mut self, gained: Option<Slot>, lost: Option<Slot>) {
        let Some(routine) = self.program.replace_references else { return };
        let (frame, end) = (self.reserve(FRAME_HEADER), self.new_label());
        if let (Some(left), None) | (None, Some(left)) = (gained, lost) {
            self.emit(Instruction::JumpIfEqualConstant { left, right: 0, target: end });
        }
        for list in [gained, lost] {
            let to = self.reserve(1);
            self.emit(list.map_or(Instruction::Constant { to, value: 0 }, |from| {
                Instruction::Move { to, from }
            }));
        }
        let (link, target) = (self.environment(routine), self.routine_index(routine));
        self.emit(Instruction::Call { frame, caller: self.caller_slot(), link, target });
        self.bind(end);
        self.function.next_slot = frame;
    }
}

fn as_call(value: &Expr) -> Option<&Expr> {
    match &value.kind {
        ExprKind::Seq(_, inner) | ExprKind::Convert(inner) => as_call(inner),
        kind => matches!(kind, ExprKind::Call(_)).then_some(value),
    }
}

fn is_assigned(variable: DeclId, body: &[Stmt]) -> bool {
    let mut found = false;
    visit::walk(body, &mut |node| {
        if let Node::Stmt(Stmt { kind: StmtKind::Assign { targets, .. }, .. }) = node {
            found |= targets.iter().any(|it| it.as_variable() == Some(variable));
        }
    });
    found
}
