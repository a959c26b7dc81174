//! Typed statements. A compound statement is simply a list of them.

use std::sync::Arc;

use blockscope_ir::{DeclId, Declaration, Span, Type};

use super::Expr;

#[derive(Debug)]
pub(in crate::pascal) struct Stmt {
    pub(in crate::pascal) kind: StmtKind,
    pub(in crate::pascal) span: Span,
}

#[derive(Debug)]
pub(in crate::pascal) enum StmtKind {
    Assign(Assignment),
    /// Copies one conformant array to another that was declared together with it.
    CopyElements {
        target: Expr,
        source: Expr,
    },
    /// A call. A function's result is dropped.
    Call(Expr),
    If {
        condition: Expr,
        then: Vec<Stmt>,
        otherwise: Vec<Stmt>,
    },
    /// Each label is an inclusive range of ordinals.
    Case(Case<(i64, i64)>),
    /// Each label is a constant string, or a range of two.
    StringCase(Case<(Expr, Option<Expr>)>),
    While {
        condition: Expr,
        body: Vec<Stmt>,
    },
    /// `test` is the span from `until` to the end of the statement.
    Repeat {
        body: Vec<Stmt>,
        condition: Expr,
        test: Span,
    },
    For(Box<For>),
    ForIn(Box<ForIn>),
    /// Each record comes with the alias through which the body reaches its fields.
    With {
        records: Vec<(DeclId, Expr)>,
        body: Vec<Stmt>,
    },
    TryExcept {
        body: Vec<Stmt>,
        handlers: Vec<Handler>,
        /// An internal variable for the exception's object, and the call that frees it.
        release: (DeclId, Expr),
    },
    TryFinally {
        body: Vec<Stmt>,
        keyword: Span,
        finally: Vec<Stmt>,
    },
    /// Without an object, it raises the handler's exception again.
    Raise(Option<Expr>),
    /// The label, and where the jump names it.
    Goto(Arc<Declaration>, Span),
    /// Marks the place of a label. A debugger does not stop at it.
    Label(DeclId),
    Error,
}

#[derive(Debug)]
pub(in crate::pascal) struct Assignment {
    pub(in crate::pascal) target: Expr,
    /// Assignable to the target.
    pub(in crate::pascal) value: Expr,
    /// Whether it is `+=` or the like. The value then reads the target as `ExprKind::Previous`.
    pub(in crate::pascal) is_compound: bool,
}

#[derive(Debug)]
pub(in crate::pascal) struct Case<Label> {
    pub(in crate::pascal) selector: Expr,
    pub(in crate::pascal) arms: Vec<(Vec<Label>, Vec<Stmt>)>,
    pub(in crate::pascal) otherwise: Option<Vec<Stmt>>,
}

#[derive(Debug)]
pub(in crate::pascal) struct For {
    /// A whole variable of an ordinal type.
    pub(in crate::pascal) variable: Expr,
    pub(in crate::pascal) from: Expr,
    pub(in crate::pascal) to: Expr,
    pub(in crate::pascal) is_downward: bool,
    pub(in crate::pascal) body: Vec<Stmt>,
}

#[derive(Debug)]
pub(in crate::pascal) struct ForIn {
    pub(in crate::pascal) variable: Expr,
    pub(in crate::pascal) collection: Collection,
    pub(in crate::pascal) body: Vec<Stmt>,
}

/// What `for … in` goes through.
#[derive(Debug)]
pub(in crate::pascal) enum Collection {
    /// The values of an ordinal type, which is named at this span.
    Type(Type, Span),
    /// The characters of a string, the members of a set, or the elements of an array.
    Value(Expr),
    /// The innermost elements of an array of arrays.
    Flattened(Expr),
    Enumerator(Box<Enumerator>),
}

/// The calls that go through an object with a `GetEnumerator` method.
#[derive(Debug)]
pub(in crate::pascal) struct Enumerator {
    pub(in crate::pascal) start: Expr,
    /// Whether there is a further member.
    pub(in crate::pascal) advance: Expr,
    pub(in crate::pascal) current: Expr,
    /// Frees the enumerator, if it is on the heap.
    pub(in crate::pascal) finish: Option<Expr>,
}

/// An `on` clause, or the statements that take every other exception.
#[derive(Debug)]
pub(in crate::pascal) struct Handler {
    pub(in crate::pascal) heading: Span,
    pub(in crate::pascal) class: Option<DeclId>,
    pub(in crate::pascal) variable: Option<Arc<Declaration>>,
    pub(in crate::pascal) body: Vec<Stmt>,
}
