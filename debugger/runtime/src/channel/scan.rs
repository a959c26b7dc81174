//! Reading numbers.

use std::num::IntErrorKind;

use super::port::PortReader;
use crate::Interrupt;

const MAX_LENGTH: usize = 1000;
/// The most bytes skipped in search of a number. They stay in memory, in case the call is retried.
const MAX_SKIPPED: usize = 16 << 20;
/// The spellings of ALGOL's exponent symbol, the subscript ten. The last is `º` in Latin-1.
const EXPONENT_SYMBOLS: [&[u8]; 4] = ["⏨".as_bytes(), "º".as_bytes(), b"@", b"\xBA"];

/// The next word, as an integer.
pub(super) fn integer(input: &mut PortReader<'_, '_>) -> Result<i64, Interrupt> {
    let word = word(input, "an integer")?;
    word.parse().map_err(|error: std::num::ParseIntError| match error.kind() {
        IntErrorKind::PosOverflow | IntErrorKind::NegOverflow => too_large(&word),
        _ => mismatch("an integer", &word),
    })
}

/// The next word, as a real in C's syntax.
pub(super) fn real(input: &mut PortReader<'_, '_>) -> Result<f64, Interrupt> {
    let word = word(input, "a number")?;
    if !word.bytes().any(|byte| byte.is_ascii_digit()) {
        return Err(mismatch("a number", &word));
    }
    parse_finite(&word)
}

/// Everything up to the next white space, one character of which is taken too.
fn word(input: &mut PortReader<'_, '_>, expected: &str) -> Result<String, Interrupt> {
    skip_until(input, expected, |input| Ok(!input.peek(0)?.is_some_and(is_space)))?;
    let mut word = Vec::new();
    while let Some(byte) = input.take()?.filter(|&byte| !is_space(byte)) {
        word.push(byte);
        if word.len() > MAX_LENGTH {
            return Err(mismatch(expected, &String::from_utf8_lossy(&word)));
        }
    }
    Ok(String::from_utf8_lossy(&word).into_owned())
}

/// The next number as the X1 and the KDF9 read it. Anything that cannot start a number is a
/// separator, the mantissa may be missing, and spaces may follow a sign or the exponent symbol.
pub(super) fn next_number(input: &mut PortReader<'_, '_>) -> Result<f64, Interrupt> {
    skip_until(input, "a number", starts_number)?;
    let mut text = String::new();
    take_sign(input, &mut text)?;
    if exponent_symbol_at(input, 0)?.is_some() {
        text.push('1');
    }
    take_digits(input, &mut text)?;
    if input.matches_at(0, b".")? {
        input.skip(1)?;
        text.push('.');
        take_digits(input, &mut text)?;
    }
    let is_e_exponent = matches!(input.peek(0)?, Some(b'e' | b'E'))
        && matches!(input.peek(1)?, Some(b'+' | b'-' | b'0'..=b'9'));
    if let Some(length) = exponent_symbol_at(input, 0)?.or(is_e_exponent.then_some(1)) {
        input.skip(length)?;
        text.push('e');
        take_sign(input, &mut text)?;
        take_digits(input, &mut text)?;
    }
    if !matches!(input.peek(0)?, Some(b'+' | b'-' | 0x80..)) {
        input.skip(1)?;
    }
    parse_finite(&text)
}

fn starts_number(input: &mut PortReader<'_, '_>) -> Result<bool, Interrupt> {
    let mut at = 0;
    if matches!(input.peek(0)?, Some(b'+' | b'-')) {
        at = 1;
        while at < MAX_LENGTH && input.matches_at(at, b" ")? {
            at += 1;
        }
    }
    let digit = at + usize::from(input.matches_at(at, b".")?);
    Ok(input.peek(digit)?.is_some_and(|it| it.is_ascii_digit())
        || exponent_symbol_at(input, at)?.is_some())
}

/// The length of the exponent symbol that is `ahead` bytes on, if there is one.
fn exponent_symbol_at(
    input: &mut PortReader<'_, '_>,
    ahead: usize,
) -> Result<Option<usize>, Interrupt> {
    for symbol in EXPONENT_SYMBOLS {
        if input.matches_at(ahead, symbol)? {
            return Ok(Some(symbol.len()));
        }
    }
    Ok(None)
}

/// Takes a sign, if there is one, and the spaces around it.
fn take_sign(input: &mut PortReader<'_, '_>, text: &mut String) -> Result<(), Interrupt> {
    let is_past_spaces = |input: &mut PortReader<'_, '_>| Ok(!input.matches_at(0, b" ")?);
    skip_until(input, "a number", is_past_spaces)?;
    if let Some(sign @ (b'+' | b'-')) = input.peek(0)? {
        text.push(sign.into());
        input.skip(1)?;
    }
    skip_until(input, "a number", is_past_spaces)
}

fn take_digits(input: &mut PortReader<'_, '_>, text: &mut String) -> Result<(), Interrupt> {
    while let Some(digit @ b'0'..=b'9') = input.peek(0)? {
        text.push(digit.into());
        input.skip(1)?;
        if text.len() > MAX_LENGTH {
            return Err(too_large(text));
        }
    }
    Ok(())
}

/// Skips bytes until `is_at_target` returns true.
fn skip_until(
    input: &mut PortReader<'_, '_>,
    expected: &str,
    is_at_target: impl Fn(&mut PortReader<'_, '_>) -> Result<bool, Interrupt>,
) -> Result<(), Interrupt> {
    for _ in 0..MAX_SKIPPED {
        if input.peek(0)?.is_none() {
            return Err(Interrupt::fault(format!("expected {expected}, but the input has ended")));
        }
        if is_at_target(input)? {
            return Ok(());
        }
        input.skip(1)?;
    }
    let size = MAX_SKIPPED >> 20;
    Err(Interrupt::fault(format!(
        "expected {expected}, but the next {size} MiB of input hold none"
    )))
}

fn is_space(byte: u8) -> bool {
    const VERTICAL_TAB: u8 = 0x0B;
    byte.is_ascii_whitespace() || byte == VERTICAL_TAB
}

fn parse_finite(text: &str) -> Result<f64, Interrupt> {
    let value: f64 = text.parse().map_err(|_| mismatch("a number", text))?;
    if value.is_finite() { Ok(value) } else { Err(too_large(text)) }
}

fn mismatch(expected: &str, found: &str) -> Interrupt {
    Interrupt::fault(format!("expected {expected} in the input, but found `{}`", shorten(found)))
}

fn too_large(found: &str) -> Interrupt {
    Interrupt::fault(format!("the number `{}` in the input is too large", shorten(found)))
}

fn shorten(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}…", text[..end].escape_debug()),
        None => text.escape_debug().to_string(),
    }
}
