//! `blockscope.toml`, and flags over it.

use expect_test::expect;

use crate::support::Folder;
use crate::{CLEAN, SPARE, see, utf16};

#[test]
fn the_nearest_file_decides_and_flags_win() {
    let folder = Folder::new()
        .with("blockscope.toml", "[rules]\nunused-declaration = 'error'")
        .with("top/a.alg", SPARE)
        .with("lax/blockscope.toml", "")
        .with("lax/deep/b.alg", SPARE);
    see(folder.run(&["check", "--format=concise"]), expect![[""]]);
    assert_eq!(folder.run(&["check", "--rule=unused-declaration=off"]).success(), "");
}

#[test]
fn it_reads_however_it_was_saved() {
    let text = "# Größe\nstrict = true\nmemory-limit = '64MiB'\n";
    for bytes in [
        text.into(),
        utf16(&text.replace('\n', "\r\n")),
        format!("\u{FEFF}{}\x1A", text.replace('\n', "\r")).into(),
        text.chars().map(|character| character as u8).collect(),
    ] {
        let folder = Folder::new().with("blockscope.toml", bytes);
        let outcome =
            folder.with("a.alg", "begin integer n; outinteger(1, n) end").run(&["run", "a.alg"]);
        assert_eq!(outcome.status, 3, "{}", outcome.stderr);
    }
}

#[test]
fn mistakes_are_placed_and_get_a_suggestion() {
    let mistakes = [
        "strict = true\nmemory_limit = '1GiB'",
        "[rules]\nunused-declarations = 'off'",
        "[rules]\nshadowed-name = 'warn'",
        "[rules]\nstrict = true",
        "shadowed-name = 'warning'",
        "rules.type-mismatch = 'off'",
        "spelling = 'fancy'",
        "strict = 'yes'",
        "libraries = 'lib.alg'",
        "libraries = ['absent.alg']",
        "history-budget = 256",
        "exclude = ['a{']",
        "strict = ",
    ];
    let errors = mistakes.map(|text| {
        let folder =
            Folder::new().with("blockscope.toml", text).with("a.alg", CLEAN).with("b.alg", CLEAN);
        let outcome = folder.run(&["check"]);
        assert_eq!((outcome.status, &outcome.stderr), (2, &folder.run(&["run", "a.alg"]).stderr));
        let lines = outcome.stderr.lines().filter(|line| !line.contains('|') && !line.is_empty());
        lines.map(str::trim).collect::<Vec<_>>().join(" ") + "\n"
    });
    expect![[""]].assert_eq(&errors.concat());
}

#[test]
fn a_language_is_told_by_flag_then_by_name_then_by_setting() {
    let folder = Folder::new().with("a.txt", CLEAN).with("b.pas", CLEAN);
    see(folder.run(&["run", "a.txt"]), expect![[""]]);
    assert_eq!(folder.run(&["run", "b.pas", "--language=algol60"]).success(), "1 ");
    let folder = folder.with("blockscope.toml", "language = 'algol60'");
    assert_eq!(folder.run(&["run", "a.txt"]).success(), "1 ");
    assert_eq!(folder.run(&["run", "b.pas"]).status, 1);
}
