//! Files as they get saved.

use blockscope_tree::{DecodeError, EncodeError, decode};

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn each_encoding_is_read_and_written_back() {
    let text = "begin x := 2 × 3 ÷ 1 end\r\n";
    let marked = format!("\u{feff}{text}");
    let russian = "{ Программа печатает сумму двух чисел } begin writeln('Введите число') end.";
    for (bytes, expected, name) in [
        (text.as_bytes().to_vec(), text, "UTF-8"),
        (marked.as_bytes().to_vec(), text, "UTF-8"),
        (utf16(&marked, u16::to_le_bytes), text, "UTF-16LE"),
        (utf16(&marked, u16::to_be_bytes), text, "UTF-16BE"),
        (utf16(text, u16::to_le_bytes), text, "UTF-16LE"),
        (text.chars().map(|c| c as u8).collect(), text, "windows-1252"),
        (encoding_rs::WINDOWS_1251.encode(russian).0.into(), russian, "windows-1251"),
        (encoding_rs::IBM866.encode(russian).0.into(), russian, "cp866"),
    ] {
        let decoded = decode(&bytes, None).unwrap();
        assert_eq!((decoded.text.as_str(), decoded.encoding.name()), (expected, name));
        assert_eq!(decoded.encoding.encode(expected), Ok(bytes));
    }
}

#[test]
fn a_code_page_names_its_characters() {
    let page = decode(b"x \xD7 y", None).unwrap().encoding.code_page().unwrap();
    assert_eq!(page.upper_half()[0xE9 - 128], 'é');
    assert_eq!(decode("×".as_bytes(), None).unwrap().encoding.code_page(), None);
}

#[test]
fn what_cannot_be_written_back_is_refused() {
    let latin = decode(b"x \xD7 y", None).unwrap().encoding;
    assert_eq!(
        latin.encode("x ≤ y"),
        Err(EncodeError::Unmappable { charset: "windows-1252", character: '≤' })
    );
    let damaged = decode(&["≤ ≥ ≠ ".as_bytes(), b"\xE9"].concat(), None).unwrap();
    assert_eq!(damaged.text, "≤ ≥ ≠ \u{fffd}");
    assert_eq!(
        damaged.encoding.encode(&damaged.text),
        Err(EncodeError::Lossy { charset: "UTF-8" })
    );
}

#[test]
fn binary_files_are_refused() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = std::iter::repeat_with(|| random.u8(..)).take(2000).collect();
    for bytes in [&noise[..], b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0\x01", &[0; 100]] {
        assert_eq!(decode(bytes, None), Err(DecodeError::Binary));
    }
    assert!(decode(b"\0\0\0begin end\0\0\x1a", None).is_ok());
}
