//! Works out a formula, rounding each step to the size of real that Free Pascal has for it.

use blockscope_ir::native::FormulaStep::{self, *};

use super::wide::Wide;
use super::{Arguments, finite};
use crate::Interrupt;

/// The sine of a greater angle is left to the double's own function.
const GREATEST_ANGLE: f64 = 1e9;

/// Gives the value, and the arguments that follow the formula's own.
pub(super) fn evaluate(it: Arguments<'_>) -> Result<(Wide, Arguments<'_>), Interrupt> {
    let (mut stack, mut taken) = (Vec::<Wide>::with_capacity(8), 0);
    let mut take = || {
        taken += 1;
        it.real(taken)
    };
    for step in it.text(0)?.iter().filter_map(|&byte| FormulaStep::from_byte(byte)) {
        let mut pop = || stack.pop().unwrap_or_default();
        let value = match step {
            Operand => take()?.into(),
            Constant => Wide::sum(take()?, take()?).to_extended(),
            Add | Subtract | Multiply | Divide => {
                let right = pop();
                binary(step, pop(), right)?
            }
            _ => unary(step, pop())?,
        };
        finite(value.high)?;
        stack.push(value);
    }
    Ok((stack.pop().unwrap_or_default(), it.from(taken + 1)))
}

fn binary(step: FormulaStep, left: Wide, right: Wide) -> Result<Wide, Interrupt> {
    Ok(match step {
        Add => left + right,
        Subtract => left - right,
        Multiply => left * right,
        _ if right.high == 0.0 => {
            return Err(Interrupt::fault(format!("division by zero: {:?} / 0.0", left.high)));
        }
        _ => left / right,
    })
}

fn unary(step: FormulaStep, value: Wide) -> Result<Wide, Interrupt> {
    let x = value.high;
    let refuse = |message| Err(Interrupt::Fault(message));
    Ok(match step {
        Sqrt if x < 0.0 => return refuse(format!("square root of the negative number {x:?}")),
        Ln if x <= 0.0 => return refuse(format!("logarithm of {x:?}, which is not positive")),
        Single if (x as f32).is_infinite() => {
            return refuse(format!("{x:?} is too large for the type single"));
        }
        Sqrt if x == 0.0 => value,
        Sqrt => value.sqrt(),
        Sin if x.abs() > GREATEST_ANGLE => x.sin().into(),
        Cos if x.abs() > GREATEST_ANGLE => x.cos().into(),
        Sin => value.sin(),
        Cos => value.cos(),
        Arctan => value.arctan(),
        // Near the ends of a double's range the wide functions run out of it.
        Ln if x.ln().abs() > 650.0 => x.ln().into(),
        Exp if x.abs() > 650.0 => x.exp().into(),
        Ln => value.ln(),
        Exp => value.exp(),
        Square => value * value,
        Negate => -value,
        Abs => value.abs(),
        Truncate => value.truncate(),
        Round => value.round(),
        Single => f64::from(x as f32).into(),
        Double => x.into(),
        _ => value.to_extended(),
    })
}
