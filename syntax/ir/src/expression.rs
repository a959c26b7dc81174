//! Expressions (rvalues) and places (lvalues).

use std::sync::Arc;

use crate::native::StringOp;
use crate::{BlockId, ClassOp, DeclId, Declaration, Native, Span, Stmt, Type};

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Constant(Constant),
    /// The value of a constant's declaration.
    NamedConstant(DeclId),
    /// The value in a place. For a by-name parameter this evaluates the actual; if the actual is a
    /// procedure and this expression's type is not `Routine`, it calls it. For a descriptor array
    /// the value is the descriptor.
    Load(Box<Place>),
    /// A declared procedure, label or switch, paired with its environment: the frame of the block
    /// that declares it.
    Closure(DeclId),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    /// Converts a value to this expression's type:
    ///
    /// - integer to real, and real to integer by ALGOL's rule, `floor(x + 0.5)`;
    /// - to `Any`, and from it with a check;
    /// - a `Char`, or an array of them, to a string, and a string to an array of its length;
    /// - one ordinal type to another, which changes no bits.
    Convert(Box<Expr>),
    /// Fails unless an ordinal, or every member of a set, lies in the inclusive range.
    RangeCheck {
        value: Box<Expr>,
        low: i64,
        high: i64,
    },
    /// The test of ALGOL's `for … step … until`: `(value - limit) × sign(step) ≤ 0`. The value and
    /// the limit have the same type. The step is a constant or a temporary of any numeric type.
    ForTest {
        value: Box<Expr>,
        limit: Box<Expr>,
        step: Box<Expr>,
    },
    If {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// Runs the statements, then evaluates the expression.
    Seq(Vec<Stmt>, Box<Expr>),
    Call(Box<Call>),
    /// Calls a standard procedure of the runtime. All arguments are passed by value.
    Native(Native, Vec<Expr>),
    /// An element of a switch, counted from 1. An index out of range gives the null label and a
    /// warning.
    SwitchElement {
        switch: Box<Expr>,
        index: Box<Expr>,
    },
    /// A set with these members, each of which must lie between 0 and 255.
    Set(Vec<SetMember>),
    /// A bound of a descriptor or dynamic array, in a dimension counted from 0.
    Bound {
        array: Box<Expr>,
        dimension: u32,
        bound: Bound,
    },
    /// A descriptor array that shares the elements of an in-line or dynamic one, for as many
    /// dimensions as its type has. With `from_zero`, its subscripts start at 0.
    View {
        array: Box<Place>,
        from_zero: bool,
    },
    /// The descriptor array that remains when the first subscript of another is fixed.
    Row {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    /// A descriptor array, indexed from 0, that shares the elements of another between two indices.
    Slice {
        array: Box<Expr>,
        range: Box<[Expr; 2]>,
    },
    /// A new dynamic array of `length` elements. It starts with those of `source` from index
    /// `from` on, as far as there are any, and the rest are zero.
    NewArray {
        length: Box<Expr>,
        source: Option<Box<Expr>>,
        from: Option<Box<Expr>>,
    },
    /// A dynamic array with the elements of `array`, but those of `parts` in place of some. `range`
    /// is the index of the first of those and their number, each clamped to what `array` has.
    Splice {
        array: Box<Expr>,
        range: Box<[Expr; 2]>,
        parts: Vec<Expr>,
    },
    /// A pointer to a new heap object of this type, which has no value yet.
    New(Type),
    /// A pointer to a place. It dangles once the place's frame or object has gone.
    Address(Box<Place>),
    Class(ClassOp, Vec<Expr>),
    /// Whether a place, or any part of it, is initialised. Always true without
    /// [`Rules::strict`](crate::Rules), since nothing tracks that then.
    IsSet(Box<Place>),
    /// Whether a reference parameter or an alias of a live frame refers to the place or a part of
    /// it.
    IsReferenced(Box<Place>),
    /// Replaces an expression whose error has been reported. A [`Program`](crate::Program) has
    /// none.
    Error,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    /// A value of any ordinal type, `nil`, or zero in every cell of a value of another type.
    Integer(i64),
    Real(f64),
    /// In UTF-8, unless the program builds other bytes on purpose.
    String(Arc<[u8]>),
}

/// A NaN is never folded, so no declaration has it as its value.
impl Eq for Constant {}

/// The operand has the result's type, except where a variant says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Negate,
    Not,
    BitNot,
    Abs,
    /// Real to integer: -1, 0 or 1.
    Sign,
    /// Real to integer, downward.
    Floor,
    /// Real to integer, toward zero.
    Truncate,
    /// Real to integer, halves away from zero.
    Round,
    /// Real to integer, halves to the even neighbour.
    RoundEven,
    Sqrt,
    Sin,
    Cos,
    Arctan,
    Ln,
    Exp,
    /// The bits of an integer, read without a sign, to real.
    UnsignedToReal,
    /// String to integer: its number of bytes.
    Length,
}

/// Both operands have the same type, except where a variant says otherwise.
///
/// Arithmetic is on integers, reals or `Any`; overflow and division by zero are errors. On sets,
/// `Add`, `Subtract` and `Multiply` are union, difference and intersection, and `LessEqual` and
/// `GreaterEqual` test inclusion. On strings, `Add` concatenates, and comparisons go by bytes.
/// Pointers, dynamic arrays and procedures can be tested for equality.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    /// On reals.
    Divide,
    /// On integers, toward zero.
    Quotient,
    /// On integers, with the sign of the left operand.
    Remainder,
    /// On integers, never negative. The right operand must be positive.
    Modulo,
    /// Integer ↑ integer has type integer if the exponent is known not to be negative. Otherwise it
    /// has type `Any`, because a negative exponent gives a real. Real ↑ integer and real ↑ real are
    /// real. `Any ↑ Any` chooses among these at run time. `0 ↑ 0`, `0 ↑ negative` and `negative ↑
    /// real` are errors.
    Power,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    /// Evaluates both sides, as do the other logical operators.
    And,
    Or,
    Implies,
    /// Evaluates the right side only if the left is true.
    AndThen,
    /// Evaluates the right side only if the left is false.
    OrElse,
    BitAnd,
    BitOr,
    BitXor,
    /// On 64 bits, by a count taken modulo 64.
    ShiftLeft,
    /// On 64 bits, filling with zeros.
    ShiftRight,
    /// On integers, modulo 2 to the 64th, as are the next two.
    WrappingAdd,
    WrappingSubtract,
    WrappingMultiply,
    /// On the bits of integers, read without a sign, as are the next four.
    UnsignedAdd,
    UnsignedSubtract,
    UnsignedMultiply,
    UnsignedQuotient,
    UnsignedRemainder,
    /// Whether an ordinal is in a set. One outside 0 to 255 is in none.
    In,
    /// The `Char` of a string at a position that counts from 1, which is checked. A
    /// [short string](Type::String) has the positions from 0 to its capacity.
    CharAt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    Lower,
    Upper,
}

/// One ordinal, or those from `first` to `last`.
#[derive(Clone, Debug, PartialEq)]
pub struct SetMember {
    pub first: Expr,
    pub last: Option<Expr>,
}

/// A call of a declared or formal procedure.
///
/// Value parameters are evaluated before the callee has a frame.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    /// Of type `Routine`: a `Closure` for a declared procedure. If its signature has no formals,
    /// every argument is an [`Argument::Name`], and the callee's own formals decide at run time
    /// which are evaluated.
    pub callee: Expr,
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    /// Has the formal's type.
    Value(Expr),
    Reference(Place),
    Name(Actual),
}

/// An actual parameter that is called by name.
///
/// It has its own type, which may differ from the formal's. Integer and real are converted at each
/// read and write, and a value of type `Any` is checked at each use.
#[derive(Clone, Debug, PartialEq)]
pub enum Actual {
    /// A constant, a `Closure`, or a `Load` of a `Variable`. It needs no thunk.
    Simple {
        value: Expr,
        /// ALGOL's labels may be integers, so a constant such as `10` may also mean this label.
        label: Option<DeclId>,
    },
    Thunk {
        block: BlockId,
        ty: Type,
        span: Span,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub kind: PlaceKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PlaceKind {
    /// A variable, a parameter, a result or an alias.
    ///
    /// The type is the declaration's. But a formal of type `Any` that is used as an array, a
    /// procedure, a switch or a label has that type here, which is checked at run time.
    Variable(DeclId),
    /// An element of an in-line array or a dynamic one, or a character of a string. The ordinal
    /// index is checked.
    Element { array: Box<Place>, index: Box<Expr> },
    /// An element of a descriptor array. The indices are checked, and so is their number.
    Subscript { array: Box<Expr>, indices: Vec<Expr> },
    /// A field, by its position in the record type's list.
    Field { record: Box<Place>, field: u32 },
    /// What a pointer points to, which is checked to be alive and of this type. If the pointer's
    /// type is untyped, the bytes there are used as this type, whatever they belong to.
    Deref(Box<Expr>),
    /// Runs the statements, then evaluates the place.
    Seq(Vec<Stmt>, Box<Place>),
}

impl BinaryOp {
    /// For a wrapping or an unsigned operation, the ordinary one, and its result if it has one.
    pub fn on_bits(self, left: u64, right: u64) -> Option<(BinaryOp, Option<u64>)> {
        use BinaryOp::*;
        Some(match self {
            WrappingAdd => (Add, Some(left.wrapping_add(right))),
            WrappingSubtract => (Subtract, Some(left.wrapping_sub(right))),
            WrappingMultiply => (Multiply, Some(left.wrapping_mul(right))),
            UnsignedAdd => (Add, left.checked_add(right)),
            UnsignedSubtract => (Subtract, left.checked_sub(right)),
            UnsignedMultiply => (Multiply, left.checked_mul(right)),
            UnsignedQuotient => (Quotient, left.checked_div(right)),
            UnsignedRemainder => (Remainder, left.checked_rem(right)),
            _ => return None,
        })
    }
}

impl Expr {
    pub fn new(kind: ExprKind, ty: Type, span: Span) -> Expr {
        Expr { kind, ty, span }
    }

    pub fn error(span: Span) -> Expr {
        Expr::new(ExprKind::Error, Type::Error, span)
    }

    /// A constant of an ordinal or pointer type.
    pub fn ordinal(value: i64, ty: Type, span: Span) -> Expr {
        Expr::new(ExprKind::Constant(Constant::Integer(value)), ty, span)
    }

    pub fn integer(value: i64, span: Span) -> Expr {
        Expr::ordinal(value, Type::Integer, span)
    }

    pub fn boolean(value: bool, span: Span) -> Expr {
        Expr::ordinal(value.into(), Type::Boolean, span)
    }

    pub fn real(value: f64, span: Span) -> Expr {
        Expr::new(ExprKind::Constant(Constant::Real(value)), Type::Real, span)
    }

    pub fn string(bytes: &[u8], span: Span) -> Expr {
        Expr::new(ExprKind::Constant(Constant::String(bytes.into())), Type::STRING, span)
    }

    pub fn closure(declaration: &Declaration, span: Span) -> Expr {
        Expr::new(ExprKind::Closure(declaration.id), declaration.ty.clone(), span)
    }

    pub fn unary(op: UnaryOp, operand: Expr, ty: Type, span: Span) -> Expr {
        Expr::new(ExprKind::Unary(op, Box::new(operand)), ty, span)
    }

    pub fn binary(op: BinaryOp, left: Expr, right: Expr, ty: Type) -> Expr {
        let span = left.span.cover(right.span);
        Expr::new(ExprKind::Binary(op, Box::new(left), Box::new(right)), ty, span)
    }

    pub fn conditional(condition: Expr, then: Expr, otherwise: Expr, span: Span) -> Expr {
        let ty = then.ty.clone();
        let [condition, then, otherwise] = [condition, then, otherwise].map(Box::new);
        Expr::new(ExprKind::If { condition, then, otherwise }, ty, span)
    }

    /// This value, evaluated once the statements have run.
    pub fn after(self, statements: Vec<Stmt>) -> Expr {
        if statements.is_empty() {
            return self;
        }
        let (ty, span) = (self.ty.clone(), self.span);
        Expr::new(ExprKind::Seq(statements, Box::new(self)), ty, span)
    }

    /// This value as another type; see [`ExprKind::Convert`].
    pub fn convert(self, ty: Type) -> Expr {
        let span = self.span;
        match (&self.kind, &ty) {
            _ if self.ty == ty || self.ty.is_error() => self,
            (&ExprKind::Constant(Constant::Integer(value)), Type::Real) => {
                Expr::real(value as f64, span)
            }
            _ => Expr::new(ExprKind::Convert(Box::new(self)), ty, span),
        }
    }

    /// The value of an ordinal constant.
    pub fn as_integer(&self) -> Option<i64> {
        match self.kind {
            ExprKind::Constant(Constant::Integer(value)) => Some(value),
            _ => None,
        }
    }

    /// If this truncates a string to the capacity of its own type, that string.
    pub fn as_truncation(&self) -> Option<&Expr> {
        match (&self.kind, &self.ty) {
            (
                ExprKind::Native(Native::String(StringOp::Left), operands),
                &Type::String { capacity: Some(capacity) },
            ) if operands[1].as_integer() == Some(capacity.into()) => Some(&operands[0]),
            _ => None,
        }
    }

    /// Whether this joins strings, and perhaps truncates the result.
    pub fn is_concatenation(&self) -> bool {
        let joined = self.as_truncation().unwrap_or(self);
        matches!(
            (&joined.kind, &joined.ty),
            (ExprKind::Binary(BinaryOp::Add, ..), Type::String { .. })
        )
    }

    /// The variable, if this expression is just a load of one.
    pub fn as_variable(&self) -> Option<DeclId> {
        match &self.kind {
            ExprKind::Load(place) => place.as_variable(),
            _ => None,
        }
    }
}

impl Place {
    pub fn new(kind: PlaceKind, ty: Type, span: Span) -> Place {
        Place { kind, ty, span }
    }

    pub fn variable(declaration: &Declaration, span: Span) -> Place {
        Place::new(PlaceKind::Variable(declaration.id), declaration.ty.clone(), span)
    }

    pub fn load(self) -> Expr {
        let (ty, span) = (self.ty.clone(), self.span);
        Expr::new(ExprKind::Load(Box::new(self)), ty, span)
    }

    pub fn as_variable(&self) -> Option<DeclId> {
        match self.kind {
            PlaceKind::Variable(id) => Some(id),
            _ => None,
        }
    }
}

impl Actual {
    pub fn ty(&self) -> &Type {
        match self {
            Actual::Simple { value, .. } => &value.ty,
            Actual::Thunk { ty, .. } => ty,
        }
    }

    pub fn span(&self) -> Span {
        match self {
            Actual::Simple { value, .. } => value.span,
            Actual::Thunk { span, .. } => *span,
        }
    }
}

impl Argument {
    pub fn span(&self) -> Span {
        match self {
            Argument::Value(value) => value.span,
            Argument::Reference(place) => place.span,
            Argument::Name(actual) => actual.span(),
        }
    }
}
