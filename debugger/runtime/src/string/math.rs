//! The functions of the `math` unit that the machine has no instruction for.

use blockscope_ir::ErrorKind;
use blockscope_ir::native::MathOp;

use super::Arguments;
use super::format::general;
use crate::{Interrupt, Value};

pub(super) fn call(op: MathOp, args: Arguments<'_>) -> Result<Value, Interrupt> {
    use MathOp::*;
    let x = match op {
        IsNan | IsInfinite => args.value(0).as_real()?,
        _ => args.real(0)?,
    };
    let result = match op {
        Ceiling => return Value::Real(x.ceil()).as_integer().map(Value::Integer),
        IsNan => return Ok(Value::Boolean(x.is_nan())),
        IsInfinite => return Ok(Value::Boolean(x.is_infinite())),
        ExactReal if x as i128 == args.integer(0)?.into() => x,
        ExactReal => {
            return Err(Interrupt::fault(format!(
                "{} would lose digits, because an `extended` variable has only those of a `double` here",
                args.integer(0)?
            )));
        }
        Whole => x.trunc(),
        Fraction => x - x.trunc(),
        RoundTo => {
            let digits = args.integer(1)?.clamp(-308, 308) as i32;
            let scale = 10f64.powi(digits.abs());
            match digits {
                ..0 => (x * scale).round_ties_even() / scale,
                _ => (x / scale).round_ties_even() * scale,
            }
        }
        Power => x.powf(args.real(1)?),
        Hypotenuse => x.hypot(args.real(1)?),
        Log2 => x.log2(),
        Log10 => x.log10(),
        Log => args.real(1)?.log2() / x.log2(),
        Tan => x.tan(),
        Cotan => x.tan().recip(),
        Arcsin => x.asin(),
        Arccos => x.acos(),
        Arctan2 => x.atan2(args.real(1)?),
        Sinh => x.sinh(),
        Cosh => x.cosh(),
        Tanh => x.tanh(),
        ToRadians => x.to_radians(),
        ToDegrees => x.to_degrees(),
    };
    if result.is_finite() {
        return Ok(Value::Real(result));
    }
    Err(no_result(result, &Vec::from_iter(args.0.iter().flat_map(Value::as_real))))
}

/// The error of a function whose result is an infinity or a NaN.
pub(super) fn no_result(result: f64, operands: &[f64]) -> Interrupt {
    let given: Vec<_> = operands.iter().map(|&it| general(it, 15)).collect();
    let message = format!("this function has no real result for {}", given.join(" and "));
    let kind = match result.is_nan() {
        true => ErrorKind::InvalidReal,
        false if operands[0] == 0.0 => ErrorKind::RealDivisionByZero,
        false => ErrorKind::RealOverflow,
    };
    Interrupt::Catchable(kind, message)
}
