//! Pure functions of strings and numbers.

mod calendar;
mod currency;
mod decimal;
mod double_double;
pub(crate) mod float_expr;
mod format;
mod math;
pub(crate) mod parse;
pub(crate) mod scratch;
pub(crate) mod show;
mod wide;

use blockscope_ir::ErrorKind;
use blockscope_ir::native::StringOp;

use crate::{Interrupt, Value};

/// The longest string that a standard procedure makes, in bytes.
const MAX_LENGTH: usize = 256 << 20;

/// The arguments of a standard procedure, by position.
#[derive(Clone, Copy)]
pub(crate) struct Arguments<'a>(pub(crate) &'a [Value]);

impl<'a> Arguments<'a> {
    pub(crate) fn value(self, at: usize) -> &'a Value {
        self.0.get(at).unwrap_or(&Value::Unset)
    }

    pub(crate) fn integer(self, at: usize) -> Result<i64, Interrupt> {
        self.value(at).as_integer()
    }

    pub(crate) fn optional_integer(self, at: usize) -> Result<Option<i64>, Interrupt> {
        self.0.get(at).map(Value::as_integer).transpose()
    }

    /// An integer, with 0 in place of a negative one.
    pub(crate) fn count(self, at: usize) -> Result<usize, Interrupt> {
        Ok(self.integer(at)?.max(0).try_into().unwrap_or(usize::MAX))
    }

    pub(crate) fn real(self, at: usize) -> Result<f64, Interrupt> {
        match self.value(at).as_real()? {
            value if value.is_finite() => Ok(value),
            _ => Err(Interrupt::fault("an infinity or a NaN is not supported in this routine")),
        }
    }

    pub(crate) fn boolean(self, at: usize) -> Result<bool, Interrupt> {
        self.value(at).as_boolean()
    }

    pub(crate) fn string(self, at: usize) -> Result<&'a [u8], Interrupt> {
        self.value(at).as_string()
    }

    pub(crate) fn from(self, at: usize) -> Arguments<'a> {
        Arguments(self.0.get(at..).unwrap_or_default())
    }
}

pub(crate) fn call(op: StringOp, arguments: &[Value]) -> Result<Value, Interrupt> {
    use StringOp::*;
    let args = Arguments(arguments);
    Ok(match op {
        Show(notation) => Value::string(show::free_pascal(notation, args)?),

        NameOf => {
            let ordinal = args.integer(1)?;
            let name = enum_members(args.string(0)?)
                .find(|member| member.1 == ordinal)
                .map(|(name, _)| name);
            let fault = || {
                Interrupt::Catchable(
                    ErrorKind::Io(107),
                    format!("no member of this type has the number {ordinal}"),
                )
            };
            Value::string(name.ok_or_else(fault)?)
        }
        Copy | Left | Right | Position | Insert | Delete | Resize => {
            unreachable!("the machine executes {op:?} itself, to avoid copying the whole string")
        }
        UntilZero => {
            Value::string(args.string(0)?.split(|&byte| byte == 0).next().unwrap_or_default())
        }
        Repeat => {
            check_length(args.string(0)?.len().saturating_mul(args.count(1)?))?;
            Value::string(args.string(0)?.repeat(args.count(1)?))
        }
        Reverse => Value::String(args.string(0)?.iter().rev().copied().collect()),
        Upper => Value::string(args.string(0)?.to_ascii_uppercase()),
        Lower => Value::string(args.string(0)?.to_ascii_lowercase()),
        Trim => Value::string(trim_left(trim_right(args.string(0)?))),
        TrimLeft => Value::string(trim_left(args.string(0)?)),
        TrimRight => Value::string(trim_right(args.string(0)?)),
        Quote => Value::string(
            [b"'", &*replace(args.string(0)?, b"'", b"''", true, false)?, b"'"].concat(),
        ),
        Replace => {
            let (replace_all, ignore_case) = (args.boolean(3)?, args.boolean(4)?);
            Value::string(replace(
                args.string(0)?,
                args.string(1)?,
                args.string(2)?,
                replace_all,
                ignore_case,
            )?)
        }
        Compare => Value::Integer(compare(args.string(0)?, args.string(1)?)),
        CompareIgnoringCase => Value::Integer(compare(
            &args.string(0)?.to_ascii_uppercase(),
            &args.string(1)?.to_ascii_uppercase(),
        )),
        Order => Value::Integer(args.string(0)?.cmp(args.string(1)?) as i64),
        OrderIgnoringCase => {
            let [a, b] =
                [args.string(0)?, args.string(1)?].map(|it| it.iter().map(u8::to_ascii_lowercase));
            Value::Integer(a.cmp(b) as i64)
        }
        EqualIgnoringCase => Value::Boolean(args.string(0)?.eq_ignore_ascii_case(args.string(1)?)),
        ToInteger | ToLongint => match parse::integer(args.string(0)?) {
            Ok(value) if op == ToLongint => Value::Integer((value as i32).into()),
            Ok(value) => Value::Integer(value),
            Err(_) => default_or_fault(args, "an integer", "integer")?,
        },
        ToUnsigned => match parse::unsigned(args.string(0)?) {
            Ok(value) => Value::Integer(value),
            Err(_) => default_or_fault(args, "a `qword`", "QWord")?,
        },
        UnsignedFault => Value::Integer(parse::unsigned(args.string(0)?).err().unwrap_or(0) as i64),
        ToReal => match parse::real(args.string(0)?) {
            Ok(value) => Value::Real(value),
            Err(_) => default_or_fault(args, "a number", "float")?,
        },
        IntegerFault => Value::Integer(parse::integer(args.string(0)?).err().unwrap_or(0) as i64),
        RealFault => Value::Integer(parse::real(args.string(0)?).err().unwrap_or(0) as i64),
        General if let Some(text) = show::special(args.value(0).as_real()?) => Value::string(text),
        General => Value::string(format::general(args.real(0)?, args.count(1).unwrap_or(15))),
        Styled => Value::string(format::float_to_str_f(
            args.real(0)?,
            args.integer(1)?,
            args.count(2)?,
            args.count(3)?,
        )),
        Pictured => Value::string(format::format_float(args.string(0)?, args.real(1)?)),
        Format => Value::string(format::format(args.string(0)?, args.from(1).0)?),
        Hexadecimal => {
            Value::string(format::hexadecimal(args.integer(0)?, check_length(args.count(1)?)?))
        }
        Digits => radix_digits(args.integer(0)?, args.count(1)?.min(255), args.count(2)?),
        FormatTime => Value::string(calendar::format(args.string(0)?, args.real(1)?)),
        TimePart => {
            Value::Integer(calendar::parts(args.real(0)?).get(args.count(1)?).copied().unwrap_or(0))
        }
        IsLeapYear => Value::Boolean(calendar::is_leap_year(args.integer(0)?)),
        Math(op) => math::call(op, args)?,
        Wide(op) => wide::call(op, args)?,
    })
}

#[inline]
fn finite(value: f64) -> Result<f64, Interrupt> {
    if value.is_finite() {
        return Ok(value);
    }
    Err(Interrupt::catchable(
        ErrorKind::RealOverflow,
        "this real number has overflowed: it is beyond about 1.8e308",
    ))
}

/// The names and ordinals of an enumeration, from the list that the front end made.
pub(crate) fn enum_members(list: &[u8]) -> impl Iterator<Item = (&[u8], i64)> {
    list.split(|&byte| byte == b',').filter_map(|member| {
        let mut halves = member.split(|&byte| byte == b'=');
        Some((halves.next()?, parse::integer(halves.next()?).ok()?))
    })
}

/// Users' text for a message, cut if it is long.
pub(crate) fn quoted(text: &[u8]) -> String {
    let shown = truncated(text, 40);
    let more = if shown.len() < text.len() { "…" } else { "" };
    let escape = |it: char| if it.is_control() { format!("#{}", it as u32) } else { it.into() };
    format!("'{}{more}'", String::from_utf8_lossy(shown).chars().map(escape).collect::<String>())
}

/// Rejects an excessive length before memory is allocated for it.
pub fn check_length(length: usize) -> Result<usize, Interrupt> {
    if length > MAX_LENGTH {
        let message =
            format!("a string of {length} characters is more than {MAX_LENGTH}, the limit");
        return Err(Interrupt::fault(message));
    }
    Ok(length)
}

/// The result of a failed conversion: the default in the second argument, if there is one.
/// `type_name` is Free Pascal's word for what is expected.
fn default_or_fault(
    args: Arguments<'_>,
    expected: &str,
    type_name: &str,
) -> Result<Value, Interrupt> {
    match args.0.get(1) {
        Some(fallback) => Ok(fallback.clone()),
        None => {
            let text = args.string(0)?;
            let kind = conversion_error("", text, &format!(" is an invalid {type_name}"));
            Err(Interrupt::Catchable(kind, format!("{} is not {expected}", quoted(text))))
        }
    }
}

/// An `EConvertError`, whose message has some text in double quotes.
fn conversion_error(before: &str, text: &[u8], after: &str) -> ErrorKind {
    ErrorKind::Conversion([before.as_bytes(), b"\"", text, b"\"", after.as_bytes()].concat().into())
}

fn truncated(text: &[u8], count: usize) -> &[u8] {
    &text[..count.min(text.len())]
}

/// Where a part first occurs in a text. An empty part occurs nowhere.
pub fn find(text: &[u8], part: &[u8]) -> Option<usize> {
    let (first, rest) = part.split_first()?;
    text.windows(part.len()).position(|it| it[0] == *first && (rest.is_empty() || it[1..] == *rest))
}

fn trim_left(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|&&byte| byte <= b' ').count()..]
}

fn trim_right(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|&byte| byte > b' ').map_or(0, |last| last + 1)]
}

fn replace(
    text: &[u8],
    old: &[u8],
    new: &[u8],
    replace_all: bool,
    ignore_case: bool,
) -> Result<Vec<u8>, Interrupt> {
    let fold = |it: &[u8]| if ignore_case { it.to_ascii_lowercase() } else { it.to_vec() };
    let (searched, old) = (fold(text), fold(old));
    let (mut result, mut copied) = (Vec::new(), 0);
    while let Some(at) = find(&searched[copied..], &old).filter(|_| replace_all || copied == 0) {
        result.extend(&text[copied..copied + at]);
        result.extend(new);
        check_length(result.len())?;
        copied += at + old.len();
    }
    result.extend(&text[copied..]);
    Ok(result)
}

/// The difference of the first bytes that differ, or else of the lengths.
fn compare(left: &[u8], right: &[u8]) -> i64 {
    let difference = left.iter().zip(right).find(|(a, b)| a != b);
    difference
        .map_or(left.len() as i64 - right.len() as i64, |(&a, &b)| i64::from(a) - i64::from(b))
}

fn radix_digits(value: i64, count: usize, bits_per_digit: usize) -> Value {
    let bits_per_digit = bits_per_digit.clamp(1, 4);
    let digit = |place: usize| {
        let shifted = (value as u64).checked_shr((place * bits_per_digit) as u32).unwrap_or(0);
        b"0123456789ABCDEF"[shifted as usize & ((1 << bits_per_digit) - 1)]
    };
    Value::String((0..count).rev().map(digit).collect())
}
