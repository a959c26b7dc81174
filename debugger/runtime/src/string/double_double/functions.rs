//! Elementary functions on double-doubles, accurate to about 70 bits.
//!
//! `exp` and `sin` use table-driven argument reduction. The remainder is so small that all terms of
//! its Taylor series but the first few can be summed in plain doubles. The other functions refine the
//! `f64` result by one step of Newton's method.

use std::f64::consts;
use std::sync::LazyLock;

use super::DoubleDouble;

/// The table entries for each power of two, and for each quarter turn.
const TABLE_STEPS: usize = 256;
#[cfg(any(test, not(target_arch = "x86_64")))]
pub(super) const LN_2: DoubleDouble =
    DoubleDouble { high: consts::LN_2, low: 2.319_046_813_846_299_6e-17 };
const HALF_PI: DoubleDouble =
    DoubleDouble { high: consts::FRAC_PI_2, low: 6.123_233_995_736_766e-17 };

#[cfg(any(test, not(target_arch = "x86_64")))]
static POWERS: LazyLock<[DoubleDouble; TABLE_STEPS]> =
    LazyLock::new(|| table(LN_2, |power| series(1.0.into(), power, |index| index)));
static SINES: LazyLock<[DoubleDouble; TABLE_STEPS + 1]> = LazyLock::new(|| {
    let divisor = |index| 2.0 * index * (2.0 * index + 1.0);
    let mut sines = table(HALF_PI, |angle| series(angle, -(angle * angle), divisor));
    sines[TABLE_STEPS] = 1.0.into();
    sines
});

impl DoubleDouble {
    pub(in crate::string) fn sqrt(self) -> DoubleDouble {
        let root = DoubleDouble::from(self.high.sqrt());
        root + (self - root * root) / (root + root)
    }

    #[cfg(any(test, not(target_arch = "x86_64")))]
    pub(super) fn ln(self) -> DoubleDouble {
        let power = DoubleDouble::from(self.high.ln());
        power + (self * (-power).exp() - 1.0.into())
    }

    pub(in crate::string) fn arctan(self) -> DoubleDouble {
        let angle = DoubleDouble::from(self.high.atan());
        let (sin, cos) = (angle.sin(), angle.cos());
        angle + (self * cos - sin) / (cos + self * sin)
    }

    /// The result must lie well within a double's range.
    #[cfg(any(test, not(target_arch = "x86_64")))]
    pub(super) fn exp(self) -> DoubleDouble {
        let (count, remainder) = self.reduce(LN_2);
        let (base, x) = (POWERS[count.rem_euclid(TABLE_STEPS as i64) as usize], remainder.high);
        let tail = x * x * x * (1.0 / 6.0 + x * (1.0 / 24.0 + x * (1.0 / 120.0 + x / 720.0)));
        let half_square = (remainder * remainder).scaled(0.5);
        let scale = f64::from_bits(((1023 + count.div_euclid(TABLE_STEPS as i64)) as u64) << 52);
        (base + base * (remainder + (half_square + tail.into()))).scaled(scale)
    }

    pub(in crate::string) fn sin(self) -> DoubleDouble {
        self.shifted_sin(0)
    }

    pub(in crate::string) fn cos(self) -> DoubleDouble {
        self.shifted_sin(TABLE_STEPS as i64)
    }

    /// The sine of this angle plus `entries` table steps. A quarter turn gives the cosine.
    fn shifted_sin(self, steps: i64) -> DoubleDouble {
        let (count, remainder) = self.reduce(HALF_PI);
        let (sin, cos) = (table_sin(count + steps), table_sin(count + steps + TABLE_STEPS as i64));
        let square = remainder.high * remainder.high;
        let cos_tail = square * (-0.5 + square * (1.0 / 24.0 - square / 720.0));
        let sin_tail =
            remainder.high * square * (-1.0 / 6.0 + square * (1.0 / 120.0 - square / 5040.0));
        sin + cos * remainder + (sin.high * cos_tail + cos.high * sin_tail).into()
    }

    /// Argument reduction: the nearest multiple of `unit / TABLE_STEPS`, as a count, and the remainder.
    fn reduce(self, unit: DoubleDouble) -> (i64, DoubleDouble) {
        let step = unit.scaled(1.0 / TABLE_STEPS as f64);
        let count = (self.high * step.high.recip() + 0.5f64.copysign(self.high)) as i64;
        (count, self - step * (count as f64).into())
    }

    /// Times a power of two.
    pub(super) fn scaled(self, factor: f64) -> DoubleDouble {
        DoubleDouble { high: self.high * factor, low: self.low * factor }
    }
}

fn table_sin(count: i64) -> DoubleDouble {
    let index = count.rem_euclid(2 * TABLE_STEPS as i64) as usize;
    let magnitude = SINES[index.min(2 * TABLE_STEPS - index)];
    if count.rem_euclid(4 * TABLE_STEPS as i64) < 2 * TABLE_STEPS as i64 {
        magnitude
    } else {
        -magnitude
    }
}

fn table<const LENGTH: usize>(
    unit: DoubleDouble,
    function: impl Fn(DoubleDouble) -> DoubleDouble,
) -> [DoubleDouble; LENGTH] {
    std::array::from_fn(|index| function(unit * (index as f64 / TABLE_STEPS as f64).into()))
}

/// A Taylor series: each term is the previous one times `factor`, divided by `divisor(index)`.
fn series(first: DoubleDouble, factor: DoubleDouble, divisor: impl Fn(f64) -> f64) -> DoubleDouble {
    let (mut sum, mut term) = (first, first);
    for index in 1..25 {
        term = term * factor / divisor(index.into()).into();
        sum = sum + term;
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_agree_with_the_whole_series() {
        let is_near =
            |found: DoubleDouble, exact: DoubleDouble| (found - exact).high.abs() < 2f64.powi(-68);
        for x in (-1500..=1500).map(|it| DoubleDouble::from(f64::from(it) / 997.0)) {
            assert!(is_near(x.exp(), series(1.0.into(), x, |it| it)), "{x:?}");
            assert!(is_near(x.sin(), series(x, -(x * x), |it| 2.0 * it * (2.0 * it + 1.0))));
            assert!(is_near(x.exp().ln(), x) && is_near((x.sin() / x.cos()).arctan(), x), "{x:?}");
            assert!(is_near((x + HALF_PI * 7.0.into()).sin(), -x.cos()), "{x:?}");
        }
    }
}
