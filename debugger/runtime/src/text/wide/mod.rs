//! Reals of about 30 digits, each the sum of two doubles, from which an `extended` is rounded.

mod functions;

use std::ops::{Add, Div, Mul, Neg, Sub};

/// `high` is the nearest double, and `low` is what that misses.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Wide {
    pub(super) high: f64,
    pub(super) low: f64,
}

impl Wide {
    /// The exact sum of two doubles.
    #[inline]
    pub(super) fn sum(one: f64, other: f64) -> Wide {
        let high = one + other;
        let taken = high - one;
        Wide { high, low: (one - (high - taken)) + (other - taken) }
    }

    /// The same, if the first is not the smaller.
    #[inline]
    fn ordered_sum(larger: f64, smaller: f64) -> Wide {
        let high = larger + smaller;
        Wide { high, low: smaller - (high - larger) }
    }

    /// The nearest real of 64 bits, halves to the even one.
    #[inline]
    pub(super) fn to_extended(self) -> Wide {
        // Just below a power of two the bits are finer than at it.
        let is_below = (self.high.to_bits() ^ self.low.to_bits()) >> 63;
        let power = self.high.abs().to_bits().saturating_sub(is_below) & f64::INFINITY.to_bits();
        // The last bit of this is the 64th of `high`, so adding it rounds there.
        let rounder = f64::from_bits(power) * (1.5 / 2048.0);
        let low = self.low + rounder - rounder;
        if low == 0.0 { self.high.into() } else { Wide::ordered_sum(self.high, low) }
    }

    pub(super) fn abs(self) -> Wide {
        if self.high < 0.0 { -self } else { self }
    }

    pub(super) fn truncate(self) -> Wide {
        let size = self.abs();
        let whole = size.high.floor();
        let whole = Wide::sum(whole, if whole == size.high { size.low.floor() } else { 0.0 });
        if self.high < 0.0 { -whole } else { whole }
    }

    pub(super) fn round(self) -> Wide {
        let is_half = self.high.fract().abs() == 0.5;
        match self.low {
            low if is_half && low != 0.0 => (self.high + 0.5f64.copysign(low)).into(),
            low => Wide::sum(self.high.round_ties_even(), low.round_ties_even()),
        }
    }
}

impl From<f64> for Wide {
    #[inline]
    fn from(high: f64) -> Wide {
        Wide { high, low: 0.0 }
    }
}

impl Neg for Wide {
    type Output = Wide;

    #[inline]
    fn neg(self) -> Wide {
        Wide { high: -self.high, low: -self.low }
    }
}

impl Add for Wide {
    type Output = Wide;

    #[inline]
    fn add(self, other: Wide) -> Wide {
        let (highs, lows) = (Wide::sum(self.high, other.high), Wide::sum(self.low, other.low));
        let most = Wide::ordered_sum(highs.high, highs.low + lows.high);
        Wide::ordered_sum(most.high, most.low + lows.low)
    }
}

impl Sub for Wide {
    type Output = Wide;

    #[inline]
    fn sub(self, other: Wide) -> Wide {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Wide;

    #[inline]
    fn mul(self, other: Wide) -> Wide {
        let high = self.high * other.high;
        let lost = self.high.mul_add(other.high, -high);
        Wide::ordered_sum(high, lost + (self.high * other.low + self.low * other.high))
    }
}

impl Div for Wide {
    type Output = Wide;

    #[inline]
    fn div(self, other: Wide) -> Wide {
        let high = self.high / other.high;
        let rest = (-high).mul_add(other.high, self.high) + (self.low - high * other.low);
        Wide::ordered_sum(high, rest / other.high)
    }
}
