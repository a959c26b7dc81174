//! Expressions with an infinity or a NaN among their operands, which double-doubles cannot hold.

use blockscope_ir::ErrorKind;
use blockscope_ir::native::FloatOp;

use super::{CompiledOp, DoubleDouble, binary, division_by_zero, unary};
use crate::Interrupt;

/// Evaluates an expression again in doubles. Without such an operand, `error` stands.
#[cold]
pub(super) fn evaluate(
    code: &[CompiledOp],
    variable: &dyn Fn(u16) -> f64,
    error: Interrupt,
) -> Result<DoubleDouble, Interrupt> {
    let operand = |op: &CompiledOp| match *op {
        CompiledOp::Variable(number) => Some(variable(number)),
        CompiledOp::Constant(value) => Some(value.high),
        _ => None,
    };
    if code.iter().filter_map(operand).all(f64::is_finite) {
        return Err(error);
    }
    let mut stack = Vec::new();
    for step in code {
        let mut pop = || stack.pop().unwrap_or_default();
        let value = match *step {
            CompiledOp::Variable(_) | CompiledOp::Constant(_) => operand(step).unwrap_or_default(),
            CompiledOp::Unary(op) => function(op, pop())?,
            CompiledOp::Narrow(op, _) | CompiledOp::Extended(op) | CompiledOp::Unrounded(op) => {
                let (right, left) = (pop(), pop());
                operator(op, left, right)?
            }
        };
        stack.push(value);
    }
    Ok(stack.pop().unwrap_or_default().into())
}

fn operator(op: FloatOp, left: f64, right: f64) -> Result<f64, Interrupt> {
    let result = match op {
        FloatOp::Compare => {
            return left.partial_cmp(&right).map(|it| f64::from(it as i8)).ok_or_else(invalid);
        }
        FloatOp::Divide if right == 0.0 && left.is_finite() => return Err(division_by_zero(left)),
        FloatOp::Power => left.powf(right),
        _ => binary(op, left, right),
    };
    match ErrorKind::of_real_result(result, &[left, right]) {
        None => Ok(result),
        Some(ErrorKind::InvalidReal) => Err(invalid()),
        Some(_) => super::finite(result),
    }
}

fn function(op: FloatOp, x: f64) -> Result<f64, Interrupt> {
    use FloatOp::*;
    Ok(match op {
        _ if x.is_finite() => unary(op, x.into())?.high,
        Integer | Currency => return Err(invalid()),
        _ if x.is_nan() => x,
        Sqrt | Ln if x < 0.0 => return Err(invalid()),
        Sin | Cos | Exp | Fraction => return Err(invalid()),
        Arctan => x.atan(),
        Negate => -x,
        Abs | Square => x.abs(),
        _ => x,
    })
}

fn invalid() -> Interrupt {
    Interrupt::catchable(ErrorKind::InvalidReal, "this has no result for an infinity or a NaN")
}
