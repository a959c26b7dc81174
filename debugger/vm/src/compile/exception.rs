//! `try` and `raise`.
//!
//! Entering a `try` takes no instruction: a [`TryRegion`] records the code that it protects. A
//! `finally` is compiled once, and its slot says how to continue after it.

use blockscope_ir::visit::{self, Node};
use blockscope_ir::{DeclId, Except, Expr, Handler, Span, Stmt, StmtKind, Try, TryClause};
use rustc_hash::FxHashSet;

use super::Compiler;
use super::emit::JumpLabel;
use crate::bytecode::cell::FRAME_HEADER;
use crate::bytecode::try_region::{COMPLETED, HandlerInfo, RegionKind, TryRegion, UNWINDING};
use crate::bytecode::{DebugLoc, Instruction, Pc, Slot};

/// A `finally` whose protected code is being compiled.
pub(super) struct OpenFinally {
    /// The labels in that code. A jump to any other runs the `finally` first.
    inner_labels: FxHashSet<DeclId>,
    /// Those other labels, each with the code that records it and goes to the `finally`.
    exits: Vec<(DeclId, JumpLabel)>,
}

impl<'a> Compiler<'a> {
    pub(super) fn try_statement(&mut self, try_stmt: &'a Try) {
        let body = &try_stmt.body;
        match &try_stmt.clause {
            TryClause::Except(except) => self.try_except(body, except),
            TryClause::Finally(finally) => self.with_finally(
                &[body],
                finally.span,
                |this| this.statements(body),
                |this| this.statements(&finally.body),
            ),
            TryClause::OnUnwind(cleanup) => {
                self.with_cleanup(|this| this.statements(body), |this| this.statements(cleanup))
            }
        }
    }

    pub(super) fn raise(&mut self, object: Option<&'a Expr>) {
        let instruction = match object {
            Some(object) => Instruction::Raise { object: self.operand(object) },
            None => Instruction::RaiseAgain,
        };
        self.emit(instruction);
        self.function.assigned.mark_unreachable();
    }

    /// A run-time error gets an object only when the program asks for it.
    pub(super) fn make_error_object(&mut self) {
        let Some(objects) = &self.program.error_objects else { return };
        let (frame, end) = (self.reserve(FRAME_HEADER + 3), self.new_label());
        let (link, target) =
            (self.environment(objects.constructor), self.routine_index(objects.constructor));
        let class = frame + FRAME_HEADER;
        self.emit(Instruction::DescribeError { to: class });
        self.emit(Instruction::JumpIfEqualConstant { left: class, right: 0, target: end });
        self.emit(Instruction::Call { frame, caller: self.caller_slot(), link, target });
        self.emit(Instruction::AdoptObject { object: frame });
        self.bind(end);
        self.function.next_slot = frame;
    }

    /// Where a jump to a label of this function goes first.
    pub(super) fn path_to_label(&mut self, label: DeclId) -> JumpLabel {
        let open = self.function.open_finally.last();
        let Some(open) = open.filter(|it| !it.inner_labels.contains(&label)) else {
            return self.jump_label_of(label);
        };
        if let Some(&(_, exit)) = open.exits.iter().find(|it| it.0 == label) {
            return exit;
        }
        let (exit, innermost) = (self.new_label(), self.function.open_finally.len() - 1);
        self.function.open_finally[innermost].exits.push((label, exit));
        exit
    }

    fn try_except(&mut self, body: &'a [Stmt], except: &'a Except) {
        let (slot, end) = (self.reserve(1), self.new_label());
        let (start, at_try) = (self.here(), self.function.assigned.current);
        self.statements(body);
        self.jump(end);
        let after_body = self.function.assigned.current;
        let describe = |handler: &Handler| HandlerInfo {
            class: handler.class.map(|class| self.class_value(class)),
            heading: DebugLoc { span: handler.span, ..self.debug_loc() },
            may_raise_again: raises_again(&handler.body),
        };
        let handlers = except.handlers.iter().map(describe).collect();
        self.end_region(start, slot, RegionKind::Except(handlers));

        self.function.assigned.reach_handler(at_try);
        self.span = except.handlers.first().map_or(self.span, |it| it.span);
        let bodies: Vec<_> = except.handlers.iter().map(|it| &it.body[..]).collect();
        let release = |this: &mut Self| {
            let (to, ty) = (this.reserve(1), &this.declaration(except.exception).ty);
            this.emit(Instruction::EndHandler { to, region: slot });
            let access = this.variable(except.exception, ty);
            this.store(access, ty, to, ty);
            this.statements(&except.release);
        };
        self.with_finally(&bodies, None, |this| this.handlers(&except.handlers, slot), release);
        self.function.assigned.current &= after_body;
        self.bind(end);
    }

    /// Runs the handler whose index is in a slot.
    fn handlers(&mut self, handlers: &'a [Handler], index: Slot) {
        let (end, before) = (self.new_label(), self.function.assigned.current);
        let mut after = !0;
        for (right, handler) in (0..).zip(handlers) {
            let (target, start) = (self.new_label(), self.here());
            self.emit(Instruction::JumpIfNotEqualConstant { left: index, right, target });
            self.function.assigned.current = before;
            self.statements(&handler.body);
            after &= self.function.assigned.current;
            let code = start + 1..self.here();
            self.out.handler_variables.extend(handler.variable.map(|it| (it, code)));
            self.jump(end);
            self.bind(target);
        }
        self.function.assigned.current = after;
        self.bind(end);
    }

    /// Emits `protected`, so that `cleanup` runs if unwinding leaves it.
    pub(super) fn with_cleanup(
        &mut self,
        protected: impl FnOnce(&mut Self),
        cleanup: impl FnOnce(&mut Self),
    ) {
        let (slot, end) = (self.reserve(1), self.new_label());
        let (start, at_try) = (self.here(), self.function.assigned.current);
        protected(self);
        self.jump(end);
        let after_body = self.function.assigned.current;
        self.end_region(start, slot, RegionKind::Finally(None));
        self.function.assigned.reach_handler(at_try);
        cleanup(self);
        self.emit(Instruction::Resume);
        self.function.assigned.current = after_body;
        self.bind(end);
    }

    /// Emits `protected`, whose statements are `parts`, so that `finally` runs however it is left.
    pub(super) fn with_finally(
        &mut self,
        parts: &[&[Stmt]],
        keyword: Option<Span>,
        protected: impl FnOnce(&mut Self),
        finally: impl FnOnce(&mut Self),
    ) {
        let slot = self.reserve(1);
        let (start, at_try) = (self.here(), self.function.assigned.current);
        let open = OpenFinally { inner_labels: labels_in(parts), exits: Vec::new() };
        self.function.open_finally.push(open);
        protected(self);
        let exits = self.function.open_finally.pop().map_or_else(Vec::new, |it| it.exits);
        let after_body = self.function.assigned.current;

        self.span = keyword.unwrap_or(self.span);
        let (landing, end) = (self.new_label(), self.new_label());
        self.emit(Instruction::Constant { to: slot, value: COMPLETED });
        self.bind(landing);
        self.end_region(start, slot, RegionKind::Finally(keyword.map(|_| self.debug_loc())));
        self.function.assigned.reach_handler(at_try);
        finally(self);
        self.function.assigned.current |= after_body;

        let jump_if = |value: u64, target| Instruction::JumpIfEqualConstant {
            left: slot,
            right: value as i64,
            target,
        };
        self.emit(jump_if(COMPLETED, end));
        for (value, &(label, _)) in (UNWINDING + 1..).zip(&exits) {
            let target = self.path_to_label(label);
            self.emit(jump_if(value, target));
        }
        self.emit(Instruction::Resume);
        for (value, (_, exit)) in (UNWINDING + 1..).zip(exits) {
            self.bind(exit);
            self.emit(Instruction::Constant { to: slot, value });
            self.jump(landing);
        }
        self.bind(end);
    }

    /// Records a region that ends here, and whose landing is the next instruction.
    fn end_region(&mut self, start: Pc, slot: Slot, kind: RegionKind) {
        let (landing, function) = (self.here(), self.out.scope(self.scope).function);
        let region = TryRegion { code: start..landing, landing, slot, kind };
        self.out.scopes[function.0 as usize].try_regions.push(region);
        if !std::mem::replace(&mut self.out.has_try, true) {
            let classes = self.program.error_objects.iter().flat_map(|it| &it.classes);
            self.out.error_classes = classes.map(|&class| self.class_value(class)).collect();
        }
    }
}

fn labels_in(parts: &[&[Stmt]]) -> FxHashSet<DeclId> {
    let mut labels = FxHashSet::default();
    for part in parts {
        visit::walk(part, &mut |node| {
            if let Node::Stmt(Stmt { kind: StmtKind::Label(label), .. }) = node {
                labels.insert(*label);
            }
        });
    }
    labels
}

/// Whether a handler may pass its exception on.
fn raises_again(body: &[Stmt]) -> bool {
    let mut found = false;
    visit::walk(body, &mut |node| {
        found |= matches!(node, Node::Stmt(Stmt { kind: StmtKind::Raise(None), .. }));
    });
    found
}
