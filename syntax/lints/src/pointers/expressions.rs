//! The pointers that an expression dereferences, and what a condition's outcome implies for them.

use blockscope_ir::visit::Node;
use blockscope_ir::{BinaryOp, Constant, Expr, ExprKind, Native, Place, PlaceKind, Type, UnaryOp};

use super::path::{Path, Step};
use super::state::{Invalid, State};
use super::{Analysis, Operation};

pub(super) fn is_nil(value: &Expr) -> bool {
    let is_constant = match &value.kind {
        ExprKind::Constant(Constant::Integer(0)) => true,
        ExprKind::NamedConstant(_) => !value.ty.is_untyped_pointer(),
        ExprKind::Convert(inner) => is_nil(inner),
        _ => false,
    };
    is_constant && matches!(value.ty, Type::Pointer(_))
}

impl Analysis<'_> {
    pub(super) fn expression(&mut self, expression: &Expr) {
        match &expression.kind {
            ExprKind::Binary(BinaryOp::AndThen | BinaryOp::OrElse, ..) => {
                self.conditional(expression, |_| {}, |_| {});
            }
            ExprKind::If { condition, then, otherwise } => {
                self.conditional(
                    condition,
                    |this| this.expression(then),
                    |this| this.expression(otherwise),
                );
            }
            ExprKind::Call(call) => {
                self.children(Node::Expr(expression));
                self.forget_call(call);
            }
            ExprKind::Native(Native::Pointer(op), _) if op.changes_memory() => {
                self.children(Node::Expr(expression));
                self.state.forget(Path::may_have_alias);
            }
            // These are the front end's own checks.
            ExprKind::IsSet(_) | ExprKind::IsReferenced(_) => {}
            _ => self.children(Node::Expr(expression)),
        }
    }

    pub(super) fn place(&mut self, place: &Place) {
        self.children(Node::Place(place));
        match &place.kind {
            PlaceKind::Deref(pointer) if let Some(path) = self.path_of_value(pointer) => {
                self.require_valid(&path, pointer.span, Operation::Deref);
            }
            &PlaceKind::Variable(alias) if self.is_alias(alias) => {
                self.require_valid(&self.variable(alias), place.span, Operation::UseField);
            }
            _ => {}
        }
    }

    pub(super) fn children(&mut self, node: Node<'_>) {
        node.for_each_child(&mut |child| match child {
            Node::Stmt(statement) => self.statement(statement),
            Node::Expr(expression) => self.expression(expression),
            Node::Place(place) => self.place(place),
        });
    }

    pub(super) fn conditional(
        &mut self,
        condition: &Expr,
        then: impl FnOnce(&mut Self),
        otherwise: impl FnOnce(&mut Self),
    ) {
        let if_false = self.assume(condition, true).in_any_iteration();
        self.state = self.take_state().in_any_iteration();
        then(self);
        let after_then = std::mem::replace(&mut self.state, if_false);
        otherwise(self);
        self.merge(after_then);
    }

    /// Evaluates a condition, and continues on the branch where it equals `outcome`. Returns the
    /// state of the other branch.
    pub(super) fn assume(&mut self, condition: &Expr, outcome: bool) -> State {
        use BinaryOp::*;
        match &condition.kind {
            ExprKind::Unary(UnaryOp::Not, inner) => self.assume(inner, !outcome),
            ExprKind::Seq(statements, inner) => {
                self.statements(statements);
                self.assume(inner, outcome)
            }
            ExprKind::Binary(op @ (And | AndThen | Or | OrElse), left, right) => {
                let evaluates_right_if = matches!(op, And | AndThen);
                let mut short_circuited = self.assume(left, evaluates_right_if);
                if matches!(op, And | Or) {
                    // Without short-circuiting, the right side is evaluated even if the left one
                    // decides the result.
                    std::mem::swap(&mut self.state, &mut short_circuited);
                    self.forget_writes(Node::Expr(right));
                    std::mem::swap(&mut self.state, &mut short_circuited);
                }
                self.state = self.take_state().in_any_iteration();
                let short_circuited =
                    self.assume(right, evaluates_right_if).join(short_circuited, &mut self.groups);
                self.switch_branch(short_circuited, outcome == evaluates_right_if)
            }
            ExprKind::Binary(op @ (Equal | NotEqual), left, right)
                if is_nil(left) || is_nil(right) =>
            {
                self.expression(condition);
                let mut not_nil = self.state.clone();
                if let Some(path) = self.path_of_value(if is_nil(left) { right } else { left }) {
                    not_nil.assume_not_nil(&path);
                    let cause = Invalid::Tested(condition.span, *op == Equal);
                    self.state.invalidate(path, cause, &mut self.groups);
                }
                self.switch_branch(not_nil, outcome == (*op == Equal))
            }
            &ExprKind::Constant(Constant::Integer(value)) => {
                self.switch_branch(State::UNREACHABLE, outcome == (value != 0))
            }
            _ => {
                self.expression(condition);
                self.state.clone()
            }
        }
    }

    /// Continues with either the current state or `other`, and returns the one that was not chosen.
    fn switch_branch(&mut self, other: State, keeps_current: bool) -> State {
        if keeps_current { other } else { std::mem::replace(&mut self.state, other) }
    }

    /// The path of the place that a value is read from.
    pub(super) fn path_of_value(&self, value: &Expr) -> Option<Path> {
        match &value.kind {
            ExprKind::Load(place) => self.path(place),
            ExprKind::Convert(inner)
            | ExprKind::RangeCheck { value: inner, .. }
            | ExprKind::Seq(_, inner) => self.path_of_value(inner),
            _ => None,
        }
    }

    /// A place has no path if it is in a dynamic or conformant array, or found through a call.
    pub(super) fn path(&self, place: &Place) -> Option<Path> {
        match &place.kind {
            &PlaceKind::Variable(it) if self.is_alias(it) => {
                Some(self.variable(it).then(Step::Deref))
            }
            &PlaceKind::Variable(it) => Some(self.variable(it)),
            PlaceKind::Deref(pointer) => Some(self.path_of_value(pointer)?.then(Step::Deref)),
            PlaceKind::Seq(_, inner) => self.path(inner),
            PlaceKind::Field { record, field } => {
                let Type::Record(ty) = &record.ty else { return None };
                let is_fixed = ty.fields.get(*field as usize)?.variant.is_none();
                Some(self.path(record)?.then(if is_fixed {
                    Step::Field(*field)
                } else {
                    Step::Unknown
                }))
            }
            PlaceKind::Element { array, index } if matches!(array.ty, Type::Array(_)) => {
                let variable =
                    self.path_of_value(index).filter(|it| !it.is_shared && it.steps.is_empty());
                let step = index.as_integer().map(Step::ConstantIndex);
                let step = step.or(variable.map(|it| Step::VariableIndex(it.root)));
                Some(self.path(array)?.then(step.unwrap_or(Step::Unknown)))
            }
            PlaceKind::Element { .. } | PlaceKind::Subscript { .. } => None,
        }
    }
}
