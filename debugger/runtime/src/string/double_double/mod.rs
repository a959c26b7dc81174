//! Double-double arithmetic: a real of about 106 bits, as the unevaluated sum of two doubles.
//!
//! It emulates the x87's `extended`, by rounding each result to 64 bits.

mod functions;
mod x87;

use std::ops::{Add, Div, Mul, Neg, Sub};

/// `high` is the nearest double, and `low` is the residual.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct DoubleDouble {
    pub(super) high: f64,
    pub(super) low: f64,
}

impl DoubleDouble {
    /// The exact sum of two doubles, by Knuth's two-sum.
    #[inline]
    pub(super) fn sum(one: f64, other: f64) -> DoubleDouble {
        let high = one + other;
        let other_rounded = high - one;
        DoubleDouble { high, low: (one - (high - other_rounded)) + (other - other_rounded) }
    }

    /// Dekker's fast two-sum, which needs `|larger| >= |smaller|`.
    #[inline]
    fn fast_two_sum(larger: f64, smaller: f64) -> DoubleDouble {
        let high = larger + smaller;
        DoubleDouble { high, low: smaller - (high - larger) }
    }

    /// Rounds to a significand of 64 bits, with ties to even.
    #[inline]
    pub(super) fn to_extended(self) -> DoubleDouble {
        // If `high` is a power of two and `low` has the other sign, the value has the next lower
        // exponent.
        let is_below = (self.high.to_bits() ^ self.low.to_bits()) >> 63;
        let power = self.high.abs().to_bits().saturating_sub(is_below) & f64::INFINITY.to_bits();
        // The last bit of `rounder` has the weight of the value's 64th, so adding it rounds `low`
        // there.
        let rounder = f64::from_bits(power) * (1.5 / 2048.0);
        let low = self.low + rounder - rounder;
        if low == 0.0 { self.high.into() } else { DoubleDouble::fast_two_sum(self.high, low) }
    }

    pub(super) fn abs(self) -> DoubleDouble {
        if self.high < 0.0 { -self } else { self }
    }

    pub(super) fn truncate(self) -> DoubleDouble {
        let magnitude = self.abs();
        let whole = magnitude.high.floor();
        let whole = DoubleDouble::sum(
            whole,
            if whole == magnitude.high { magnitude.low.floor() } else { 0.0 },
        );
        if self.high < 0.0 { -whole } else { whole }
    }

    /// A whole number as an integer, if it fits.
    pub(super) fn to_integer(self) -> Option<i64> {
        let whole = (self.high as i128).checked_add(self.low as i128)?;
        whole.try_into().ok().filter(|_| self.high.is_finite())
    }

    pub(super) fn round(self) -> DoubleDouble {
        let is_half = self.high.fract().abs() == 0.5;
        match self.low {
            low if is_half && low != 0.0 => (self.high + 0.5f64.copysign(low)).into(),
            low => DoubleDouble::sum(self.high.round_ties_even(), low.round_ties_even()),
        }
    }
}

impl From<f64> for DoubleDouble {
    #[inline]
    fn from(high: f64) -> DoubleDouble {
        DoubleDouble { high, low: 0.0 }
    }
}

impl Neg for DoubleDouble {
    type Output = DoubleDouble;

    #[inline]
    fn neg(self) -> DoubleDouble {
        DoubleDouble { high: -self.high, low: -self.low }
    }
}

impl Add for DoubleDouble {
    type Output = DoubleDouble;

    #[inline]
    fn add(self, other: DoubleDouble) -> DoubleDouble {
        let (highs, lows) =
            (DoubleDouble::sum(self.high, other.high), DoubleDouble::sum(self.low, other.low));
        let partial = DoubleDouble::fast_two_sum(highs.high, highs.low + lows.high);
        DoubleDouble::fast_two_sum(partial.high, partial.low + lows.low)
    }
}

impl Sub for DoubleDouble {
    type Output = DoubleDouble;

    #[inline]
    fn sub(self, other: DoubleDouble) -> DoubleDouble {
        self + -other
    }
}

impl Mul for DoubleDouble {
    type Output = DoubleDouble;

    #[inline]
    fn mul(self, other: DoubleDouble) -> DoubleDouble {
        let high = self.high * other.high;
        let error = self.high.mul_add(other.high, -high);
        DoubleDouble::fast_two_sum(high, error + (self.high * other.low + self.low * other.high))
    }
}

impl Div for DoubleDouble {
    type Output = DoubleDouble;

    #[inline]
    fn div(self, other: DoubleDouble) -> DoubleDouble {
        let high = self.high / other.high;
        let remainder = (-high).mul_add(other.high, self.high) + (self.low - high * other.low);
        DoubleDouble::fast_two_sum(high, remainder / other.high)
    }
}
