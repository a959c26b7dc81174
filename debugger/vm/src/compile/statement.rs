//! Statements, apart from assignments, loops and cases.

use blockscope_ir::{DeclId, DeclarationKind, Expr, ExprKind, Place, Stmt, StmtKind, Type};

use super::emit::JumpLabel;
use super::layout::saturate_u32;
use super::{Compiler, Pending};
use crate::bytecode::cell::{self, Tag};
use crate::bytecode::{Instruction, Label, Storage};

/// The most elements of a switch that is inlined as a jump table.
const MAX_INLINED_SWITCH: usize = 256;

impl<'a> Compiler<'a> {
    pub(super) fn statements(&mut self, statements: &'a [Stmt]) {
        for statement in statements {
            let mark = self.function.next_slot;
            self.with_span(statement.span, |this| this.statement(statement));
            self.function.next_slot = mark;
        }
    }

    fn statement(&mut self, statement: &'a Stmt) {
        match &statement.kind {
            StmtKind::Stop(kind) => {
                self.function.results.begin_statement(statement.span);
                self.stop(*kind)
            }
            StmtKind::Assign { targets, value } => self.assign(targets, value),
            StmtKind::Evaluate(value) => _ = self.operand(value),
            StmtKind::If { condition, then, otherwise } => {
                self.if_statement(condition, then, otherwise)
            }
            StmtKind::Case { selector, arms, otherwise } => {
                self.case(selector, arms, otherwise.as_deref());
            }
            StmtKind::Loop(loop_stmt) => self.loop_statement(loop_stmt),
            StmtKind::ForRange { variable, from, to, down, body } => {
                self.for_range(*variable, from, to, *down, body);
            }
            StmtKind::Enter(block) => self.inline_block(*block),
            StmtKind::Declare(variable) => self.declare(*variable),
            StmtKind::Label(label) => self.place_label(*label),
            StmtKind::Goto(label) => self.goto(label),
            StmtKind::Switch { switch, elements } => {
                let span = statement.span;
                self.pending.push(Pending::Switch { declaration: *switch, elements, span });
            }
            StmtKind::Allocate { arrays, bounds } => self.allocate(arrays, bounds),
            StmtKind::Bind { alias, place } => self.bind_alias(*alias, place.as_ref()),
            StmtKind::Unset(place) => self.unset(place),
            StmtKind::CopyElements { target, source } => {
                let handles = self.handles_of(source.ty.element().unwrap_or(&Type::Void));
                let (target, source) = self.operands(target, source);
                self.emit(Instruction::CopyElements { target, source, handles });
            }
            StmtKind::Dispose(pointer) => {
                let slot = self.operand(pointer);
                self.release_object(slot, &pointer.ty);
                self.with_span(pointer.span, |this| {
                    this.emit(Instruction::Dispose { pointer: slot })
                });
            }
            StmtKind::Try(try_stmt) => self.try_statement(try_stmt),
            StmtKind::Raise(object) => self.raise(object.as_ref()),
            StmtKind::Fail { kind, message, values } => {
                let first = self.push_all(values);
                self.emit_fail(
                    kind.clone(),
                    message.clone(),
                    first,
                    values.iter().map(|it| it.ty.clone()).collect(),
                );
                self.function.assigned.mark_unreachable();
            }
            StmtKind::Halt(status) => {
                let status = match status {
                    Some(status) => self.push(status),
                    None => self.push_constant(0),
                };
                self.halt(Some(status));
            }
            StmtKind::Yield(value) => self.thunk_epilogue(value),
        }
    }

    fn if_statement(&mut self, condition: &'a Expr, then: &'a [Stmt], otherwise: &'a [Stmt]) {
        let (else_label, end) = (self.new_label(), self.new_label());
        if self.emits_nothing(then) {
            self.branch(condition, true, end);
            let assigned_before = self.function.assigned.current;
            self.statements(otherwise);
            self.function.assigned.current &= assigned_before;
            return self.bind(end);
        }
        if let Some(label) = self.single_goto(then) {
            self.branch(condition, true, label);
            return self.statements(otherwise);
        }
        self.branch(condition, false, else_label);
        let assigned_before = self.function.assigned.current;
        self.statements(then);
        let assigned_after_then =
            std::mem::replace(&mut self.function.assigned.current, assigned_before);
        if !self.emits_nothing(otherwise) {
            self.jump(end);
        }
        self.bind(else_label);
        self.statements(otherwise);
        self.function.assigned.current &= assigned_after_then;
        self.bind(end);
    }

    /// The statements that produce code. Stops produce none without debug information.
    pub(super) fn statements_with_code(
        &self,
        statements: &'a [Stmt],
    ) -> impl DoubleEndedIterator<Item = &'a Stmt> + use<'a> {
        let has_stops = self.out.options.debug;
        statements.iter().filter(move |it| has_stops || !matches!(it.kind, StmtKind::Stop(_)))
    }

    fn emits_nothing(&self, statements: &'a [Stmt]) -> bool {
        self.statements_with_code(statements).next().is_none()
    }

    /// The target, if the statements are just one `goto` within this function.
    fn single_goto(&mut self, statements: &'a [Stmt]) -> Option<JumpLabel> {
        let mut statements = self.statements_with_code(statements);
        match (statements.next(), statements.next()) {
            (Some(Stmt { kind: StmtKind::Goto(label), .. }), None) => self.local_label(label),
            _ => None,
        }
    }

    /// The entry of a label in the table of labels.
    pub(super) fn label_index(&mut self, declaration: DeclId) -> u32 {
        if let Some(&index) = self.out.table_indices.get(&declaration) {
            return index;
        }
        let number = self.declaration(declaration).key.parse().unwrap_or(0);
        let index = self.out.labels.len() as u32;
        self.out.labels.push(Label { pc: 0, offset: 0, number, declaration });
        self.out.table_indices.insert(declaration, index);
        index
    }

    pub(super) fn jump_label_of(&mut self, label: DeclId) -> JumpLabel {
        if let Some(&target) = self.function.labels.get(&label) {
            return target;
        }
        let target = self.new_label();
        self.function.labels.insert(label, target);
        target
    }

    fn place_label(&mut self, label: DeclId) {
        let target = self.jump_label_of(label);
        self.bind(target);
        let (index, pc, offset) = (self.label_index(label), self.here(), self.caller_slot());
        let entry = &mut self.out.labels[index as usize];
        (entry.pc, entry.offset) = (pc, offset);
        self.function.assigned.reach_label();
    }

    /// The jump label for a label of this function. Leaving an in-line block needs no code.
    fn local_label(&mut self, label: &Expr) -> Option<JumpLabel> {
        let ExprKind::Closure(label) = label.kind else { return None };
        let scope = self.scope_of(self.declaration(label).block)?;
        self.is_in_this_function(scope).then(|| self.path_to_label(label))
    }

    fn goto(&mut self, label: &'a Expr) {
        if let Some(target) = self.local_label(label) {
            self.jump(target);
            return self.function.assigned.mark_unreachable();
        }
        match &label.kind {
            ExprKind::If { condition, then, otherwise } => {
                let (else_label, end) = (self.new_label(), self.new_label());
                self.branch(condition, false, else_label);
                let (mark, assigned_before) =
                    (self.function.next_slot, self.function.assigned.current);
                self.goto(then);
                self.jump(end);
                (self.function.next_slot, self.function.assigned.current) = (mark, assigned_before);
                self.bind(else_label);
                self.goto(otherwise);
                self.function.assigned.current = assigned_before;
                self.bind(end);
            }
            ExprKind::SwitchElement { switch, index } => match self.local_switch(switch) {
                Some(targets) => {
                    let index = self.operand(index);
                    let length = targets.len() as u32;
                    self.jump_table(index, 1, &targets);
                    self.with_span(label.span, |this| {
                        this.emit(Instruction::UndefinedSwitch { index, length });
                    });
                }
                None => self.goto_value(label),
            },
            _ => self.goto_value(label),
        }
    }

    fn goto_value(&mut self, label: &'a Expr) {
        let label = self.operand(label);
        self.emit(Instruction::Goto { label });
    }

    /// The targets of a switch that can be inlined as a jump table: a short one whose elements are
    /// all labels of this function. A long one is called instead, to limit the size of the code.
    fn local_switch(&mut self, switch: &Expr) -> Option<Vec<JumpLabel>> {
        let ExprKind::Closure(switch) = switch.kind else { return None };
        let scope = self.scope_of(self.declaration(switch).block)?;
        let elements = *self.switches.get(&switch)?;
        if elements.len() > MAX_INLINED_SWITCH || !self.is_in_this_function(scope) {
            return None;
        }
        elements.iter().map(|element| self.local_label(element)).collect()
    }

    fn allocate(&mut self, arrays: &[DeclId], bounds: &'a [(Expr, Expr)]) {
        let rank = bounds.len().try_into().unwrap_or(u16::MAX);
        let bounds = self.push_all(bounds.iter().flat_map(|(lower, upper)| [lower, upper]));
        let mark = self.function.next_slot;
        for &array in arrays {
            let declaration = self.declaration(array);
            let element = declaration.ty.element().unwrap_or(&Type::Real);
            let (tag, stride) = (Tag::of(element), saturate_u32(cell::cells(element)));
            let own = declaration.kind == DeclarationKind::Own;
            self.function.next_slot = mark;
            let to = self.reserve(1);
            if own {
                let access = self.variable(array, &declaration.ty);
                self.load(access, &declaration.ty, self.function.next_slot, Some(to));
            }
            self.emit(Instruction::NewDescriptor { to, bounds, rank, tag, own, stride });
            let access = self.variable(array, &declaration.ty);
            self.store(access, &declaration.ty, to, &declaration.ty);
        }
    }

    fn bind_alias(&mut self, alias: DeclId, place: Option<&'a Place>) {
        let address = match place {
            Some(place) => self.address_of(place),
            None => self.push_constant(0),
        };
        let variable = self.out.variables[&alias];
        if let Storage::Indirect { slot, .. } = variable.storage {
            let access = self.cell_at(self.link_to(variable.scope).plus(slot.into()));
            self.store(access, &Type::Integer, address, &Type::Integer);
        }
    }

    fn unset(&mut self, place: &'a Place) {
        let address = self.address_of(place);
        self.emit(Instruction::Fill { address, zero: false, count: cell::cells(&place.ty) });
        if let Some(variable) = place.as_variable() {
            self.function.assigned.unset(variable);
        }
    }
}
