//! Input as Windows saves it. After a byte-order mark, text reaches the program in UTF-8 and
//! without the mark. Any other bytes reach it unchanged.

use encoding_rs::{Decoder, Encoding, UTF_8};

use crate::FileContents;

const MARKS: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];

/// Decodes a stream that arrives in chunks.
pub(crate) enum InputDecoder {
    /// The bytes so far, which may be the start of a mark.
    Start(Vec<u8>),
    Unchanged,
    Utf16(Decoder),
}

impl Default for InputDecoder {
    fn default() -> InputDecoder {
        InputDecoder::Start(Vec::new())
    }
}

impl InputDecoder {
    /// The bytes for the program. Those of an unfinished mark or character wait for the next chunk.
    pub(crate) fn decode(&mut self, chunk: Vec<u8>, is_last: bool) -> Vec<u8> {
        match self {
            InputDecoder::Start(start) => {
                start.extend(chunk);
                let may_be_mark =
                    |mark: &&[u8]| mark.len() > start.len() && mark.starts_with(start);
                if !is_last && MARKS.iter().any(may_be_mark) {
                    return Vec::new();
                }
                let (encoding, length) = Encoding::for_bom(start).unwrap_or((UTF_8, 0));
                let rest = start.split_off(length);
                *self = match encoding == UTF_8 {
                    true => InputDecoder::Unchanged,
                    false => InputDecoder::Utf16(encoding.new_decoder_without_bom_handling()),
                };
                self.decode(rest, is_last)
            }
            InputDecoder::Unchanged => chunk,
            InputDecoder::Utf16(decoder) => {
                let length = decoder.max_utf8_buffer_length(chunk.len()).unwrap_or_default();
                let mut text = String::with_capacity(length);
                _ = decoder.decode_to_string(&chunk, &mut text, is_last);
                if is_last {
                    *self = InputDecoder::Unchanged;
                }
                text.into_bytes()
            }
        }
    }
}

/// What a program reads from a text file.
pub(crate) fn decode_file(contents: FileContents) -> FileContents {
    let start = Vec::from_iter((0..3).map_while(|at| contents.get(at)));
    match Encoding::for_bom(&start) {
        Some(_) => FileContents::new(&InputDecoder::default().decode(contents.to_vec(), true)),
        None => contents,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chunks_may_end_anywhere() {
        let utf16 = |to_bytes: fn(u16) -> [u8; 2]| {
            Vec::from_iter("\u{FEFF}1 é😀\n".encode_utf16().flat_map(to_bytes))
        };
        for (bytes, expected) in [
            (utf16(u16::to_le_bytes), "1 é😀\n".as_bytes()),
            (utf16(u16::to_be_bytes), "1 é😀\n".as_bytes()),
            (b"\xEF\xBB\xBF1\xE9".to_vec(), b"1\xE9"),
            (b"\xEF\xBB1".to_vec(), b"\xEF\xBB1"),
            (b"\xFF".to_vec(), b"\xFF"),
            (b"1\xFF\xFE".to_vec(), b"1\xFF\xFE"),
        ] {
            for size in 1..=bytes.len() {
                let mut decoder = InputDecoder::default();
                let chunks = bytes.chunks(size).flat_map(|it| decoder.decode(it.to_vec(), false));
                let mut decoded = Vec::from_iter(chunks);
                decoded.extend(decoder.decode(Vec::new(), true));
                assert_eq!(decoded, expected, "in chunks of {size}");
            }
        }
    }
}
