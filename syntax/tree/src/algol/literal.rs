//! The values of names, numbers and strings.

use smol_str::SmolStr;

use crate::Spelling;
use crate::ast::{Number, NumberError, without_leading_zeros};

/// What identifies a name: its text without spaces, or an integer label without leading zeros.
pub fn name_key(text: &str) -> SmolStr {
    let key: SmolStr = text.chars().filter(|c| !c.is_whitespace()).collect();
    if key.starts_with(|c: char| c.is_ascii_digit()) {
        without_leading_zeros(&key).into()
    } else {
        key
    }
}

pub(super) fn integer(text: &str) -> Result<Number, NumberError> {
    Number::integer(&name_key(text), 10)
}

pub(super) fn real(text: &str) -> Result<Number, NumberError> {
    Number::real(text)
}

pub(super) fn push_string(text: &str, _spelling: Spelling, contents: &mut String) {
    contents.push_str(text);
}
