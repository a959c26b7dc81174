use blockscope_ide as ide;
use blockscope_tree::format::Style;
use expect_test::{Expect, expect};

use crate::fixture::{Fixture, applied};

fn folds(text: &str, expected: Expect) {
    let it = Fixture::new(text);
    let show = |it: ide::Fold| {
        format!(
            "{}-{}{}",
            it.first_line + 1,
            it.last_line + 1,
            if it.is_comment { " comment" } else { "" }
        )
    };
    expected.assert_eq(
        &ide::folds(&it.db, it.file, 0).into_iter().map(show).collect::<Vec<_>>().join(", "),
    );
}

fn selections(text: &str, expected: Expect) {
    let it = Fixture::new(text);
    let ranges = ide::selections(&it.db, it.file, it.offset).into_iter();
    expected.assert_eq(&ranges.map(|range| format!("{}\n", &it.text()[range])).collect::<String>());
}

#[test]
fn formatting_replaces_whole_lines_that_change() {
    let it = Fixture::new("begin\r\n  integer i;\r\ni:=1\r\nend\r\n");
    let edits = ide::formatting(&it.db, it.file, 0).unwrap();
    assert_eq!((&it.text()[edits[0].0], &*edits[0].1), ("i:=1\r\n", "  i := 1\r\n"));
    let formatted = Fixture::new(&applied(it.text(), &edits));
    assert_eq!(ide::formatting(&formatted.db, formatted.file, 0).unwrap(), []);
}

#[test]
fn a_spelling_is_converted_unless_that_changes_the_meaning() {
    let it = Fixture::new("begin integer i; i := 1 end");
    assert_eq!(ide::conversion_styles(&it.db, it.file), [Style::Quoted, Style::Underlined]);
    let edits = ide::conversion(&it.db, it.file, Style::Quoted).unwrap();
    expect!["'begin' 'integer' i; i := 1 'end'"].assert_eq(&applied(it.text(), &edits));
    let it = Fixture::new("'begin' 'integer' step; 'end'");
    expect!["the name `step` would become a reserved word; rename it first"]
        .assert_eq(&ide::conversion(&it.db, it.file, Style::Reserved).unwrap_err().to_string());
}

#[test]
fn blocks_procedures_and_comments_fold() {
    folds(
        "begin
  comment two
    lines;
  procedure p;
  begin
    p
  end;
  begin p end
end",
        expect!["1-8, 2-3 comment, 4-7, 5-6"],
    );
}

#[test]
fn selections_widen_by_syntax() {
    selections(
        "begin real x; x := (1 + x$0) * 2 end",
        expect![[r#"
        x
        1 + x
        (1 + x)
        (1 + x) * 2
        x := (1 + x) * 2
        begin real x; x := (1 + x) * 2 end
    "#]],
    );
}

#[test]
fn pascal_folds_its_sections() {
    folds(
        "--- a.pas
var
  a: integer;
  b: record
    c: real
  end;
begin
  repeat
    a := 1
  until true
end.",
        expect!["1-5, 3-4, 6-9, 7-8"],
    );
}
