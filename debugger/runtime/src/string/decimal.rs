//! A real as decimal digits, rounded as Free Pascal rounds them.

use blockscope_ir::native::Precision;

use super::double_double::DoubleDouble;

/// The number `0.DIGITS × 10^point`. Zero has no digits.
#[derive(Clone, Debug)]
pub(super) struct Decimal {
    pub(super) is_negative: bool,
    digits: Vec<u8>,
    pub(super) point: i64,
}

impl Decimal {
    /// The digits that Free Pascal starts from for a real of this precision.
    pub(super) fn of(value: f64, precision: Precision) -> Decimal {
        let mut decimal = match precision {
            Precision::Single => Decimal::with_digits(f64::from(value as f32), 10),
            Precision::Double => Decimal::with_digits(value, 17),
            Precision::Currency => {
                let units = super::currency::units(value.into()).to_integer().unwrap_or(0);
                let digits =
                    Decimal::from_scientific(units as f64, &format!("{:e}", units.unsigned_abs()));
                Decimal { point: if units == 0 { 1 } else { digits.point - 4 }, ..digits }
            }
            // The value was computed as a double, so further digits would only be noise.
            Precision::Extended => Decimal::from_scientific(value, &format!("{:e}", value.abs())),
        };
        if precision == Precision::Double {
            while decimal.digits.pop_if(|last| *last == b'0').is_some() {}
        }
        decimal
    }

    /// The 21 digits that Free Pascal starts from for an `extended`.
    pub(super) fn of_extended(value: DoubleDouble) -> Decimal {
        let mut decimal = Decimal::with_digits(value.high, 30);
        // Both parts as integers, in units of the thirtieth significant digit.
        let scaled = |part: f64| {
            let part_decimal = Decimal::with_digits(part, 30);
            let digits = part_decimal.digits_in(0..part_decimal.point - decimal.point + 30);
            digits.parse::<i128>().unwrap_or(0) * part.signum() as i128
        };
        let total = (scaled(value.high) + scaled(value.low)).unsigned_abs();
        if let Some(power) = total.checked_ilog10() {
            let unit = 10u128.pow(power - 20);
            decimal.digits = ((total + unit / 2) / unit).to_string().into_bytes();
            decimal.point += i64::from(power) - 50 + decimal.digits.len() as i64;
        }
        decimal
    }

    /// Correctly rounded to a number of significant digits.
    pub(super) fn with_digits(value: f64, count: usize) -> Decimal {
        Decimal::from_scientific(value, &format!("{:.*e}", count.saturating_sub(1), value.abs()))
    }

    fn from_scientific(value: f64, text: &str) -> Decimal {
        let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
        let digits = mantissa.bytes().filter(|&it| value != 0.0 && it != b'.').collect();
        let point = exponent.parse::<i64>().unwrap_or(0) + 1;
        Decimal { is_negative: value.is_sign_negative(), digits, point }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    /// Keeps `count` significant digits, rounding halves up.
    pub(super) fn round(mut self, count: i64) -> Decimal {
        let Ok(count) = usize::try_from(count) else {
            self.digits.clear();
            return self;
        };
        let rounds_up = match self.digits.get(count..) {
            Some([b'5'..=b'9', ..]) => true,
            // Free Pascal also rounds up a value just below a half, such as the double nearest to
            // 2.675.
            Some([b'4', nines @ .., b'8' | b'9', _]) => {
                !nines.is_empty() && nines.iter().all(|&it| it == b'9')
            }
            _ => false,
        };
        self.digits.truncate(count);
        if rounds_up {
            while self.digits.pop_if(|last| *last == b'9').is_some() {}
            match self.digits.last_mut() {
                Some(last) => *last += 1,
                None => {
                    self.digits.push(b'1');
                    self.point += 1;
                }
            }
        }
        self
    }

    /// Keeps `decimals` digits after the point.
    pub(super) fn round_to_decimals(self, decimals: usize) -> Decimal {
        let count = self.point + decimals as i64;
        self.round(count)
    }

    /// The digits at `positions`, counted from the first significant one.
    pub(super) fn digits_in(&self, positions: std::ops::Range<i64>) -> String {
        let digit = |at| usize::try_from(at).ok().and_then(|at| self.digits.get(at));
        positions.map(|at| digit(at).map_or('0', |&it| it.into())).collect()
    }

    pub(super) fn integer_part(&self) -> String {
        if self.point <= 0 || self.is_zero() {
            "0".to_owned()
        } else {
            self.digits_in(0..self.point)
        }
    }

    pub(super) fn fraction(&self, decimals: usize) -> String {
        self.digits_in(self.point..self.point + decimals as i64)
    }

    /// The digits without a sign, as `12.50`.
    pub(super) fn fixed(&self, decimals: usize) -> String {
        let point = if decimals > 0 { "." } else { "" };
        format!("{}{point}{}", self.integer_part(), self.fraction(decimals))
    }

    /// The digits without a sign, as `1.25E+001`.
    pub(super) fn floating(&self, decimals: usize, exponent_digits: usize) -> String {
        let (first, rest) = (self.digits_in(0..1), self.digits_in(1..1 + decimals as i64));
        format!("{first}.{rest}E{:+01$}", self.point - 1, exponent_digits + 1)
    }
}
