//! The typed tree: a Pascal body after checking, and before lowering.
//!
//! Every name is resolved to its declaration, every call to one routine, every field to its
//! position, and every expression has its type. The tree keeps the shape of the source. It says
//! nothing of temporaries, run-time checks or the order of evaluation.
//!
//! Where an error was reported, an [`ExprKind::Error`] stands for the expression, or the statement
//! is [`StmtKind::Error`]. All the rest is well typed.

mod expression;
mod statement;

use std::sync::Arc;

use blockscope_ir::native::StandardFile;
use blockscope_ir::{Bound, Declaration, Span};

pub(super) use self::expression::{
    Argument, Call, Expr, ExprKind, Member, Operator, PrefixOp, Step,
};
pub(super) use self::statement::{
    Assignment, Case, Collection, Enumerator, For, ForIn, Handler, Stmt, StmtKind,
};

/// A program or a routine, without the routines nested in it.
#[derive(Debug, Default)]
pub(super) struct Body {
    pub(super) span: Span,
    /// What happens on entry, in order.
    pub(super) prologue: Vec<Initializer>,
    pub(super) statements: Vec<Stmt>,
    /// The span of `begin … end`.
    pub(super) block: Span,
    /// The span of the `end`, if it is there.
    pub(super) end: Option<Span>,
    pub(super) has_labels: bool,
}

#[derive(Debug)]
pub(super) enum Initializer {
    /// Tells the runtime what the characters from 128 on stand for.
    CodePage(String),
    StandardFile(StandardFile, Arc<Declaration>),
    /// A file in the program's heading is the file of that name in the working folder.
    ProgramFile(Arc<Declaration>, Span),
    /// Gives a value to a name for a bound of a conformant array.
    ArrayBound {
        name: Arc<Declaration>,
        array: Arc<Declaration>,
        dimension: u32,
        bound: Bound,
    },
    /// Makes a variable that is `absolute` stand for another.
    Alias(Arc<Declaration>, Expr),
    /// A variable's initial value, or a constant that needs storage. If the variable is shared by
    /// all activations, only the first gives it its value.
    Value {
        variable: Arc<Declaration>,
        span: Span,
        value: InitialValue,
    },
}

#[derive(Debug)]
pub(super) enum InitialValue {
    Single(Expr),
    Elements(Vec<InitialValue>, Span),
    /// By the fields' positions. The others are zero.
    Fields(Vec<(u32, InitialValue)>),
}

/// A debugger's expression.
pub(super) struct Watch {
    pub(super) assignment: Option<Stmt>,
    pub(super) value: Expr,
    pub(super) span: Span,
}
