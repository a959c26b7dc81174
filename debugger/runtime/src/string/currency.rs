//! `currency`: a whole number of ten-thousandths, which a variable holds as the nearest double.

use blockscope_ir::ErrorKind;

use super::double_double::DoubleDouble;
use crate::Interrupt;

const SCALE: f64 = 10_000.0;
/// From here on, doubles are more than a ten-thousandth apart.
const MAX_WITH_DECIMALS: f64 = (1u64 << 39) as f64;
const MAX: f64 = i64::MAX as f64 / SCALE;

/// The nearest number of ten-thousandths, halves going to the even one.
pub(super) fn units(amount: DoubleDouble) -> DoubleDouble {
    let units = amount * SCALE.into();
    // A double that is nearest to a half stands for that half.
    let half = units.high.floor() + 0.5;
    if amount.low == 0.0
        && amount.high.abs() < MAX_WITH_DECIMALS / 4.0
        && half / SCALE == amount.high
    {
        half.round_ties_even().into()
    } else {
        units.to_extended().round()
    }
}

pub(super) fn rounded(amount: DoubleDouble) -> Result<DoubleDouble, Interrupt> {
    from_units(units(amount))
}

/// The result of an operation, which Free Pascal holds in ten-thousandths but does not yet round.
pub(super) fn scaled(amount: DoubleDouble) -> Result<DoubleDouble, Interrupt> {
    from_units((amount * SCALE.into()).to_extended())
}

fn from_units(units: DoubleDouble) -> Result<DoubleDouble, Interrupt> {
    let amount = units / SCALE.into();
    let size = amount.high.abs();
    if size > MAX || size.is_nan() {
        let message = format!("{:?} does not fit in the type currency", amount.high);
        return Err(Interrupt::catchable(ErrorKind::InvalidReal, message));
    }
    if size >= MAX_WITH_DECIMALS && (size.fract() != 0.0 || amount.low != 0.0) {
        return Err(Interrupt::fault(format!(
            "a `currency` amount with decimals is not supported beyond {MAX_WITH_DECIMALS}"
        )));
    }
    Ok(amount)
}
