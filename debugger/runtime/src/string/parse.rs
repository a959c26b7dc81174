//! Numbers in strings, as Free Pascal's `val` reads them.
//!
//! An error is the position, from 1, at which the text stops being a number.

use std::ops::RangeInclusive;

pub(crate) fn integer(text: &[u8]) -> Result<i64, usize> {
    whole(text, i64::MIN.into()..=i64::MAX.into())
}

/// The bits of a `qword`.
pub(crate) fn unsigned(text: &[u8]) -> Result<i64, usize> {
    whole(text, 0..=u64::MAX.into())
}

fn whole(text: &[u8], range: RangeInclusive<i128>) -> Result<i64, usize> {
    let (mut at, is_negative) = sign(text);
    let (radix, prefix) = match text[at..] {
        [b'$' | b'x' | b'X', ..] => (16, 1),
        [b'0', b'x' | b'X', ..] => (16, 2),
        [b'%', ..] => (2, 1),
        [b'&', ..] => (8, 1),
        _ => (10, 0),
    };
    at += prefix;
    if at == text.len() {
        return Err(at + 1);
    }
    let value = text.iter().zip(1..).skip(at).try_fold(0i128, |value, (&byte, position)| {
        let digit = i128::from(char::from(byte).to_digit(radix).ok_or(position)?);
        let digit = if is_negative { -digit } else { digit };
        Some(value * i128::from(radix) + digit).filter(|it| range.contains(it)).ok_or(position)
    });
    value.map(|it| it as i64)
}

pub(crate) fn real(text: &[u8]) -> Result<f64, usize> {
    let digits = |from: usize| text[from..].iter().take_while(|it| it.is_ascii_digit()).count();
    let (start, is_negative) = sign(text);
    let mut at = start + digits(start);
    if text.get(at) == Some(&b'.') {
        at += 1 + digits(at + 1);
    }
    if !text[start..at].iter().any(u8::is_ascii_digit) {
        return Err(at + 1);
    }
    if let Some(b'e' | b'E') = text.get(at) {
        at += 1 + usize::from(matches!(text.get(at + 1), Some(b'+' | b'-')));
        if digits(at) == 0 {
            return Err(at + 1);
        }
        at += digits(at);
    }
    match String::from_utf8_lossy(&text[start..at]).parse::<f64>() {
        _ if at < text.len() => Err(at + 1),
        Ok(value) if value.is_finite() => Ok(if is_negative { -value } else { value }),
        _ => Err(at),
    }
}

/// Where the digits start, after any blanks and a sign, and whether that is a minus.
fn sign(text: &[u8]) -> (usize, bool) {
    let at = text.iter().take_while(|it| matches!(it, b' ' | b'\t')).count();
    match text.get(at) {
        Some(b'-') => (at + 1, true),
        Some(b'+') => (at + 1, false),
        _ => (at, false),
    }
}
