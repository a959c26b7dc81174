//! Evaluates floating-point expressions, rounding each operation to Free Pascal's precision for it.

mod special;

use std::ops::{Add, Div, Mul, Sub};

use blockscope_ir::ErrorKind;
use blockscope_ir::native::FloatOp;
use smallvec::SmallVec;

use super::double_double::DoubleDouble;
use super::{Arguments, currency, finite, math};
use crate::{Interrupt, Value};

/// For a greater angle, argument reduction loses the extra bits, so `f64`'s functions are used.
const MAX_ANGLE: f64 = 1e9;
/// Beyond this exponent, double-double arithmetic would overflow or underflow, so `f64::exp` is
/// used.
const MAX_EXPONENT: f64 = 650.0;

/// A postfix expression, decoded once to be evaluated many times.
#[derive(Clone, Debug)]
pub struct FloatExpr(Box<[CompiledOp]>);

/// An operand of a [`FloatExpr`].
#[derive(Clone, Copy, Debug)]
pub enum FloatOperand {
    Constant(f64),
    /// Fetched by this number at each evaluation. The machine uses slot numbers.
    Variable(u16),
}

#[derive(Clone, Copy, Debug)]
enum CompiledOp {
    Variable(u16),
    Constant(DoubleDouble),
    /// An operator on doubles, and whether its result is a `single`.
    Narrow(FloatOp, bool),
    Extended(FloatOp),
    /// An operator whose result is rounded by the next operation, or not at all.
    Unrounded(FloatOp),
    Unary(FloatOp),
}

impl FloatExpr {
    /// Consumes only as many operands as the operations need.
    pub fn new(ops: &[FloatOp], mut operands: impl Iterator<Item = FloatOperand>) -> FloatExpr {
        use FloatOp::*;
        let mut ops = ops.iter().copied().peekable();
        let mut code = Vec::new();
        while let Some(op) = ops.next() {
            let mut operand = || operands.next().unwrap_or(FloatOperand::Constant(0.0));
            code.push(match op {
                Operand => match operand() {
                    FloatOperand::Constant(value) => CompiledOp::Constant(value.into()),
                    FloatOperand::Variable(number) => CompiledOp::Variable(number),
                },
                Constant => {
                    let [high, low] = [operand(), operand()].map(FloatOperand::constant);
                    CompiledOp::Constant(DoubleDouble::sum(high, low).to_extended())
                }
                Compare | Power => CompiledOp::Unrounded(op),
                Add | Subtract | Multiply | Divide if ops.peek() == Some(&Scaled) => {
                    CompiledOp::Unrounded(op)
                }
                Add | Subtract | Multiply | Divide => {
                    match ops.next_if(|it| matches!(it, Single | Double | Extended)) {
                        Some(Extended) | None => CompiledOp::Extended(op),
                        Some(precision) => CompiledOp::Narrow(op, precision == Single),
                    }
                }
                _ => CompiledOp::Unary(op),
            });
        }
        FloatExpr(code.into())
    }

    /// The bits of the nearest double to its value, or of the integer that it gives.
    #[inline]
    pub fn cell(&self, variable: impl Fn(u16) -> f64) -> Result<u64, Interrupt> {
        let value = self.evaluate(variable)?;
        if !matches!(self.0.last(), Some(CompiledOp::Unary(FloatOp::Integer))) {
            return Ok(value.high.to_bits());
        }
        value.to_integer().map(i64::cast_unsigned).ok_or_else(|| {
            let message = format!("{:?} does not fit in an integer", value.high);
            Interrupt::catchable(ErrorKind::InvalidReal, message)
        })
    }

    #[inline]
    fn evaluate(&self, variable: impl Fn(u16) -> f64) -> Result<DoubleDouble, Interrupt> {
        self.evaluate_finite(&variable)
            .or_else(|error| special::evaluate(&self.0, &variable, error))
    }

    #[inline]
    fn evaluate_finite(&self, variable: impl Fn(u16) -> f64) -> Result<DoubleDouble, Interrupt> {
        let (mut top, mut stack) = (DoubleDouble::default(), SmallVec::<[DoubleDouble; 8]>::new());
        for op in &self.0 {
            top = match *op {
                CompiledOp::Variable(number) => {
                    stack.push(top);
                    variable(number).into()
                }
                CompiledOp::Constant(value) => {
                    stack.push(top);
                    value
                }
                CompiledOp::Narrow(FloatOp::Divide, _)
                | CompiledOp::Extended(FloatOp::Divide)
                | CompiledOp::Unrounded(FloatOp::Divide)
                    if top.high == 0.0 =>
                {
                    return Err(division_by_zero(stack.pop().unwrap_or_default().high));
                }
                CompiledOp::Narrow(op, is_single) => {
                    let value = binary(op, stack.pop().unwrap_or_default().high, top.high);
                    if is_single { single(value)? } else { value.into() }
                }
                CompiledOp::Extended(op) => {
                    binary(op, stack.pop().unwrap_or_default(), top).to_extended()
                }
                CompiledOp::Unrounded(FloatOp::Power) => {
                    power(stack.pop().unwrap_or_default(), top)?
                }
                CompiledOp::Unrounded(op) => binary(op, stack.pop().unwrap_or_default(), top),
                CompiledOp::Unary(op) => unary(op, top)?,
            };
        }
        // An overflow in any operation leaves an infinity or a NaN, so one check at the end is
        // enough.
        finite(top.high)?;
        Ok(top)
    }
}

impl FloatOperand {
    fn constant(self) -> f64 {
        if let FloatOperand::Constant(value) = self { value } else { 0.0 }
    }
}

/// Executes [`Native::FloatExpr`](blockscope_ir::Native::FloatExpr).
pub(crate) fn call(ops: &[FloatOp], arguments: &[Value]) -> Result<Value, Interrupt> {
    Ok(Value::Real(evaluate(ops, arguments)?.0.high))
}

/// Executes [`Native::ShowFloatExpr`](blockscope_ir::Native::ShowFloatExpr).
pub(crate) fn show(ops: &[FloatOp], arguments: &[Value]) -> Result<Value, Interrupt> {
    let (value, format) = evaluate(ops, arguments)?;
    Ok(Value::string(super::show::extended(value, format)?))
}

/// Returns the value, and the arguments after the expression's own.
fn evaluate<'a>(
    ops: &[FloatOp],
    arguments: &'a [Value],
) -> Result<(DoubleDouble, Arguments<'a>), Interrupt> {
    let mut rest = arguments.iter();
    let operands = rest.by_ref().map_while(|it| it.as_real().ok()).map(FloatOperand::Constant);
    let value = FloatExpr::new(ops, operands).evaluate(|_| 0.0)?;
    Ok((value, Arguments(rest.as_slice())))
}

#[inline(always)]
fn binary<T>(op: FloatOp, left: T, right: T) -> T
where
    T: Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Div<Output = T>,
{
    match op {
        FloatOp::Add => left + right,
        FloatOp::Subtract | FloatOp::Compare => left - right,
        FloatOp::Multiply => left * right,
        _ => left / right,
    }
}

fn power(base: DoubleDouble, exponent: DoubleDouble) -> Result<DoubleDouble, Interrupt> {
    let (x, y) = (base.high, exponent.high);
    let rough = x.powf(y);
    if !rough.is_finite() {
        finite(x + y)?;
        return Err(math::no_result(rough, &[x, y]));
    }
    Ok(match y as i32 {
        _ if x == 0.0 => rough.into(),
        whole if f64::from(whole) == y && exponent.low == 0.0 => base.x87_power(whole),
        _ => unary(FloatOp::Exp, (exponent * unary(FloatOp::Ln, base)?).to_extended())?,
    })
}

#[cold]
fn division_by_zero(dividend: f64) -> Interrupt {
    Interrupt::Catchable(
        ErrorKind::of_real_division(dividend),
        format!("division by zero: {dividend:?} / 0.0"),
    )
}

#[inline]
fn single(value: f64) -> Result<DoubleDouble, Interrupt> {
    match value as f32 {
        rounded if rounded.is_infinite() => Err(Interrupt::Catchable(
            ErrorKind::RealOverflow,
            format!("{value:?} is too large for the type single"),
        )),
        rounded => Ok(f64::from(rounded).into()),
    }
}

fn unary(op: FloatOp, value: DoubleDouble) -> Result<DoubleDouble, Interrupt> {
    use FloatOp::*;
    let x = value.high;
    let fail = |kind, message| Err(Interrupt::Catchable(kind, message));
    Ok(match op {
        Sqrt if x < 0.0 => {
            return fail(
                ErrorKind::InvalidReal,
                format!("square root of the negative number {x:?}"),
            );
        }
        Ln if x <= 0.0 => {
            return fail(
                ErrorKind::of_logarithm(x),
                format!("logarithm of {x:?}, which is not positive"),
            );
        }
        Sqrt if x == 0.0 => value,
        Sqrt => value.sqrt(),
        Sin if x.abs() > MAX_ANGLE => x.sin().into(),
        Cos if x.abs() > MAX_ANGLE => x.cos().into(),
        Sin => value.sin(),
        Cos => value.cos(),
        Arctan => value.arctan(),
        Ln if !(1e-280..1e280).contains(&x) => x.ln().into(),
        Exp if x.abs() > MAX_EXPONENT => finite(x.exp())?.into(),
        Ln => value.x87_ln(),
        Exp => value.x87_exp(),
        Fraction => value - value.truncate(),
        Integer => value,
        Scaled => currency::scaled(value)?,
        Currency => currency::rounded(value)?,
        Square => value * value,
        Negate => -value,
        Abs => value.abs(),
        Truncate => value.truncate(),
        Round => value.round(),
        Single => single(x)?,
        Double => x.into(),
        _ => value.to_extended(),
    })
}
