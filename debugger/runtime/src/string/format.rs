//! The formats of the `sysutils` unit: `Format`, `FloatToStr` and related functions.

use blockscope_ir::native::Precision;

use super::decimal::Decimal;
use super::show::pad_left;
use super::{Arguments, MAX_LENGTH, quoted};
use crate::{Interrupt, Value};

const MAX_DECIMALS: usize = 18;

// The ordinals of `TFloatFormat`.
const FF_GENERAL: i64 = 0;
const FF_EXPONENT: i64 = 1;
const FF_FIXED: i64 = 2;
const FF_NUMBER: i64 = 3;

/// The shortest form with at most `precision` digits.
pub(super) fn general(value: f64, precision: usize) -> String {
    general_of(digits_of(value), precision)
}

fn general_of(digits: Decimal, precision: usize) -> String {
    let precision = precision.clamp(2, 17) as i64;
    let digits = digits.round(precision);
    let trim_zeros = |text: &str| text.trim_end_matches('0').trim_end_matches('.').to_owned();
    let text = if digits.is_zero() || (-4..=precision).contains(&digits.point) {
        trim_zeros(&digits.fixed(precision as usize + 4))
    } else {
        let mantissa = format!("{}.{}", digits.digits_in(0..1), digits.digits_in(1..precision));
        format!("{}E{}", trim_zeros(&mantissa), digits.point - 1)
    };
    signed(&digits, text)
}

/// `FloatToStrF`. `style` is one of the `FF_` constants.
pub(super) fn float_to_str_f(value: f64, style: i64, precision: usize, digits: usize) -> String {
    let number = Decimal::of(value, Precision::Double);
    match style {
        FF_GENERAL => general(value, precision),
        FF_EXPONENT => exponential(digits_of(value), precision, digits.min(4)),
        FF_FIXED => fixed(number, digits, false),
        FF_NUMBER => fixed(number, digits, true),
        _ => fixed(number, digits, true) + "$",
    }
}

fn exponential(digits: Decimal, precision: usize, exponent_digits: usize) -> String {
    let precision = precision.clamp(2, 17);
    let digits = digits.round(precision as i64);
    signed(&digits, digits.floating(precision - 1, exponent_digits))
}

fn fixed(number: Decimal, decimals: usize, is_grouped: bool) -> String {
    let decimals = decimals.min(MAX_DECIMALS);
    let digits = number.round_to_decimals(decimals);
    let mut text = digits.fixed(decimals);
    if is_grouped {
        text.replace_range(..digits.integer_part().len(), &grouped(&digits.integer_part()));
    }
    signed(&digits, text)
}

/// `FormatFloat`.
///
/// A picture has `0` for a digit, `#` for one that may be left out, `,` to group thousands, and
/// any text before and after. Up to two more, each after a `;`, serve negative numbers and zero.
pub(super) fn format_float(pictures: &[u8], value: f64) -> Vec<u8> {
    let section = |at| pictures.split(|&it| it == b';').nth(at).filter(|it| !it.is_empty());
    let sign_section = if value < 0.0 { section(1) } else { section(2).filter(|_| value == 0.0) };
    let Some(picture) = sign_section.or(section(0)) else { return general(value, 15).into() };

    let is_placeholder = |byte: &u8| matches!(byte, b'0' | b'#');
    let unquoted = |text: &[u8]| -> Vec<u8> {
        text.iter().copied().filter(|it| !b"\"'".contains(it)).collect()
    };
    let Some(mut start) = picture.iter().position(is_placeholder) else { return unquoted(picture) };
    start -= usize::from(picture[..start].ends_with(b"."));
    let length = picture[start..].iter().take_while(|it| b"0#,.".contains(it)).count();
    let (placeholders, mut after) = picture[start..].split_at(length);
    let (before_point, after_point) =
        placeholders.split_at(placeholders.iter().position(|&it| it == b'.').unwrap_or(length));
    let decimals = after_point.iter().filter(|it| is_placeholder(it)).count();
    let min_decimals = after_point.iter().rposition(|&it| it == b'0').unwrap_or(0);
    let min_integer_digits =
        before_point.iter().skip_while(|&&it| it != b'0').filter(|it| is_placeholder(it));
    let min_integer_digits = min_integer_digits.count();

    let (mut digits, mut exponent) = (digits_of(value), String::new());
    if let [letter @ (b'E' | b'e'), sign @ (b'+' | b'-'), rest @ ..] = after {
        let (integer_digits, width) =
            (min_integer_digits.max(1), rest.iter().take_while(|it| is_placeholder(it)).count());
        digits = digits.round((integer_digits + decimals) as i64);
        let power = if digits.is_zero() { 0 } else { digits.point - integer_digits as i64 };
        let sign = if power < 0 {
            "-"
        } else if *sign == b'+' {
            "+"
        } else {
            ""
        };
        exponent = format!("{}{sign}{:02$}", char::from(*letter), power.abs(), width.min(4));
        digits.point -= power;
        after = &rest[width..];
    }
    let digits = digits.round_to_decimals(decimals);
    let integer_part = digits.integer_part();
    let integer_part = integer_part.trim_start_matches('0');
    let integer_part =
        "0".repeat(min_integer_digits.saturating_sub(integer_part.len())) + integer_part;
    let mut number =
        if placeholders.contains(&b',') { grouped(&integer_part) } else { integer_part };
    let fraction = digits.fraction(decimals);
    let shown = fraction.trim_end_matches('0').len().max(min_decimals).min(decimals);
    if shown > 0 {
        number = format!("{number}.{}", &fraction[..shown]);
    }
    let sign = if sign_section.is_none() && value < 0.0 { "-" } else { "" };
    [sign.into(), unquoted(&picture[..start]), (number + &exponent).into(), unquoted(after)]
        .concat()
}

pub(super) fn hexadecimal(value: i64, min_digits: usize) -> String {
    let is_narrow = min_digits <= 8 && i32::try_from(value).is_ok();
    let digits = if is_narrow { format!("{:X}", value as i32) } else { format!("{value:X}") };
    zero_padded(digits, min_digits)
}

/// Fills in each `%[index:][-][width][.precision]letter`.
pub(super) fn format(pattern: &[u8], values: &[Value]) -> Result<Vec<u8>, Interrupt> {
    for (at, _) in values.iter().enumerate().filter(|(_, it)| matches!(it, Value::Real(_))) {
        Arguments(values).real(at)?;
    }
    let mut parser = FormatParser { rest: pattern, values, next_index: 0 };
    let mut text = Vec::new();
    while let Some(&byte) = parser.rest.split_off_first() {
        if byte != b'%' || parser.eat(b'%') {
            text.push(byte);
            continue;
        }
        let problem = |reason| {
            let kind = super::conversion_error("Invalid argument index in format ", pattern, "");
            Interrupt::Catchable(kind, format!("the format {} {reason}", quoted(pattern)))
        };
        text.extend(parser.field().and_then(|it| parser.fill_in(it)).map_err(problem)?);
    }
    Ok(text)
}

/// The greatest length of the result of [`format`], apart from the digits that numbers need.
pub(super) fn max_length(pattern: &[u8], values: &[Value]) -> usize {
    let mut parser = FormatParser { rest: pattern, values, next_index: 0 };
    let mut length = pattern.len();
    while let Some(&byte) = parser.rest.split_off_first() {
        if byte == b'%' && !parser.eat(b'%') {
            let Ok(Field { width, precision, value, .. }) = parser.field() else { break };
            length = length.saturating_add(width.max(match value {
                Value::String(text) => text.len(),
                Value::Integer(_) => precision.unwrap_or(0),
                _ => 0,
            }));
        }
    }
    length
}

struct Field<'a> {
    width: usize,
    is_left_aligned: bool,
    precision: Option<usize>,
    letter: u8,
    value: &'a Value,
}

struct FormatParser<'a> {
    rest: &'a [u8],
    values: &'a [Value],
    next_index: usize,
}

impl<'a> FormatParser<'a> {
    fn field(&mut self) -> Result<Field<'a>, String> {
        let mut width = self.number()?;
        if self.eat(b':') {
            self.next_index = width.take().unwrap_or(0);
        }
        let is_left_aligned = self.eat(b'-');
        let width = width.or(self.number()?).unwrap_or(0);
        let precision = if self.eat(b'.') { self.number()?.or(Some(0)) } else { None };
        let letter = *self.rest.split_off_first().ok_or("ends in the middle of a `%`")?;
        Ok(Field { width, is_left_aligned, precision, letter, value: self.value()? })
    }

    fn fill_in(&self, field: Field<'_>) -> Result<Vec<u8>, String> {
        let Field { width, is_left_aligned, precision, letter, value } = field;
        let mut text: Vec<u8> = match (letter.to_ascii_lowercase(), value) {
            (b'u', &Value::Integer(value)) => {
                zero_padded(value.cast_unsigned().to_string(), precision.unwrap_or(0)).into()
            }
            (b'd', &Value::Integer(value)) => {
                let digits = zero_padded(value.unsigned_abs().to_string(), precision.unwrap_or(0));
                format!("{}{digits}", if value < 0 { "-" } else { "" }).into()
            }
            (b'x', &Value::Integer(value)) => hexadecimal(value, precision.unwrap_or(0)).into(),
            (b'e', _) if let Some(it) = real_digits(value) => {
                exponential(it, precision.unwrap_or(17), 3).into()
            }
            (b'g', _) if let Some(it) = real_digits(value) => {
                general_of(it, precision.unwrap_or(17)).into()
            }
            (letter @ (b'f' | b'n' | b'm'), _) if let Some(it) = real_digits(value) => {
                let unit = if letter == b'm' { "$" } else { "" };
                (fixed(it, precision.unwrap_or(2), letter != b'f') + unit).into()
            }
            (b's', Value::String(text)) => {
                super::truncated(text, precision.unwrap_or(usize::MAX)).into()
            }
            _ => {
                let letter = letter.escape_ascii();
                return Err(format!(
                    "has `%{letter}`, which does not match the type of value {}",
                    self.next_index
                ));
            }
        };
        if is_left_aligned {
            text.resize(width.max(text.len()), b' ');
        }
        Ok(pad_left(text, width))
    }

    fn number(&mut self) -> Result<Option<usize>, String> {
        let count = self.rest.iter().take_while(|it| it.is_ascii_digit()).count();
        let number = if let Some(digits @ [_, ..]) = self.rest.split_off(..count) {
            super::parse::integer(digits).ok()
        } else if self.eat(b'*') {
            self.value()?.as_integer().ok()
        } else {
            return Ok(None);
        };
        let number = number.map(|it| it.unsigned_abs() as usize).filter(|&it| it <= MAX_LENGTH);
        number.map(Some).ok_or_else(|| "has an impossible width".to_owned())
    }

    fn value(&mut self) -> Result<&'a Value, &'static str> {
        self.next_index += 1;
        self.values.get(self.next_index - 1).ok_or("needs more values than it is given")
    }

    fn eat(&mut self, byte: u8) -> bool {
        self.rest.strip_prefix(&[byte]).map(|rest| self.rest = rest).is_some()
    }
}

/// Most of these routines take an `extended`, so they see more digits of a double than `write` does.
fn digits_of(value: f64) -> Decimal {
    Decimal::with_digits(value, 21)
}

/// The digits of a real that is given to `Format`.
fn real_digits(value: &Value) -> Option<Decimal> {
    match value {
        &Value::Real(value) => Some(digits_of(value)),
        Value::List(cells) => {
            let value = f64::from_bits(cells.first()?.as_integer().ok()?.cast_unsigned());
            value.is_finite().then(|| Decimal::of(value, Precision::Extended))
        }
        _ => None,
    }
}

fn signed(digits: &Decimal, text: String) -> String {
    if digits.is_negative && !digits.is_zero() { format!("-{text}") } else { text }
}

fn zero_padded(digits: String, min_digits: usize) -> String {
    "0".repeat(min_digits.saturating_sub(digits.len())) + &digits
}

fn grouped(integer_part: &str) -> String {
    let groups: Vec<_> =
        integer_part.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}
