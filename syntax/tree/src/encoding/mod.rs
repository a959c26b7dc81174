//! From a file's bytes to text, and back.
//!
//! The text keeps its line ends and any final Ctrl-Z, which the lexers take as white space, so only
//! the encoding and the byte-order mark have to be remembered.

mod alphabets;
mod charset;
mod cost;
mod guess;

use std::fmt;

use rustc_hash::FxHashSet;

pub use self::charset::Charset;
use self::guess::{guess, unmarked_utf16};
use crate::MAX_FILE_SIZE;

/// The code pages that editors commonly offer.
#[rustfmt::skip]
const CODE_PAGES: [&encoding_rs::Encoding; 20] = {
    use encoding_rs::*;
    [
        IBM866, KOI8_R, KOI8_U, MACINTOSH, X_MAC_CYRILLIC, ISO_8859_2, ISO_8859_5, ISO_8859_7,
        ISO_8859_13, ISO_8859_15, WINDOWS_874, WINDOWS_1258, WINDOWS_1257, WINDOWS_1256,
        WINDOWS_1255, WINDOWS_1254, WINDOWS_1253, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
    ]
};

/// A file's text, without its byte-order mark.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
}

/// How a file was saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    charset: Charset,
    has_byte_order_mark: bool,
    /// Some bytes were invalid in the charset, and were read as U+FFFD.
    is_lossy: bool,
    doubt: Option<Doubt>,
}

/// Why a file may have been read in the wrong charset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// The charset was guessed, and this other one is nearly as likely.
    Guessed(Charset),
    /// The charset was declared, but the bytes seem to be in this other one.
    Declared(Charset),
}

/// An encoding of one byte for each character, the first 128 of which are ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CodePage(Charset);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecodeError {
    Binary,
    TooLarge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EncodeError {
    /// The charset has no code for this character.
    Unmappable { charset: &'static str, character: char },
    /// Writing would destroy bytes that could not be read.
    Lossy { charset: &'static str },
}

/// Reads the bytes in the `declared` charset, or else in the one that they seem to be in. A
/// byte-order mark and UTF-16 cannot be mistaken, so they take precedence over what is declared.
pub fn decode(bytes: &[u8], declared: Option<Charset>) -> Result<Decoded, DecodeError> {
    if bytes.len() > MAX_FILE_SIZE {
        return Err(DecodeError::TooLarge);
    }
    let mark = encoding_rs::Encoding::for_bom(bytes);
    let mark_length = mark.map_or(0, |(_, length)| length);
    let certain = mark.map(|(it, _)| Charset::web(it)).or_else(|| unmarked_utf16(bytes));
    let (charset, mut doubt) = match certain.or(declared) {
        Some(charset) => (charset, None),
        None => {
            let guess = guess(bytes);
            (guess.charset, guess.alternative.map(Doubt::Guessed))
        }
    };
    let (text, is_lossy) = charset.decode(&bytes[mark_length..]);
    // One setting covers many files, and some of them may have been saved again in an editor.
    if certain.is_none()
        && declared.is_some()
        && (is_lossy || !bytes.is_ascii() && std::str::from_utf8(bytes).is_ok())
    {
        doubt = Some(guess(bytes).charset).filter(|&it| it != charset).map(Doubt::Declared);
    }
    if is_binary(&text) {
        return Err(DecodeError::Binary);
    }
    let encoding = Encoding { charset, has_byte_order_mark: mark_length > 0, is_lossy, doubt };
    Ok(Decoded { text: text.into_owned(), encoding })
}

/// Paper tape left NULs before and after a program, so only those within it count.
fn is_binary(text: &str) -> bool {
    let inner = text.trim_matches(['\0', '\x1a']).as_bytes();
    let sample = &inner[..inner.len().min(8192)];
    let is_control = |byte: &&u8| matches!(**byte, 0..=8 | 14..=25 | 28..=31);
    let controls = sample.iter().filter(is_control).count();
    controls * 25 > sample.len() || (inner.is_empty() && text.len() > 1 && text.contains('\0'))
}

impl CodePage {
    /// The characters of the bytes from 128 to 255.
    pub fn upper_half(self) -> [char; 128] {
        std::array::from_fn(|index| {
            let byte = [128 + index as u8];
            let (text, _) = self.0.decode(&byte);
            text.chars().next().unwrap_or(char::REPLACEMENT_CHARACTER)
        })
    }

    /// The code page that an editor used to decode a file as `shown`, where this one gave `saved`.
    /// Both are guesses and may differ, and the editor's text may have been edited since.
    pub fn as_shown(self, saved: &str, shown: &str) -> CodePage {
        let letters = |text: &str| text.chars().filter(|c| !c.is_ascii()).collect::<FxHashSet<_>>();
        let (saved, shown) = (letters(saved), letters(shown));
        let is_used = self.upper_half().map(|it| saved.contains(&it));
        let agreement = |page: &CodePage| {
            let half = page.upper_half();
            let same: FxHashSet<_> = (0..128)
                .filter(|&at| is_used[at] && shown.contains(&half[at]))
                .map(|at| half[at])
                .collect();
            (same.len(), shown.iter().filter(|it| half.contains(it)).count())
        };
        // `max_by_key` returns the last of equal elements, so a tie keeps `self`.
        let pages = Charset::dos_pages().chain(CODE_PAGES.map(Charset::web));
        pages.map(CodePage).chain([self]).max_by_key(agreement).unwrap_or(self)
    }
}

impl Encoding {
    pub const UTF8: Encoding = Encoding {
        charset: Charset::UTF8,
        has_byte_order_mark: false,
        is_lossy: false,
        doubt: None,
    };

    pub fn name(self) -> &'static str {
        self.charset.name()
    }

    pub fn doubt(self) -> Option<Doubt> {
        self.doubt
    }

    pub fn code_page(self) -> Option<CodePage> {
        self.charset.is_single_byte().then_some(CodePage(self.charset))
    }

    /// The bytes that save `text` as the file was saved.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, EncodeError> {
        let charset = self.name();
        if self.is_lossy {
            return Err(EncodeError::Lossy { charset });
        }
        let text = format!("{}{text}", if self.has_byte_order_mark { "\u{feff}" } else { "" });
        self.charset
            .encode(&text)
            .map_err(|character| EncodeError::Unmappable { charset, character })
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            DecodeError::Binary => f.write_str("it is a binary file, not a program's text"),
            DecodeError::TooLarge => {
                write!(f, "it is larger than {} MiB, the limit for one file", MAX_FILE_SIZE >> 20)
            }
        }
    }
}

impl fmt::Display for EncodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            EncodeError::Unmappable { charset, character } => write!(
                f,
                "its encoding, {charset}, has no character U+{:04X}; save it as UTF-8 first",
                u32::from(*character)
            ),
            EncodeError::Lossy { charset } => {
                write!(f, "some of its bytes are not valid {charset}, and would be lost")
            }
        }
    }
}

impl std::error::Error for DecodeError {}
impl std::error::Error for EncodeError {}
