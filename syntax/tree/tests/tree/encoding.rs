//! Files as they get saved.

use blockscope_tree::{Charset, DecodeError, Doubt, EncodeError, decode};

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

/// Checks that a program with these lines, saved in `charset`, is read back without doubt.
#[track_caller]
fn assert_guessed(charset: &str, lines: &[&str]) {
    let body = String::from_iter(lines.iter().map(|line| format!("  writeln('{line}');\r\n")));
    let text = format!("program p;\r\nbegin\r\n{body}end.\r\n");
    let bytes = Charset::from_name(charset).unwrap().encode(&text).unwrap();
    let decoded = decode(&bytes, None).unwrap();
    assert_eq!((&decoded.text, decoded.encoding.doubt()), (&text, None), "{charset}");
    assert_eq!(decoded.encoding.encode(&text), Ok(bytes));
}

#[test]
fn a_few_words_show_the_code_page() {
    let western = ["cp437", "cp850", "cp1252"];
    let (central, cyrillic) = (["cp852", "cp1250"], ["cp866", "cp1251", "koi8-r"]);
    let samples: [(&[&str], &[&str]); 18] = [
        (&western, &["Ingrese un número"]),
        (&western, &["¿Cuántos años tienes?"]),
        (&western, &["Entrez le numéro de l''élève"]),
        (&western, &["Größe wählen", "Zurück"]),
        (&western, &["Syötä ensimmäinen luku"]),
        (&["cp850", "cp1252"], &["Opção inválida", "Não há números"]),
        (&["cp850", "cp1252"], &["Indtast højden på træet"]),
        (&central, &["Podaj liczbę", "Błędna wartość"]),
        (&central, &["Zadejte číslo", "Součet je příliš velký"]),
        (&central, &["Kérem az első számot", "A következő betű"]),
        (&cyrillic, &["Введите число"]),
        (&["cp866", "cp1251"], &["ВВЕДИТЕ РАЗМЕР МАССИВА"]),
        (&["cp1253"], &["Δώσε έναν ακέραιο αριθμό", "Το άθροισμα των στοιχείων είναι"]),
        (&["cp1254"], &["Bir sayı giriniz", "Sonuç yanlış"]),
        (&["gbk"], &["请输入一个整数"]),
        (&["big5"], &["請輸入一個整數"]),
        (&["shift_jis", "euc-jp"], &["数を入力してください"]),
        (&["euc-kr"], &["숫자를 입력하세요"]),
    ];
    for (charsets, lines) in samples {
        charsets.iter().for_each(|charset| assert_guessed(charset, lines));
    }
}

#[test]
fn box_drawing_shows_a_dos_code_page_and_the_words_show_which() {
    assert_guessed("cp437", &["╔══╗"]);
    assert_guessed("cp437", &["┌─┬─┐", "│ │ │", "╘═╧═╛"]);
    assert_guessed("cp437", &["░░▒▒▓▓██"]);
    assert_guessed("cp437", &["╔", "╗", "╚", "╝", "═", "║"]);
    for (charset, word) in
        [("cp437", "Menú"), ("cp850", "Opções"), ("cp852", "Wyjście błędne"), ("cp866", "Меню")]
    {
        assert_guessed(charset, &["╔══════╗", &format!("║ {word} ║"), "╚══════╝"]);
    }
}

#[test]
fn a_letter_alone_is_not_a_symbol_of_dos() {
    for letter in "ñçäöüéáó".chars() {
        let text = format!("begin if c = '{letter}' then end.");
        assert_eq!(
            decode(&Vec::from_iter(text.chars().map(|it| it as u8)), None).unwrap().text,
            text
        );
    }
}

#[test]
fn a_no_break_space_in_code_is_not_a_letter_of_dos() {
    let text = |bytes: &[u8]| decode(bytes, None).unwrap().text;
    assert_eq!(text(b"program\xA0a; begin end."), "program\u{A0}a; begin end.");
    assert_eq!(text(b"begin write('m\xA0s') end."), "begin write('más') end.");
}

#[test]
fn a_declared_charset_yields_only_to_a_mark_or_utf16() {
    let read = |bytes: &[u8], name| {
        let decoded = decode(bytes, Charset::from_name(name)).unwrap();
        (decoded.text, decoded.encoding.doubt())
    };
    assert_eq!(read(b"\xC6", "cp850"), ("ã".into(), None));
    assert_eq!(read("\u{FEFF}ã".as_bytes(), "cp850"), ("ã".into(), None));
    assert_eq!(read(&utf16("são", u16::to_le_bytes), "cp850"), ("são".into(), None));
    assert_eq!(read("ã".as_bytes(), "cp850"), ("├ú".into(), Some(Doubt::Declared(Charset::UTF8))));
    let cp437 = Charset::from_name("cp437").map(Doubt::Declared);
    assert_eq!(read(b"n\xA3mero", "utf-8"), ("n\u{FFFD}mero".into(), cp437));
}

#[test]
fn a_charset_has_many_names() {
    for (names, expected) in [
        (&["CP850", "ibm850", "850", "cp-850", "OEM 850"][..], "cp850"),
        (&["IBM866", "866"], "cp866"),
        (&["cp1251", "windows1251", "win-1251", "1251"], "windows-1251"),
        (&["latin1", "ISO-8859-1"], "windows-1252"),
        (&["iso88592", "iso8859_2"], "ISO-8859-2"),
        (&["utf8", "65001"], "UTF-8"),
        (&["cp932", "shiftjis", "Shift-JIS"], "Shift_JIS"),
        (&["koi8r"], "KOI8-R"),
    ] {
        for name in names.iter().chain([&expected]) {
            assert_eq!(Charset::from_name(name).map(Charset::name), Some(expected), "{name}");
        }
    }
    assert_eq!(["", "cp", "cp999", "iso-2022-kr"].map(Charset::from_name), [None; 4]);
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
