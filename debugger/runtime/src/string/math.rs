//! The functions of the `math` unit that the machine has no instruction for.

use blockscope_ir::ErrorKind;
use blockscope_ir::native::MathOp;

use super::Arguments;
use super::format::general;
use crate::{Interrupt, Value};

pub(super) fn call(op: MathOp, args: Arguments<'_>) -> Result<Value, Interrupt> {
    use MathOp::*;
    let x = args.real(0)?;
    let wrapping =
        |op: fn(i64, i64) -> i64| Ok(Value::Integer(op(args.integer(0)?, args.integer(1)?)));
    let result = match op {
        WrappingAdd => return wrapping(i64::wrapping_add),
        WrappingSubtract => return wrapping(i64::wrapping_sub),
        WrappingMultiply => return wrapping(i64::wrapping_mul),
        Ceiling => return Value::Real(x.ceil()).as_integer().map(Value::Integer),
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
    let given: Vec<_> = args.0.iter().flat_map(Value::as_real).map(|it| general(it, 15)).collect();
    let message = format!("this function has no real result for {}", given.join(" and "));
    let kind = match result.is_nan() {
        true => ErrorKind::InvalidReal,
        false if x == 0.0 => ErrorKind::RealDivisionByZero,
        false => ErrorKind::RealOverflow,
    };
    Err(Interrupt::Catchable(kind, message))
}
