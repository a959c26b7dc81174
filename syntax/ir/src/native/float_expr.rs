//! Floating-point expressions in Free Pascal's three precisions.
//!
//! The machine's own reals are doubles. An expression that involves a `single` or an `extended` is
//! instead passed to the runtime as a list of operations in postfix order, which rounds after each
//! as Free Pascal does.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatOp {
    /// Pushes the next operand.
    Operand,
    /// Pushes the sum of the next two operands: a constant with more bits than a double has.
    Constant,
    Add,
    Subtract,
    Multiply,
    Divide,
    /// Gives a number with the sign of the difference.
    Compare,
    /// The power, as the `math` unit computes it.
    Power,
    Negate,
    Abs,
    Square,
    Sqrt,
    Sin,
    Cos,
    Arctan,
    Ln,
    Exp,
    /// To a whole number, toward zero.
    Truncate,
    /// To a whole number, halves to the even neighbour.
    Round,
    /// What `Truncate` drops.
    Fraction,
    /// Only as the last operation: the result is this whole number, as an integer.
    Integer,
    /// Rounds the number of ten-thousandths to 64 bits, as arithmetic on `currency` does.
    Scaled,
    /// Rounds to a whole number of ten-thousandths.
    Currency,
    /// Rounds to a significand of 24 bits.
    Single,
    /// Rounds to a significand of 53 bits.
    Double,
    /// Rounds to a significand of 64 bits.
    Extended,
}
