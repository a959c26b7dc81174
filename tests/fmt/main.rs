//! `blockscope fmt`, driven as a user drives it.

mod conformance;
#[path = "../support/mod.rs"]
mod support;

use expect_test::expect;

use crate::support::Folder;

const UNTIDY: &str = "begin integer i;i:=1 end";
const TIDY: &str = "begin\n  integer i;\n  i := 1\nend\n";

fn contents(folder: &Folder, name: &str) -> Vec<u8> {
    std::fs::read(folder.path().join(name)).unwrap()
}

#[test]
fn formats_every_language_below_a_folder() {
    let folder = Folder::new()
        .with("a.alg", UNTIDY)
        .with("b.alg", TIDY)
        .with("more/c.pas", "begin writeln( 1 ) end.")
        .with("more/d.blk", "{write( 1 )}");
    let outcome = folder.run(&["fmt"]);
    assert_eq!(
        (outcome.status, outcome.stderr.as_str()),
        (0, "3 files reformatted, 1 file already formatted.\n")
    );
    assert_eq!(contents(&folder, "a.alg"), TIDY.as_bytes());
    assert_eq!(contents(&folder, "more/c.pas"), b"begin\n  writeln(1)\nend.\n");
    assert_eq!(contents(&folder, "more/d.blk"), b"{\n  write(1)\n}\n");
    folder.run(&["fmt", "--check"]).success();
}

#[test]
fn check_lists_the_files_and_changes_none() {
    let folder = Folder::new().with("a.alg", UNTIDY).with("b.alg", TIDY);
    let outcome = folder.run(&["fmt", "--check"]);
    assert_eq!((outcome.status, outcome.stdout.as_str()), (1, "Would reformat a.alg\n"));
    assert_eq!(contents(&folder, "a.alg"), UNTIDY.as_bytes());
}

#[test]
fn a_dash_filters_standard_input() {
    let folder = Folder::new();
    for text in [UNTIDY, TIDY] {
        let outcome = folder.run_with_input(&["fmt", "-"], text);
        assert_eq!(
            (outcome.status, outcome.stdout.as_str(), outcome.stderr.as_str()),
            (0, TIDY, "")
        );
    }
    assert_eq!(
        folder.run_with_input(&["fmt", "-", "--language", "blocks"], "a=1").success(),
        "a = 1\n"
    );
    let named = folder.run_with_input(&["fmt", "-", "--stdin-filename", "a.pp"], "begin end.");
    assert_eq!(named.success(), "begin\nend.\n");
    let broken = folder.run_with_input(&["fmt", "-"], "begin (");
    assert_eq!((broken.status, broken.stdout.as_str()), (1, ""));
}

#[test]
fn a_file_with_a_syntax_error_is_left_alone_and_the_others_are_done() {
    let folder = Folder::new().with("a.alg", "begin i := end").with("b.alg", UNTIDY);
    let outcome = folder.run(&["fmt"]);
    assert_eq!(outcome.status, 1);
    expect![[r#"
        error: cannot format `a.alg`: it has a syntax error: expected an expression, found `end`
         --> a.alg:1:12
          |
        1 | begin i := end
          |            ^^^

        1 file reformatted, 1 file not formatted.
    "#]]
    .assert_eq(&outcome.stderr);
    assert_eq!(contents(&folder, "a.alg"), b"begin i := end");
    assert_eq!(contents(&folder, "b.alg"), TIDY.as_bytes());
}

#[test]
fn an_unreadable_file_is_misuse() {
    let folder = Folder::new().with("a.alg", [0, 1, 2, 3, 4, 5]);
    assert_eq!(folder.run(&["fmt", "a.alg"]).status, 2);
    assert_eq!(folder.run(&["fmt", "missing.alg"]).status, 2);
}

#[test]
fn the_encoding_and_the_line_ends_stay() {
    let utf16 =
        |text: &str| -> Vec<u8> { text.encode_utf16().flat_map(u16::to_le_bytes).collect() };
    let folder = Folder::new()
        .with("a.alg", utf16("\u{feff}begin\r\nx:=1×2 end"))
        .with("b.alg", b"begin\rx:=1\xD72 end");
    folder.run(&["fmt"]).success();
    assert_eq!(contents(&folder, "a.alg"), utf16("\u{feff}begin\r\n  x := 1 × 2\r\nend\r\n"));
    assert_eq!(contents(&folder, "b.alg"), b"begin\r  x := 1 \xD7 2\rend\r");
}

#[test]
fn a_style_converts_there_and_back() {
    let folder = Folder::new().with("a.alg", UNTIDY);
    folder.run(&["fmt", "--style", "quoted"]).success();
    assert_eq!(contents(&folder, "a.alg"), b"'begin'\n  'integer' i;\n  i := 1\n'end'\n");
    folder.run(&["fmt", "--style", "underlined"]).success();
    assert!(contents(&folder, "a.alg").starts_with("b\u{332}e\u{332}".as_bytes()));
    folder.run(&["fmt", "--style", "reserved"]).success();
    assert_eq!(contents(&folder, "a.alg"), TIDY.as_bytes());
}

#[test]
fn a_style_that_the_encoding_cannot_hold_makes_the_file_utf8() {
    let folder = Folder::new().with("a.alg", b"begin x := 1 \xD7 2 end");
    let outcome = folder.run(&["fmt", "--style", "underlined"]);
    assert!(outcome.stderr.starts_with("`a.alg` is now in UTF-8"), "{}", outcome.stderr);
    assert!(String::from_utf8(contents(&folder, "a.alg")).unwrap().contains("1 × 2"));
}

#[test]
fn a_style_that_would_change_the_meaning_is_refused() {
    let text = "'begin' 'real' step; step := 1 'end'";
    let folder = Folder::new().with("a.alg", text);
    let outcome = folder.run(&["fmt", "--style", "reserved"]);
    assert_eq!((outcome.status, contents(&folder, "a.alg")), (1, text.into()));
    expect![[r#"
        error: cannot format `a.alg`: the name `step` would become a reserved word; rename it first
         --> a.alg:1:16
          |
        1 | 'begin' 'real' step; step := 1 'end'
          |                ^^^^

        1 file not formatted.
    "#]]
    .assert_eq(&outcome.stderr);
}
