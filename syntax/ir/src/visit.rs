//! A walk over statements, expressions and places, in the order of the text.
//!
//! It stays inside one block: in-line blocks and thunks are named by id, and have their own bodies.

use crate::{Actual, Argument, Expr, ExprKind, Place, PlaceKind, Stmt, StmtKind};

/// Any part of a block's body.
#[derive(Clone, Copy, Debug)]
pub enum Node<'a> {
    Stmt(&'a Stmt),
    Expr(&'a Expr),
    Place(&'a Place),
}

/// Calls `visit` on every node of a body, each before its children.
pub fn walk<'a>(body: &'a [Stmt], visit: &mut dyn FnMut(Node<'a>)) {
    for stmt in body {
        Node::Stmt(stmt).walk(visit);
    }
}

impl<'a> Node<'a> {
    /// Calls `visit` on this node and all below it.
    pub fn walk(self, visit: &mut dyn FnMut(Node<'a>)) {
        visit(self);
        self.for_each_child(&mut |child| child.walk(visit));
    }

    pub fn for_each_child(self, visit: &mut dyn FnMut(Node<'a>)) {
        let mut children = Children(visit);
        match self {
            Node::Stmt(stmt) => children.of_stmt(stmt),
            Node::Expr(expr) => children.of_expr(expr),
            Node::Place(place) => children.of_place(place),
        }
    }
}

struct Children<'v, 'a>(&'v mut dyn FnMut(Node<'a>));

impl<'a> Children<'_, 'a> {
    fn stmts(&mut self, stmts: &'a [Stmt]) {
        stmts.iter().for_each(|stmt| self.0(Node::Stmt(stmt)));
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) {
        exprs.into_iter().for_each(|expr| self.0(Node::Expr(expr)));
    }

    fn expr(&mut self, expr: &'a Expr) {
        self.0(Node::Expr(expr));
    }

    fn place(&mut self, place: &'a Place) {
        self.0(Node::Place(place));
    }

    fn of_stmt(&mut self, stmt: &'a Stmt) {
        match &stmt.kind {
            StmtKind::Stop(_) | StmtKind::Enter(_) | StmtKind::Declare(_) | StmtKind::Label(_) => {}
            StmtKind::Assign { targets, value } => {
                targets.iter().for_each(|target| self.place(target));
                self.expr(value);
            }
            StmtKind::Evaluate(expr)
            | StmtKind::Goto(expr)
            | StmtKind::Dispose(expr)
            | StmtKind::Yield(expr) => self.expr(expr),
            StmtKind::If { condition, then, otherwise } => {
                self.expr(condition);
                self.stmts(then);
                self.stmts(otherwise);
            }
            StmtKind::Case { selector, arms, otherwise } => {
                self.expr(selector);
                arms.iter().for_each(|arm| self.stmts(&arm.body));
                otherwise.iter().for_each(|body| self.stmts(body));
            }
            StmtKind::Loop(loop_stmt) => {
                for phase in &loop_stmt.phases {
                    self.stmts(&phase.start);
                    self.exprs(&phase.test);
                }
                self.stmts(&loop_stmt.body);
                for phase in &loop_stmt.phases {
                    self.stmts(&phase.after);
                    self.exprs(&phase.until);
                    self.stmts(&phase.advance);
                }
            }
            StmtKind::ForRange { from, to, body, .. } => {
                self.exprs([&**from, to]);
                self.stmts(body);
            }
            StmtKind::Switch { elements: values, .. } | StmtKind::Fail { values, .. } => {
                self.exprs(values);
            }
            StmtKind::Allocate { bounds, .. } => {
                self.exprs(bounds.iter().flat_map(|(lower, upper)| [lower, upper]));
            }
            StmtKind::Bind { place, .. } => place.iter().for_each(|place| self.place(place)),
            StmtKind::Unset(place) => self.place(place),
            StmtKind::CopyElements { target, source } => self.exprs([&**target, source]),
            StmtKind::Halt(value) | StmtKind::Raise(value) => self.exprs(value),
            StmtKind::Try(try_stmt) => try_stmt.parts().into_iter().for_each(|it| self.stmts(it)),
        }
    }

    fn of_expr(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Constant(_)
            | ExprKind::NamedConstant(_)
            | ExprKind::Closure(_)
            | ExprKind::New(_)
            | ExprKind::Error => {}
            ExprKind::Load(place)
            | ExprKind::View { array: place, .. }
            | ExprKind::Address(place)
            | ExprKind::IsSet(place)
            | ExprKind::IsReferenced(place) => self.place(place),
            ExprKind::Unary(_, value)
            | ExprKind::Convert(value)
            | ExprKind::RangeCheck { value, .. }
            | ExprKind::Bound { array: value, .. } => self.expr(value),
            ExprKind::Binary(_, left, right)
            | ExprKind::SwitchElement { switch: left, index: right }
            | ExprKind::Row { array: left, index: right } => self.exprs([&**left, right]),
            ExprKind::ForTest { value, limit, step } => self.exprs([&**value, limit, step]),
            ExprKind::If { condition, then, otherwise } => {
                self.exprs([&**condition, then, otherwise]);
            }
            ExprKind::Seq(stmts, value) => {
                self.stmts(stmts);
                self.expr(value);
            }
            ExprKind::Call(call) => {
                self.expr(&call.callee);
                call.arguments.iter().for_each(|argument| self.of_argument(argument));
            }
            ExprKind::Native(_, arguments) | ExprKind::Class(_, arguments) => self.exprs(arguments),
            ExprKind::Set(members) => {
                for member in members {
                    self.expr(&member.first);
                    self.exprs(&member.last);
                }
            }
            ExprKind::Slice { array, range } => self.exprs([&**array, &range[0], &range[1]]),
            ExprKind::Splice { array, range, parts } => {
                self.expr(array);
                self.exprs(range.iter().chain(parts));
            }
            ExprKind::NewArray { length, source, from } => {
                self.expr(length);
                self.exprs(source.as_deref());
                self.exprs(from.as_deref());
            }
        }
    }

    fn of_argument(&mut self, argument: &'a Argument) {
        match argument {
            Argument::Value(value) | Argument::Name(Actual::Simple { value, .. }) => {
                self.expr(value);
            }
            Argument::Reference(place) => self.place(place),
            Argument::Name(Actual::Thunk { .. }) => {}
        }
    }

    fn of_place(&mut self, place: &'a Place) {
        match &place.kind {
            PlaceKind::Variable(_) => {}
            PlaceKind::Element { array, index } => {
                self.place(array);
                self.expr(index);
            }
            PlaceKind::Subscript { array, indices } => {
                self.expr(array);
                self.exprs(indices);
            }
            PlaceKind::Field { record, .. } => self.place(record),
            PlaceKind::Deref(pointer) => self.expr(pointer),
            PlaceKind::Seq(stmts, place) => {
                self.stmts(stmts);
                self.place(place);
            }
        }
    }
}
