//! Reals of about 30 digits, each the sum of two doubles, from which an `extended` is rounded.

use std::f64::consts;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// `high` is the nearest double, and `low` is what that misses.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Wide {
    pub(super) high: f64,
    pub(super) low: f64,
}

const LN_2: Wide = Wide { high: consts::LN_2, low: 2.319_046_813_846_299_6e-17 };
const HALF_PI: Wide = Wide { high: consts::FRAC_PI_2, low: 6.123_233_995_736_766e-17 };
/// A series ends at a term that is this much smaller than its sum.
const NEGLIGIBLE: f64 = 1e-24;

impl Wide {
    /// The exact sum of two doubles.
    pub(super) fn sum(one: f64, other: f64) -> Wide {
        let high = one + other;
        let taken = high - one;
        Wide { high, low: (one - (high - taken)) + (other - taken) }
    }

    /// The nearest real of 64 bits, halves to the even one.
    pub(super) fn to_extended(self) -> Wide {
        // Just below a power of two the bits are finer than at it.
        let is_below = self.low * self.high.signum() < 0.0;
        let size = if is_below { self.high.abs().next_down() } else { self.high.abs() };
        let unit = (size.next_up() - size) / 2048.0;
        let low = if unit.is_normal() { (self.low / unit).round_ties_even() * unit } else { 0.0 };
        if low == 0.0 { self.high.into() } else { Wide::sum(self.high, low) }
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

    // The roots and inverse functions improve the double's answer by one step of Newton's method.

    pub(super) fn sqrt(self) -> Wide {
        let root = Wide::from(self.high.sqrt());
        root + (self - root * root) / (root + root)
    }

    pub(super) fn ln(self) -> Wide {
        let power = Wide::from(self.high.ln());
        power + (self * (-power).exp() - 1.0.into())
    }

    pub(super) fn arctan(self) -> Wide {
        let angle = Wide::from(self.high.atan());
        let (sin, cos) = (angle.sin(), angle.cos());
        angle + (self * cos - sin) / (cos + self * sin)
    }

    pub(super) fn exp(self) -> Wide {
        let (twos, rest) = self.reduce(LN_2);
        series(1.0.into(), rest, |index| index) * twos.exp2().into()
    }

    pub(super) fn sin(self) -> Wide {
        self.sine_after(0.0)
    }

    pub(super) fn cos(self) -> Wide {
        self.sine_after(1.0)
    }

    /// The sine of an angle that is some quarters of a turn further on.
    fn sine_after(self, quarters: f64) -> Wide {
        let (own, rest) = self.reduce(HALF_PI);
        let (quarter, square) = ((own + quarters).rem_euclid(4.0), -(rest * rest));
        let size = match quarter {
            0.0 | 2.0 => series(rest, square, |index| 2.0 * index * (2.0 * index + 1.0)),
            _ => series(1.0.into(), square, |index| 2.0 * index * (2.0 * index - 1.0)),
        };
        if quarter < 2.0 { size } else { -size }
    }

    /// The nearest whole number of some unit, and what remains.
    fn reduce(self, unit: Wide) -> (f64, Wide) {
        let count = (self.high / unit.high).round();
        (count, self - unit * count.into())
    }
}

/// A sum in which each term is the one before, times a factor, over a divisor for its index.
fn series(first: Wide, factor: Wide, divisor: fn(f64) -> f64) -> Wide {
    let (mut sum, mut term) = (first, first);
    for index in 1..30 {
        term = term * factor / divisor(index.into()).into();
        if term.high.abs() <= NEGLIGIBLE * sum.high.abs() {
            break;
        }
        sum = sum + term;
    }
    sum
}

impl From<f64> for Wide {
    fn from(high: f64) -> Wide {
        Wide { high, low: 0.0 }
    }
}

impl Neg for Wide {
    type Output = Wide;

    fn neg(self) -> Wide {
        Wide { high: -self.high, low: -self.low }
    }
}

impl Add for Wide {
    type Output = Wide;

    fn add(self, other: Wide) -> Wide {
        let (highs, lows) = (Wide::sum(self.high, other.high), Wide::sum(self.low, other.low));
        let most = Wide::sum(highs.high, highs.low + lows.high);
        Wide::sum(most.high, most.low + lows.low)
    }
}

impl Sub for Wide {
    type Output = Wide;

    fn sub(self, other: Wide) -> Wide {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Wide;

    fn mul(self, other: Wide) -> Wide {
        let high = self.high * other.high;
        let lost = self.high.mul_add(other.high, -high);
        Wide::sum(high, lost + (self.high * other.low + self.low * other.high))
    }
}

impl Div for Wide {
    type Output = Wide;

    fn div(self, other: Wide) -> Wide {
        let high = self.high / other.high;
        let rest = (-high).mul_add(other.high, self.high) + (self.low - high * other.low);
        Wide::sum(high, rest / other.high)
    }
}
