//! How `write` shows a value, in each dialect.

use blockscope_ir::native::{Precision, WriteAs};

use super::decimal::Decimal;
use super::double_double::DoubleDouble;
use super::{Arguments, check_length};
use crate::Interrupt;

/// Free Pascal builds a number in a short string, and uses an exponent if it would not fit.
const MAX_SHORT_STRING: usize = 255;
const MAX_DECIMALS: usize = 216;
/// No double has more digits than this that are not zero.
const EXACT_DIGITS: usize = 1100;

/// `args` holds the value, then an optional width and number of decimals.
pub(crate) fn free_pascal(notation: WriteAs, args: Arguments<'_>) -> Result<Vec<u8>, Interrupt> {
    let width = field_width(args.from(1))?;
    let mut text = match notation {
        WriteAs::Integer => args.integer(0)?.to_string().into_bytes(),
        WriteAs::Unsigned => args.integer(0)?.cast_unsigned().to_string().into_bytes(),
        WriteAs::Real(precision) if let Some(text) = special(args.value(0).as_real()?) => {
            pad_special(text, precision, args.from(1))
        }
        WriteAs::Real(precision) => {
            real(Decimal::of(args.real(0)?, precision), precision, args.from(1))?
        }
        WriteAs::Boolean => if args.boolean(0)? { "TRUE" } else { "FALSE" }.into(),
        WriteAs::Char => vec![args.integer(0)? as u8],
        WriteAs::String | WriteAs::Name => args.string(0)?.to_vec(),
    };
    if notation == WriteAs::Name {
        text.resize(width.max(text.len()), b' ');
    }
    Ok(pad_left(text, width))
}

/// `format` holds an optional width and number of decimals.
pub(super) fn extended(value: DoubleDouble, format: Arguments<'_>) -> Result<Vec<u8>, Interrupt> {
    let width = field_width(format)?;
    let text = match special(value.high) {
        Some(text) => pad_special(text, Precision::Extended, format),
        None => real(Decimal::of_extended(value), Precision::Extended, format)?,
    };
    Ok(pad_left(text, width))
}

/// The text of an infinity or a NaN.
pub(super) fn special(value: f64) -> Option<&'static str> {
    match value {
        f64::INFINITY => Some("+Inf"),
        f64::NEG_INFINITY => Some("-Inf"),
        _ => value.is_nan().then_some("Nan"),
    }
}

/// Without a format, it is as wide as a number.
fn pad_special(text: &str, precision: Precision, format: Arguments<'_>) -> Vec<u8> {
    let (decimals, exponent_digits) = digit_counts(precision);
    let width = if format.0.is_empty() { decimals + exponent_digits + 5 } else { 0 };
    pad_left(text.into(), width as usize)
}

/// The decimals, and the digits of the exponent, of a real without a format.
fn digit_counts(precision: Precision) -> (i64, i64) {
    match precision {
        Precision::Single => (9, 2),
        Precision::Double => (16, 3),
        Precision::Extended => (20, 4),
        Precision::Currency => (18, 2),
    }
}

/// The least number of characters that a format asks for.
fn field_width(format: Arguments<'_>) -> Result<usize, Interrupt> {
    check_length(format.optional_integer(0)?.unwrap_or(0).max(0) as usize)
}

fn real(
    digits: Decimal,
    precision: Precision,
    format: Arguments<'_>,
) -> Result<Vec<u8>, Interrupt> {
    let (width, decimals) = (format.optional_integer(0)?, format.optional_integer(1)?);
    if let Some(decimals) = decimals.and_then(|it| usize::try_from(it).ok()) {
        let decimals = decimals.min(MAX_DECIMALS);
        let sign = if digits.is_negative { "-" } else { "" };
        let fixed = format!("{sign}{}", digits.clone().round_to_decimals(decimals).fixed(decimals));
        if fixed.len() <= MAX_SHORT_STRING {
            return Ok(fixed.into());
        }
    }
    let (usual, exponent_digits) = digit_counts(precision);
    let most = if precision == Precision::Currency { MAX_DECIMALS as i64 } else { usual };
    let decimals = width.map_or(usual, |it| it.saturating_sub(exponent_digits + 5).clamp(1, most));
    let sign = if digits.is_negative { '-' } else { ' ' };
    let digits = digits.round(decimals + 1);
    Ok(format!("{sign}{}", digits.floating(decimals as usize, exponent_digits as usize)).into())
}

/// ISO 7185 §6.9.3, with the default widths of Pascal-P5.
pub(crate) fn iso(notation: WriteAs, args: Arguments<'_>) -> Result<Vec<u8>, Interrupt> {
    let positive = |at, what| match args.optional_integer(at)? {
        Some(count @ ..1) => {
            Err(Interrupt::fault(format!("{what} must be at least 1, not {count}")))
        }
        count => count.map(|count| check_length(count as usize)).transpose(),
    };
    let (width, decimals) =
        (positive(1, "a field's width")?, positive(2, "the number of decimals")?);
    let (mut text, default_width) = match notation {
        WriteAs::Integer | WriteAs::Unsigned => (args.integer(0)?.to_string().into_bytes(), 11),
        WriteAs::Real(_) => (iso_real(args.real(0)?, width.unwrap_or(22), decimals).into(), 22),
        WriteAs::Boolean => (if args.boolean(0)? { "True" } else { "False" }.into(), 5),
        WriteAs::Char => (vec![args.integer(0)? as u8], 1),
        WriteAs::String | WriteAs::Name => (args.string(0)?.to_vec(), args.string(0)?.len()),
    };
    let width = width.unwrap_or(default_width);
    if !matches!(notation, WriteAs::Integer | WriteAs::Real(_)) {
        text.truncate(width);
    }
    Ok(pad_left(text, width))
}

fn iso_real(value: f64, width: usize, decimals: Option<usize>) -> String {
    // The standard rounds halves up, where Rust's own formatting would go to the even digit.
    let digits = Decimal::with_digits(value, EXACT_DIGITS);
    if let Some(decimals) = decimals {
        let digits = digits.round_to_decimals(decimals);
        let sign = if value < 0.0 && !digits.is_zero() { "-" } else { "" };
        return format!("{sign}{}", digits.fixed(decimals));
    }
    let decimals = width.max(8) - 7;
    let sign = if value < 0.0 { '-' } else { ' ' };
    format!("{sign}{}", digits.round(decimals as i64 + 1).floating(decimals, 2).replace('E', "e"))
}

pub(super) fn pad_left(mut text: Vec<u8>, width: usize) -> Vec<u8> {
    let missing = width.saturating_sub(text.len());
    text.splice(0..0, std::iter::repeat_n(b' ', missing));
    text
}
