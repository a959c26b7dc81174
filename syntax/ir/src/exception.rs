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
    /// Lowering's own `finally`, which runs only while the stack is unwound. The body has no jump
    /// out of it.
    OnUnwind(Vec<Stmt>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Except {
    /// The first one that matches takes the exception.
    pub handlers: Vec<Handler>,
    /// Gets the exception's object when a handler is left in any way, or `nil` if that is still
    /// needed.
    pub exception: DeclId,
    /// Then frees it.
    pub release: Vec<Stmt>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Handler {
    /// It takes the instances of this class, or else any exception.
    pub class: Option<DeclId>,
    /// The name that it declares for the object. Its body starts by assigning to it.
    pub variable: Option<DeclId>,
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
            TryClause::OnUnwind(cleanup) => parts.push(cleanup),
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
    /// The machine fills in the message, from the first value of the `Fail`.
    Assertion(Option<Box<[u8]>>),
    /// Text that does not fit its use, with the exception's message.
    Conversion(Box<[u8]>),
}

/// What turns run-time errors into objects, in a program that uses `sysutils`.
#[derive(Clone, Debug)]
pub struct ErrorObjects {
    /// The class of each of [`ErrorKind::CLASSES`].
    pub classes: Vec<DeclId>,
    /// A function from a class, a message and an I/O error's code to a new object.
    pub constructor: DeclId,
}

impl ErrorKind {
    pub const CLASSES: [&str; 12] = [
        "EDivByZero",
        "ERangeError",
        "EIntOverflow",
        "EZeroDivide",
        "EOverflow",
        "EInvalidOp",
        "EInOutError",
        "EAccessViolation",
        "EInvalidCast",
        "EAbstractError",
        "EAssertionFailed",
        "EConvertError",
    ];

    /// The position of its class in [`ErrorKind::CLASSES`], and Free Pascal's message for it.
    pub fn class_and_message(&self) -> (usize, Vec<u8>) {
        use ErrorKind::*;
        let (class, message): (_, &[u8]) = match self {
            DivisionByZero => ("EDivByZero", b"Division by zero"),
            Range => ("ERangeError", b"Range check error"),
            Overflow => ("EIntOverflow", b"Arithmetic overflow"),
            RealDivisionByZero => ("EZeroDivide", b"Floating point division by zero"),
            RealOverflow => ("EOverflow", b"Floating point overflow"),
            InvalidReal => ("EInvalidOp", b"Invalid floating point operation"),
            Io(code) => ("EInOutError", &io_message(*code).into_bytes()),
            NilPointer => ("EAccessViolation", b"Access violation"),
            InvalidCast => ("EInvalidCast", b"Invalid type cast"),
            AbstractMethod => ("EAbstractError", b"Abstract method called"),
            Assertion(None) => ("EAssertionFailed", b"Assertion failed"),
            Assertion(Some(message)) => ("EAssertionFailed", message),
            Conversion(message) => ("EConvertError", message),
        };
        let position = ErrorKind::CLASSES.iter().position(|it| *it == class);
        (position.expect("the class is listed"), message.to_vec())
    }

    /// The error of `dividend / 0.0`.
    pub fn of_real_division(dividend: f64) -> ErrorKind {
        if dividend == 0.0 { ErrorKind::InvalidReal } else { ErrorKind::RealDivisionByZero }
    }

    /// The error of an operation on reals. An infinity or a NaN is none if an operand was one.
    pub fn of_real_result(result: f64, operands: &[f64]) -> Option<ErrorKind> {
        if result.is_nan() {
            return (!operands.iter().any(|it| it.is_nan())).then_some(ErrorKind::InvalidReal);
        }
        let overflows = result.is_infinite() && operands.iter().all(|it| it.is_finite());
        overflows.then_some(ErrorKind::RealOverflow)
    }

    /// The error of a logarithm of a number that is not positive.
    pub fn of_logarithm(value: f64) -> ErrorKind {
        if value == 0.0 { ErrorKind::RealDivisionByZero } else { ErrorKind::InvalidReal }
    }
}

fn io_message(code: i64) -> String {
    let message = match code {
        2 => "File not found",
        3 => "Invalid filename",
        5 => "Access denied",
        100 => "Read past end of file",
        101 => "Disk Full",
        102 => "File not assigned",
        103 => "File not open",
        104 => "File not open for input",
        105 => "File not open for output",
        106 => "Invalid input",
        _ => return format!("Unknown Run-Time error : {code:03}"),
    };
    message.to_owned()
}
