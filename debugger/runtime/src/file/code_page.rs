//! Legacy code pages. Such a program has one byte for each character, but its I/O is in UTF-8.

use std::borrow::Cow;
use std::sync::Arc;

/// The characters of the bytes from 128 on. It is empty for a program in UTF-8.
#[derive(Clone, Debug, Default)]
pub(super) struct CodePage(Arc<[char]>);

impl CodePage {
    pub(super) fn new(upper_half: &[u8]) -> CodePage {
        CodePage(String::from_utf8_lossy(upper_half).chars().take(128).collect())
    }

    pub(super) fn is_legacy(&self) -> bool {
        !self.0.is_empty()
    }

    /// Converts a program's string to UTF-8 for output.
    pub(super) fn encode<'a>(&self, text: &'a [u8]) -> Cow<'a, [u8]> {
        if !self.is_legacy() || text.is_ascii() {
            return text.into();
        }
        let character = |&byte: &u8| {
            self.0.get(usize::from(byte).wrapping_sub(128)).copied().unwrap_or(byte.into())
        };
        text.iter().map(character).collect::<String>().into_bytes().into()
    }

    /// Converts text to a program's string. A character that the code page lacks becomes `?`.
    pub(super) fn decode(&self, text: &str) -> Vec<u8> {
        if !self.is_legacy() {
            return text.into();
        }
        let byte = |character: char| match character.is_ascii() {
            true => character as u8,
            false => self.byte_for(character.to_string().as_bytes()).unwrap_or(b'?'),
        };
        text.chars().map(byte).collect()
    }

    /// The program's byte for a character in UTF-8, if it has one.
    pub(super) fn byte_for(&self, sequence: &[u8]) -> Option<u8> {
        let character = std::str::from_utf8(sequence).ok()?.chars().next()?;
        self.0.iter().position(|&it| it == character).map(|at| at as u8 + 128)
    }
}
