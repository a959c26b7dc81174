//! `blockscope.toml`, and the flags that override it.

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
    see(
        folder.run(&["check", "--format=concise"]),
        expect![[r#"
        lax/deep/b.alg:1:15: warning[unused-declaration]: the variable `spare` is never used
        top/a.alg:1:15: error[unused-declaration]: the variable `spare` is never used
        --- status 1
        Checked 2 files: 1 error, 1 warning.
    "#]],
    );
    assert_eq!(folder.run(&["check", "--rule=unused-declaration=off"]).success(), "");
}

#[test]
fn the_settings_file_is_read_in_any_encoding() {
    let text = "# Größe\nstrict = true\nmemory-limit = '64MiB'\n";
    for bytes in [
        text.into(),
        text.replace(' ', "\u{A0}").into(),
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
fn mistakes_get_a_position_and_a_suggestion() {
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
        "encoding = 'dos'",
        "unit-paths = ['absent']",
        "include-paths = ['a.alg']",
        "defines = ['A B']",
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
    expect![[r#"
        error: unknown setting `memory_limit`; did you mean `memory-limit`? --> blockscope.toml:2:1
        error: unknown code `unused-declarations`; did you mean `unused-declaration`? --> blockscope.toml:2:1
        error: unknown level `warn`; did you mean `warning`? --> blockscope.toml:2:17
        error: unknown code `strict`; `blockscope explain` lists them --> blockscope.toml:2:1 = help: a setting goes above `[rules]`
        error: unknown setting `shadowed-name`; the choices are language, spelling, dialect, libraries, encoding, unit-paths, include-paths, defines, strict, variant-checks, memory-limit, history-budget, exclude, rules --> blockscope.toml:1:1 = help: a rule's level goes under `[rules]`
        error: `type-mismatch` stops a program from running, so it is always an error --> blockscope.toml:1:7
        error: unknown spelling `fancy`; the choices are reserved, uppercase, quoted, underlined, underscored, bang --> blockscope.toml:1:12
        error: expected true or false, but found a TOML string --> blockscope.toml:1:10
        error: expected a list of strings in `[ ]`, but found a TOML string --> blockscope.toml:1:13
        error: cannot read the library `absent.alg`: there is no such file --> blockscope.toml:1:14
        error: unknown encoding `dos`; give a name such as utf-8, cp850 or windows-1251 --> blockscope.toml:1:12
        error: cannot read the folder `absent`: there is no such file --> blockscope.toml:1:15
        error: `a.alg` is not a folder --> blockscope.toml:1:18
        error: `A B` is not a symbol, such as `DEBUG` or `LEVEL=2` --> blockscope.toml:1:12
        error: `256` is less than 1 KiB; give a unit, as in `512MiB` --> blockscope.toml:1:18
        error: error parsing glob 'a{': unclosed alternate group; missing '}' (maybe escape '{' with '[{]'?) --> blockscope.toml:1:12
        error: string values must be quoted, expected literal string --> blockscope.toml:1:10
    "#]].assert_eq(&errors.concat());
}

#[test]
fn the_language_is_chosen_by_flag_then_by_name_then_by_setting() {
    let folder = Folder::new().with("a.txt", CLEAN).with("b.pas", CLEAN);
    see(
        folder.run(&["run", "a.txt"]),
        expect![[r#"
        --- status 2
        error: cannot tell the language of `a.txt`
         |
         = help: rename it, or give `--language`: algol60 (.alg), pascal (.pas), blocks (.blk)
    "#]],
    );
    assert_eq!(folder.run(&["run", "b.pas", "--language=algol60"]).success(), "1 ");
    let folder = folder.with("blockscope.toml", "language = 'algol60'");
    assert_eq!(folder.run(&["run", "a.txt"]).success(), "1 ");
    assert_eq!(folder.run(&["run", "b.pas"]).status, 1);
}
