//! Arithmetic on tagged values, and the messages for arithmetic errors.

use std::cmp::Ordering;
use std::fmt;

use blockscope_ir::{BinaryOp, ErrorKind, UnaryOp};

use super::event::{ExecError, ExecResult, catchable, error};
use crate::bytecode::cell::Tag;

/// A value of one cell, with its type.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tagged {
    pub(super) tag: Tag,
    pub(super) cell: u64,
}

impl Tagged {
    pub(super) fn integer(value: i64) -> Tagged {
        Tagged { tag: Tag::Integer, cell: value as u64 }
    }

    pub(super) fn real(value: f64) -> Tagged {
        Tagged { tag: Tag::Real, cell: value.to_bits() }
    }

    pub(super) fn boolean(value: bool) -> Tagged {
        Tagged { tag: Tag::Boolean, cell: value.into() }
    }

    /// Whether it is an infinity or a NaN.
    pub(super) fn is_special(self) -> bool {
        self.tag == Tag::Real && !f64::from_bits(self.cell).is_finite()
    }

    pub(super) fn as_real(self) -> ExecResult<f64> {
        match self.tag {
            Tag::Integer => Ok(self.cell as i64 as f64),
            Tag::Real => Ok(f64::from_bits(self.cell)),
            have => error(format!("arithmetic needs a number, but got {}", have.noun())),
        }
    }
}

impl fmt::Display for Tagged {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.tag {
            Tag::Integer => write!(f, "{}", self.cell as i64),
            Tag::Real => write!(f, "{:?}", f64::from_bits(self.cell)),
            Tag::Boolean => write!(f, "{}", self.cell != 0),
            tag => f.write_str(tag.noun()),
        }
    }
}

/// Converts `rounded` to an integer. `value` is the real before rounding, for the message.
pub(super) fn to_integer(value: f64, rounded: f64) -> ExecResult<i64> {
    if (i64::MIN as f64..i64::MAX as f64).contains(&rounded) {
        return Ok(rounded as i64);
    }
    catchable(ErrorKind::InvalidReal, format!("{value:?} does not fit in an integer"))
}

pub(super) fn unary(op: UnaryOp, operand: Tagged) -> ExecResult<Tagged> {
    use UnaryOp::*;
    let integer = operand.cell as i64;
    let overflow = |name| {
        ExecError::Error(format!("integer overflow: {name}({integer})"))
            .catchable(ErrorKind::Overflow)
    };
    match (operand.tag, op) {
        (Tag::Boolean, Not) => return Ok(Tagged::boolean(integer == 0)),
        (have, Not) => return Err(ExecError::Mismatch { have, want: Tag::Boolean }),
        (Tag::Integer, Negate) => {
            return integer.checked_neg().map(Tagged::integer).ok_or_else(|| overflow("-"));
        }
        (Tag::Integer, Abs) => {
            return integer.checked_abs().map(Tagged::integer).ok_or_else(|| overflow("abs"));
        }
        (_, UnsignedToReal) => return Ok(Tagged::real(operand.cell as f64)),
        (Tag::Integer, Floor | Truncate | Round | RoundEven) => return Ok(operand),
        _ => {}
    }
    let x = operand.as_real()?;
    let rounded = |rounded| to_integer(x, rounded).map(Tagged::integer);
    Ok(Tagged::real(match op {
        Sign => return Ok(Tagged::integer(i64::from(x > 0.0) - i64::from(x < 0.0))),
        Floor => return rounded(x.floor()),
        Truncate => return rounded(x.trunc()),
        Round => return rounded(x.round()),
        RoundEven => return rounded(x.round_ties_even()),
        Sqrt if x < 0.0 => {
            return catchable(
                ErrorKind::InvalidReal,
                format!("square root of the negative number {operand}"),
            );
        }
        Ln if x <= 0.0 => {
            return catchable(
                ErrorKind::of_logarithm(x),
                format!("logarithm of {operand}, which is not positive"),
            );
        }
        Negate => -x,
        Abs => x.abs(),
        Sqrt => x.sqrt(),
        Sin => x.sin(),
        Cos => x.cos(),
        Arctan => x.atan(),
        Ln => x.ln(),
        Exp => x.exp(),
        Not | BitNot | Length | UnsignedToReal => {
            return Err(ExecError::Mismatch { have: operand.tag, want: Tag::Integer });
        }
    }))
}

pub(super) fn binary(op: BinaryOp, left: Tagged, right: Tagged) -> ExecResult<Tagged> {
    use BinaryOp::*;
    if let Some((op, result)) = op.on_bits(left.cell, right.cell) {
        return result
            .map(|it| Tagged::integer(it as i64))
            .ok_or_else(|| unsigned_error(op, left.cell, right.cell));
    }
    let (i, j) = (left.cell as i64, right.cell as i64);
    let are_integers = left.tag == Tag::Integer && right.tag == Tag::Integer;
    let failure = |problem| ExecError::Arithmetic { problem, left, op, right };
    let result = match op {
        Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual => {
            let ordering = if left.tag == right.tag && left.tag != Tag::Real {
                Some(i.cmp(&j))
            } else {
                left.as_real()?.partial_cmp(&right.as_real()?)
            };
            return Ok(Tagged::boolean(satisfies(op, ordering)));
        }
        // Beyond 64 only the parity matters, as any base but 0, 1 and -1 overflows.
        Power if are_integers && (j > 0 || j == 0 && i != 0) => {
            i.checked_pow(j.min(64 + j % 2) as u32)
        }
        Power => return power(left, right),
        Add if are_integers => i.checked_add(j),
        Subtract if are_integers => i.checked_sub(j),
        Multiply if are_integers => i.checked_mul(j),
        Add => return Ok(Tagged::real(left.as_real()? + right.as_real()?)),
        Subtract => return Ok(Tagged::real(left.as_real()? - right.as_real()?)),
        Multiply => return Ok(Tagged::real(left.as_real()? * right.as_real()?)),
        _ if right.as_real()? == 0.0 => {
            let kind = match op {
                Divide => ErrorKind::of_real_division(left.as_real()?),
                _ => ErrorKind::DivisionByZero,
            };
            return Err(failure("division by zero").catchable(kind));
        }
        Divide => return Ok(Tagged::real(left.as_real()? / right.as_real()?)),
        _ if !are_integers => return Err(failure("integer division needs two integers")),
        Modulo if j < 0 => return Err(failure("the divisor must be positive")),
        Modulo => i.checked_rem_euclid(j),
        Remainder => Some(i.wrapping_rem(j)),
        _ => i.checked_div(j),
    };
    match result {
        Some(result) => Ok(Tagged::integer(result)),
        // Subtracting a constant is compiled as adding its negative.
        None if op == Add && j < 0 && j != i64::MIN => binary(Subtract, left, Tagged::integer(-j)),
        None => Err(failure("integer overflow").catchable(ErrorKind::Overflow)),
    }
}

#[cold]
fn unsigned_error(op: BinaryOp, left: u64, right: u64) -> ExecError {
    let overflow = |sign| (ErrorKind::Overflow, "overflow of a `qword`", sign);
    let (kind, problem, sign) = match op {
        BinaryOp::Add => overflow("+"),
        BinaryOp::Subtract => overflow("-"),
        BinaryOp::Multiply => overflow("*"),
        BinaryOp::Quotient => (ErrorKind::DivisionByZero, "division by zero", "div"),
        _ => (ErrorKind::DivisionByZero, "division by zero", "mod"),
    };
    ExecError::Error(format!("{problem}: {left} {sign} {right}")).catchable(kind)
}

pub(super) fn satisfies(comparison: BinaryOp, ordering: Option<Ordering>) -> bool {
    let Some(ordering) = ordering else { return comparison == BinaryOp::NotEqual };
    match comparison {
        BinaryOp::Equal => ordering.is_eq(),
        BinaryOp::NotEqual => ordering.is_ne(),
        BinaryOp::Less => ordering.is_lt(),
        BinaryOp::LessEqual => ordering.is_le(),
        BinaryOp::Greater => ordering.is_gt(),
        _ => ordering.is_ge(),
    }
}

/// A power whose value is a real.
fn power(base: Tagged, exponent: Tagged) -> ExecResult<Tagged> {
    let (x, y) = (base.as_real()?, exponent.as_real()?);
    if x == 0.0 && y <= 0.0 || x < 0.0 && exponent.tag == Tag::Real {
        let reason = if x < 0.0 {
            "a real exponent needs a base that is not negative"
        } else {
            "zero needs a positive exponent"
        };
        return error(format!("{base} to the power {exponent} is undefined: {reason}"));
    }
    if exponent.tag == Tag::Real {
        return Ok(Tagged::real(x.powf(y)));
    }
    let j = exponent.cell as i64;
    // The ALGOL Report defines this as repeated multiplication. Do that for small exponents, to
    // round alike.
    let magnitude = j.unsigned_abs();
    let product = match magnitude {
        0..=64 => (0..magnitude).fold(1.0, |product, _| product * x),
        _ => x.abs().powf(magnitude as f64).copysign(if magnitude % 2 == 1 { x } else { 1.0 }),
    };
    Ok(Tagged::real(if j < 0 { 1.0 / product } else { product }))
}

/// `(value - limit) × sign(step) ≤ 0`
pub(super) fn for_test([value, limit, step]: [Tagged; 3]) -> ExecResult<bool> {
    let comparison = match step.as_real()?.partial_cmp(&0.0) {
        Some(Ordering::Greater) => BinaryOp::LessEqual,
        Some(Ordering::Less) => BinaryOp::GreaterEqual,
        _ => return Ok(true),
    };
    Ok(binary(comparison, value, limit)?.cell != 0)
}
