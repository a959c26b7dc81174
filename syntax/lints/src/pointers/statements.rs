//! The transfer functions of statements.

use blockscope_ir::visit::Node;
use blockscope_ir::{
    DeclId, Expr, ExprKind, Loop, Place, PlaceKind, Stmt, StmtKind, Try, TryClause, Type,
};

use super::expressions::is_nil;
use super::path::Path;
use super::state::{Invalid, PointerInfo, State};
use super::{Analysis, Operation};

impl Analysis<'_> {
    pub(super) fn statements(&mut self, statements: &[Stmt]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    pub(super) fn statement(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::Assign { targets, value } => {
                targets.iter().for_each(|target| self.place(target));
                self.expression(value);
                let info = self.info(value);
                for target in targets {
                    let path = self.path(target);
                    self.forget_place(target);
                    if let Some((path, info)) = path.zip(info) {
                        self.state.set(path, info);
                    }
                }
            }
            StmtKind::Bind { alias, place } => {
                place.iter().for_each(|place| self.place(place));
                let info = place.as_ref().and_then(|place| self.info_of_base_pointer(place));
                self.state.forget(|it| it.root == *alias);
                info.into_iter().for_each(|info| self.state.set(self.variable(*alias), info));
            }
            StmtKind::Dispose(pointer) => {
                self.expression(pointer);
                if let Some(path) = self.path_of_value(pointer) {
                    self.require_valid(&path, pointer.span, Operation::Dispose);
                    self.state.invalidate(
                        path,
                        Invalid::Disposed(statement.span),
                        &mut self.groups,
                    );
                }
            }
            StmtKind::If { condition, then, otherwise } => {
                self.conditional(
                    condition,
                    |this| this.statements(then),
                    |this| this.statements(otherwise),
                );
            }
            StmtKind::Case { selector, arms, otherwise } => {
                self.expression(selector);
                let fork = self.take_state().in_any_iteration();
                for body in arms.iter().map(|arm| &arm.body).chain(otherwise) {
                    let others = std::mem::replace(&mut self.state, fork.clone());
                    self.statements(body);
                    self.merge(others);
                }
            }
            StmtKind::Loop(loop_stmt) => self.loop_statement(statement, loop_stmt),
            StmtKind::ForRange { from, to, body, .. } => {
                self.expression(from);
                self.expression(to);
                self.enter_loop(statement);
                let exit = self.state.clone().in_any_iteration();
                self.statements(body);
                self.state = exit;
            }
            StmtKind::Label(label) => self.label(*label),
            StmtKind::Goto(target) => {
                self.expression(target);
                if let ExprKind::Closure(label) = target.kind {
                    self.state = self.take_state().in_any_iteration();
                    self.merge_jumps_to(label);
                    let arrived = self.take_state();
                    self.label_states.insert(label, arrived);
                    self.jumps.entry(label).and_modify(|count| *count -= 1);
                }
            }
            StmtKind::Try(try_stmt) => self.try_statement(try_stmt),
            StmtKind::Fail { .. } | StmtKind::Halt(_) | StmtKind::Raise(_) => {
                self.children(Node::Stmt(statement));
                self.state = State::UNREACHABLE;
            }
            StmtKind::Stop(_) | StmtKind::Declare(_) => {}
            StmtKind::Evaluate(value) | StmtKind::Yield(value) => self.expression(value),
            StmtKind::Unset(_)
            | StmtKind::CopyElements { .. }
            | StmtKind::Allocate { .. }
            | StmtKind::Switch { .. }
            | StmtKind::Enter(_) => self.forget_writes(Node::Stmt(statement)),
        }
    }

    /// What will be known of a copy of a value.
    fn info(&mut self, value: &Expr) -> Option<PointerInfo> {
        if is_nil(value) {
            return Some(self.groups.fresh(Some(Invalid::Assigned(value.span))));
        }
        let path = self.path_of_value(value).filter(|_| matches!(value.ty, Type::Pointer(_)))?;
        Some(self.info_at(path))
    }

    fn info_at(&mut self, path: Path) -> PointerInfo {
        self.state.get(&path).unwrap_or_else(|| {
            let info = self.groups.fresh(None);
            self.state.set(path, info);
            info
        })
    }

    /// What is known of the pointer to the heap object that a place is a part of.
    fn info_of_base_pointer(&mut self, place: &Place) -> Option<PointerInfo> {
        match &place.kind {
            PlaceKind::Deref(pointer) => self.info(pointer),
            PlaceKind::Field { record: whole, .. } | PlaceKind::Seq(_, whole) => {
                self.info_of_base_pointer(whole)
            }
            &PlaceKind::Variable(it) if self.is_alias(it) => Some(self.info_at(self.variable(it))),
            _ => None,
        }
    }

    fn loop_statement(&mut self, statement: &Stmt, loop_stmt: &Loop) {
        let [phase] = &loop_stmt.phases[..] else {
            // Only ALGOL has several phases, and it has no pointers.
            self.state = State::default();
            return;
        };
        self.statements(&phase.start);
        self.enter_loop(statement);
        let failed = phase.test.as_ref().map_or(State::UNREACHABLE, |test| self.assume(test, true));
        self.statements(&loop_stmt.body);
        self.statements(&phase.after);
        let ended = phase.until.as_ref().map_or(State::UNREACHABLE, |it| self.assume(it, false));
        self.statements(&phase.advance);
        self.state = failed.in_any_iteration();
        self.merge(ended.in_any_iteration());
    }

    /// An exception may come from anywhere in the body, so nothing is known after one.
    fn try_statement(&mut self, try_stmt: &Try) {
        self.statements(&try_stmt.body);
        let after_body = self.take_state();
        match &try_stmt.clause {
            TryClause::Except(except) => {
                self.state = after_body;
                for handler in &except.handlers {
                    let others = std::mem::take(&mut self.state);
                    self.statements(&handler.body);
                    self.merge(others);
                }
            }
            TryClause::OnUnwind(_) => self.state = after_body,
            TryClause::Finally(finally) => {
                self.state = State::default();
                self.statements(&finally.body);
                // The jumps that have left the body go through these statements too.
                self.label_states.values_mut().for_each(|state| *state = State::default());
            }
        }
    }

    fn enter_loop(&mut self, statement: &Stmt) {
        let before = self.take_state().in_any_iteration();
        self.state = before.clone();
        self.forget_writes(Node::Stmt(statement));
        self.state.add_first_iteration(before);
    }

    /// Facts survive at a label only if all jumps to it have been seen, as for the labels of
    /// `break`, `continue` and `exit`. A named label may be the target of a jump from another
    /// procedure.
    fn label(&mut self, label: DeclId) {
        let is_internal = self.local(label).is_some_and(|it| it.is_internal());
        match is_internal && self.jumps.get(&label).is_none_or(|&count| count == 0) {
            true => self.merge_jumps_to(label),
            false => self.state = State::default(),
        }
    }

    fn merge_jumps_to(&mut self, label: DeclId) {
        let earlier = self.label_states.remove(&label);
        self.merge(earlier.unwrap_or(State::UNREACHABLE));
    }
}
