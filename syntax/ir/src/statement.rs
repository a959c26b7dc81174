//! Statements.

use crate::{BlockId, DeclId, ErrorKind, Expr, Place, Span, Try};

#[derive(Clone, Debug, PartialEq)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StmtKind {
    /// A sequence point, where a debugger can stop. The span is that of the next source statement.
    Stop(Stop),
    /// Evaluates the targets in order, then the value, and stores the value in each. But a
    /// [concatenation](Expr::is_concatenation) is evaluated before its target.
    ///
    /// A target has the value's type, or both are ordinal, or one of the two is `Any` and the value
    /// is converted. A structure is copied whole, even if parts of it are uninitialised.
    Assign {
        targets: Vec<Place>,
        value: Expr,
    },
    /// Evaluates an expression, usually a call, and drops its value.
    Evaluate(Expr),
    If {
        condition: Expr,
        then: Vec<Stmt>,
        otherwise: Vec<Stmt>,
    },
    /// Selects by an ordinal value. Without `otherwise`, a value that matches no arm is an error.
    Case {
        selector: Expr,
        arms: Vec<CaseArm>,
        otherwise: Option<Vec<Stmt>>,
    },
    Loop(Box<Loop>),
    /// Evaluates `from` and `to` once, then runs `body` with `variable` at each ordinal between
    /// them. An empty range leaves the variable unchanged; otherwise it ends at `to`. After each
    /// iteration comes a [`Stop::Iteration`] with this statement's span.
    ForRange {
        variable: DeclId,
        from: Box<Expr>,
        to: Box<Expr>,
        down: bool,
        body: Vec<Stmt>,
    },
    /// Runs an in-line block of the same body in a new frame.
    Enter(BlockId),
    /// The point of declaration of a variable that is declared among statements. It matters only
    /// under dynamic scope, where the name is not visible before this point.
    Declare(DeclId),
    /// Where a label of this block is. It may be inside an `If` or a `Loop`.
    Label(DeclId),
    /// Jumps to a `Label` value, unwinding the frames above the label's. The null label does
    /// nothing.
    Goto(Expr),
    /// Defines the elements of a switch of this block, and does nothing when reached. An element is
    /// evaluated, in this block's frame, each time that it is selected.
    Switch {
        switch: DeclId,
        elements: Vec<Expr>,
    },
    /// Evaluates the bounds once and allocates the elements of each descriptor array. An `own`
    /// array keeps the elements that lie within both its old bounds and its new ones.
    Allocate {
        arrays: Vec<DeclId>,
        bounds: Vec<(Expr, Expr)>,
    },
    /// Points an alias at a place, or at nothing.
    Bind {
        alias: DeclId,
        place: Option<Place>,
    },
    /// Marks a variable, or every part of a structure, as uninitialised.
    Unset(Place),
    /// Copies the elements of one descriptor array to another of the same shape.
    CopyElements {
        target: Box<Expr>,
        source: Box<Expr>,
    },
    /// Frees the heap object that a pointer points to.
    Dispose(Expr),
    Try(Box<Try>),
    /// Raises an object as an exception. Without one, it raises again the exception of the handler
    /// that it is in, with no `Try` between them.
    Raise(Option<Expr>),
    /// A run-time error, which a handler can take only if it has a kind. The message's `{}`s are
    /// replaced by the values.
    Fail {
        kind: Option<ErrorKind>,
        message: String,
        values: Vec<Expr>,
    },
    /// Ends the run normally, or with an integer status if one is given.
    Halt(Option<Expr>),
    /// Returns from a thunk. If the expression is a `Load`, the thunk returns the place, so that
    /// the formal can be assigned to.
    Yield(Expr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// Before a statement of the source.
    Statement,
    /// At a loop's heading, after an iteration.
    Iteration,
    /// Before an actual parameter is evaluated in its thunk.
    Thunk,
    /// At the `end` of a block. A breakpoint can be set here, but stepping passes by.
    End,
}

#[derive(Clone, Debug, PartialEq)]
pub struct CaseArm {
    /// Inclusive ranges, which no other arm shares.
    pub values: Vec<(i64, i64)>,
    pub body: Vec<Stmt>,
}

/// A loop body that runs under each of several phases in turn.
///
/// A phase is one element of an ALGOL `for` list: `for i := 1, 5 step 1 until 9` has two. Other
/// loops have one. A jump into the body continues in the frame's last phase, or else in the first.
#[derive(Clone, Debug, PartialEq)]
pub struct Loop {
    /// The controlled variable of a `for` statement, if it is a simple one.
    pub control: Option<DeclId>,
    pub phases: Vec<Phase>,
    pub body: Vec<Stmt>,
}

/// Runs as `start; loop { if !test break; BODY; after; if until break; advance }`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Phase {
    pub start: Vec<Stmt>,
    pub test: Option<Expr>,
    pub after: Vec<Stmt>,
    pub until: Option<Expr>,
    pub advance: Vec<Stmt>,
}

impl Stmt {
    pub fn new(kind: StmtKind, span: Span) -> Stmt {
        Stmt { kind, span }
    }

    pub fn assign(target: Place, value: Expr, span: Span) -> Stmt {
        Stmt::new(StmtKind::Assign { targets: vec![target], value }, span)
    }

    pub fn fail(message: impl Into<String>, values: Vec<Expr>, span: Span) -> Stmt {
        Stmt::new(StmtKind::Fail { kind: None, message: message.into(), values }, span)
    }
}
