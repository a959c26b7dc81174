//! The character sets that a file can be saved in, and their names.

use std::borrow::Cow;

use encoding_rs::{IBM866, UTF_8, UTF_16BE, UTF_16LE};
use oem_cp::code_table::*;

/// A mapping between bytes and characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Charset(Table);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Table {
    /// One of the WHATWG Encoding Standard, which has no DOS code page but 866.
    Web(&'static encoding_rs::Encoding),
    /// An index of `DOS_PAGES`.
    Dos(u8),
}

/// Each code page's name, and the characters of the bytes from 128 to 255.
static DOS_PAGES: [(&str, &[char; 128]); 12] = [
    ("cp437", &DECODING_TABLE_CP437),
    ("cp850", &DECODING_TABLE_CP850),
    ("cp852", &DECODING_TABLE_CP852),
    ("cp737", &DECODING_TABLE_CP737),
    ("cp775", &DECODING_TABLE_CP775),
    ("cp855", &DECODING_TABLE_CP855),
    ("cp858", &DECODING_TABLE_CP858),
    ("cp860", &DECODING_TABLE_CP860),
    ("cp861", &DECODING_TABLE_CP861),
    ("cp862", &DECODING_TABLE_CP862),
    ("cp863", &DECODING_TABLE_CP863),
    ("cp865", &DECODING_TABLE_CP865),
];

/// The names that Windows and editors use and the Encoding Standard lacks, without punctuation.
const ALIASES: [(&str, &str); 14] = [
    ("cp874", "windows-874"),
    ("cp932", "shift_jis"),
    ("cp936", "gbk"),
    ("cp949", "euc-kr"),
    ("cp950", "big5"),
    ("cp65001", "utf-8"),
    ("utf8bom", "utf-8"),
    ("utf16", "utf-16le"),
    ("utf16le", "utf-16le"),
    ("utf16be", "utf-16be"),
    ("shiftjis", "shift_jis"),
    ("eucjp", "euc-jp"),
    ("euckr", "euc-kr"),
    ("macroman", "macintosh"),
];

impl Charset {
    pub const UTF8: Charset = Charset::web(UTF_8);
    pub(super) const UTF16LE: Charset = Charset::web(UTF_16LE);
    pub(super) const UTF16BE: Charset = Charset::web(UTF_16BE);
    pub(super) const CP437: Charset = Charset(Table::Dos(0));
    pub(super) const CP850: Charset = Charset(Table::Dos(1));
    pub(super) const CP852: Charset = Charset(Table::Dos(2));

    pub(super) const fn web(encoding: &'static encoding_rs::Encoding) -> Charset {
        Charset(Table::Web(encoding))
    }

    pub(super) fn dos_pages() -> impl Iterator<Item = Charset> {
        (0..DOS_PAGES.len() as u8).map(|index| Charset(Table::Dos(index)))
    }

    /// Takes any usual name in any case, such as `cp850`, `IBM850`, `850` or `windows-1251`.
    pub fn from_name(name: &str) -> Option<Charset> {
        let web = |label: &str| {
            encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Charset::web)
        };
        let plain = name.to_ascii_lowercase().replace(['-', '_', ' '], "");
        let number = ["cp", "ibm", "dos", "oem", "windows", "win", ""]
            .iter()
            .find_map(|prefix| plain.strip_prefix(prefix)?.parse::<u16>().ok());
        let plain = number.map_or(plain, |number| format!("cp{number}"));
        let alias = ALIASES.iter().find(|(alias, _)| *alias == plain);
        web(name)
            .or_else(|| Charset::dos_pages().find(|page| page.name() == plain))
            .or_else(|| web(alias.map_or(&plain, |(_, label)| label)))
            .or_else(|| web(&format!("koi8-{}", plain.strip_prefix("koi8")?)))
    }

    /// A name that [`Charset::from_name`] takes.
    pub fn name(self) -> &'static str {
        match self.0 {
            Table::Web(encoding) if encoding == IBM866 => "cp866",
            Table::Web(encoding) => encoding.name(),
            Table::Dos(index) => DOS_PAGES[usize::from(index)].0,
        }
    }

    pub(super) fn is_single_byte(self) -> bool {
        match self.0 {
            Table::Web(encoding) => encoding.is_single_byte(),
            Table::Dos(_) => true,
        }
    }

    /// The text, and whether any bytes were invalid and became U+FFFD.
    pub(super) fn decode(self, bytes: &[u8]) -> (Cow<'_, str>, bool) {
        match self.0 {
            Table::Web(encoding) => encoding.decode_without_bom_handling(bytes),
            Table::Dos(index) => {
                let upper_half = DOS_PAGES[usize::from(index)].1;
                let character = |&byte: &u8| match byte.checked_sub(128) {
                    Some(at) => upper_half[usize::from(at)],
                    None => char::from(byte),
                };
                (bytes.iter().map(character).collect(), false)
            }
        }
    }

    /// The bytes of `text`, or its first character that has none.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        match self.0 {
            // encoding_rs reads UTF-16 but does not write it.
            _ if self == Charset::UTF16LE => {
                Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect())
            }
            _ if self == Charset::UTF16BE => {
                Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect())
            }
            Table::Web(encoding) => match encoding.encode(text) {
                (bytes, _, false) => Ok(bytes.into_owned()),
                _ => {
                    let is_unmappable = |c: &char| encoding.encode(c.encode_utf8(&mut [0; 4])).2;
                    Err(text.chars().find(is_unmappable).unwrap_or(char::REPLACEMENT_CHARACTER))
                }
            },
            Table::Dos(index) => {
                let upper_half = DOS_PAGES[usize::from(index)].1;
                let byte = |c: char| match c.is_ascii() {
                    true => Ok(c as u8),
                    false => {
                        upper_half.iter().position(|&it| it == c).map(|at| 128 + at as u8).ok_or(c)
                    }
                };
                text.chars().map(byte).collect()
            }
        }
    }
}
