//! Exception handling, and the run-time errors that a program can handle.

use crate::{DeclId, Span, Stmt};

/// Statements, and what happens when they are left. No jump enters any of its parts.
#[derive(Clone, Debug, PartialEq)]
pub struct Try {
    pub body: Vec<Stmt>,
    pub clause: TryClause,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TryClause {
    Except(Except),
    Finally(Finally),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Except {
    /// The first one that matches takes the exception.
    pub handlers: Vec<Handler>,
    /// Holds the exception's object at the start of a handler.
    pub exception: DeclId,
    /// Frees `exception`, however a handler is left. The variable is `nil` by then if the object
    /// is still needed.
    pub release: Vec<Stmt>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Handler {
    /// Its heading.
    pub span: Span,
    pub body: Vec<Stmt>,
}

/// Runs when the body ends, or is left by a jump or an exception, which then continues. It does not
/// run when the program halts. No local jump leaves it.
#[derive(Clone, Debug, PartialEq)]
pub struct Finally {
    /// The keyword, unless lowering has added the statement.
    pub span: Option<Span>,
    pub body: Vec<Stmt>,
}

impl Try {
    /// Each list of statements, in the order of the text.
    pub fn parts(&self) -> Vec<&[Stmt]> {
        let mut parts = vec![&self.body[..]];
        match &self.clause {
            TryClause::Except(Except { handlers, release, .. }) => {
                parts.extend(handlers.iter().map(|it| &it.body[..]).chain([&release[..]]));
            }
            TryClause::Finally(finally) => parts.push(&finally.body),
        }
        parts
    }
}

/// A run-time error that a handler can take, because Free Pascal finds it too. Any other, such as a
/// dangling pointer or a limit, ends the run at once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    DivisionByZero,
    Range,
    Overflow,
    RealDivisionByZero,
    RealOverflow,
    /// An operation on reals that has no result.
    InvalidReal,
    /// With the code that `IOResult` would give.
    Io(i64),
    NilPointer,
    InvalidCast,
    AbstractMethod,
    /// The message is the first value of the `Fail`, if it has one.
    Assertion,
    /// Text that does not fit its use, with the exception's message.
    Conversion(Box<[u8]>),
}

impl ErrorKind {
    /// The error of `dividend / 0.0`.
    pub fn of_real_division(dividend: f64) -> ErrorKind {
        if dividend == 0.0 { ErrorKind::InvalidReal } else { ErrorKind::RealDivisionByZero }
    }

    /// The error of a logarithm of a number that is not positive.
    pub fn of_logarithm(value: f64) -> ErrorKind {
        if value == 0.0 { ErrorKind::RealDivisionByZero } else { ErrorKind::InvalidReal }
    }
}
