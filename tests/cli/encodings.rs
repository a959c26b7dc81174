//! Sources and input in the encodings of DOS and Windows.

use expect_test::expect;

use crate::support::Folder;
use crate::{see, utf16};

/// `août` in cp437, and `ao–t` in windows-1252.
const DOUBTFUL: &[u8] = b"begin\n  writeln('ao\x96t')\nend.\n";

#[test]
fn a_turbo_pascal_program_prints_its_frames_and_letters() {
    let program =
        b"begin writeln('\xC9\xCD\xCD\xBB n\xA3mero ', #200, chr(188), length('\xA4')) end.";
    let outcome = Folder::new().with("a.pas", program).run(&["run", "a.pas"]);
    assert_eq!((&*outcome.stdout, &*outcome.stderr), ("╔══╗ número ╚╝1\n", ""));
}

#[test]
fn the_flag_overrides_the_setting_and_numbered_characters_follow_it() {
    let folder = Folder::new()
        .with("a.pas", "begin write(#201, chr(198)) end.")
        .with("blockscope.toml", "encoding = 'cp850'");
    assert_eq!(folder.run(&["run", "a.pas"]).success(), "╔ã");
    assert_eq!(folder.run(&["run", "--encoding", "windows-1251", "a.pas"]).success(), "ЙЖ");
}

#[test]
fn a_doubtful_guess_is_named_on_standard_error() {
    let folder = Folder::new().with("a.pas", DOUBTFUL);
    see(
        folder.run(&["run", "a.pas"]),
        expect![[r#"
            août
            --- status 0
            information: guessed that `a.pas` is in cp437, which gives `août`; windows-1252 would give `ao–t`
             |
             = help: to choose, give `--encoding windows-1252`, or set `encoding = "windows-1252"` in blockscope.toml
        "#]],
    );
    for command in ["check --deny-warnings --format=json", "fmt --check", "trace --format=json"] {
        let arguments = Vec::from_iter(command.split(' ').chain(["a.pas"]));
        let guessed = folder.run(&arguments);
        let declared = folder.run(&[&arguments[..], &["--encoding=cp437"]].concat());
        assert_eq!((guessed.status, &guessed.stdout), (0, &declared.stdout), "{command}");
        assert!(
            guessed.stderr.contains("cp437") && !declared.stderr.contains("cp437"),
            "{command}"
        );
    }
}

#[test]
fn a_doubtful_unit_or_include_file_is_named_once() {
    let unit = b"unit u; interface const s = 'ao\x96t'; implementation end.";
    let folder = Folder::new()
        .with("a.pas", "uses u; begin write(s); {$I b.inc} end.")
        .with("u.pas", unit)
        .with("b.inc", b"write('ao\x96t')");
    for command in [&["run", "a.pas"][..], &["check"]] {
        let stderr = folder.run(command).stderr;
        assert_eq!(["`u.pas` is", "`b.inc` is"].map(|it| stderr.matches(it).count()), [1, 1]);
    }
}

#[test]
fn a_file_that_does_not_fit_the_setting_is_named() {
    let folder = Folder::new().with("a.pas", "begin write('año') end.");
    let outcome = folder.run(&["check", "--encoding=cp850"]);
    assert!(outcome.stderr.contains("read `a.pas` as cp850, but it seems to be in UTF-8"));
    assert_eq!(outcome.status, 0);
}

#[test]
fn fmt_and_fixes_keep_every_byte_of_a_code_page() {
    let upper_half = Vec::from_iter(128..=255);
    let program =
        |start: &str| [start.as_bytes(), b"writeln('", &upper_half, b"')\nend.\n"].concat();
    let has_all = |folder: &Folder| {
        let bytes = std::fs::read(folder.path().join("a.pas")).unwrap();
        bytes.windows(128).any(|it| it == upper_half)
    };
    for flags in [&[][..], &["--encoding=cp437"], &["--encoding=cp852"], &["--encoding=cp866"]] {
        let folder = Folder::new().with("a.pas", program("begin {blockscope: ignore}\n"));
        for (command, change) in
            [(&["fmt"][..], "1 file reformatted"), (&["check", "--fix"], "ixed")]
        {
            let outcome = folder.run(&[command, flags].concat());
            assert!(outcome.stderr.contains(change) && has_all(&folder), "{}", outcome.stderr);
        }
    }
}

#[test]
fn input_with_a_byte_order_mark_is_read_as_text() {
    let pascal = "var f: text; n: integer; s: string;
        begin
          readln(n, s); write(n + 1, s);
          assign(f, 'data.txt'); reset(f); readln(f, n, s); write(' ', n + 1, s, eof(f))
        end.";
    let text = "41 é\r\n";
    let big_endian = Vec::from_iter(utf16(text).chunks(2).flat_map(|it| [it[1], it[0]]));
    for bytes in [format!("\u{FEFF}{text}").into_bytes(), utf16(text), big_endian] {
        let folder = Folder::new().with("a.pas", pascal).with("data.txt", &bytes);
        for encoding in ["--encoding=utf-8", "--encoding=cp850"] {
            let outcome = folder.run_with_input(&["run", encoding, "a.pas"], &bytes);
            assert_eq!(outcome.success(), "42 é 42 éTRUE");
        }
        let algol =
            "begin integer m, n; ininteger(0, m); ininteger(2, n); outinteger(1, m + n) end";
        let folder = folder.with("a.alg", algol).with("FILE_2", &bytes);
        assert_eq!(folder.run_with_input(&["run", "a.alg"], &bytes).success(), "82 ");
    }
}

#[test]
fn append_and_typed_files_keep_the_mark() {
    let program = "var t: text; f: file of byte; b: byte;
        begin
          assign(t, 'data'); append(t); write(t, 'b'); close(t);
          assign(f, 'data'); reset(f); read(f, b); write(b)
        end.";
    let folder = Folder::new().with("a.pas", program).with("data", "\u{FEFF}a");
    assert_eq!(folder.run(&["run", "a.pas"]).success(), "239");
    assert_eq!(std::fs::read_to_string(folder.path().join("data")).unwrap(), "\u{FEFF}ab");
}
